#pragma once

#include "runtime/interpreter.hpp"

namespace offside {

struct SimpleNamespace : NativeObject<> {
  static const TypeSpec spec;

  const Dict* dict;
};

}  // namespace offside

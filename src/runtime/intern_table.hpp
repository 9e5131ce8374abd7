#pragma once

#include <string_view>
#include <vector>

#include "runtime/result.hpp"

namespace offside {

class Collector;

// The interned strings, held weakly.
class InternTable {
 public:
  // Null if there is none with this text.
  const Str* find(std::string_view text, uint32_t hash) const;
  void add(const Str* text);
  void forget_unmarked(const Collector& collector);

 private:
  void rebuild(size_t capacity, const Collector* collector);

  std::vector<const Str*> slots_ = std::vector<const Str*>(256);
  size_t count_ = 0;
};

}  // namespace offside

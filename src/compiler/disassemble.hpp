#pragma once

#include <string>

#include "base/source.hpp"
#include "compiler/bytecode.hpp"

namespace offside {

// A listing of the unit and of every unit inside it, for people to read.
std::string disassemble(const bytecode::CodeUnit& unit, const Source& source);

}  // namespace offside

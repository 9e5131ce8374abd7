#pragma once

// Numbers as a FormatSpec asks for them. `format` and `%` both end here.

#include "runtime/format/format_spec.hpp"

namespace offside {

// The type must be one of `bdnoxX`. A precision is the least number of digits, as `%` has it.
Result<const Str*> format_int(Interpreter& vm, Value integer, const FormatSpec& spec);
// The type must be one of `eEfFgGn%`, or zero.
Result<const Str*> format_double(Interpreter& vm, double number, const FormatSpec& spec);

// The `__format__` methods.
Result<const Str*> int_format(Interpreter& vm, Value self, std::string_view spec_text);
Result<const Str*> float_format(Interpreter& vm, Value self, std::string_view spec_text);
Result<const Str*> complex_format(Interpreter& vm, Value self, std::string_view spec_text);

}  // namespace offside

#pragma once

// The facts of one exception, which the traceback, the JSON report and a host program each present
// in their own way.

#include "base/source.hpp"
#include "diagnostics/render.hpp"
#include "explain/explanation.hpp"

namespace offside {

struct Code;

struct Account {
  std::string type;
  // With CPython's "Did you mean".
  std::string message;
  // The exception's `__notes__`.
  std::vector<std::string> added_notes;
  // Its kind is null if none was asked for.
  Explanation explanation{};
};

// Like CPython, this calls the exception's `__str__`. No exception may be under way.
Account account_of(Interpreter& vm, const Exception* exception, bool is_explained);

// The program's own entries of the traceback, outermost first, as `sys.tracebacklimit` allows.
Vector<const Traceback*> shown_entries(Interpreter& vm, const Exception* exception);

// Null unless it is an exception group.
const Tuple* members_of(Interpreter& vm, const Exception* exception);

// The text, or the fallback if getting it failed.
std::string text_or(Interpreter& vm, Result<const Str*> text, std::string_view fallback);

// Tells reports about the program that is run. CPython makes a script's path absolute; the other
// styles take `added_prefix` off again, to show it as it was typed.
void describe_program(Interpreter& vm, std::string_view added_prefix, bool is_python);
std::string_view shown_path(Interpreter& vm, std::string_view path, ErrorStyle style);

}  // namespace offside

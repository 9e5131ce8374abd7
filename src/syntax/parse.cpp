#include "syntax/parse.hpp"

#include <algorithm>
#include <utility>

#include "syntax/reading.hpp"
#include "syntax/verdict.hpp"

namespace offside {

bool ParsedModule::has_errors() const {
  return std::any_of(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error;
  });
}

ParsedModule parse(const Source& source, InputMode mode) {
  using namespace syntax;
  ParsedModule parsed;
  ReadingOptions options{mode, Recovery::Stop, NativeStack::of_this_thread()};
  Reading reading = read(source.text(), parsed.arena, options);
  std::optional<PythonWording> verdict;
  if (!reading.errors.empty()) {
    verdict = python_verdict(source, reading);
    options.recovery = Recovery::GoOn;
    reading = read(source.text(), parsed.arena, options);
  }
  parsed.body = reading.body;
  for (const Mistake& error : reading.errors) {
    parsed.diagnostics.push_back({.kind = error.kind,
                                  .span = error.span,
                                  .message = message_of(source, error),
                                  .python = std::exchange(verdict, std::nullopt),
                                  .pass = Pass::Parsing});
  }
  return parsed;
}

}  // namespace offside

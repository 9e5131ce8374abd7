#include "syntax/parse.hpp"

#include <algorithm>

namespace offside {

bool ParsedModule::has_errors() const {
  return std::any_of(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error;
  });
}

}  // namespace offside

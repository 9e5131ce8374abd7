#pragma once

#include <span>
#include <string>

#include "cli/golden/judge.hpp"

namespace offside::cli::golden {

// The verdicts as JUnit XML, the report that CI systems read.
std::string to_junit(std::span<const Verdict> verdicts);

}  // namespace offside::cli::golden

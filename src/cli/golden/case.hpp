#pragma once

// One golden test: a program, and the files beside it that say what it should do.

#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "base/span.hpp"

namespace offside::cli::golden {

// `# expect: missing-colon 4:17`
struct Expectation {
  std::string code;
  // Without one, it may be anywhere.
  std::optional<Position> position;
};

// The comments at the top of a case.
struct Directives {
  std::vector<std::string> flags;
  std::vector<Expectation> expectations;
  std::optional<int> exit_status;
};

// In these two, a failure is a message for the user.
tl::expected<Directives, std::string> read_directives(std::string_view program);

// The programs that have a golden, under the folders among `paths` and in order; and the files
// among `paths`, whether they have one or not.
tl::expected<std::vector<std::string>, std::string> find_cases(
    const std::vector<std::string>& paths);

// The path of the file beside a case with that ending, such as ".out".
std::string companion_of(const std::string& program, std::string_view ending);

// Text as it would be had no editor given it a byte order mark, UTF-16 or CRLF line ends.
std::string as_clean_text(const std::string& bytes);

}  // namespace offside::cli::golden

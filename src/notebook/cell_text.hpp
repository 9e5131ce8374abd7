#pragma once

// What can be told of a cell from its text: whether it is a command, and whether it is finished.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace offside {

// `%rewind 3`. For `len?` the name is "?", and for `len??` it is "??".
struct CommandText {
  std::string_view name;
  std::string_view argument;
};

std::optional<CommandText> split_command(std::string_view text);
// A command's argument, cut at the spaces that are not in quotes. There is always one word.
std::vector<std::string> split_words(std::string_view argument);

// It holds only white space and comments.
bool has_no_code(std::string_view text);
// A bracket, a string or a `\` is still open, so the next line goes on with this statement.
bool is_line_open(std::string_view text);
bool starts_compound_statement(std::string_view text);
// It starts with `else` or the like.
bool starts_clause(std::string_view line);
// Whether Enter at the end of this text should add a line, and not run it.
bool needs_more_lines(std::string_view text);
// The indentation for the line that is to follow this text.
std::string indentation_after(std::string_view text);

// Takes away the `>>>` or `In [1]:` prompts of a pasted session, its output, and any indentation
// that all its lines share.
std::string clean_pasted(std::string_view text);

std::string_view trim_end(std::string_view text);
std::string_view trim(std::string_view text);
// Without their ends. Text that ends a line has an empty one last.
std::vector<std::string_view> split_lines(std::string_view text);

}  // namespace offside

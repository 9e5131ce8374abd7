#pragma once

// What the Unicode database says of characters. Text is UTF-8.

#include <optional>
#include <string>
#include <string_view>

namespace offside::unicode {

// Columns on a terminal as CPython's tracebacks count them: two for a wide character, else one.
size_t display_width(std::string_view text);
// Columns as a terminal really fills them: a combining mark takes none.
size_t terminal_width(std::string_view text);

bool starts_identifier(char32_t code_point);
bool continues_identifier(char32_t code_point);
bool is_identifier(std::string_view text);
bool is_printable(char32_t code_point);
bool is_space(char32_t code_point);

// The form in which Python compares names.
std::string to_nfkc(std::string_view text);

// Empty for a character that has no name.
std::string name_of(char32_t code_point);
std::optional<char32_t> find_by_name(std::string_view name);

}  // namespace offside::unicode

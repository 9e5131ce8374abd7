#pragma once

// What Python's string methods take each character for.

#include <optional>
#include <string>
#include <string_view>

namespace offside::ascii {

constexpr bool is_digit(char32_t c) {
  return c - '0' < 10;
}
constexpr bool is_lower(char32_t c) {
  return c - 'a' < 26;
}
constexpr bool is_upper(char32_t c) {
  return c - 'A' < 26;
}
constexpr bool is_letter(char32_t c) {
  return is_lower(c | 0x20);
}
constexpr bool is_alphanumeric(char32_t c) {
  return is_letter(c) || is_digit(c);
}
constexpr bool is_space(char32_t c) {
  return c == ' ' || c - '\t' < 5;
}
constexpr char to_lower(char c) {
  return is_upper(c) ? static_cast<char>(c | 0x20) : c;
}
constexpr char to_upper(char c) {
  return is_lower(c) ? static_cast<char>(c & ~0x20) : c;
}
// -1 if it is no hexadecimal digit.
constexpr int hex_value(char32_t c) {
  if (is_digit(c)) return static_cast<int>(c - '0');
  return (c | 0x20) - 'a' < 6 ? static_cast<int>((c | 0x20) - 'a' + 10) : -1;
}
constexpr std::string_view hex_digits = "0123456789abcdef";

}  // namespace offside::ascii

namespace offside::characters {

constexpr bool is_space(char32_t c) {
  if (c < 0x80) return c <= ' ' && (c >= 0x1C || ascii::is_space(c));
  return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000;
}
constexpr bool is_line_break(char32_t c) {
  return c - '\n' < 4 || c - 0x1C < 3 || c == 0x85 || c == 0x2028 || c == 0x2029;
}

bool is_letter(char32_t c);
bool is_decimal(char32_t c);
bool is_digit(char32_t c);
std::optional<double> numeric_value(char32_t c);
bool is_numeric(char32_t c);
bool is_alphanumeric(char32_t c);
bool is_lower(char32_t c);
bool is_upper(char32_t c);
bool is_title(char32_t c);
bool is_cased(char32_t c);
bool is_case_ignorable(char32_t c);

enum class Case { Lower, Upper, Title, Folded };
// Appends the full mapping, which may be several characters.
void append_in_case(std::string& text, char32_t c, Case wanted);

// Appends the shortest of \xhh, \uhhhh and \Uhhhhhhhh.
void append_escape(std::string& text, char32_t c);

}  // namespace offside::characters

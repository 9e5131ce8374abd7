#include "base/unicode.hpp"

#include <fmt/core.h>
#include <unictype.h>
#include <uniname.h>
#include <uninorm.h>
#include <uniwidth.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "base/utf8.hpp"

namespace offside::unicode {
namespace {

// Ideographs are named by rule, which libunistring leaves to its caller.
constexpr std::string_view ideograph_prefix = "CJK UNIFIED IDEOGRAPH-";

struct Alias {
  std::string_view name;
  char32_t code_point;
};

// Control characters have no names, only aliases.
constexpr Alias aliases[] = {
    {"NULL", 0},       {"ALERT", 7},      {"BACKSPACE", 8},        {"CHARACTER TABULATION", 9},
    {"TAB", 9},        {"LINE FEED", 10}, {"NEW LINE", 10},        {"LF", 10},
    {"FORM FEED", 12}, {"CR", 13},        {"CARRIAGE RETURN", 13}, {"ESCAPE", 27},
    {"ESC", 27},       {"DELETE", 127},   {"NEXT LINE", 0x85},     {"NBSP", 0xA0},
    {"ZWSP", 0x200B},  {"ZWNJ", 0x200C},  {"ZWJ", 0x200D},         {"BOM", 0xFEFF},
};

}  // namespace

size_t display_width(std::string_view text) {
  size_t width = 0;
  for (size_t offset = 0; offset < text.size();) {
    width += uc_width(utf8::next(text, offset), "UTF-8") == 2 ? 2 : 1;
  }
  return width;
}

size_t terminal_width(std::string_view text) {
  size_t width = 0;
  for (size_t offset = 0; offset < text.size();) {
    width += std::abs(uc_width(utf8::next(text, offset), "UTF-8"));
  }
  return width;
}

bool starts_identifier(char32_t code_point) {
  return code_point == '_' || uc_is_property_xid_start(code_point);
}

bool continues_identifier(char32_t code_point) {
  // Unicode 15.1 admitted the joiners and the katakana middle dots.
  return uc_is_property_xid_continue(code_point) || code_point == 0x200C || code_point == 0x200D ||
         code_point == 0x30FB || code_point == 0xFF65;
}

bool is_identifier(std::string_view text) {
  size_t offset = 0;
  if (text.empty() || !starts_identifier(utf8::next(text, offset))) return false;
  while (offset < text.size()) {
    if (!continues_identifier(utf8::next(text, offset))) return false;
  }
  return true;
}

bool is_printable(char32_t code_point) {
  if (code_point < 0x80) return code_point >= ' ' && code_point != 0x7F;
  return code_point <= utf8::max_code_point &&
         !uc_is_general_category_withtable(code_point, UC_CATEGORY_MASK_C | UC_CATEGORY_MASK_Z);
}

bool is_space(char32_t code_point) {
  return (code_point >= 0x1C && code_point <= 0x1F) || uc_is_property_white_space(code_point);
}

std::string to_nfkc(std::string_view text) {
  size_t size = 0;
  uint8_t* normal = u8_normalize(UNINORM_NFKC, reinterpret_cast<const uint8_t*>(text.data()),
                                 text.size(), nullptr, &size);
  if (!normal) return std::string(text);
  std::string result(reinterpret_cast<char*>(normal), size);
  std::free(normal);
  return result;
}

std::string name_of(char32_t code_point) {
  if (uc_is_property_unified_ideograph(code_point) && (code_point >> 8) != 0xFA) {
    return fmt::format("{}{:X}", ideograph_prefix, uint32_t{code_point});
  }
  char name[UNINAME_MAX];
  return unicode_character_name(code_point, name) ? name : "";
}

std::optional<char32_t> find_by_name(std::string_view name) {
  std::string upper(name);
  for (char& letter : upper) {
    if (letter == '\0') return std::nullopt;
    if (letter >= 'a' && letter <= 'z') letter -= 'a' - 'A';
  }
  for (const Alias& alias : aliases) {
    if (alias.name == upper) return alias.code_point;
  }
  if (upper.starts_with(ideograph_prefix)) {
    uint32_t value = 0;
    std::from_chars(&upper[ideograph_prefix.size()], upper.data() + upper.size(), value, 16);
    if (name_of(value) == upper) return value;
  }
  const ucs4_t found = unicode_name_character(upper.c_str());
  if (found == UNINAME_INVALID) return std::nullopt;
  return found;
}

}  // namespace offside::unicode

#include "runtime/text/characters.hpp"

#include <unicase.h>
#include <unictype.h>

#include "base/utf8.hpp"

namespace offside::characters {
namespace {

// Ideographs have their values in the Unihan database, which libunistring leaves out.
constexpr std::u32string_view numeric_ideographs =
    U"㐅㒃㠪㭍一七万三两九二五亖京亿什仟仨伍佰俩倆億兆兩八六十千卄卅卌叁参參叄四壱壹幺廾廿弌弍弎"
    U"弐拐拾捌柒洞漆玖百皕秭肆萬貮貳贰鈎钩阡陆陌陸零";

bool in_categories(char32_t c, uint32_t mask) {
  return uc_is_general_category_withtable(c, mask);
}

}  // namespace

bool is_letter(char32_t c) {
  return c < 0x80 ? ascii::is_letter(c) : in_categories(c, UC_CATEGORY_MASK_L);
}

bool is_decimal(char32_t c) {
  return c < 0x80 ? ascii::is_digit(c) : uc_decimal_value(c) >= 0;
}

bool is_digit(char32_t c) {
  return c < 0x80 ? ascii::is_digit(c) : uc_digit_value(c) >= 0;
}

bool is_numeric(char32_t c) {
  if (c < 0x80) return ascii::is_digit(c);
  return uc_numeric_value(c).denominator != 0 ||
         numeric_ideographs.find(c) != std::u32string_view::npos;
}

bool is_alphanumeric(char32_t c) {
  return is_letter(c) || is_numeric(c);
}

bool is_lower(char32_t c) {
  return c < 0x80 ? ascii::is_lower(c) : uc_is_property_lowercase(c);
}

bool is_upper(char32_t c) {
  return c < 0x80 ? ascii::is_upper(c) : uc_is_property_uppercase(c);
}

bool is_title(char32_t c) {
  return c >= 0x80 && in_categories(c, UC_CATEGORY_MASK_Lt);
}

bool is_cased(char32_t c) {
  return c < 0x80 ? ascii::is_letter(c) : uc_is_property_cased(c);
}

bool is_case_ignorable(char32_t c) {
  return uc_is_property_case_ignorable(c);
}

void append_in_case(std::string& text, char32_t c, Case wanted) {
  if (c < 0x80) {
    const bool is_raised = wanted == Case::Upper || wanted == Case::Title;
    text += (is_raised ? ascii::to_upper : ascii::to_lower)(static_cast<char>(c));
    return;
  }
  if (!is_cased(c)) return utf8::append(text, c);
  constexpr decltype(&u32_tolower) mappings[] = {u32_tolower, u32_toupper, u32_totitle,
                                                 u32_casefold};
  // No character maps to more than three, so the library never allocates.
  uint32_t mapped[8];
  size_t count = std::size(mapped);
  const uint32_t original = c;
  mappings[static_cast<int>(wanted)](&original, 1, nullptr, nullptr, mapped, &count);
  for (size_t index = 0; index < count; ++index) {
    utf8::append(text, mapped[index]);
  }
}

void append_escape(std::string& text, char32_t c) {
  const int digits = c < 0x100 ? 2 : c < 0x10000 ? 4 : 8;
  text += digits == 2 ? "\\x" : digits == 4 ? "\\u" : "\\U";
  for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4) {
    text += ascii::hex_digits[c >> shift & 15];
  }
}

}  // namespace offside::characters

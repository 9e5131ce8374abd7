#include "base/utf8.hpp"

#include <unistr.h>

namespace offside::utf8 {

void append(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int continuations = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> continuations | code_point >> (6 * continuations));
  for (int shift = 6 * (continuations - 1); shift >= 0; shift -= 6) {
    text += static_cast<char>(0x80 | (code_point >> shift & 0x3F));
  }
}

size_t length(std::string_view text) {
  size_t count = 0;
  for (const char byte : text) {
    count += is_continuation(byte) ? 0 : 1;
  }
  return count;
}

bool is_ascii(std::string_view text) {
  uint8_t seen = 0;
  for (const char byte : text) {
    seen |= static_cast<uint8_t>(byte);
  }
  return seen < 0x80;
}

size_t find_invalid(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string_view::npos;
  const auto* first = reinterpret_cast<const uint8_t*>(bytes.data());
  const uint8_t* invalid = u8_check(first, bytes.size());
  return invalid ? invalid - first : std::string_view::npos;
}

}  // namespace offside::utf8

#include "base/utf8.hpp"

#include <unistr.h>

#include <cstring>

namespace offside::utf8 {
namespace {

constexpr uint64_t top_bits = 0x8080808080808080;

// Visits eight bytes at a time. The last word is filled out with zeros.
template <class Visit>
void for_each_word(std::string_view text, Visit visit) {
  uint64_t word = 0;
  for (; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    visit(word);
  }
  word = 0;
  for (const uint8_t byte : text) {
    word = word << 8 | byte;
  }
  visit(word);
}

}  // namespace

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
  size_t count = text.size();
  for_each_word(text, [&](uint64_t word) {
    // One bit in each continuation byte, which the product sums in its top byte.
    count -= ((word & ~(word << 1) & top_bits) >> 7) * (top_bits >> 7) >> 56;
  });
  return count;
}

bool is_ascii(std::string_view text) {
  uint64_t seen = 0;
  for_each_word(text, [&](uint64_t word) { seen |= word; });
  return (seen & top_bits) == 0;
}

size_t find_invalid(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string_view::npos;
  const auto* first = reinterpret_cast<const uint8_t*>(bytes.data());
  const uint8_t* invalid = u8_check(first, bytes.size());
  return invalid ? invalid - first : std::string_view::npos;
}

}  // namespace offside::utf8

#include "compiler/constant.hpp"

#include <fmt/core.h>
#include <gmp.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <string>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "compiler/hash_index.hpp"

namespace offside::compiler {
namespace {

using Type = Constant::Type;

std::string convert_digits(std::string_view digits, int from_base, int to_base) {
  mpz_t number;
  mpz_init_set_str(number, std::string(digits).c_str(), from_base);
  std::string converted(mpz_sizeinbase(number, to_base) + 2, '\0');
  mpz_get_str(converted.data(), to_base, number);
  mpz_clear(number);
  converted.resize(converted.find('\0'));
  return converted;
}

Constant integer_of(std::string_view digits, Arena& arena) {
  const char prefix = digits.size() > 2 ? digits[1] : '0';
  const int base = prefix == 'x' ? 16 : prefix == 'o' ? 8 : prefix == 'b' ? 2 : 10;
  if (base != 10) digits.remove_prefix(2);
  int64_t value = 0;
  if (std::from_chars(digits.begin(), digits.end(), value, base).ec == std::errc()) {
    return Constant::of_integer(value);
  }
  return {.type = Type::BigInteger, .text = arena.copy_text(convert_digits(digits, base, 16))};
}

std::string quote(std::string_view text, bool is_bytes) {
  const bool needs_double = text.find('\'') != text.npos && text.find('"') == text.npos;
  const char mark = needs_double ? '"' : '\'';
  std::string quoted(1, mark);
  for (size_t offset = 0; offset < text.size();) {
    const uint32_t next =
        is_bytes ? static_cast<uint8_t>(text[offset++]) : utf8::next(text, offset);
    if (next == '\\' || next == static_cast<uint32_t>(mark)) {
      quoted += {'\\', static_cast<char>(next)};
    } else if (next == '\n' || next == '\r' || next == '\t') {
      quoted += next == '\n' ? "\\n" : next == '\r' ? "\\r" : "\\t";
    } else if (unicode::is_printable(next) && (!is_bytes || next < 0x80)) {
      utf8::append(quoted, next);
    } else if (next < 0x100) {
      quoted += fmt::format("\\x{:02x}", next);
    } else {
      quoted += next < 0x10000 ? fmt::format("\\u{:04x}", next) : fmt::format("\\U{:08x}", next);
    }
  }
  return quoted + mark;
}

std::string repr_items(const Constant& constant) {
  std::string text;
  for (const Constant& item : constant.items()) {
    if (!text.empty()) text += ", ";
    text += repr(item);
  }
  return text;
}

}  // namespace

bool Constant::is_true() const {
  switch (type) {
    case Type::True:
    case Type::Ellipsis: return true;
    default: return integer != 0 || number != 0 || !text.empty() || item_count != 0;
  }
}

uint32_t Constant::hash() const {
  if (type == Type::String) return hash_text(text);
  uint32_t hash = hash_word(integer + std::bit_cast<uint64_t>(number) + static_cast<int>(type));
  for (const Constant& item : items()) {
    hash = hash * 31 + item.hash();
  }
  return hash + hash_text(text);
}

bool Constant::operator==(const Constant& other) const {
  return type == other.type && text == other.text && integer == other.integer &&
         std::bit_cast<uint64_t>(number) == std::bit_cast<uint64_t>(other.number) &&
         std::equal(first_item, first_item + item_count, other.first_item,
                    other.first_item + other.item_count);
}

Constant constant_of(const tree::Literal& literal, Arena& arena) {
  using Written = tree::Literal::Type;
  switch (literal.type) {
    case Written::None: break;
    case Written::True: return Constant::of_bool(true);
    case Written::False: return Constant::of_bool(false);
    case Written::Ellipsis: return {.type = Type::Ellipsis};
    case Written::Integer: return integer_of(literal.text, arena);
    case Written::Float: return Constant::of_float(literal.number);
    case Written::Imaginary: return {.type = Type::Imaginary, .number = literal.number};
    case Written::String: return Constant::of_string(literal.text);
    case Written::Bytes: return {.type = Type::Bytes, .text = literal.text};
  }
  return Constant::none();
}

std::string repr(const Constant& constant) {
  switch (constant.type) {
    case Type::None: break;
    case Type::True: return "True";
    case Type::False: return "False";
    case Type::Ellipsis: return "Ellipsis";
    case Type::Integer: return std::to_string(constant.integer);
    case Type::BigInteger: return convert_digits(constant.text, 16, 10);
    case Type::Float: {
      const std::string digits = fmt::format("{}", constant.number);
      return digits.find_first_of(".en") == digits.npos ? digits + ".0" : digits;
    }
    case Type::Imaginary: return fmt::format("{}j", constant.number);
    case Type::String: return quote(constant.text, false);
    case Type::Bytes: return "b" + quote(constant.text, true);
    case Type::Tuple:
      return fmt::format("({}{})", repr_items(constant), constant.item_count == 1 ? "," : "");
    case Type::FrozenSet: return fmt::format("frozenset({{{}}})", repr_items(constant));
  }
  return "None";
}

}  // namespace offside::compiler

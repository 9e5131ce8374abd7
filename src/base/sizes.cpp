#include "base/sizes.hpp"

#include <cctype>
#include <charconv>

namespace offside {

std::optional<uint64_t> read_size(std::string_view text) {
  uint64_t amount = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
  const std::string_view unit = text.substr(end - text.data());
  if (error != std::errc() || unit.size() > 1) return std::nullopt;
  if (unit.empty()) return amount;
  const size_t power = std::string_view("KMG").find(static_cast<char>(std::toupper(unit[0]))) + 1;
  if (power == 0 || amount > UINT64_MAX >> (10 * power)) return std::nullopt;
  return amount << (10 * power);
}

}  // namespace offside

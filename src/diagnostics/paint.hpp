#pragma once

// Colour on a terminal, in the scheme of CPython's tracebacks.

#include <string>
#include <string_view>

namespace offside {

enum class Ink : uint8_t { Place, Type, Message, Mistake, Label, Warning };

inline std::string paint(std::string_view text, Ink ink, bool color) {
  if (!color) return std::string(text);
  constexpr std::string_view codes[] = {"35", "1;35", "35", "1;31", "1;36", "1;33"};
  std::string painted = "\x1b[";
  return painted.append(codes[static_cast<size_t>(ink)]).append("m").append(text).append("\x1b[0m");
}

}  // namespace offside

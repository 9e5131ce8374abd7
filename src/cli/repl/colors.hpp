#pragma once

// Colour for prompts, cells and results. It keeps to the terminal's own palette, which suits both
// light and dark backgrounds.

#include <cstdint>
#include <string>
#include <string_view>

namespace offside::cli {

enum class Tint : uint8_t { Prompt, Result, Keyword, Definition, String, Number, Comment };

std::string_view escape_for(Tint tint);
constexpr std::string_view plain_escape = "\x1b[0m";

// No tint runs over the end of a line.
std::string tint(std::string_view text, Tint tint, bool has_color);
std::string highlight_code(std::string_view text, bool has_color);
// As for code, but a repr may be any text, so only its strings and numbers stand out.
std::string highlight_value(std::string_view text, bool has_color);

}  // namespace offside::cli

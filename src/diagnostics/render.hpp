#pragma once

// Turns diagnostics into the text that people and scripts read.

#include <optional>
#include <string>

#include "base/source.hpp"
#include "diagnostics/diagnostic.hpp"

namespace offside {

enum class ErrorStyle : uint8_t { Rich, Python, Json };

struct RenderOptions {
  ErrorStyle style = ErrorStyle::Rich;
  bool color = false;
};

// Rich and Json show them all. Python shows what CPython would: its warnings, then one error.
std::string render_diagnostics(const Source& source, const Diagnostics& diagnostics,
                               const RenderOptions& options);

// The fields of the SyntaxError that CPython raises for this mistake.
PythonWording python_wording(const Source& source, const Diagnostic& diagnostic);

// The one that CPython would report. There must be an error among them.
const Diagnostic& first_error_for_python(const Diagnostics& diagnostics);

// A SyntaxError as a program sees it, and may have made it. Offsets count code points from 1.
struct SyntaxErrorFields {
  std::string type = "SyntaxError";
  std::string message;
  std::optional<std::string> file;
  std::optional<std::string> text;
  std::optional<int64_t> line;
  std::optional<int64_t> offset;
  std::optional<int64_t> end_line;
  std::optional<int64_t> end_offset;
};

SyntaxErrorFields syntax_error_fields(const Source& source, const PythonWording& wording);

// The lines with which CPython's traceback ends for it.
std::string render_syntax_error(const SyntaxErrorFields& error, bool color = false);

// The members of a diagnostic's JSON object, without the braces, so that a caller can add more.
std::string json_members(const Source& source, const Diagnostic& diagnostic);

// `text` as a JSON string, quotes included.
std::string json_string(std::string_view text);

// `text` with a visible stand-in for each character that could act on a terminal or hide there.
std::string make_visible(std::string_view text);

}  // namespace offside

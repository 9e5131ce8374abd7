// Syntax errors exactly as CPython prints them.

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "diagnostics/place.hpp"
#include "diagnostics/render.hpp"

namespace offside {
namespace {

// Removes the first `count` code points of `text`, and returns them.
std::string_view take_code_points(std::string_view& text, int64_t count) {
  size_t size = 0;
  for (; count > 0 && size < text.size(); --count) {
    utf8::next(text, size);
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

// Tabs and other white space are kept, so that the carets line up below them.
std::string blank_out(std::string_view text) {
  std::string blanks;
  for (size_t offset = 0; offset < text.size();) {
    const char32_t code_point = utf8::next(text, offset);
    utf8::append(blanks, unicode::is_space(code_point) ? code_point : U' ');
  }
  return blanks;
}

std::string quote_line(const SyntaxErrorFields& error, bool color) {
  std::string_view line = *error.text;
  const auto full_length = static_cast<int64_t>(utf8::length(line));
  line = line.substr(0, line.find_last_not_of('\n') + 1);
  const auto past_end = static_cast<int64_t>(utf8::length(line)) + 1;
  const auto margin = static_cast<int64_t>(std::min(line.find_first_not_of(" \n\f"), line.size()));
  line.remove_prefix(margin);

  int64_t begin = error.offset.value_or(0);
  int64_t end = error.line == error.end_line ? error.end_offset.value_or(0) : past_end;
  if (full_length > 0 && begin > full_length) begin = past_end;
  if (full_length > 0 && end > full_length) end = past_end;
  if (begin <= margin) return fmt::format("    {}\n", line);

  const int64_t count = end > begin ? std::min(end - begin, past_end) : 1;
  const std::string_view before = take_code_points(line, begin - 1 - margin);
  const std::string_view marked = take_code_points(line, count);
  return fmt::format("    {}{}{}\n    {}{}\n", before, paint(marked, Ink::Mistake, color), line,
                     blank_out(before), paint(std::string(count, '^'), Ink::Mistake, color));
}

}  // namespace

PythonWording python_wording(const Source& source, const Diagnostic& diagnostic) {
  if (diagnostic.python) return *diagnostic.python;
  return {std::string(diagnostic.kind->type), diagnostic.message,
          source.position_of(diagnostic.span.begin), source.position_of(diagnostic.span.end)};
}

const Diagnostic& first_error_for_python(const Diagnostics& diagnostics) {
  const auto rank = [](const Diagnostic& one) { return std::pair(one.severity, one.pass); };
  return *std::min_element(
      diagnostics.begin(), diagnostics.end(),
      [&](const auto& one, const auto& other) { return rank(one) < rank(other); });
}

SyntaxErrorFields syntax_error_fields(const Source& source, const PythonWording& wording) {
  SyntaxErrorFields fields{.type = wording.type, .message = wording.message};
  if (wording.begin.row == 0) return fields;
  fields.file = source.path();
  fields.line = wording.begin.row;
  if (wording.begin.row <= source.row_count()) {
    const std::string_view row = source.text(source.row_span(wording.begin.row));
    fields.text = std::string(row.substr(0, row.find('\0'))) + '\n';
  }
  fields.offset = wording.begin.column;
  fields.end_line = wording.end.row;
  fields.end_offset = wording.end.column;
  return fields;
}

std::string render_syntax_error(const SyntaxErrorFields& error, bool color) {
  std::string report;
  std::string suffix;
  if (error.line) {
    const std::string file = error.file && !error.file->empty() ? *error.file : "<string>";
    report = fmt::format("  {}, line {}\n", name_source(file, color),
                         paint(std::to_string(*error.line), Ink::Place, color));
  } else if (error.file) {
    suffix = fmt::format(" ({})", *error.file);
  }
  if (error.text) report += quote_line(error, color);
  const std::string message = error.message.empty() ? "<no detail available>" : error.message;
  return report + fmt::format("{}: {}{}\n", paint(error.type, Ink::Type, color),
                              paint(message, Ink::Message, color), suffix);
}

}  // namespace offside

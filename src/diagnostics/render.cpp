#include "diagnostics/render.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "diagnostics/place.hpp"

namespace offside {
namespace {

// How much of a very long line is shown on each side of the mistake, in bytes.
constexpr size_t longest_context = 200;

bool is_error(const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::Error;
}

std::string keep_start(std::string_view text) {
  if (text.size() <= longest_context) return make_visible(text);
  size_t size = longest_context;
  while (size > 0 && utf8::is_continuation(text[size])) {
    --size;
  }
  return make_visible(text.substr(0, size)) + "...";
}

std::string keep_end(std::string_view text) {
  if (text.size() <= longest_context) return make_visible(text);
  text.remove_prefix(text.size() - longest_context);
  while (!text.empty() && utf8::is_continuation(text.front())) {
    text.remove_prefix(1);
  }
  return "..." + make_visible(text);
}

// Where the fix would insert something, such as the closer of the bracket that is marked.
uint32_t gap_of(const Diagnostic& diagnostic) {
  if (!diagnostic.fix || diagnostic.fix->edits.size() != 1) return 0;
  const Span span = diagnostic.fix->edits.front().span;
  return span.empty() ? span.begin : 0;
}

// The first row of the mistake without its indentation, with carets below it and below its gap.
std::string quote_row(const Source& source, const Diagnostic& diagnostic, bool color) {
  const Span span = diagnostic.span;
  Span row = source.row_span(source.row_of(span.begin));
  const size_t margin = source.text(row).find_first_not_of(" \t\f");
  if (margin == std::string_view::npos) return "";
  row.begin += margin;
  const uint32_t begin = std::clamp(span.begin, row.begin, row.end);
  const uint32_t end = std::clamp(span.end, begin, row.end);
  const std::string before = keep_end(source.text({row.begin, begin}));
  const std::string marked = keep_start(source.text({begin, end}));
  std::string carets(std::max<size_t>(unicode::terminal_width(marked), 1), '^');
  const uint32_t gap = gap_of(diagnostic);
  if (begin < end && end < gap && gap <= row.end && row.end - end <= longest_context) {
    carets.append(unicode::terminal_width(make_visible(source.text({end, gap}))), ' ').append("^");
  }
  return fmt::format("    {}{}{}\n    {}{}\n", before, paint(marked, Ink::Mistake, color),
                     keep_start(source.text({end, row.end})),
                     std::string(unicode::terminal_width(before), ' '),
                     paint(carets, Ink::Mistake, color));
}

std::string rich_report(const Source& source, const Diagnostic& diagnostic, bool color) {
  const std::string row = std::to_string(source.row_of(diagnostic.span.begin));
  std::string report = fmt::format(
      "  {}, line {}\n{}{}: {}\n", name_source(make_visible(source.path()), color),
      paint(row, Ink::Place, color), quote_row(source, diagnostic, color),
      paint(diagnostic.kind->type, is_error(diagnostic) ? Ink::Type : Ink::Warning, color),
      paint(make_visible(diagnostic.message), Ink::Message, color));
  for (const std::string& note : diagnostic.notes) {
    report += fmt::format("  {} {}\n", paint("note:", Ink::Label, color), make_visible(note));
  }
  for (const std::string& help : diagnostic.help) {
    report += fmt::format("  {} {}\n", paint("help:", Ink::Label, color), make_visible(help));
  }
  return report;
}

// Empty when it would add nothing to a single report.
std::string summary(const Source& source, const Diagnostics& diagnostics) {
  const auto errors = std::count_if(diagnostics.begin(), diagnostics.end(), is_error);
  const auto repairable =
      std::count_if(diagnostics.begin(), diagnostics.end(),
                    [](const auto& one) { return is_error(one) && one.fix && one.fix->safe; });
  const bool is_file = !source.path().starts_with('<');
  if (repairable == 0 || !is_file) return errors > 1 ? fmt::format("\n{} errors\n", errors) : "";
  return fmt::format("\n{} error{}; `offside check --fix {}` repairs {}\n", errors,
                     errors == 1 ? "" : "s", make_visible(source.path()), repairable);
}

std::string render_rich(const Source& source, const Diagnostics& diagnostics, bool color) {
  std::string reports;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!reports.empty()) reports += '\n';
    reports += rich_report(source, diagnostic, color);
  }
  return reports + summary(source, diagnostics);
}

std::string python_warning(const Source& source, const PythonWording& wording) {
  std::string report = fmt::format("{}:{}: {}: {}\n", source.path(), wording.begin.row,
                                   wording.type, wording.message);
  std::string_view row = source.text(source.row_span(wording.begin.row));
  row = row.substr(0, row.find_last_not_of(" \t\f") + 1);
  if (row.empty() || source.path().starts_with('<')) return report;
  return report + fmt::format("  {}\n", row.substr(row.find_first_not_of(" \t\f")));
}

std::string render_python(const Source& source, const Diagnostics& diagnostics, bool color) {
  const bool fails = std::any_of(diagnostics.begin(), diagnostics.end(), is_error);
  const Diagnostic* error = fails ? &first_error_for_python(diagnostics) : nullptr;
  std::string reports;
  for (const Pass pass : {Pass::Parsing, Pass::Futures, Pass::Scopes, Pass::Code}) {
    for (const Diagnostic& warning : diagnostics) {
      if (is_error(warning) || warning.pass != pass) continue;
      const bool is_reached = !error || pass < error->pass ||
                              (pass == error->pass && warning.span.begin <= error->span.end);
      if (is_reached) reports += python_warning(source, python_wording(source, warning));
    }
  }
  if (!error) return reports;
  const PythonWording wording = error->python_suggestion.value_or(python_wording(source, *error));
  return reports + render_syntax_error(syntax_error_fields(source, wording), color);
}

}  // namespace

std::string make_visible(std::string_view text) {
  constexpr char32_t control_pictures = 0x2400;
  std::string visible;
  for (size_t offset = 0; offset < text.size();) {
    const char32_t code_point = utf8::next(text, offset);
    if (code_point == '\t') {
      visible += ' ';
    } else if (code_point < ' ') {
      utf8::append(visible, control_pictures + code_point);
    } else if (unicode::is_printable(code_point)) {
      utf8::append(visible, code_point);
    } else {
      visible += fmt::format("<U+{:04X}>", uint32_t{code_point});
    }
  }
  return visible;
}

std::string render_diagnostics(const Source& source, const Diagnostics& diagnostics,
                               const RenderOptions& options) {
  if (options.style == ErrorStyle::Rich) return render_rich(source, diagnostics, options.color);
  if (options.style == ErrorStyle::Python) return render_python(source, diagnostics, options.color);
  std::string lines;
  for (const Diagnostic& diagnostic : diagnostics) {
    lines += '{' + json_members(source, diagnostic) + "}\n";
  }
  return lines;
}

}  // namespace offside

#include "explain/excerpt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "diagnostics/paint.hpp"
#include "syntax/parse.hpp"

namespace offside {
namespace {

constexpr std::string_view blanks = " \t\f\v\r\n";

size_t indentation_of(std::string_view line) {
  return std::min(line.find_first_not_of(blanks), line.size());
}

bool is_blank(std::string_view text) {
  return indentation_of(text) == text.size();
}

// The first character from `offset` that `is_wanted`, outside comments.
template <class Predicate>
uint32_t seek(std::string_view text, uint32_t offset, Predicate is_wanted) {
  while (offset < text.size() &&
         (text[offset] == '#' || text[offset] == '\\' || !is_wanted(text[offset]))) {
    const bool ends_line = text[offset] == '#' || text[offset] == '\\';
    offset = ends_line ? std::min(text.find('\n', offset), text.size()) : offset + 1;
  }
  return offset;
}

std::optional<Span> anchor_of(const tree::Expression& node, std::string_view text) {
  if (const auto* binary = node.try_as<tree::BinaryOp>()) {
    const uint32_t begin = seek(text, binary->left->span.end, [](char letter) {
      return letter != ')' && blanks.find(letter) == std::string_view::npos;
    });
    // CPython takes whatever touches the operator for its second character, even a parenthesis.
    const bool is_longer =
        begin + 1 < binary->right->span.begin &&
        std::string_view(" \t\f\r\n\\#").find(text[begin + 1]) == std::string_view::npos;
    return Span{begin, begin + (is_longer ? 2 : 1)};
  }
  if (const auto* subscript = node.try_as<tree::Subscript>()) {
    return Span{seek(text, subscript->object->span.end, [](char letter) { return letter == '['; }),
                node.span.end};
  }
  if (const auto* call = node.try_as<tree::Call>()) {
    return Span{seek(text, call->callee->span.end, [](char letter) { return letter == '('; }),
                node.span.end};
  }
  return std::nullopt;
}

// The text with the indentation that all its lines share taken off, and a span moved to match.
struct Dedented {
  std::string text;
  Span span;
};

Dedented dedent(const Source& source, Span span) {
  const uint32_t first = source.row_of(span.begin);
  const uint32_t last = source.row_of(span.end);
  std::optional<std::string_view> margin;
  for (uint32_t row = first; row <= last; ++row) {
    const std::string_view line = source.text(source.row_span(row));
    if (is_blank(line)) continue;
    const std::string_view own = line.substr(0, indentation_of(line));
    if (!margin) margin = own;
    margin =
        own.substr(0, std::mismatch(own.begin(), own.end(), margin->begin(), margin->end()).first -
                          own.begin());
  }
  Dedented result;
  for (uint32_t row = first; row <= last; ++row) {
    Span kept = source.row_span(row);
    kept.end = kept.begin + source.text(kept).find_last_not_of(blanks) + 1;
    kept.begin = std::min<uint32_t>(kept.begin + margin.value_or("").size(), kept.end);
    const auto moved = [&](uint32_t offset) {
      return result.text.size() + std::clamp(offset, kept.begin, kept.end) - kept.begin;
    };
    if (row == first) result.span.begin = moved(span.begin);
    if (row == last) result.span.end = moved(span.end);
    result.text.append(source.text(kept)).append("\n");
  }
  return result;
}

// CPython leaves the carets out of `return f(...)` and `x = f(...)`, where they would say little.
bool is_lone_call(const Source& lines, Span span) {
  const ParsedModule parsed = parse(lines);
  if (parsed.has_errors() || parsed.body.empty()) return false;
  const tree::Expression* value = nullptr;
  if (const auto* statement = parsed.body.front()->try_as<tree::Return>()) {
    const auto* call = statement->value ? statement->value->try_as<tree::Call>() : nullptr;
    if (call && call->callee->is<tree::Name>()) value = call;
  } else if (const auto* assignment = parsed.body.front()->try_as<tree::Assign>()) {
    const bool is_simple =
        assignment->targets.size() == 1 && assignment->targets.front()->is<tree::Name>();
    if (is_simple) value = assignment->value->try_as<tree::Call>();
  }
  return value && value->span == span;
}

class Excerpt {
 public:
  Excerpt(Dedented dedented, const RenderOptions& options)
      : lines_("", std::move(dedented.text)), span_(dedented.span), options_(options) {
    anchor_ = find_anchor(lines_.text(span_));
    if (anchor_) anchor_ = Span{anchor_->begin + span_.begin, anchor_->end + span_.begin};
  }

  std::string render() const;

 private:
  bool shows_carets() const;
  std::set<uint32_t> important_rows() const;
  std::string render_row(uint32_t row, bool has_carets) const;

  Source lines_;
  Span span_;
  std::optional<Span> anchor_;
  RenderOptions options_;
};

bool Excerpt::shows_carets() const {
  if (span_.empty()) return false;
  if (options_.style != ErrorStyle::Python) return true;
  if (is_lone_call(lines_, span_)) return false;
  return anchor_ || !is_blank(lines_.text().substr(0, span_.begin)) ||
         !is_blank(lines_.text().substr(span_.end));
}

std::set<uint32_t> Excerpt::important_rows() const {
  std::set<uint32_t> rows{1, lines_.row_count()};
  if (!anchor_) return rows;
  for (const uint32_t middle : {lines_.row_of(anchor_->begin), lines_.row_of(anchor_->end)}) {
    for (uint32_t row = std::max(middle, 2U) - 1; row <= std::min(middle + 1, lines_.row_count());
         ++row) {
      rows.insert(row);
    }
  }
  return rows;
}

std::string Excerpt::render_row(uint32_t row, bool has_carets) const {
  const Span whole = lines_.row_span(row);
  const std::string_view line = lines_.text(whole);
  const bool is_exact = options_.style == ErrorStyle::Python;
  const uint32_t first_marked = std::max<uint32_t>(span_.begin, whole.begin + indentation_of(line));
  std::string shown;
  std::string carets;
  for (size_t offset = 0; offset < line.size();) {
    const uint32_t place = whole.begin + offset;
    const std::string_view letter = line.substr(offset, utf8::sequence_size(line[offset]));
    offset += letter.size();
    const std::string visible =
        is_exact || letter == "\t" ? std::string(letter) : make_visible(letter);
    shown += visible;
    if (place >= span_.end) continue;
    const bool is_anchor = !anchor_ || (place >= anchor_->begin && place < anchor_->end);
    const char mark = place >= first_marked         ? (is_anchor ? '^' : '~')
                      : letter == "\t" && !is_exact ? '\t'
                                                    : ' ';
    carets.append(is_exact || letter == "\t" ? unicode::display_width(visible)
                                             : unicode::terminal_width(visible),
                  mark);
  }
  if (is_blank(line)) return has_carets ? "    \n    \n" : "    \n";
  if (!has_carets) return fmt::format("    {}\n", shown);
  return fmt::format("    {}\n    {}\n", shown, paint(carets, Ink::Mistake, options_.color));
}

std::string Excerpt::render() const {
  const bool has_carets = shows_carets();
  std::string text;
  uint32_t previous = 0;
  for (const uint32_t row :
       has_carets ? important_rows() : std::set<uint32_t>{1, lines_.row_count()}) {
    if (row == previous + 2) text += render_row(row - 1, has_carets);
    if (row > previous + 2) text += fmt::format("    ...<{} lines>...\n", row - previous - 1);
    text += render_row(row, has_carets);
    previous = row;
  }
  return text;
}

}  // namespace

std::optional<Span> find_anchor(std::string_view expression) {
  // In parentheses, its lines need no backslashes and may be indented in any way.
  constexpr uint32_t prefix = 2;
  const Source wrapped("", fmt::format("(\n{}\n)", expression));
  const ParsedModule parsed = parse(wrapped, InputMode::Expression);
  if (parsed.has_errors() || parsed.body.size() != 1) return std::nullopt;
  const auto anchor =
      anchor_of(*parsed.body.front()->as<tree::ExpressionStatement>().value, wrapped.text());
  if (!anchor) return std::nullopt;
  return Span{anchor->begin - prefix, anchor->end - prefix};
}

std::string render_excerpt(const Source& source, Span span, const RenderOptions& options) {
  Dedented dedented = dedent(source, span);
  return is_blank(dedented.text) ? "" : Excerpt(std::move(dedented), options).render();
}

}  // namespace offside

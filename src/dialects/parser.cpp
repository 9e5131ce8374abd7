#include "dialects/parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "diagnostics/suggest.hpp"

namespace offside::dialects {

using enum TokenKind;

namespace {

char escaped(char letter) {
  return letter == 'n' ? '\n' : letter == 't' ? '\t' : letter == 'r' ? '\r' : letter;
}

}  // namespace

Parser::Parser(const Source& source, const Lexicon& lexicon, const Operators& operators)
    : source_(source),
      lexicon_(lexicon),
      operators_(operators),
      tokens_(scan(source.text(), lexicon)) {
  std::erase_if(tokens_, [](const Token& token) { return is_trivia(token.kind); });
}

ParsedModule Parser::finish(tree::Block body) {
  module_.body = body;
  std::sort(module_.diagnostics.begin(), module_.diagnostics.end(),
            [](const Diagnostic& left, const Diagnostic& right) {
              return left.span.begin < right.span.begin;
            });
  return std::move(module_);
}

tree::Expression* Parser::parse_operand() {
  if (at(Number)) return make_number(take());
  if (at(Name)) return parse_name();
  if (!at(LeftParen)) {
    fail_expecting(kinds::missing_expression, "a value");
    return invalid();
  }
  const Token opener = take();
  tree::Expression* inner = can_descend() ? parse_expression() : invalid();
  inner->parenthesized = true;
  close_parenthesis(opener);
  return inner;
}

tree::Expression* Parser::make_number(Token number) {
  const std::string_view digits = text_of(number);
  if (digits.find_first_of(".eE") == digits.npos) {
    return build_.literal(tree::Literal::Type::Integer, number.span, digits);
  }
  return build_.real(std::atof(std::string(digits).c_str()), number.span);
}

tree::Name* Parser::parse_name(std::string_view role) {
  const Token word = peek();
  if (!eat(Name)) {
    Diagnostic& diagnostic = fail_expecting(kinds::missing_piece, role);
    if (is_keyword(word.kind)) {
      diagnostic.notes.push_back(
          fmt::format("`{}` is a keyword, so it cannot be a name", text_of(word)));
    }
  }
  return build_.name(fold_case(text_of(word)), word.span);
}

tree::Expression* Parser::parse_string() {
  const Token token = take();
  const std::string_view written = text_of(token);
  const char escape = lexicon_.has_backslash_escapes ? '\\' : written.front();
  std::string value;
  for (size_t index = 1; index + 1 < written.size(); ++index) {
    value += written[index] == escape ? escaped(written[++index]) : written[index];
  }
  return build_.literal(tree::Literal::Type::String, token.span, value);
}

void Parser::close_parenthesis(Token opener) {
  if (eat(RightParen)) return;
  if (!starts_line() && (at(Name) || at(Number) || at(String))) {
    fail_expecting(kinds::missing_piece, "an operator, a comma or `)`");
    return;
  }
  fail(kinds::unclosed_bracket, opener.span, "'(' was never closed")
      .help.push_back(fmt::format("add `)`, probably after the `{}` on line {}",
                                  text_of(previous()), line_of(previous().span)));
}

Token Parser::take() {
  const Token token = peek();
  if (token.kind != EndOfFile) ++next_;
  return token;
}

bool Parser::eat(TokenKind kind) {
  if (!at(kind)) return false;
  take();
  return true;
}

Token Parser::expect(TokenKind kind, std::string_view where) {
  const Token token = peek();
  if (!eat(kind))
    fail_expecting(kinds::missing_piece, fmt::format("`{}` {}", spelling_of(kind), where));
  return token;
}

void Parser::expect_semicolon() {
  if (eat(Semicolon) || has_failed_) return;
  const Span gap{previous().span.end, previous().span.end};
  // At the end of a line there is little doubt, so the next statement can be parsed as it is.
  const bool is_plain =
      (starts_line() && peek().kind != UnclosedComment) || at(EndOfFile) || at(RightBrace);
  if (!is_plain) {
    fail_expecting(kinds::missing_semicolon, "an operator or `;`");
    return;
  }
  Diagnostic& diagnostic = report(kinds::missing_semicolon, gap, "expected `;`");
  diagnostic.help.emplace_back("end the statement with `;`");
  diagnostic.fix = Fix{.edits = {{gap, ";"}}};
}

std::string_view Parser::spelling_of(TokenKind kind) const {
  const auto is_it = [&](const Spelling& spelling) { return spelling.kind == kind; };
  return std::find_if(lexicon_.spellings.begin(), lexicon_.spellings.end(), is_it)->text;
}

Diagnostic& Parser::report(const DiagnosticKind& kind, Span span, std::string message) {
  if (has_failed_ || has_given_up_) return unreported_ = {};
  return module_.diagnostics.emplace_back(Diagnostic{&kind, span, std::move(message)});
}

Diagnostic& Parser::fail(const DiagnosticKind& kind, Span span, std::string message) {
  has_failed_ = has_failed_ || report_unreadable_token();
  Diagnostic& diagnostic = report(kind, span, std::move(message));
  has_failed_ = true;
  return diagnostic;
}

Diagnostic& Parser::fail_expecting(const DiagnosticKind& kind, std::string_view wanted) {
  const Token found = peek();
  if (found.kind != EndOfFile && found.kind != Newline) {
    return fail(kind, found.span,
                fmt::format("expected {}, but found `{}`", wanted, text_of(found)));
  }
  const uint32_t end = next_ > 0 ? previous().span.end : 0;
  return fail(kind, {end, end},
              fmt::format("expected {}, but the {} ends", wanted,
                          found.kind == Newline ? "line" : "program"));
}

bool Parser::report_unreadable_token() {
  const Token token = peek();
  const std::string_view text = text_of(token);
  const Span opener{token.span.begin, token.span.begin + 1};
  if (token.kind == Stray) {
    size_t offset = 0;
    const uint32_t code_point = utf8::next(text, offset);
    Diagnostic& diagnostic =
        report(kinds::invalid_character, token.span,
               unicode::is_printable(code_point)
                   ? fmt::format("invalid character '{}' (U+{:04X})", text, code_point)
                   : fmt::format("invalid non-printable character U+{:04X}", code_point));
    if (text == "\"" || text == "'" || text == "“" || text == "‘") {
      diagnostic.help.push_back(
          fmt::format("write a string between `{}` marks", lexicon_.quotes.front()));
    }
  } else if (token.kind == UnclosedString) {
    report(kinds::unterminated_string, opener, "this string is never closed")
        .help.push_back(fmt::format("end it with `{}` on the same line", text.front()));
  } else if (token.kind == UnclosedComment) {
    report(kinds::unclosed_comment, opener, "this comment is never closed")
        .help.push_back(fmt::format("end it with `{}`", lexicon_.comment_closer));
    has_given_up_ = true;
  }
  return token.kind >= Stray && token.kind <= UnclosedComment;
}

void Parser::suggest_keyword(Diagnostic& diagnostic, Token word) const {
  const std::string typed = fold_case(text_of(word));
  for (const Spelling& spelling : lexicon_.spellings) {
    if (word.kind != Name || !is_keyword(spelling.kind) || typed.size() < 3) continue;
    if (typing_distance(typed, fold_case(spelling.text)) != 1) continue;
    diagnostic.help.push_back(fmt::format("did you mean `{}`?", spelling.text));
    return;
  }
}

void Parser::recover(std::initializer_list<TokenKind> stops) {
  if (!has_failed_) return;
  has_failed_ = false;
  while (!at(EndOfFile) &&
         (has_given_up_ || std::count(stops.begin(), stops.end(), next_kind()) == 0)) {
    take();
  }
}

bool Parser::can_descend() {
  if (stack_.is_nearly_full()) {
    fail(kinds::too_many_levels, peek().span, "too deeply nested");
    has_given_up_ = true;
  }
  return !has_failed_;
}

}  // namespace offside::dialects

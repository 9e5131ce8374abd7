#include "dialects/lexer.hpp"

#include <strings.h>
#include <unicase.h>

#include <algorithm>

#include "base/unicode.hpp"
#include "base/utf8.hpp"

namespace offside::dialects {
namespace {

using enum TokenKind;

class Scanner {
 public:
  Scanner(std::string_view text, const Lexicon& lexicon) : text_(text), lexicon_(lexicon) {}

  std::vector<Token> run() {
    std::vector<Token> tokens;
    while (offset_ < text_.size()) {
      const auto begin = static_cast<uint32_t>(offset_);
      const bool is_remark = !tokens.empty() && tokens.back().kind == Rem && !at_line_end();
      const TokenKind kind = is_remark ? scan_line_comment() : scan_token();
      tokens.push_back({kind, {begin, static_cast<uint32_t>(offset_)}});
    }
    const auto end = static_cast<uint32_t>(text_.size());
    tokens.push_back({EndOfFile, {end, end}});
    return tokens;
  }

 private:
  char peek(size_t ahead = 0) const {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }
  bool is_digit(size_t ahead = 0) const { return peek(ahead) >= '0' && peek(ahead) <= '9'; }
  bool at_line_end() const { return offset_ == text_.size() || peek() == '\n' || peek() == '\r'; }

  bool eat(std::string_view expected) {
    if (expected.empty() || !text_.substr(offset_).starts_with(expected)) return false;
    offset_ += expected.size();
    return true;
  }

  bool eat_character(bool (*is_wanted)(char32_t)) {
    size_t next = offset_;
    if (next == text_.size() || !is_wanted(utf8::next(text_, next))) return false;
    offset_ = next;
    return true;
  }

  void skip_digits() {
    while (is_digit()) {
      ++offset_;
    }
  }

  TokenKind scan_token() {
    const size_t begin = offset_;
    if (eat("\r\n") || eat("\n") || eat("\r")) return lexicon_.has_newlines ? Newline : Space;
    offset_ = std::min(text_.find_first_not_of(" \t\f", offset_), text_.size());
    if (offset_ > begin) return Space;
    if (eat(lexicon_.comment_opener)) return scan_comment();
    if (is_digit() || (lexicon_.has_bare_point && peek() == '.' && is_digit(1)))
      return scan_number();
    if (lexicon_.quotes.find(peek()) != text_.npos) return scan_string();
    if (eat("_") || eat_character(unicode::starts_identifier)) return scan_word(begin);
    for (const Spelling& spelling : lexicon_.spellings) {
      if (!is_keyword(spelling.kind) && eat(spelling.text)) return spelling.kind;
    }
    utf8::next(text_, offset_);
    return Stray;
  }

  TokenKind scan_line_comment() {
    offset_ = std::min(text_.find_first_of("\r\n", offset_), text_.size());
    return Comment;
  }

  TokenKind scan_comment() {
    if (lexicon_.comment_closer.empty()) return scan_line_comment();
    offset_ = std::min(text_.find(lexicon_.comment_closer, offset_), text_.size());
    return eat(lexicon_.comment_closer) ? Comment : UnclosedComment;
  }

  TokenKind scan_number() {
    skip_digits();
    if ((lexicon_.has_bare_point || is_digit(1)) && eat(".")) skip_digits();
    const size_t exponent_digits = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(exponent_digits)) {
      offset_ += exponent_digits;
      skip_digits();
    }
    return Number;
  }

  TokenKind scan_string() {
    const std::string_view quote = text_.substr(offset_++, 1);
    while (!at_line_end()) {
      if (eat(quote)) {
        if (lexicon_.has_backslash_escapes || !eat(quote)) return String;
        continue;
      }
      if (lexicon_.has_backslash_escapes) eat("\\");
      if (!at_line_end()) ++offset_;
    }
    return UnclosedString;
  }

  TokenKind scan_word(size_t begin) {
    while (eat_character(unicode::continues_identifier)) {
    }
    if (lexicon_.has_dollar_names) eat("$");
    const std::string_view word = text_.substr(begin, offset_ - begin);
    for (const Spelling& spelling : lexicon_.spellings) {
      if (spelling.text.size() != word.size()) continue;
      if (lexicon_.ignores_case ? strncasecmp(word.data(), spelling.text.data(), word.size()) == 0
                                : word == spelling.text) {
        return spelling.kind;
      }
    }
    return Name;
  }

  std::string_view text_;
  const Lexicon& lexicon_;
  size_t offset_ = 0;
};

}  // namespace

std::string_view category_of(TokenKind kind) {
  constexpr std::string_view plain[] = {"SPACE", "COMMENT", "NEWLINE", "END",
                                        "NAME",  "NUMBER",  "STRING"};
  if (kind <= String) return plain[static_cast<size_t>(kind)];
  return kind <= Halt ? "ERROR" : is_keyword(kind) ? "KEYWORD" : "OPERATOR";
}

std::string in_one_case(std::string_view word, bool is_upper) {
  std::string folded;
  for (size_t offset = 0; offset < word.size();) {
    const char32_t letter = utf8::next(word, offset);
    utf8::append(folded, is_upper ? uc_toupper(letter) : uc_tolower(letter));
  }
  return folded;
}

std::vector<Token> scan(std::string_view text, const Lexicon& lexicon) {
  return Scanner(text, lexicon).run();
}

}  // namespace offside::dialects

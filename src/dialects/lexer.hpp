#pragma once

// One scanner for the small languages, steered by a table of each one's words and habits.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/span.hpp"

namespace offside::dialects {

// Operators are named for what they mean, since the languages spell them differently.
// clang-format off
enum class TokenKind : uint8_t {
  Space, Comment,
  Newline, EndOfFile, Name, Number, String,
  // What the scanner could not read.
  Stray, UnclosedString, UnclosedComment,
  // What a parser sees from a mistake until it recovers. No rule takes it, so every loop ends.
  Halt,
  LeftParen, RightParen, LeftBrace, RightBrace, Comma, Semicolon, Colon, Dot, Assign,
  Plus, Minus, Star, Slash, Percent, Caret, Bang, BothOf, EitherOf,
  Less, LessEqual, Equal, NotEqual, Greater, GreaterEqual,
  And, Begin, Div, Else, End, False, For, Function, Gosub, Goto, If, Input, Let, Mod, Next, Not, Or,
  Print, Program, Rem, Return, Step, Then, To, True, Var, Wend, While, Writeln,
};
// clang-format on

struct Token {
  TokenKind kind;
  Span span;
};

struct Spelling {
  std::string_view text;
  TokenKind kind;
};

struct Lexicon {
  // Keywords and symbols. A symbol comes before any shorter one that it starts with.
  std::span<const Spelling> spellings;
  bool ignores_case = false;
  bool has_newlines = false;
  // Whether `.5` and `5.` are numbers.
  bool has_bare_point = false;
  // Whether a name may end in `$`.
  bool has_dollar_names = false;
  std::string_view quotes;
  // Otherwise a quote is doubled to stand for itself.
  bool has_backslash_escapes = false;
  std::string_view comment_opener;
  // Empty if a comment ends with its line.
  std::string_view comment_closer;
};

constexpr bool is_trivia(TokenKind kind) {
  return kind <= TokenKind::Comment;
}

constexpr bool is_keyword(TokenKind kind) {
  return kind >= TokenKind::And;
}

std::string_view category_of(TokenKind kind);

// The one spelling of a word in a language that ignores case.
std::string in_one_case(std::string_view word, bool is_upper);

// Every byte of the text is in one token, and the last token is EndOfFile.
std::vector<Token> scan(std::string_view text, const Lexicon& lexicon);

}  // namespace offside::dialects

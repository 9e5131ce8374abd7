#pragma once

// The languages that offside runs. Each of the small ones is a front end that makes the same tree
// as Python's parser does, with spans in its own source. Nothing after this layer can tell.

#include <optional>
#include <string_view>
#include <vector>

#include "syntax/parse.hpp"

namespace offside {

enum class Dialect : uint8_t { Python, Tiny, Braces, Basic, Pascal };

std::optional<Dialect> dialect_named(std::string_view name);
// By the file's ending.
std::optional<Dialect> dialect_for_path(std::string_view path);

constexpr bool has_python_syntax(Dialect dialect) {
  return dialect == Dialect::Python || dialect == Dialect::Tiny;
}

// A tree to compile.
ParsedModule parse(const Source& source, Dialect dialect);
// A tree to show: the program's own statements, without the machinery that running them takes.
ParsedModule parse_as_written(const Source& source, Dialect dialect);

struct DialectToken {
  // Such as "KEYWORD".
  std::string_view category;
  Span span;
};

// For a dialect without Python's syntax. With its spaces and comments, they join into the source.
std::vector<DialectToken> tokenize(const Source& source, Dialect dialect, bool keeps_trivia);

}  // namespace offside

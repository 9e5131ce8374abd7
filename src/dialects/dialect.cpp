#include "dialects/dialect.hpp"

#include <strings.h>

#include "dialects/languages.hpp"
#include "syntax/walk.hpp"

namespace offside {
namespace {

struct Entry {
  std::string_view name;
  std::string_view ending;
  const dialects::Language* language;
};

// In the order of Dialect.
constexpr Entry entries[] = {
    {"python", ".py", nullptr},
    {"tiny", "", nullptr},
    {"braces", ".ms", &dialects::braces},
    {"basic", ".bas", &dialects::basic},
    {"pascal", ".pas", &dialects::pascal},
};

const dialects::Language& language_of(Dialect dialect) {
  return *entries[static_cast<size_t>(dialect)].language;
}

template <class Operation>
void make_division_floor(const tree::Node& node) {
  auto* operation = const_cast<Operation*>(node.try_as<Operation>());
  if (operation && operation->op == BinaryOperator::Divide) {
    operation->op = BinaryOperator::FloorDivide;
  }
}

ParsedModule parse_for(dialects::Purpose purpose, const Source& source, Dialect dialect) {
  if (!has_python_syntax(dialect)) return language_of(dialect).parse(source, purpose);
  ParsedModule parsed = parse(source);
  if (dialect == Dialect::Python) return parsed;
  for (const tree::Statement* statement : parsed.body) {
    for_each_node(*statement, [](const tree::Node& node) {
      make_division_floor<tree::BinaryOp>(node);
      make_division_floor<tree::AugmentedAssign>(node);
    });
  }
  return parsed;
}

}  // namespace

std::optional<Dialect> dialect_named(std::string_view name) {
  for (const Entry& entry : entries) {
    if (entry.name == name) return static_cast<Dialect>(&entry - entries);
  }
  return {};
}

std::optional<Dialect> dialect_for_path(std::string_view path) {
  for (const Entry& entry : entries) {
    const size_t size = entry.ending.size();
    if (size > 0 && path.size() >= size &&
        strncasecmp(&path[path.size() - size], entry.ending.data(), size) == 0) {
      return static_cast<Dialect>(&entry - entries);
    }
  }
  return {};
}

ParsedModule parse(const Source& source, Dialect dialect) {
  return parse_for(dialects::Purpose::Run, source, dialect);
}

ParsedModule parse_as_written(const Source& source, Dialect dialect) {
  return parse_for(dialects::Purpose::Show, source, dialect);
}

std::vector<DialectToken> tokenize(const Source& source, Dialect dialect, bool keeps_trivia) {
  std::vector<DialectToken> tokens;
  for (const dialects::Token& token : scan(source.text(), language_of(dialect).lexicon)) {
    if (keeps_trivia || !is_trivia(token.kind))
      tokens.push_back({category_of(token.kind), token.span});
  }
  return tokens;
}

}  // namespace offside

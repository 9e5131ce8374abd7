#include "syntax/outline.hpp"

#include <fmt/core.h>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "syntax/fields.hpp"

namespace offside::tree {
namespace {

constexpr std::string_view absent = "()";

std::string quote(std::string_view text, bool is_bytes) {
  std::string quoted = is_bytes ? "b'" : "'";
  for (size_t offset = 0; offset < text.size();) {
    const uint32_t letter =
        is_bytes ? static_cast<uint8_t>(text[offset++]) : utf8::next(text, offset);
    if (letter == '\'' || letter == '\\') quoted += '\\';
    if (letter == '\n') {
      quoted += "\\n";
    } else if (unicode::is_printable(letter) && !(is_bytes && letter >= 0x80)) {
      utf8::append(quoted, letter);
    } else {
      quoted += letter < 0x100     ? fmt::format("\\x{:02x}", letter)
                : letter < 0x10000 ? fmt::format("\\u{:04x}", letter)
                                   : fmt::format("\\U{:08x}", letter);
    }
  }
  return quoted + '\'';
}

std::string label_of(const Literal& literal) {
  constexpr const char* constants[] = {"None", "True", "False", "..."};
  switch (literal.type) {
    case Literal::Type::Integer: return std::string(literal.text);
    case Literal::Type::Imaginary: return fmt::format("{}j", literal.number);
    case Literal::Type::Float: {
      const std::string digits = fmt::format("{}", literal.number);
      return digits.find_first_of(".ei") == std::string::npos ? digits + ".0" : digits;
    }
    case Literal::Type::String: return quote(literal.text, false);
    case Literal::Type::Bytes: return quote(literal.text, true);
    default: return constants[static_cast<size_t>(literal.type)];
  }
}

// A dialect writes an operation of its own as a call to a name that starts with a dot.
std::string_view operation_of(const Node& node) {
  const auto* callee = node.is<Call>() ? node.as<Call>().callee->try_as<Name>() : nullptr;
  return callee && callee->id.starts_with('.') ? callee->id.substr(1) : "";
}

// Removes the first name from "n.left, n.right".
std::string_view take_name(std::string_view& names) {
  const size_t end = std::min(names.find(','), names.size());
  const std::string_view name = names.substr(2, end - 2);
  names.remove_prefix(std::min(end + 2, names.size()));
  return name;
}

class Outliner {
 public:
  explicit Outliner(const NativeStack& stack) : stack_(stack) {}

  std::optional<Outline> run(Block body) && {
    add_items(body);
    return is_too_deep_ ? std::nullopt : std::optional(std::move(outline_));
  }

 private:
  void leaf(std::string_view label) { outline_.push_back({std::string(label), depth_}); }

  void branch(std::string_view label, auto add_children) {
    outline_.push_back({std::string(label), depth_++, false});
    add_children();
    while (outline_.back().depth == depth_ && outline_.back().label == absent) {
      outline_.pop_back();
    }
    --depth_;
  }

  void add_node(const Node& node) {
    is_too_deep_ |= stack_.is_nearly_full();
    if (is_too_deep_) return;
    const size_t first = outline_.size();
    if (const auto* statement = node.try_as<ExpressionStatement>()) {
      add_node(*statement->value);
    } else if (!add_in_short(node)) {
      add_members(node);
    }
    if (is_too_deep_) return;
    if (!outline_[first].span) outline_[first].span = node.span;
    outline_[first].is_statement =
        node.kind >= Kind::ExpressionStatement && node.kind <= Kind::Class;
  }

  // Names and literals stand for themselves, and an operator takes the place of its node's kind.
  bool add_in_short(const Node& node) {
    if (const auto* name = node.try_as<Name>()) {
      leaf(name->id);
    } else if (const auto* literal = node.try_as<Literal>()) {
      leaf(label_of(*literal));
    } else if (const auto* binary = node.try_as<BinaryOp>()) {
      branch(symbol_of(binary->op), [&] { add_node(*binary->left), add_node(*binary->right); });
    } else if (const auto* unary = node.try_as<UnaryOp>()) {
      branch(symbol_of(unary->op), [&] { add_node(*unary->operand); });
    } else if (const auto* chain = node.try_as<BoolOp>()) {
      branch(chain->is_and ? "and" : "or", [&] { add_items(chain->operands); });
    } else if (const auto* compare = node.try_as<Compare>()) {
      std::string symbols;
      for (const Comparison op : compare->operators) {
        symbols.append(symbols.empty() ? "" : ",").append(symbol_of(op));
      }
      branch(symbols, [&] { add_items(compare->operands); });
    } else if (const std::string_view operation = operation_of(node); !operation.empty()) {
      branch(operation, [&] { add_items(node.as<Call>().arguments); });
    } else {
      return false;
    }
    return true;
  }

  void add_members(const auto& part) {
    fields(part, [&](std::string_view kind, [[maybe_unused]] std::string_view names,
                     const auto&... members) {
      branch(kind,
             [&] { (this->add(sizeof...(members) == 1 ? "" : take_name(names), members), ...); });
    });
  }

  template <class T>
  void add_items(std::span<T> items) {
    for (const T& item : items) {
      add("", item);
    }
  }

  // A list goes under its name, unless it is all that the node holds.
  template <class T>
  void add(std::string_view name, std::span<T> items) {
    if (name.empty()) return add_items(items);
    if (!items.empty()) branch(name, [&] { add_items(items); });
  }

  template <class T>
  void add(std::string_view name, const T& member) {
    constexpr const char* roles[] = {"positional-only", "", "*", "keyword-only", "**"};
    constexpr const char* type_roles[] = {"", "*", "**"};
    constexpr const char* forms[] = {"list", "set", "dict", "generator"};
    const auto word = [&](std::string_view text) { text.empty() ? void() : leaf(text); };
    if constexpr (std::is_pointer_v<T>) {
      member ? add_node(*member) : leaf(absent);
    } else if constexpr (std::is_same_v<T, Identifier>) {
      leaf(member.text.empty() ? absent : member.text);
    } else if constexpr (std::is_same_v<T, bool>) {
      word(member ? name : "");
    } else if constexpr (std::is_same_v<T, char>) {
      word(member ? std::string{'!', member} : "");
    } else if constexpr (std::is_same_v<T, uint32_t>) {
      word(std::string(member, '.'));
    } else if constexpr (std::is_same_v<T, std::string_view>) {
      word(member.empty() ? "" : quote(member, false));
    } else if constexpr (std::is_same_v<T, BinaryOperator>) {
      word(symbol_of(member));
    } else if constexpr (std::is_same_v<T, Parameter::Role>) {
      word(roles[static_cast<size_t>(member)]);
    } else if constexpr (std::is_same_v<T, TypeParameter::Role>) {
      word(type_roles[static_cast<size_t>(member)]);
    } else if constexpr (std::is_same_v<T, Comprehension::Form>) {
      word(forms[static_cast<size_t>(member)]);
    } else if constexpr (std::is_aggregate_v<T>) {
      const size_t first = outline_.size();
      add_members(member);
      if constexpr (requires { member.span; }) outline_[first].span = member.span;
    }
  }

  const NativeStack& stack_;
  Outline outline_;
  uint32_t depth_ = 0;
  bool is_too_deep_ = false;
};

}  // namespace

std::optional<Outline> outline_of(Block body, const NativeStack& stack) {
  return Outliner(stack).run(body);
}

std::string to_prefix_form(const Outline& outline, const Source* spans_in) {
  std::string text;
  // The depths of the statements around the entry.
  std::vector<uint32_t> statements;
  for (size_t index = 0; index < outline.size(); ++index) {
    const OutlineEntry& entry = outline[index];
    while (!statements.empty() && statements.back() >= entry.depth) {
      statements.pop_back();
    }
    if (index > 0) {
      text += entry.is_statement ? '\n' + std::string(2 * statements.size(), ' ') : " ";
    }
    if (entry.is_statement) statements.push_back(entry.depth);
    text.append(entry.is_leaf ? "" : "(").append(entry.label);
    if (spans_in && entry.span) {
      const Position begin = spans_in->position_of(entry.span->begin);
      const Position end = spans_in->position_of(entry.span->end);
      text += fmt::format("@{}:{}-{}:{}", begin.row, begin.column, end.row, end.column);
    }
    const uint32_t next_depth = index + 1 < outline.size() ? outline[index + 1].depth : 0;
    text.append(entry.depth + (entry.is_leaf ? 0 : 1) - next_depth, ')');
  }
  return outline.empty() ? text : text + '\n';
}

std::string to_graphviz(const Outline& outline) {
  std::string dot =
      "digraph tree {\n  ordering=out;\n  node [shape=box];\n  n0 [label=\"Module\"];\n";
  std::vector<size_t> parents{0};
  size_t number = 0;
  for (const OutlineEntry& entry : outline) {
    std::string label;
    for (const char letter : entry.label) {
      if (letter == '"' || letter == '\\') label += '\\';
      label += letter == '&' ? "&amp;" : std::string(1, letter);
    }
    parents.resize(entry.depth + 1);
    ++number;
    dot += fmt::format("  n{} [label=\"{}\"{}];\n  n{} -> n{};\n", number, label,
                       entry.is_leaf ? ", shape=plaintext" : "", parents.back(), number);
    parents.push_back(number);
  }
  return dot + "}\n";
}

}  // namespace offside::tree

#include "compiler/literal_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace offside::compiler {

using namespace tree;

namespace {

// Empty when only running the expression would tell.
std::string_view evident_type(const Expression& expression) {
  constexpr std::array literal_types{"NoneType", "bool",    "bool", "ellipsis", "int",
                                     "float",    "complex", "str",  "bytes"};
  constexpr std::array comprehension_types{"list", "set", "dict", "generator"};
  switch (expression.kind) {
    case Kind::Literal: return literal_types[static_cast<size_t>(expression.as<Literal>().type)];
    case Kind::Comprehension:
      return comprehension_types[static_cast<size_t>(expression.as<Comprehension>().form)];
    case Kind::FormattedString:
      return expression.as<FormattedString>().is_template ? "string.templatelib.Template" : "str";
    case Kind::Tuple: return "tuple";
    case Kind::List: return "list";
    case Kind::Set: return "set";
    case Kind::Dict: return "dict";
    case Kind::Lambda: return "function";
    default: return {};
  }
}

// Whether it is a constant of which there can be many equal copies.
bool has_no_fixed_identity(const Expression& expression) {
  if (const auto* tuple = expression.try_as<Tuple>()) {
    return std::all_of(tuple->items.begin(), tuple->items.end(),
                       [](const Expression* item) { return item->is<Literal>(); });
  }
  return expression.is<Literal>() && expression.as<Literal>().type >= Literal::Type::Integer;
}

void warn_of_missed_comma(const DiagnosticKind& kind, const Expression& first,
                          std::string_view problem, Reporter& reporter) {
  const Report report =
      reporter.warning(kind, first.span, fmt::format("{}; perhaps you missed a comma?", problem));
  const std::string_view type = evident_type(first);
  if (&kind == &kinds::literal_called && (type == "int" || type == "float")) {
    report.help("to multiply, write `*` before the `(`");
  } else {
    report.help(fmt::format("if these are two items, put a comma before the `{}`",
                            &kind == &kinds::literal_called ? '(' : '['));
  }
}

}  // namespace

void warn_of_literal_identity(const Compare& compare, Reporter& reporter) {
  for (size_t index = 0; index < compare.operators.size(); ++index) {
    const Comparison op = compare.operators[index];
    if (op != Comparison::Is && op != Comparison::IsNot) continue;
    const Expression* literal = compare.operands[index];
    if (!has_no_fixed_identity(*literal)) literal = compare.operands[index + 1];
    if (!has_no_fixed_identity(*literal)) continue;
    const std::string_view meant = op == Comparison::Is ? "==" : "!=";
    reporter
        .warning(kinds::is_with_literal, compare.span,
                 fmt::format(R"("{}" with '{}' literal. Did you mean "{}"?)", symbol_of(op),
                             evident_type(*literal), meant))
        .note("`is` asks whether two things are the same object, and equal values may not be")
        .help(fmt::format("to compare values, write `{}`", meant));
    return;
  }
}

void warn_of_called_literal(const Call& call, Reporter& reporter) {
  const std::string_view type = evident_type(*call.callee);
  if (type.empty() || type == "function") return;
  warn_of_missed_comma(kinds::literal_called, *call.callee,
                       fmt::format("'{}' object is not callable", type), reporter);
}

void warn_of_indexed_literal(const Subscript& subscript, Reporter& reporter) {
  const std::string_view type = evident_type(*subscript.object);
  if (type.empty() || type == "dict") return;
  if (type != "str" && type != "bytes" && type != "tuple" && type != "list") {
    return warn_of_missed_comma(kinds::literal_indexed, *subscript.object,
                                fmt::format("'{}' object is not subscriptable", type), reporter);
  }
  const std::string_view index = evident_type(*subscript.index);
  if (index.empty() || index == "int" || index == "bool") return;
  warn_of_missed_comma(kinds::literal_indexed, *subscript.object,
                       fmt::format("{} indices must be integers or slices, not {}", type, index),
                       reporter);
}

void warn_of_asserted_tuple(const Assert& statement, Reporter& reporter) {
  const auto* tuple = statement.test->try_as<Tuple>();
  if (!tuple || tuple->items.empty()) return;
  reporter
      .warning(kinds::assert_on_tuple, statement.span,
               "assertion is always true, perhaps remove parentheses?")
      .note("the parentheses and the comma make a tuple, and a tuple with items is true")
      .help("write `assert test, message`");
}

}  // namespace offside::compiler

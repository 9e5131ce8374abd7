#pragma once

// The one list of what each node holds, for whatever treats all nodes alike. `fields(part, take)`
// calls `take(kind, names, members...)`, where `names` reads like "n.left, n.right".

#include "syntax/tree.hpp"

namespace offside::tree {

// clang-format off
#define PART(Type, name, ...) \
  void fields(const Type& n, auto take) { take(name, #__VA_ARGS__, __VA_ARGS__); }
PART(Parameter, "Parameter", n.role, n.name, n.annotation, n.default_value)
PART(TypeParameter, "TypeParameter", n.role, n.name, n.bound, n.default_value)
PART(KeywordArgument, "Keyword", n.name, n.value)
PART(ImportedName, "Imported", n.name, n.alias)
PART(Dict::Entry, "Entry", n.key, n.value)
PART(Comprehension::Clause, "Clause", n.is_async, n.target, n.iterable, n.conditions)
PART(If::Branch, "Branch", n.test, n.body)
PART(With::Item, "Item", n.manager, n.target)
PART(Try::Handler, "Handler", n.type, n.name, n.body)
PART(Match::Case, "Case", n.pattern, n.guard, n.body)
#undef PART

void fields(const Node& node, auto take) {
  switch (node.kind) {
#define NODE(Type, ...)                                         \
  case Kind::Type: {                                            \
    [[maybe_unused]] const Type& n = node.as<Type>();           \
    return take(#Type, #__VA_ARGS__ __VA_OPT__(, ) __VA_ARGS__); \
  }
    NODE(Invalid)
    NODE(Name, n.id)
    NODE(Literal, n.type, n.text, n.number)
    NODE(FormattedString, n.is_template, n.parts)
    NODE(Interpolation, n.value, n.conversion, n.format_spec, n.source_text)
    NODE(BoolOp, n.is_and, n.operands)
    NODE(BinaryOp, n.op, n.left, n.right)
    NODE(UnaryOp, n.op, n.operand)
    NODE(Compare, n.operators, n.operands)
    NODE(Conditional, n.if_true, n.test, n.if_false)
    NODE(NamedValue, n.target, n.value)
    NODE(Lambda, n.parameters, n.body)
    NODE(Call, n.callee, n.arguments, n.keywords)
    NODE(Attribute, n.object, n.name)
    NODE(Subscript, n.object, n.index)
    NODE(Slice, n.lower, n.upper, n.step)
    NODE(Starred, n.value)
    NODE(Tuple, n.items)
    NODE(List, n.items)
    NODE(Set, n.items)
    NODE(Dict, n.entries)
    NODE(Comprehension, n.form, n.key, n.element, n.clauses)
    NODE(Await, n.value)
    NODE(Yield, n.value)
    NODE(YieldFrom, n.value)
    NODE(ExpressionStatement, n.value)
    NODE(Assign, n.targets, n.value)
    NODE(AugmentedAssign, n.op, n.target, n.value)
    NODE(AnnotatedAssign, n.target, n.annotation, n.value)
    NODE(Delete, n.targets)
    NODE(Pass)
    NODE(Break)
    NODE(Continue)
    NODE(Return, n.value)
    NODE(Raise, n.exception, n.cause)
    NODE(Assert, n.test, n.message)
    NODE(Global, n.names)
    NODE(Nonlocal, n.names)
    NODE(Import, n.names)
    NODE(ImportFrom, n.level, n.module, n.names)
    NODE(TypeAlias, n.name, n.type_parameters, n.value)
    NODE(If, n.branches, n.otherwise)
    NODE(While, n.test, n.body, n.otherwise)
    NODE(For, n.is_async, n.target, n.iterable, n.body, n.otherwise)
    NODE(With, n.is_async, n.items, n.body)
    NODE(Try, n.is_star, n.body, n.handlers, n.otherwise, n.finally)
    NODE(Match, n.subject, n.cases)
    NODE(Def, n.decorators, n.is_async, n.name, n.type_parameters, n.parameters, n.returns, n.body)
    NODE(Class, n.decorators, n.name, n.type_parameters, n.bases, n.keywords, n.body)
    NODE(ValuePattern, n.value)
    NODE(SingletonPattern, n.value)
    NODE(SequencePattern, n.items)
    NODE(MappingPattern, n.keys, n.values, n.rest)
    NODE(ClassPattern, n.type, n.positional, n.keyword_names, n.keyword_patterns)
    NODE(StarPattern, n.name)
    NODE(AsPattern, n.pattern, n.name)
    NODE(OrPattern, n.alternatives)
#undef NODE
  }
}
// clang-format on

}  // namespace offside::tree

#pragma once

// The one list of what each node holds, for whatever treats all nodes alike. `fields(part, take)`
// calls `take` once, with the part's members in the order of the source.

#include "syntax/tree.hpp"

namespace offside::tree {

// clang-format off
void fields(const Parameter& p, auto take) { take(p.role, p.name, p.annotation, p.default_value); }
void fields(const TypeParameter& p, auto take) { take(p.role, p.name, p.bound, p.default_value); }
void fields(const KeywordArgument& p, auto take) { take(p.name, p.value); }
void fields(const ImportedName& p, auto take) { take(p.name, p.alias); }
void fields(const Dict::Entry& p, auto take) { take(p.key, p.value); }
void fields(const Comprehension::Clause& p, auto take) {
  take(p.is_async, p.target, p.iterable, p.conditions);
}
void fields(const If::Branch& p, auto take) { take(p.test, p.body); }
void fields(const With::Item& p, auto take) { take(p.manager, p.target); }
void fields(const Try::Handler& p, auto take) { take(p.type, p.name, p.body); }
void fields(const Match::Case& p, auto take) { take(p.pattern, p.guard, p.body); }

// For a node, `take` first gets the name of its kind.
void node_fields(const Node& node, auto take) {
  switch (node.kind) {
#define NODE(Type, ...)                               \
  case Kind::Type: {                                  \
    [[maybe_unused]] const Type& n = node.as<Type>(); \
    return take(#Type __VA_OPT__(, ) __VA_ARGS__);    \
  }
    NODE(Invalid)
    NODE(Name, n.id)
    NODE(Literal, n.type, n.text, n.number)
    NODE(FormattedString, n.is_template, n.parts)
    NODE(Interpolation, n.value, n.source_text, n.conversion, n.format_spec)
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

#include "dialects/tree_builder.hpp"

#include <algorithm>
#include <string>

namespace offside::dialects {

using namespace tree;

Name* TreeBuilder::name(std::string_view id, Span span) {
  auto* node = module_.make<Name>(span);
  node->id = module_.arena.copy_text(id);
  return node;
}

Literal* TreeBuilder::literal(Literal::Type type, Span span, std::string_view text) {
  auto* node = module_.make<Literal>(span);
  node->type = type;
  node->text = module_.arena.copy_text(text);
  return node;
}

Literal* TreeBuilder::integer(size_t value, Span span) {
  return literal(Literal::Type::Integer, span, std::to_string(value));
}

Literal* TreeBuilder::real(double value, Span span) {
  Literal* node = literal(Literal::Type::Float, span);
  node->number = value;
  return node;
}

Expression* TreeBuilder::tuple(const std::vector<Expression*>& items, Span span) {
  auto* node = module_.make<Tuple>(span);
  node->items = module_.arena.copy(items);
  return node;
}

Expression* TreeBuilder::unary(UnaryOperator op, Expression* operand, Span span) {
  auto* node = module_.make<UnaryOp>(span);
  node->op = op;
  node->operand = operand;
  return node;
}

Expression* TreeBuilder::binary(BinaryOperator op, Expression* left, Expression* right, Span span) {
  auto* node = module_.make<BinaryOp>(span);
  node->op = op;
  node->left = left;
  node->right = right;
  return node;
}

Expression* TreeBuilder::bool_op(bool is_and, Expression* left, Expression* right, Span span) {
  auto* node = module_.make<BoolOp>(span);
  node->is_and = is_and;
  node->operands = module_.arena.copy(std::vector{left, right});
  return node;
}

Expression* TreeBuilder::compare(Comparison op, std::initializer_list<Expression*> operands,
                                 Span span) {
  auto* node = module_.make<Compare>(span);
  node->operators = module_.arena.copy(std::vector(operands.size() - 1, op));
  node->operands = module_.arena.copy(std::vector(operands));
  return node;
}

Expression* TreeBuilder::call(Expression* callee, const std::vector<Expression*>& arguments,
                              Span span) {
  auto* node = module_.make<Call>(span);
  node->callee = callee;
  node->arguments = module_.arena.copy(arguments);
  return node;
}

Expression* TreeBuilder::apply(Operation operation, const std::vector<Expression*>& operands,
                               Span span) {
  require(operation);
  return call(name(operation.variable, {span.begin, span.begin}), operands, span);
}

Statement* TreeBuilder::evaluate(Expression* value) {
  auto* node = module_.make<ExpressionStatement>(value->span);
  node->value = value;
  return node;
}

Statement* TreeBuilder::assign(Name* target, Expression* value, Span span) {
  auto* node = module_.make<Assign>(span);
  node->targets = module_.arena.copy(std::vector<Expression*>{target});
  node->value = value;
  return node;
}

Statement* TreeBuilder::choose(Expression* test, const Statements& body,
                               const Statements& otherwise, Span span) {
  auto* node = module_.make<If>(span);
  node->branches = module_.arena.copy(std::vector<If::Branch>{{span, test, block(body)}});
  node->otherwise = block(otherwise);
  return node;
}

Statement* TreeBuilder::loop(Expression* test, const Statements& body, Span span) {
  auto* node = module_.make<While>(span);
  node->test = test;
  node->body = block(body);
  return node;
}

void TreeBuilder::require(Operation operation) {
  const auto is_same = [&](const ImportedName& each) {
    return each.alias.text == operation.variable;
  };
  if (std::none_of(imports_.begin(), imports_.end(), is_same)) {
    imports_.push_back({.name = {operation.function}, .alias = {operation.variable}});
  }
}

Block TreeBuilder::with_prologue(std::string_view support_module, Statements program) {
  program.insert(program.begin(), assign(name("__builtins__", {}), module_.make<Dict>({}), {}));
  if (!imports_.empty()) {
    auto* import = module_.make<ImportFrom>({});
    import->module.text = support_module;
    import->names = module_.arena.copy(imports_);
    program.insert(program.begin(), import);
  }
  return block(program);
}

}  // namespace offside::dialects

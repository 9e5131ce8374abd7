#include "compiler/unparse.hpp"

#include <cmath>
#include <utility>

namespace offside::compiler {
namespace {

using namespace tree;

// How tightly an expression holds together, loosest first.
enum Binding : int {
  in_tuple,
  in_test,
  in_or,
  in_and,
  in_not,
  in_comparison,
  in_bit_or,
  in_bit_xor,
  in_bit_and,
  in_shift,
  in_sum,
  in_product,
  in_sign,
  in_power,
  in_await,
  in_atom,
};

int binding_of(BinaryOperator op) {
  switch (op) {
    case BinaryOperator::Add:
    case BinaryOperator::Subtract: return in_sum;
    case BinaryOperator::Power: return in_power;
    case BinaryOperator::ShiftLeft:
    case BinaryOperator::ShiftRight: return in_shift;
    case BinaryOperator::BitAnd: return in_bit_and;
    case BinaryOperator::BitOr: return in_bit_or;
    case BinaryOperator::BitXor: return in_bit_xor;
    default: return in_product;
  }
}

int binding_of(const Expression& expression) {
  switch (expression.kind) {
    case Kind::Tuple: return expression.as<Tuple>().items.empty() ? in_atom : in_tuple;
    case Kind::NamedValue: return in_tuple;
    case Kind::Yield:
    case Kind::YieldFrom: return in_tuple - 1;
    case Kind::Lambda:
    case Kind::Conditional: return in_test;
    case Kind::BoolOp: return expression.as<BoolOp>().is_and ? in_and : in_or;
    case Kind::UnaryOp: return expression.as<UnaryOp>().op == UnaryOperator::Not ? in_not : in_sign;
    case Kind::Compare: return in_comparison;
    case Kind::BinaryOp: return binding_of(expression.as<BinaryOp>().op);
    case Kind::Await: return in_await;
    default: return in_atom;
  }
}

class Unparser {
 public:
  explicit Unparser(Compilation& compilation) : compilation_(compilation) {}

  std::string text_of(const Expression& expression, int context) {
    std::string outer = std::exchange(text_, {});
    write(expression, context);
    return std::exchange(text_, std::move(outer));
  }

 private:
  void write(const Expression& expression, int context = in_test) {
    if (!compilation_.can_descend(expression.span)) return;
    const int binding = binding_of(expression);
    if (binding < context) text_ += '(';
    if (binding == in_atom) {
      write_atom(expression);
    } else {
      write_operation(expression, binding);
    }
    if (binding < context) text_ += ')';
  }

  void write(std::string_view before, const Expression* expression, int context = in_test) {
    if (!expression) return;
    text_ += before;
    write(*expression, context);
  }

  void write_all(Expressions items, std::string_view separator = ", ", int context = in_test) {
    for (size_t index = 0; index < items.size(); ++index) {
      write(index > 0 ? separator : "", items[index], context);
    }
  }

  void write_operation(const Expression& expression, int binding) {
    switch (expression.kind) {
      case Kind::Tuple:
        write_all(expression.as<Tuple>().items);
        if (expression.as<Tuple>().items.size() == 1) text_ += ',';
        return;
      case Kind::NamedValue:
        text_ += expression.as<NamedValue>().target->id;
        return write(" := ", expression.as<NamedValue>().value, in_atom);
      case Kind::Yield: text_ += "yield"; return write(" ", expression.as<Yield>().value);
      case Kind::YieldFrom: return write("yield from ", expression.as<YieldFrom>().value);
      case Kind::Await: return write("await ", expression.as<Await>().value, in_atom);
      case Kind::Lambda: return write_lambda(expression.as<Lambda>());
      case Kind::Conditional:
        write(*expression.as<Conditional>().if_true, in_or);
        write(" if ", expression.as<Conditional>().test, in_or);
        return write(" else ", expression.as<Conditional>().if_false);
      case Kind::BoolOp:
        return write_all(expression.as<BoolOp>().operands, binding == in_and ? " and " : " or ",
                         binding + 1);
      case Kind::UnaryOp:
        text_ += symbol_of(expression.as<UnaryOp>().op);
        return write(binding == in_not ? " " : "", expression.as<UnaryOp>().operand, binding);
      case Kind::Compare: {
        const auto& compare = expression.as<Compare>();
        write(*compare.operands.front(), binding + 1);
        for (size_t index = 0; index < compare.operators.size(); ++index) {
          text_.append(" ").append(symbol_of(compare.operators[index]));
          write(" ", compare.operands[index + 1], binding + 1);
        }
        return;
      }
      default: {
        const auto& binary = expression.as<BinaryOp>();
        write(*binary.left, binding + (binding == in_power));
        text_.append(" ").append(symbol_of(binary.op));
        return write(" ", binary.right, binding + (binding != in_power));
      }
    }
  }

  void write_atom(const Expression& expression) {
    switch (expression.kind) {
      case Kind::Name: text_ += expression.as<Name>().id; return;
      case Kind::Literal: return write_literal(expression.as<Literal>());
      case Kind::FormattedString: {
        const auto& string = expression.as<FormattedString>();
        const std::string body = body_of(string, string.is_template);
        text_ += (string.is_template ? 't' : 'f') + repr(Constant::of_string(body));
        return;
      }
      case Kind::Call: return write_call(expression.as<Call>());
      case Kind::Attribute: {
        const Expression& object = *expression.as<Attribute>().object;
        write(object, in_atom);
        // `1.real` would read as a float.
        if (object.is<Literal>() && object.as<Literal>().type == Literal::Type::Integer)
          text_ += ' ';
        text_.append(".").append(expression.as<Attribute>().name.text);
        return;
      }
      case Kind::Subscript:
        write(*expression.as<Subscript>().object, in_atom);
        write("[", expression.as<Subscript>().index, in_tuple);
        text_ += ']';
        return;
      case Kind::Slice:
        write("", expression.as<Slice>().lower);
        text_ += ':';
        write("", expression.as<Slice>().upper);
        return write(":", expression.as<Slice>().step);
      case Kind::Starred: return write("*", expression.as<Starred>().value, in_bit_or);
      case Kind::Tuple: text_ += "()"; return;
      case Kind::List: return write_bracketed('[', expression.as<List>().items, ']');
      case Kind::Set: return write_bracketed('{', expression.as<Set>().items, '}');
      case Kind::Dict: return write_dict(expression.as<Dict>());
      case Kind::Comprehension: return write_comprehension(expression.as<Comprehension>());
      default: return;
    }
  }

  void write_literal(const Literal& literal) {
    if (literal.type == Literal::Type::Ellipsis) {
      text_ += "...";
    } else if (std::isinf(literal.number)) {
      text_ += literal.type == Literal::Type::Imaginary ? "1e309j" : "1e309";
    } else {
      const bool has_prefix = compilation_.source.text(literal.span).starts_with('u');
      text_ += (has_prefix ? "u" : "") + repr(constant_of(literal, compilation_.arena));
    }
  }

  std::string body_of(const FormattedString& string, bool is_template) {
    std::string body;
    for (const Expression* part : string.parts) {
      if (const auto* literal = part->try_as<Literal>()) {
        for (const char byte : literal->text) {
          body.append(byte == '{' || byte == '}' ? 2 : 1, byte);
        }
        continue;
      }
      const auto& field = part->as<Interpolation>();
      const std::string value =
          is_template ? std::string(field.source_text) : text_of(*field.value, in_or);
      body += (value.starts_with('{') ? "{ " : "{") + value;
      if (field.conversion) body += {'!', field.conversion};
      if (field.format_spec) body += ':' + body_of(*field.format_spec, false);
      body += '}';
    }
    return body;
  }

  void write_bracketed(char open, Expressions items, char close) {
    text_ += open;
    write_all(items);
    text_ += close;
  }

  void write_dict(const Dict& dict) {
    text_ += '{';
    for (const Dict::Entry& entry : dict.entries) {
      if (&entry != &dict.entries.front()) text_ += ", ";
      write("", entry.key);
      write(entry.key ? ": " : "**", entry.value, entry.key ? in_test : in_bit_or);
    }
    text_ += '}';
  }

  void write_comprehension(const Comprehension& comprehension) {
    const auto form = static_cast<size_t>(comprehension.form);
    text_ += "[{{("[form];
    write("", comprehension.key);
    write(comprehension.key ? ": " : "", comprehension.element);
    for (const Comprehension::Clause& clause : comprehension.clauses) {
      write(clause.is_async ? " async for " : " for ", clause.target, in_tuple);
      write(" in ", clause.iterable, in_or);
      for (const Expression* condition : clause.conditions) {
        write(" if ", condition, in_or);
      }
    }
    text_ += "]}})"[form];
  }

  void write_call(const Call& call) {
    write(*call.callee, in_atom);
    if (call.arguments.size() == 1 && call.keywords.empty()) {
      const auto* only = call.arguments.front()->try_as<Comprehension>();
      if (only && only->form == Comprehension::Form::Generator) return write(*only);
    }
    text_ += '(';
    write_all(call.arguments);
    for (const KeywordArgument& keyword : call.keywords) {
      if (!call.arguments.empty() || &keyword != &call.keywords.front()) text_ += ", ";
      text_ += keyword.name.text;
      write(keyword.name.text.empty() ? "**" : "=", keyword.value);
    }
    text_ += ')';
  }

  void write_lambda(const Lambda& lambda) {
    using Role = Parameter::Role;
    const std::span<Parameter> parameters = lambda.parameters;
    text_ +=
        !parameters.empty() && parameters.front().role <= Role::Positional ? "lambda " : "lambda";
    for (size_t index = 0; index < parameters.size(); ++index) {
      const Role role = parameters[index].role;
      if (index > 0) text_ += ", ";
      if (role == Role::KeywordOnly && (index == 0 || parameters[index - 1].role < Role::Rest)) {
        text_ += "*, ";
      }
      text_ += role == Role::Rest ? "*" : role == Role::KeywordRest ? "**" : "";
      text_ += parameters[index].name.text;
      write("=", parameters[index].default_value);
      const bool ends_group = index + 1 == parameters.size() || parameters[index + 1].role != role;
      if (role == Role::PositionalOnly && ends_group) text_ += ", /";
    }
    write(": ", lambda.body);
  }

  Compilation& compilation_;
  std::string text_;
};

}  // namespace

std::string unparse(const Expression& expression, Compilation& compilation) {
  return Unparser(compilation).text_of(expression, in_test);
}

}  // namespace offside::compiler

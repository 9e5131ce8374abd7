#pragma once

// Python's operators, named once for the tree, the bytecode and the runtime.

#include <array>
#include <cstdint>
#include <string_view>

namespace offside {

// DivMod has no syntax, but is dispatched like the rest.
enum class BinaryOperator : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  FloorDivide,
  Modulo,
  Power,
  MatrixMultiply,
  ShiftLeft,
  ShiftRight,
  BitAnd,
  BitOr,
  BitXor,
  DivMod,
};

// Absolute has no syntax, but is dispatched like the rest.
enum class UnaryOperator : uint8_t { Negate, Plus, Invert, Absolute, Not };

enum class Comparison : uint8_t {
  Less,
  LessEqual,
  Equal,
  NotEqual,
  Greater,
  GreaterEqual,
  Is,
  IsNot,
  In,
  NotIn,
};

constexpr std::string_view symbol_of(BinaryOperator op) {
  constexpr std::array symbols{"+", "-",  "*",  "/", "//", "%", "**",
                               "@", "<<", ">>", "&", "|",  "^", "divmod()"};
  return symbols[static_cast<size_t>(op)];
}

constexpr std::string_view symbol_of(UnaryOperator op) {
  constexpr std::array symbols{"-", "+", "~", "abs()", "not"};
  return symbols[static_cast<size_t>(op)];
}

constexpr std::string_view symbol_of(Comparison op) {
  constexpr std::array symbols{"<", "<=", "==", "!=", ">", ">=", "is", "is not", "in", "not in"};
  return symbols[static_cast<size_t>(op)];
}

}  // namespace offside

// The bytecode verifier, and the proof that it can fail.

#include "compiler/verifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <optional>
#include <vector>

#include "base/operators.hpp"
#include "compiler/compile.hpp"
#include "compiler/jumps.hpp"

namespace offside {
namespace {

using namespace bytecode;

struct Registers {
  int32_t first;
  int32_t count;
};

// What an instruction does to the registers.
struct Effect {
  std::vector<Registers> reads;
  std::vector<Registers> writes;
  std::vector<Registers> writes_if_jumping;
  // Every register from this one up is lost.
  int32_t lost_from = INT32_MAX;
};

bool names_register(OperandKind kind, int32_t operand) {
  return kind >= OperandKind::Register && kind <= OperandKind::OptionalValue && operand >= 0;
}

// Unless effect_of says otherwise, the first operand is the result and the others are inputs.
Effect usual_effect(const Instruction& instruction, bool has_result) {
  Effect effect;
  for (size_t index = 0; index < 4; ++index) {
    const int32_t operand = instruction.operands[index];
    if (!names_register(info_of(instruction.opcode).operands[index], operand)) continue;
    (index == 0 && has_result ? effect.writes : effect.reads).push_back({operand, 1});
  }
  return effect;
}

Effect effect_of(const Instruction& instruction) {
  using enum Opcode;
  const auto [a, b, c, d] = instruction.operands;
  const int32_t self = call_window::self;
  switch (instruction.opcode) {
    // clang-format off
    case StoreCell: case DeleteCell: case StoreCapturedCell: case StoreGlobal: case StoreName:
    case SetAttribute: case SetItem: case ListAppend: case SetAdd: case DictInsert: case Return:
    case Raise: case Reraise: return usual_effect(instruction, false);
    case BuildTuple: case BuildList: case BuildSet: case BuildDict: case BuildString:
    case Intrinsic: return {{{b, c}}, {{a, 1}}};
    // clang-format on
    case JumpIfInNamespace: return {{{c, 1}}, {}, {{b, 1}}};
    case ForPrepare: return {{{b, 1}}, {{a, loop_state_size}}};
    case ForNext: return {{{c, loop_state_size}}, {}, {{b, 1}}};
    case GetSlice: return {{{b, 1}, {c, 3}}, {{a, 1}}};
    case SetSlice: return {{{a, 1}, {b, 1}, {c, 3}}};
    case UnpackPair: return {{{c, 1}}, {{a, 1}, {b, 1}}};
    case Unpack: return {{{b, 1}}, {{a, c}}};
    case UnpackStar: return {{{b, 1}}, {{a, c + d + 1}}};
    case Call: return {{{b, 1}, {b + call_window::arguments, c}}, {{a, 1}}, {}, b};
    case CallMethod: return {{{b, 1}, {b + self, c + 1}}, {{a, 1}}, {}, b};
    case LoadMethod: return {{{b, 1}}, {{a, 1}, {a + self, 1}}};
    case LoadSuper: return {{{b, 3}}, {{a, 1}, {a + self * d, d}}};
    case MakeFunction: return c == absent ? Effect{{}, {{a, 1}}} : Effect{{{c, 3}}, {{a, 1}}};
    case MakeGenerator: return {{}, {}, {}, c};
    case Yield: return {{{b, 1}}, {{a, 1}}, {}, c};
    case Delegate: return {{{b, 1}}, {{a, 1}}, {}, c};
    case PrepareWith: return {{{b, 1}}, {{a, 2}}};
    default: return usual_effect(instruction, true);
  }
}

class Verifier {
 public:
  Verifier(const CodeUnit& unit, size_t source_size)
      : unit_(unit), source_size_(source_size), written_(unit.instructions.size()) {}

  std::string run() {
    require(unit_.spans.size() == unit_.instructions.size(), "the span table has the wrong size");
    for (position_ = 0; position_ < unit_.instructions.size() && fault_.empty(); ++position_) {
      check_operands(unit_.instructions[position_]);
    }
    position_ = 0;
    State entry(unit_.register_count);
    const size_t parameter_count = unit_.positional_count + unit_.keyword_only_count +
                                   bool(unit_.flags & has_rest) +
                                   bool(unit_.flags & has_keyword_rest);
    std::fill_n(entry.begin(), parameter_count, true);
    arrive(0, entry);
    while (!pending_.empty() && fault_.empty()) {
      position_ = pending_.back();
      pending_.pop_back();
      step(unit_.instructions[position_], *written_[position_]);
    }
    return fault_;
  }

 private:
  // Which registers are certain to hold a value.
  using State = std::vector<char>;

  void require(bool condition, std::string_view fault) {
    if (condition || !fault_.empty()) return;
    fault_ = fmt::format("{} @{}: {}", unit_.qualified_name.view(), position_, fault);
  }

  bool is_in_range(OperandKind kind, int32_t operand) const {
    const auto index = static_cast<uint32_t>(operand);
    const bool is_value =
        (operand < 0 ? ~index < unit_.constants.size() : index < unit_.register_count);
    switch (kind) {
      case OperandKind::Register: return index < unit_.register_count;
      case OperandKind::OptionalRegister: return operand == absent || index < unit_.register_count;
      case OperandKind::Value: return is_value;
      case OperandKind::OptionalValue: return operand == absent || is_value;
      case OperandKind::Constant: return index < unit_.constants.size();
      case OperandKind::OptionalConstant:
        return operand == absent || index < unit_.constants.size();
      case OperandKind::Name:
        return index < unit_.constants.size() &&
               unit_.constants[index].type == Constant::Type::String;
      case OperandKind::Label: return index < unit_.instructions.size();
      case OperandKind::Child: return index < unit_.children.size();
      default: return operand >= 0;
    }
  }

  void check_operands(const Instruction& instruction) {
    int constant_count = 0;
    for (size_t index = 0; index < 4; ++index) {
      const OperandKind kind = info_of(instruction.opcode).operands[index];
      require(is_in_range(kind, instruction.operands[index]), "an operand is out of range");
      constant_count += kind == OperandKind::Value && instruction.operands[index] < 0;
    }
    require(constant_count <= 1, "two operands are constants");
    const Effect effect = effect_of(instruction);
    for (const auto* group : {&effect.reads, &effect.writes, &effect.writes_if_jumping}) {
      for (const auto [first, count] : *group) {
        require(first + count <= int64_t{unit_.register_count}, "registers run past the frame");
      }
    }
    require(effect.lost_from >= std::ssize(unit_.locals), "a local is lost");
    if (compiler::is_jump(instruction.opcode)) {
      const bool may_go_back =
          instruction.opcode == Opcode::Loop || instruction.opcode == Opcode::ForNext;
      require((instruction.operands[0] <= int64_t{position_}) == may_go_back,
              "a jump goes the wrong way");
    }
    const Span span = unit_.spans[position_].whole;
    require(span.begin <= span.end && span.end <= source_size_, "a span lies outside the source");
  }

  void arrive(uint32_t target, const State& state) {
    require(target < written_.size(), "control runs off the end");
    if (!fault_.empty()) return;
    std::optional<State>& known = written_[target];
    State merged = state;
    if (known)
      std::transform(state.begin(), state.end(), known->begin(), merged.begin(), std::bit_and());
    if (known == merged) return;
    known = std::move(merged);
    pending_.push_back(target);
  }

  void check_reads(const Instruction& instruction, const Effect& effect, const State& state) {
    for (const auto [first, count] : effect.reads) {
      require(std::all_of(state.begin() + first, state.begin() + first + count, std::identity()),
              "a register may be read before it is written");
    }
    for (const HandlingRange& range : unit_.handling_ranges) {
      if (position_ < range.begin || position_ >= range.end) continue;
      require(state[range.exception_register], "the exception being handled may be lost");
    }
    if (instruction.opcode != Opcode::MakeFunction) return;
    for (const uint32_t captured : unit_.children[instruction.operands[1]].captured_registers) {
      require(captured < unit_.locals.size() && state[captured],
              "an unbound local may be captured");
    }
  }

  void step(const Instruction& instruction, State state) {
    const auto write = [&](const std::vector<Registers>& group) {
      for (const auto [first, count] : group) {
        std::fill_n(state.begin() + first, count, instruction.opcode != Opcode::Clear);
      }
    };
    const Effect effect = effect_of(instruction);
    check_reads(instruction, effect, state);
    std::fill(state.begin() + std::min<size_t>(effect.lost_from, state.size()), state.end(), false);
    for (const Handler& handler : unit_.handlers) {
      if (position_ < handler.begin || position_ >= handler.end) continue;
      State caught = state;
      caught.at(handler.exception_register) = true;
      arrive(handler.target, caught);
    }
    write(effect.writes);
    if (compiler::falls_through(instruction.opcode)) arrive(position_ + 1, state);
    write(effect.writes_if_jumping);
    if (compiler::is_jump(instruction.opcode)) arrive(instruction.operands[0], state);
  }

  const CodeUnit& unit_;
  size_t source_size_;
  std::vector<std::optional<State>> written_;
  std::vector<uint32_t> pending_;
  uint32_t position_ = 0;
  std::string fault_;
};

}  // namespace

std::string verify(const CodeUnit& unit, size_t source_size) {
  std::string fault = Verifier(unit, source_size).run();
  for (const CodeUnit& child : unit.children) {
    if (fault.empty()) fault = verify(child, source_size);
  }
  return fault;
}

TEST_CASE("the verifier notices damaged code") {
  const Source source("a.py", "while a:\n    b = a + 1\n");
  const auto fault_after = [&](Opcode opcode, size_t operand, int32_t value) {
    const CompiledModule module = compile(source).value();
    for (const Instruction& instruction : module.body().instructions) {
      if (instruction.opcode == opcode)
        const_cast<Instruction&>(instruction).operands[operand] = value;
    }
    return verify(module.body(), source.text().size());
  };
  CHECK(fault_after(Opcode::Loop, 0, 0).empty());
  CHECK_THAT(fault_after(Opcode::Binary, 1, 99), Catch::Contains("out of range"));
  CHECK_THAT(fault_after(Opcode::Binary, 1, -1), Catch::Contains("two operands"));
  CHECK_THAT(fault_after(Opcode::JumpIfFalse, 0, 0), Catch::Contains("wrong way"));
  CHECK_THAT(fault_after(Opcode::LoadName, 0, 0), Catch::Contains("before it is written"));
}

}  // namespace offside

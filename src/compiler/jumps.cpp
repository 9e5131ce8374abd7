#include "compiler/jumps.hpp"

#include <optional>

namespace offside::compiler {
namespace {

using bytecode::Instruction;
using bytecode::Opcode;

std::optional<Opcode> opposite_of(Opcode opcode) {
  switch (opcode) {
    case Opcode::JumpIfTrue: return Opcode::JumpIfFalse;
    case Opcode::JumpIfFalse: return Opcode::JumpIfTrue;
    case Opcode::JumpIfCompare: return Opcode::JumpUnlessCompare;
    case Opcode::JumpUnlessCompare: return Opcode::JumpIfCompare;
    default: return {};
  }
}

// `if done: break` is a branch over a jump. The opposite branch does the work of both, which leaves
// the jump going to the next instruction.
void invert_branches_over_jumps(std::vector<Instruction>& code) {
  std::vector<bool> is_target(code.size() + 1);
  for (const Instruction& instruction : code) {
    if (is_jump(instruction.opcode)) is_target[instruction.operands[0]] = true;
  }
  for (int32_t next = 1; next < std::ssize(code); ++next) {
    Instruction& branch = code[next - 1];
    if (code[next].opcode != Opcode::Jump || is_target[next]) continue;
    const std::optional<Opcode> opposite = opposite_of(branch.opcode);
    if (!opposite || branch.operands[0] != next + 1) continue;
    branch.opcode = *opposite;
    std::swap(branch.operands[0], code[next].operands[0]);
  }
}

// Working from the end, each jump's target has been threaded before the jump itself is.
void thread_jumps(std::vector<Instruction>& code) {
  for (auto index = static_cast<int32_t>(code.size()); index-- > 0;) {
    int32_t& target = code[index].operands[0];
    if (!is_jump(code[index].opcode) || target <= index + 1) continue;
    if (code[target].opcode == Opcode::Jump) target = code[target].operands[0];
  }
}

}  // namespace

std::vector<uint32_t> tidy_jumps(std::vector<Instruction>& instructions,
                                 std::vector<bytecode::InstructionSpans>& spans) {
  invert_branches_over_jumps(instructions);
  thread_jumps(instructions);

  std::vector<uint32_t> new_positions(instructions.size() + 1);
  uint32_t kept = 0;
  for (int32_t index = 0; index < std::ssize(instructions); ++index) {
    new_positions[index] = kept;
    int32_t original = index;
    if (instructions[index].opcode == Opcode::Jump) {
      const int32_t target = instructions[index].operands[0];
      if (target == index + 1) continue;
      const Instruction& landing = instructions[target];
      const bool loops_back = landing.opcode == Opcode::Loop && landing.operands[0] <= index;
      if (loops_back || landing.opcode == Opcode::Return) original = target;
    }
    instructions[kept] = instructions[original];
    spans[kept++] = spans[original];
  }
  new_positions.back() = kept;
  instructions.resize(kept);
  spans.resize(kept);

  for (Instruction& instruction : instructions) {
    if (!is_jump(instruction.opcode)) continue;
    instruction.operands[0] = static_cast<int32_t>(new_positions[instruction.operands[0]]);
  }
  return new_positions;
}

}  // namespace offside::compiler

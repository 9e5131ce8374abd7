// Calls of native functions.

#include "runtime/jit/x64/emitter.hpp"
#include "runtime/native.hpp"
#include "runtime/types/native_function.hpp"
#include "runtime/vm/handlers.hpp"

namespace offside::x64 {
namespace {

// Calls with the window of the Interpreter's step. Gives the empty Value if that raises.
Value invoke_native(Interpreter& vm, const NativeFunction* native, Value first) {
  const Step* step = vm.step;
  Value* self = &vm.frame->at(step->b + self_offset);
  *self = first;
  const Tuple* keywords = step->constant.as<Tuple>();
  const bool is_direct = native->direct_count == step->c + (first ? 1 : 0) && !keywords &&
                         (!native->owner || (first && vm.type_of(first) == native->owner));
  if (is_direct)
    return native->member->invoke(vm, {native, {}}, first ? self : self + 1).value_or(Value());
  const Values positional(self + 1, step->c - (keywords ? keywords->size : 0));
  return call_native(vm, native, first, {positional, keywords}).value_or(Value());
}

}  // namespace

void Emitter::emit_native_invocation(const NativeFunction* native, Value first, bool has_self) {
  publish_position();
  load_constant(rsi, native);
  has_self ? load(r9, step_->b + self_offset) : load_constant(r9, first);
  call_function_at(reinterpret_cast<const void*>(invoke_native));
  a_.test(rax, rax);
  a_.jz(out_of_line([this] {
    a_.mov(rsi, step_);
    a_.mov(rax, &handle_failure);
    a_.jmp(rax);
  }));
  store(step_->a, rax);
  // The function may have run Python code, and that may have had this very code discarded.
  a_.mov(rsi, step_ + 1);
  a_.jmp(qword_ptr(rsi, offsetof(Step, handler)));
  expect_exits();
}

// Into rax.
void Emitter::emit_length(int32_t operand) {
  const Label done = a_.newLabel();
  load_object(rax, operand);
  a_.cmp(dword_ptr(rax), shape_id_of(Layout::List));
  a_.jne(out_of_line([=, this] {
    call_shortcut(shortcuts::length_of, operand);
    a_.jmp(done);
  }));
  a_.mov(rax, qword_ptr(rax, list_size_offset));
  a_.lea(rax, ptr(rax, rax, 0, 1));
  a_.bind(done);
  expect_exits();
}

void Emitter::emit_native_call(const NativeFunction* native, bool has_self) {
  guard_callee(native, has_self);
  const int32_t count = step_->c + (has_self ? 1 : 0);
  const shortcuts::Function shortcut =
      step_->constant ? nullptr : shortcuts::for_call(native, count);
  if (!shortcut) return emit_native_invocation(native, native->self, has_self);
  const auto argument = [&](int32_t index) {
    return index < count ? step_->b + (has_self ? self_offset : arguments_offset) + index * word
                         : Step::absent;
  };
  if (shortcut == shortcuts::append) {
    emit_append(argument(0), argument(1));
    load_constant(rax, Value::none());
  } else if (shortcut == shortcuts::length_of) {
    emit_length(argument(0));
  } else {
    call_shortcut(shortcut, argument(0), argument(1), argument(2));
  }
  store(step_->a, rax);
}

}  // namespace offside::x64

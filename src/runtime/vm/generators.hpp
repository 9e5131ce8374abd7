#pragma once

#include "runtime/types/generator.hpp"
#include "runtime/vm/handlers.hpp"

namespace offside {

// Null unless the frame is a generator's.
inline const Generator* generator_of(const Frame& frame) {
  return frame.has(Frame::special_result) ? nullptr
                                          : static_cast<const Generator*>(frame.subject());
}

// Puts an unfinished generator's frame on the stack, to yield to the Interpreter's step: a ForNext
// or a Delegate.
Outcome resume(Interpreter& vm, const Generator* generator, Value sent);

void finish_generator(Interpreter& vm, const Generator* generator);

}  // namespace offside

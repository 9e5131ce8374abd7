#pragma once

namespace offside {
class Interpreter;
}

namespace offside::cli {

// Makes Ctrl-C interrupt this interpreter, and a closed pipe an error that the program can see.
void route_signals_to(Interpreter& vm);

// Ends the process as Ctrl-C would have, so that a shell's loop around it stops too.
[[noreturn]] void die_by_interrupt();

}  // namespace offside::cli

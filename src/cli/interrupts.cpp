#include "cli/interrupts.hpp"

#include <unistd.h>

#include <csignal>

#include "runtime/interpreter.hpp"

namespace offside::cli {
namespace {

// A signal belongs to the whole process, so this is the one variable that does too.
Interpreter* interrupted_by_signal = nullptr;

}  // namespace

void route_signals_to(Interpreter& vm) {
  interrupted_by_signal = &vm;
  // Without SA_RESTART, so that a read or a sleep ends at once.
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted_by_signal->interrupt(); };
  sigaction(SIGINT, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
}

void die_by_interrupt() {
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
  _exit(128 + SIGINT);
}

}  // namespace offside::cli

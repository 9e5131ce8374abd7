#pragma once

// The terminal's input, a character at a time.

#include <string>

namespace offside {
class Interpreter;
}

namespace offside::cli {

struct TerminalSize {
  size_t rows;
  size_t columns;
};

TerminalSize terminal_size();

// It takes no more from the terminal than it is asked for, so what is typed ahead is left for
// `input()`.
class Keyboard {
 public:
  // What `read` gives in place of a character.
  enum Event : char32_t { closed = 0x110000, interrupted, resized, resumed };

  explicit Keyboard(Interpreter& vm) : vm_(vm) {}

  char32_t read();
  // More has come already, as when text is pasted.
  bool has_more() const;
  // That is so, and its first line that is not empty is indented.
  bool has_more_of_block();
  // The rest of a paste that the terminal has marked, with `\n` for its line ends.
  std::string read_paste();

 private:
  // A byte, or an Event.
  char32_t read_byte();

  Interpreter& vm_;
  std::string ahead_;
};

}  // namespace offside::cli

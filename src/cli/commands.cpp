#include "cli/commands.hpp"

#include <initializer_list>

namespace offside::cli {
namespace {

const std::initializer_list<Command> commands = {};

}  // namespace

const Command* find_command(std::string_view name) {
  for (const Command& command : commands) {
    if (command.name == name) return &command;
  }
  return nullptr;
}

}  // namespace offside::cli

#include "cli/repl/cell_history.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "base/files.hpp"
#include "diagnostics/render.hpp"
#include "notebook/cell_text.hpp"

namespace offside::cli {
namespace {

constexpr std::string_view version_line = "offside history 1\n";

std::string escaped(std::string_view cell) {
  std::string line;
  for (const char letter : cell) {
    if (letter == '\\' || letter == '\n') line += '\\';
    line += letter == '\n' ? 'n' : letter;
  }
  return line + '\n';
}

std::string unescaped(std::string_view line) {
  std::string cell;
  for (size_t index = 0; index < line.size(); ++index) {
    const bool is_escape = line[index] == '\\' && index + 1 < line.size();
    if (is_escape) ++index;
    cell += is_escape && line[index] == 'n' ? '\n' : line[index];
  }
  return cell;
}

}  // namespace

std::string default_history_path() {
  if (const char* chosen = std::getenv("OFFSIDE_HISTORY")) return chosen;
  if (const char* state = std::getenv("XDG_STATE_HOME"); state && *state)
    return fmt::format("{}/offside/history", state);
  const char* home = std::getenv("HOME");
  return home && *home ? fmt::format("{}/.local/state/offside/history", home) : "";
}

CellHistory::CellHistory(std::string path) : path_(std::move(path)) {
  if (path_.empty()) return;
  const auto text = read_file(path_);
  if (!text) {
    if (text.error() != ENOENT) give_up(std::strerror(text.error()));
  } else if (text->starts_with(version_line)) {
    for (const auto line : split_lines(std::string_view(*text).substr(version_line.size()))) {
      if (!line.empty()) cells_.push_back(unescaped(line));
    }
  } else if (!text->empty()) {
    give_up("it is not in a format that this release knows");
  }
}

void CellHistory::give_up(std::string_view reason) {
  problem_ = fmt::format("cells are not being saved in '{}': {}", make_visible(path_), reason);
  path_.clear();
}

void CellHistory::add(std::string_view cell) {
  if (cell.empty() || (!cells_.empty() && cells_.back() == cell)) return;
  cells_.emplace_back(cell);
  if (path_.empty()) return;
  // If this fails, so does the opening.
  make_folders_for(path_);
  const int file = open(path_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) return give_up(std::strerror(errno));
  flock(file, LOCK_EX);
  const std::string text =
      std::string(lseek(file, 0, SEEK_END) == 0 ? version_line : "") + escaped(cell);
  const ssize_t written = write(file, text.data(), text.size());
  if (written != std::ssize(text)) give_up(std::strerror(written < 0 ? errno : ENOSPC));
  close(file);
}

}  // namespace offside::cli

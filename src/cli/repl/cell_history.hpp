#pragma once

// The cells that were typed, in this session and in earlier ones. docs/notebook.md has the format
// of the file.

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace offside::cli {

// Empty if none is to be kept.
std::string default_history_path();

class CellHistory {
 public:
  // With an empty path, it lasts for this session alone.
  explicit CellHistory(std::string path);

  // Oldest first.
  const std::vector<std::string>& cells() const { return cells_; }
  // It is in the file at once, so a crash loses nothing, and sessions can share the file.
  void add(std::string_view cell);

  // Why the file is no longer used, once; otherwise empty.
  std::string take_problem() { return std::exchange(problem_, ""); }

 private:
  void give_up(std::string_view reason);

  std::string path_;
  std::vector<std::string> cells_;
  std::string problem_;
};

}  // namespace offside::cli

#pragma once

#include <string>
#include <vector>

namespace offside::cli::golden {

struct Settings {
  // The offside that runs the cases.
  std::string interpreter;
  // Given to every case, before its own.
  std::vector<std::string> flags;
  bool bless = false;
};

struct Verdict {
  enum class Outcome : uint8_t { Passed, Blessed, Failed };
  std::string path;
  Outcome outcome = Outcome::Passed;
  // A line for each thing that went wrong.
  std::vector<std::string> problems;
  // Diffs, and whatever else shows them.
  std::string evidence;
  double seconds = 0;
};

// Runs one case and compares what it does with its goldens, or records them anew.
Verdict judge(const std::string& path, const Settings& settings);

}  // namespace offside::cli::golden

#include "diagnostics/suggest.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace offside {
namespace {

constexpr size_t edit_cost = 2;
constexpr size_t case_cost = 1;
constexpr size_t most_candidates = 750;
constexpr size_t longest_difference = 40;

size_t substitution_cost(char first, char second) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter;
  };
  return first == second ? 0 : lower(first) == lower(second) ? case_cost : edit_cost;
}

size_t weighted_distance(std::string_view first, std::string_view second) {
  while (!first.empty() && !second.empty() && first.front() == second.front()) {
    first.remove_prefix(1);
    second.remove_prefix(1);
  }
  while (!first.empty() && !second.empty() && first.back() == second.back()) {
    first.remove_suffix(1);
    second.remove_suffix(1);
  }
  if (first.empty() || second.empty()) return (first.size() + second.size()) * edit_cost;
  if (std::max(first.size(), second.size()) > longest_difference) return SIZE_MAX;

  size_t row[longest_difference + 1];
  for (size_t column = 0; column <= second.size(); ++column) {
    row[column] = column * edit_cost;
  }
  for (const char letter : first) {
    size_t diagonal = row[0];
    row[0] += edit_cost;
    for (size_t column = 1; column <= second.size(); ++column) {
      const size_t substituted = diagonal + substitution_cost(letter, second[column - 1]);
      diagonal = row[column];
      row[column] = std::min(substituted, std::min(row[column], row[column - 1]) + edit_cost);
    }
  }
  return row[second.size()];
}

// The letters in the longest common run, and likewise in what lies to its left and to its right.
size_t matching_letters(std::string_view first, std::string_view second) {
  size_t best = 0;
  size_t in_first = 0;
  size_t in_second = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    for (size_t j = 0; j < second.size(); ++j) {
      const auto end =
          std::mismatch(first.begin() + i, first.end(), second.begin() + j, second.end());
      const size_t size = end.first - (first.begin() + i);
      if (size <= best) continue;
      best = size;
      in_first = i;
      in_second = j;
    }
  }
  if (best == 0) return 0;
  return best + matching_letters(first.substr(0, in_first), second.substr(0, in_second)) +
         matching_letters(first.substr(in_first + best), second.substr(in_second + best));
}

}  // namespace

std::optional<std::string_view> closest_name(std::string_view wrong,
                                             std::span<const std::string_view> candidates) {
  if (candidates.size() >= most_candidates) return std::nullopt;
  std::optional<std::string_view> closest;
  size_t least = SIZE_MAX;
  for (const std::string_view candidate : candidates) {
    if (candidate == wrong) continue;
    const size_t distance = weighted_distance(wrong, candidate);
    const size_t allowed = (wrong.size() + candidate.size() + 3) * edit_cost / 6;
    if (distance > allowed || distance >= least) continue;
    closest = candidate;
    least = distance;
  }
  return closest;
}

size_t typing_distance(std::string_view first, std::string_view second) {
  std::vector<size_t> older(second.size() + 1);
  std::vector<size_t> previous(second.size() + 1);
  std::vector<size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= first.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= second.size(); ++j) {
      const size_t changed = first[i - 1] == second[j - 1] ? 0 : 1;
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + changed});
      if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

double similarity(std::string_view first, std::string_view second) {
  const size_t total = first.size() + second.size();
  return total == 0 ? 1 : 2.0 * matching_letters(first, second) / total;
}

}  // namespace offside

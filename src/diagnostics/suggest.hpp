#pragma once

// "Did you mean": which known name a wrong one was meant to be.

#include <optional>
#include <span>
#include <string_view>

namespace offside {

// The candidate that CPython would suggest. An edit costs two and a change of case one; about a
// third of the letters may change, and the first of the nearest wins.
std::optional<std::string_view> closest_name(std::string_view wrong,
                                             std::span<const std::string_view> candidates);

// The number of slips of the finger between two words: a letter dropped, added or changed, or two
// neighbours swapped.
size_t typing_distance(std::string_view first, std::string_view second);

// From 0 to 1, as `difflib.SequenceMatcher(None, first, second).ratio()` for short words.
double similarity(std::string_view first, std::string_view second);

}  // namespace offside

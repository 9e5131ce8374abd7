#include "kernel/request_history.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <unordered_set>

namespace offside::kernel {
namespace {

using Json = nlohmann::json;

// No earlier session is kept. A request may also call this one 0.
constexpr int only_session = 1;

}  // namespace

// xeus gives every input the same number.
void RequestHistory::store_inputs_impl(int, int, const std::string& text, const std::string&) {
  inputs_.push_back({requests_.execution_count(), text});
}

Json RequestHistory::result_of(int number) const {
  const std::optional<size_t> index = requests_.transcript().find(number);
  if (!index) return nullptr;
  for (const Output& output : requests_.transcript().entries()[*index].outputs) {
    if (output.kind == Output::Kind::Result) return output.text;
  }
  return nullptr;
}

Json RequestHistory::select(const std::function<bool(const Input&)>& is_wanted, size_t count,
                            bool with_output) const {
  Json found = Json::array();
  for (auto input = inputs_.rbegin(); input != inputs_.rend() && found.size() < count; ++input) {
    if (!is_wanted(*input)) continue;
    const Json content =
        with_output ? Json::array({input->text, result_of(input->number)}) : Json(input->text);
    found.push_back(Json::array({only_session, input->number, content}));
  }
  std::reverse(found.begin(), found.end());
  return {{"status", "ok"}, {"history", std::move(found)}};
}

Json RequestHistory::get_tail_impl(int count, bool, bool with_output) const {
  return select([](const Input&) { return true; }, std::max(count, 0), with_output);
}

Json RequestHistory::get_range_impl(int session, int start, int stop, bool,
                                    bool with_output) const {
  const auto is_in_range = [&](const Input& input) {
    return (session == 0 || session == only_session) && input.number >= start &&
           (stop <= 0 || input.number < stop);
  };
  return select(is_in_range, SIZE_MAX, with_output);
}

Json RequestHistory::search_impl(const std::string& pattern, bool, bool with_output, int count,
                                 bool is_unique) const {
  std::unordered_set<std::string_view> seen;
  const auto matches = [&](const Input& input) {
    return fnmatch(pattern.c_str(), input.text.c_str(), FNM_NOESCAPE) == 0 &&
           (!is_unique || seen.insert(input.text).second);
  };
  return select(matches, count > 0 ? count : SIZE_MAX, with_output);
}

}  // namespace offside::kernel

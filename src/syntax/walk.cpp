#include "syntax/walk.hpp"

#include <algorithm>
#include <vector>

#include "syntax/fields.hpp"

namespace offside::tree {
namespace {

struct ChildFinder {
  const std::function<void(const Node&)>& visit;

  template <class T>
  void search(std::span<T> items) const {
    for (const T& item : items) {
      search(item);
    }
  }

  template <class T>
  void search(const T& field) const {
    if constexpr (std::is_pointer_v<T>) {
      if (field) visit(*field);
    } else if constexpr (std::is_aggregate_v<T> && !std::is_same_v<T, Identifier>) {
      search_members(field);
    }
  }

  void search_members(const auto& part) const {
    fields(part,
           [&](const char*, const char*, const auto&... members) { (this->search(members), ...); });
  }
};

}  // namespace

void for_each_child(const Node& node, const std::function<void(const Node&)>& visit) {
  ChildFinder{visit}.search_members(node);
}

void for_each_node(const Node& root, const std::function<void(const Node&)>& visit) {
  std::vector<const Node*> pending{&root};
  while (!pending.empty()) {
    const Node& node = *pending.back();
    pending.pop_back();
    visit(node);
    const size_t first_child = pending.size();
    for_each_child(node, [&](const Node& child) { pending.push_back(&child); });
    std::reverse(pending.begin() + first_child, pending.end());
  }
}

}  // namespace offside::tree

#include "runtime/heap/journal.hpp"

#include "runtime/heap/collector.hpp"

namespace offside {
namespace {

constexpr uint64_t shape_bits = UINT32_MAX;

}  // namespace

void Journal::start_recording() {
  collector_.guard_everything();
  if (++epoch_ == 0) {
    collector_.forget_epochs();
    epoch_ = 1;
  }
  is_recording_ = true;
}

void Journal::save(const Object* cell, size_t size) {
  cell->epoch = epoch_;
  const auto* words = reinterpret_cast<const uint64_t*>(cell);
  saved_.push_back({cell, {words, words + size / sizeof(uint64_t)}});
}

Journal::RevisionId Journal::finish_recording() {
  std::vector<Change>& changes = revisions_[next_id_];
  for (const auto& [cell, before] : saved_) {
    const auto* now = reinterpret_cast<const uint64_t*>(cell);
    if (((now[0] ^ before[0]) & shape_bits) != 0) {
      changes.push_back({reinterpret_cast<uintptr_t>(now) | 1, before[0] & shape_bits});
    }
    for (size_t index = 1; index < before.size(); ++index) {
      if (now[index] == before[index]) continue;
      changes.push_back({reinterpret_cast<uintptr_t>(now + index), before[index]});
    }
  }
  changes.shrink_to_fit();
  saved_.clear();
  is_recording_ = false;
  return next_id_++;
}

void Journal::swap(RevisionId id) {
  // With every cell old, the words can move between heap and journal without passing the gate.
  collector_.guard_everything();
  for (Change& change : revisions_.at(id)) {
    const uint64_t mask = change.is_header() ? shape_bits : UINT64_MAX;
    const uint64_t current = *change.word();
    *change.word() = (current & ~mask) | change.other;
    change.other = current & mask;
  }
}

// All that the journal points at is old, so only a full collection needs this.
void Journal::mark_revisions() {
  for (const auto& [cell, words] : saved_) {
    collector_.mark(cell);
    collector_.mark_shape(words[0] & shape_bits);
    collector_.mark_range(words.data(), words.data() + words.size());
  }
  for (const auto& [id, changes] : revisions_) {
    collector_.mark_range(changes.data(), changes.data() + changes.size());
    for (const Change& change : changes) {
      if (change.is_header()) collector_.mark_shape(change.other);
    }
  }
}

}  // namespace offside

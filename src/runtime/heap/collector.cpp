#include "runtime/heap/collector.hpp"

#include <algorithm>
#include <unordered_set>

#include "runtime/heap/vector.hpp"
#include "runtime/heap/weak_link.hpp"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define OFFSIDE_ADDRESS_SANITIZER
#endif
#endif

// AddressSanitizer would otherwise move local variables off the stack, where we could not see them.
#if defined(OFFSIDE_ADDRESS_SANITIZER) || defined(__SANITIZE_ADDRESS__)
extern "C" const char* __asan_default_options() {
  return "detect_stack_use_after_return=0:allocator_may_return_null=1";
}
#endif

namespace offside {
namespace {

// Small enough to stay in the processor's cache.
constexpr size_t least_nursery = size_t{1} << 20;
constexpr size_t least_full_threshold = size_t{2} << 20;
// Long arrays are scanned in pieces, so that the stack of unscanned cells stays short.
constexpr ptrdiff_t words_in_piece = 256;

}  // namespace

Collector::Collector(RootSet& roots, bool is_stressed)
    : roots_(roots),
      journal_(*this),
      nursery_size_(least_nursery),
      full_collection_threshold_(least_full_threshold),
      is_stressed_(is_stressed) {}

Collector::~Collector() {
  for (const Resource& resource : resources_.entries) {
    resource.release(resource.object);
  }
}

void Collector::attach(Heap& heap) {
  heap_ = &heap;
  heap.base_ = reinterpret_cast<const Object*>(pages_.address_of(0));
}

[[gnu::always_inline]] inline Collector::Cell Collector::locate(uintptr_t word) const {
  size_t offset = word - reinterpret_cast<uintptr_t>(pages_.address_of(0));
  size_t number = offset / Page::size;
  if (number >= pages_.page_count()) return {};
  Page* page = &pages_.page(number);
  if (page->use != Page::Use::SmallCells) [[unlikely]] {
    if (page->use == Page::Use::Free) return {};
    number = page->head;
    page = &pages_.page(number);
  }
  const size_t index = offset % Page::size * page->reciprocal >> 32;
  if (index >= page->cell_count) return {};
  return {page, index,
          reinterpret_cast<Object*>(pages_.address_of(number) + index * page->cell_size)};
}

bool Collector::is_marked(const void* pointer) const {
  const Cell cell = locate(reinterpret_cast<uintptr_t>(pointer));
  return cell.page && cell.page->is_marked(cell.index);
}

void Collector::mark_word(uintptr_t word) {
  const Cell cell = locate(word);
  if (cell.page && !cell.page->is_marked(cell.index)) mark_cell(cell);
}

[[gnu::always_inline]] inline void Collector::mark_cell(const Cell& cell) {
  cell.page->marks[cell.index / 64] |= uint64_t{1} << cell.index % 64;
  ++cell.page->marked_count;
  old_bytes_ += cell.page->cell_size;
  if ((cell.object->heap_flags & Heap::old) == 0) cell.object->epoch = journal_.epoch();
  scan(cell.object, cell.page->cell_size);
}

inline void Collector::scan(const Object* object, size_t size) {
  object->heap_flags |= Heap::guarded | Heap::old;
  if ((object->heap_flags & Heap::no_pointers) != 0) return;
  const auto* words = reinterpret_cast<const uintptr_t*>(object);
  unscanned_.push_back({words + 1, words + size / 8});
  // Shapes are pinned when they are made, so a minor collection can leave them alone.
  if (is_marking_shapes_ && object->shape_id >= shape_id_of(Layout::Other)) {
    mark_shape(object->shape_id);
  }
}

void Collector::drain() {
  const auto base = reinterpret_cast<uintptr_t>(pages_.address_of(0));
  const size_t extent = pages_.page_count() * Page::size;
  while (!unscanned_.empty()) {
    WordRange range = unscanned_.back();
    if (range.end - range.begin > words_in_piece) {
      range.end = unscanned_.back().begin += words_in_piece;
    } else {
      unscanned_.pop_back();
    }
    for (const uintptr_t* word = range.begin; word != range.end; ++word) {
      if (*word - base >= extent) continue;
      const Cell cell = locate(*word);
      if (cell.page && !cell.page->is_marked(cell.index)) mark_cell(cell);
    }
  }
}

void Collector::mark_range(const void* begin, const void* end) {
  const WordRange range{static_cast<const uintptr_t*>(begin), static_cast<const uintptr_t*>(end)};
  root_bytes_ += (range.end - range.begin) * sizeof(uintptr_t);
  unscanned_.push_back(range);
}

// This comes before all other marking, while the flags still show which cells are being written.
[[gnu::noinline, gnu::no_sanitize_address, gnu::no_sanitize_thread]] void
Collector::mark_native_stack() {
  const auto* begin = static_cast<const uintptr_t*>(__builtin_frame_address(0));
  const auto* end = reinterpret_cast<const uintptr_t*>(roots_.native_stack_origin());
  root_bytes_ += (end - begin) * sizeof(uintptr_t);
  for (const uintptr_t* word = begin; word < end; ++word) {
    const Cell cell = locate(*word);
    if (!cell.page) continue;
    if (may_keep_open_ && !Heap::is_guarded(cell.object)) kept_open_.push_back(cell.object);
    mark_word(*word);
  }
}

void Collector::clear_marks() {
  for (size_t number = 1; number < pages_.page_count(); ++number) {
    pages_.page(number).clear_marks();
  }
  old_bytes_ = 0;
  opened_.clear();
  pinned_.clear();
}

[[gnu::noinline]] void Collector::mark_everything(Extent extent) {
  // Spills the registers that callers may keep values in.
  __builtin_unwind_init();
  mark_native_stack();
  for (const Object* object : opened_) {
    const size_t size = heap_->size_of(object);
    if ((object->heap_flags & Heap::no_pointers) == 0) root_bytes_ += size;
    scan(object, size);
  }
  for (const Object* object : pinned_) {
    mark(object);
  }
  for (const Aftermath& pending : aftermath_) {
    mark(pending.object);
  }
  roots_.mark_roots(*this, extent == Extent::Full);
  // Last, so that the journal can tell what it alone keeps alive.
  if (extent == Extent::Full) journal_.mark_revisions();
  drain();
}

// By way of unmarked cells alone.
bool Collector::leads_to_itself(const Object* object, ptrdiff_t& words_left) const {
  std::unordered_set<const Object*> seen;
  std::vector<const Object*> waiting = {object};
  while (!waiting.empty() && words_left > 0) {
    const Object* holder = waiting.back();
    waiting.pop_back();
    if ((holder->heap_flags & Heap::no_pointers) != 0) continue;
    const std::span words(reinterpret_cast<const uintptr_t*>(holder), heap_->size_of(holder) / 8);
    words_left -= std::ssize(words);
    for (const uintptr_t word : words.subspan(1)) {
      const Cell cell = locate(word);
      if (!cell.page || cell.page->is_marked(cell.index)) continue;
      if (cell.object == object) return true;
      if (seen.insert(cell.object).second) waiting.push_back(cell.object);
    }
  }
  return false;
}

// The search is quadratic at worst, so it is cut short. A cycle that it misses is freed early.
void Collector::mark_cycles() {
  ptrdiff_t words_left = 20'000;
  const auto spare = [&](const Object* object) {
    if (!object || words_left <= 0 || is_marked(object) || !leads_to_itself(object, words_left))
      return;
    mark(object);
    drain();
  };
  for (const Finalizable& entry : finalizable_.entries) {
    spare(entry.object);
  }
  for (const WeakLink* link : weak_links_.entries) {
    spare(link->target());
  }
}

template <class T>
template <class Drop>
void Collector::Registry<T>::sift(Extent extent, Drop drop) {
  const auto first = entries.begin() + (extent == Extent::Full ? 0 : old_count);
  entries.erase(std::remove_if(first, entries.end(), drop), entries.end());
  old_count = entries.size();
}

void Collector::queue_finalizer(const Finalizable& entry) {
  if (!journal_.is_undone(entry.birth))
    aftermath_.push_back({entry.object, Aftermath::Kind::Finalize});
}

void Collector::settle_weak_references(Extent extent) {
  const size_t already_pending = aftermath_.size();
  std::vector<Aftermath> callbacks;
  const size_t old_links = weak_links_.old_count;
  weak_links_.sift(extent, [&](const WeakLink* link) {
    if (link->target() && is_marked(link->target())) return false;
    const_cast<WeakLink*>(link)->hidden_target = 0;
    if (is_marked(link) && link->callback && !link->callback.is_none()) {
      callbacks.push_back({link, Aftermath::Kind::CallBack});
    }
    return true;
  });
  finalizable_.sift(extent, [&](const Finalizable& entry) {
    if (!is_marked(entry.object)) queue_finalizer(entry);
    return !is_marked(entry.object);
  });
  // A finalizer needs its object, so that lives on until it is next found unreachable.
  for (size_t index = already_pending; index < aftermath_.size(); ++index) {
    mark(aftermath_[index].object);
  }
  drain();
  aftermath_.insert(aftermath_.end(), callbacks.rbegin(), callbacks.rend());

  weak_links_.old_count = std::min(old_links, weak_links_.old_count);
  weak_links_.sift(extent, [&](const WeakLink* link) { return !is_marked(link); });
  resources_.sift(extent, [&](const Resource& resource) {
    if (!is_marked(resource.object)) resource.release(resource.object);
    return !is_marked(resource.object);
  });
  if (extent == Extent::Full) roots_.forget_unmarked(*this);
}

void Collector::sweep_page(uint32_t number) {
  Page& page = pages_.page(number);
  page.is_dirty = true;
  if (page.marked_count == 0) return pages_.release(number, PageSpace::pages_for(page.cell_size));
  const bool has_room = (page.cell_count - page.marked_count) * 4 >= page.cell_count;
  if (page.use == Page::Use::SmallCells && has_room) {
    classes_[page.size_class].pages_with_room.push_back(number);
  }
}

void Collector::sweep(Extent extent) {
  for (SizeClass& size_class : classes_) {
    size_class.page = 0;
    if (extent == Extent::Full) size_class.pages_with_room.clear();
  }
  if (extent == Extent::Young) {
    for (const uint32_t number : young_pages_) {
      sweep_page(number);
    }
  } else {
    for (size_t number = pages_.page_count() - 1; number > 0; --number) {
      const Page::Use use = pages_.page(number).use;
      if (use == Page::Use::SmallCells || use == Page::Use::LargeCell) sweep_page(number);
    }
  }
  young_pages_.clear();
}

// Each threshold grows with what the collection that it triggers will cost, so that collecting
// takes time in proportion to allocating.
void Collector::pace(Extent extent) {
  constexpr size_t most_for_old_size = size_t{16} << 20;
  nursery_size_ =
      std::max({least_nursery, root_bytes_, std::min(old_bytes_ / 6, most_for_old_size)});
  if (extent == Extent::Full) {
    full_collection_threshold_ = std::max(least_full_threshold, old_bytes_ + old_bytes_ * 2 / 3);
  }
}

void Collector::collect(Extent extent) {
  heap_->runs_ = {};
  young_bytes_ = 0;
  root_bytes_ = 0;
  is_marking_shapes_ = extent == Extent::Full;
  if (extent == Extent::Full) clear_marks();
  mark_everything(extent);
  if (spares_cycles_) mark_cycles();
  settle_weak_references(extent);
  sweep(extent);
  pace(extent);

  pinned_.clear();
  opened_.clear();
  opened_.swap(kept_open_);
  for (const Object* object : opened_) {
    object->heap_flags &= ~Heap::guarded;
  }
  ++collection_count_;
  if (!aftermath_.empty()) roots_.request_attention();
}

void Collector::collect_all_but_cycles() {
  spares_cycles_ = true;
  collect(Extent::Full);
  spares_cycles_ = false;
}

void Collector::guard_everything() {
  may_keep_open_ = false;
  collect(old_bytes_ >= full_collection_threshold_ ? Extent::Full : Extent::Young);
  may_keep_open_ = true;
}

void Collector::forget_epochs() {
  for (size_t number = 1; number < pages_.page_count(); ++number) {
    const Page& page = pages_.page(number);
    if (page.use != Page::Use::SmallCells && page.use != Page::Use::LargeCell) continue;
    for (size_t cell = page.find(0, true); cell < page.cell_count;
         cell = page.find(cell + 1, true)) {
      reinterpret_cast<Object*>(pages_.address_of(number) + cell * page.cell_size)->epoch = 0;
    }
  }
}

void Collector::finalize_everything() {
  for (const Finalizable& entry : finalizable_.entries) {
    queue_finalizer(entry);
  }
  finalizable_ = {};
}

void Heap::open(const Object* object) {
  object->heap_flags &= ~guarded;
  collector_.opened_.push_back(object);
  if (collector_.journal_.wants(object)) collector_.journal_.save(object, size_of(object));
}

size_t Heap::size_of(const Object* object) const {
  return collector_.pages_.page((object - base_) * sizeof(Object) / Page::size).cell_size;
}

void Heap::on_release(const Object* object, void (*release)(const Object*)) {
  collector_.resources_.entries.push_back({object, release});
}

void Heap::finalize_when_unreachable(const Object* object) {
  collector_.finalizable_.entries.push_back({object, collector_.journal_.current()});
}

void Heap::pin(const Object* object) {
  collector_.pinned_.push_back(object);
}

void WeakLink::point_at(Heap& heap, const Object* target) {
  hidden_target = ~reinterpret_cast<uint64_t>(target);
  heap.collector().weak_links_.entries.push_back(this);
}

Vector<const WeakLink*> weak_links_to(Heap& heap, const Object* target) {
  const std::vector<const WeakLink*>& links = heap.collector().weak_links_.entries;
  const auto leads_there = [target](const WeakLink* link) { return link->target() == target; };
  Vector<const WeakLink*> found;
  // Allocating may collect, which would change the list under the loop.
  found.reserve(heap, std::count_if(links.begin(), links.end(), leads_there));
  for (const WeakLink* link : links) {
    if (leads_there(link)) found.push_back(heap, link);
  }
  return found;
}

}  // namespace offside

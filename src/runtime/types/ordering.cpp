// The sort is a natural merge sort. It takes the runs that are in order already, lengthens short
// ones by binary insertion, and merges neighbours of like size. Keys that are all small numbers are
// first turned into machine integers, which need no calls to compare.
//
// Every loop is bounded by positions alone, so a `__lt__` that contradicts itself does no harm.

#include "runtime/types/ordering.hpp"

#include <algorithm>

#include "runtime/types/str.hpp"
#include "runtime/types/tuple.hpp"

namespace offside {
namespace {

enum class Order : uint8_t { Before, Same, After, Unknown };

template <class T>
Order order_of(T left, T right) {
  return left < right ? Order::Before : left == right ? Order::Same : Order::After;
}

// For the values that can be compared without running Python code. UTF-8 sorts as code points do.
[[gnu::always_inline]] inline Order plain_order(Value left, Value right) {
  if (left.is_small_int() && right.is_small_int()) {
    return order_of(left.as_small_int(), right.as_small_int());
  }
  if (left.is_small_float() && right.is_small_float()) {
    return order_of(left.as_small_float(), right.as_small_float());
  }
  if (left.is_exactly<Str>() && right.is_exactly<Str>()) {
    return order_of(left.as<Str>()->view().compare(right.as<Str>()->view()), 0);
  }
  return Order::Unknown;
}

Result<bool> is_tuple_less(Interpreter& vm, const Tuple* left, const Tuple* right) {
  for (size_t index = 0; index < std::min(left->size, right->size); ++index) {
    const Value mine = left->at(index);
    const Value theirs = right->at(index);
    if (mine == theirs) continue;
    const Order order = plain_order(mine, theirs);
    if (order == Order::Same) continue;
    if (order != Order::Unknown) return order == Order::Before;
    if (!TRY(equal(vm, mine, theirs))) return holds(vm, Comparison::Less, mine, theirs);
  }
  return left->size < right->size;
}

// An item with what it is sorted by.
struct Entry {
  // A number in the same order as the keys; or, for any keys at all, the key's own bits.
  int64_t rank;
  Value item;

  Value key() const { return Value::from_bits(rank); }
};

struct ByRank {
  bool operator()(const Entry& left, const Entry& right) const { return left.rank < right.rank; }
  bool operator()(int64_t left, int64_t right) const { return left < right; }
};

// After a failure it calls everything equal, which brings the sort to a quick end.
struct ByKey {
  Interpreter& vm;
  bool& has_failed;

  bool operator()(const Entry& left, const Entry& right) const {
    if (has_failed) return false;
    const Result<bool> outcome = is_less(vm, left.key(), right.key());
    has_failed = !outcome;
    return outcome && *outcome;
  }
};

template <class T, class Less>
class MergeSort {
 public:
  MergeSort(Interpreter& vm, std::span<T> items, Less less, bool& has_failed)
      : vm_(vm), items_(items), less_(less), has_failed_(has_failed) {}

  void sort() {
    // Where each waiting run starts. Each is more than twice as long as the next.
    T* starts[64];
    size_t count = 0;
    T* const end = items_.data() + items_.size();
    for (T* done = items_.data(); done != end && !has_failed_;) {
      starts[count++] = done;
      done = take_run(done, end);
      while (count > 1 && (done == end || starts[count - 1] - starts[count - 2] <=
                                              2 * (done - starts[count - 1]))) {
        merge(starts[count - 2], starts[count - 1], done);
        --count;
      }
    }
  }

 private:
  static constexpr bool is_cheap = std::is_same_v<Less, ByRank>;
  static constexpr ptrdiff_t least_run = is_cheap ? 8 : 32;

  // The first place whose item is greater than `item`.
  T* place_after(T* first, T* last, const T& item) {
    while (first != last) {
      T* middle = first + (last - first) / 2;
      if (less_(item, *middle)) {
        last = middle;
      } else {
        first = middle + 1;
      }
    }
    return first;
  }

  void insert(T* first, T* place) {
    const T item = *place;
    T* const least = is_cheap ? first : place_after(first, place, item);
    for (; place != least && (!is_cheap || less_(item, place[-1])); --place) {
      *place = place[-1];
    }
    *place = item;
  }

  // Gives the end of a sorted run that starts at `first`.
  T* take_run(T* first, T* end) {
    if (end - first == 1) return end;
    // Only a strictly falling run can be reversed without disturbing equal items.
    const bool is_falling = less_(first[1], first[0]);
    T* last = first + 2;
    while (last != end && less_(last[0], last[-1]) == is_falling) {
      ++last;
    }
    if (is_falling) std::reverse(first, last);
    for (; last != end && last - first < least_run; ++last) {
      insert(first, last);
    }
    return last;
  }

  void merge(T* first, T* middle, T* last) {
    if (!has_failed_) has_failed_ = !vm_.poll((last - first) / 8);
    if (has_failed_ || !less_(*middle, middle[-1])) return;
    first = place_after(first, middle, *middle);
    if (scratch_.size() < static_cast<size_t>(middle - first)) {
      scratch_.resize(vm_.heap, middle - first);
    }
    T* left = scratch_.edit(vm_.heap).data();
    T* const left_end = std::copy(first, middle, left);
    T* right = middle;
    while (left != left_end && right != last) {
      const bool takes_right = less_(*right, *left);
      *first++ = *(takes_right ? right : left);
      right += takes_right;
      left += !takes_right;
    }
    std::copy(left, left_end, first);
  }

  Interpreter& vm_;
  std::span<T> items_;
  Less less_;
  bool& has_failed_;
  Vector<T> scratch_;
};

bool is_exact_as_double(Value key) {
  return key.is_small_float() || (key.is_small_int() && std::abs(key.as_small_int()) >> 53 == 0);
}

int64_t rank_of_number(Value key) {
  const double number =
      key.is_small_int() ? static_cast<double>(key.as_small_int()) : key.as_small_float();
  const auto bits = std::bit_cast<int64_t>(number);
  return bits < 0 ? INT64_MIN - bits : bits;
}

}  // namespace

Result<bool> is_less_slowly(Interpreter& vm, Value left, Value right) {
  if (left.is_exactly<Tuple>() && right.is_exactly<Tuple>()) {
    return is_tuple_less(vm, left.as<Tuple>(), right.as<Tuple>());
  }
  const Order order = plain_order(left, right);
  if (order != Order::Unknown) return order == Order::Before;
  return holds(vm, Comparison::Less, left, right);
}

Result<void> sort_by_keys(Interpreter& vm, std::span<Value> items, Values keys) {
  if (items.size() < 2) return {};
  TRY(vm.reserve(items.size(), 2 * sizeof(Entry)));
  bool has_failed = false;
  const bool are_ints =
      std::all_of(keys.begin(), keys.end(), [](Value key) { return key.is_small_int(); });
  if (are_ints && keys.data() == items.data()) {
    const std::span words(reinterpret_cast<int64_t*>(items.data()), items.size());
    MergeSort(vm, words, ByRank{}, has_failed).sort();
    return has_failed ? failure() : Result<void>();
  }
  const bool are_reals = !are_ints && std::all_of(keys.begin(), keys.end(), is_exact_as_double);
  Vector<Entry> storage;
  storage.resize(vm.heap, items.size());
  const std::span<Entry> entries = storage.edit(vm.heap);
  for (size_t index = 0; index < items.size(); ++index) {
    const Value key = keys[index];
    entries[index] = {are_reals ? rank_of_number(key) : static_cast<int64_t>(key.bits()),
                      items[index]};
  }
  if (are_ints || are_reals) {
    MergeSort(vm, entries, ByRank{}, has_failed).sort();
  } else {
    MergeSort(vm, entries, ByKey{vm, has_failed}, has_failed).sort();
  }
  std::transform(entries.begin(), entries.end(), items.begin(),
                 [](const Entry& entry) { return entry.item; });
  return has_failed ? failure() : Result<void>();
}

}  // namespace offside

#include "base/arena.hpp"

#include <algorithm>

namespace offside {

void Arena::add_block(size_t at_least) {
  constexpr size_t block_size = size_t{32} * 1024;
  remaining_ = std::max(at_least, block_size);
  blocks_.push_back(std::make_unique_for_overwrite<std::byte[]>(remaining_));
  next_ = blocks_.back().get();
}

}  // namespace offside

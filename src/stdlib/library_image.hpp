#pragma once

// The layout of the file in which the build packs the library's compiled Python modules. It starts
// with a count and a sorted index, and all offsets are from its start.

#include <cstdint>

namespace offside::library_image {

struct Extent {
  uint32_t offset;
  uint32_t size;
};

struct Entry {
  Extent name;
  Extent path;
  Extent source;
  uint32_t code_offset;
  uint32_t is_package;
};

using Count = uint64_t;

}  // namespace offside::library_image

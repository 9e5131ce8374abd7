#pragma once

namespace offside {
class MachineCodeStore {
 public:
  void discard_all() {}
};
}  // namespace offside

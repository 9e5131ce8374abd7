#pragma once

#include <xeus/xhistory_manager.hpp>

#include "kernel/requests.hpp"

namespace offside::kernel {

// Answers Jupyter's requests for history, since xeus's own manager gives malformed entries.
class RequestHistory final : public xeus::xhistory_manager {
 public:
  explicit RequestHistory(const Requests& requests) : requests_(requests) {}

 private:
  struct Input {
    int number;
    std::string text;
  };

  void configure_impl() override {}
  void store_inputs_impl(int session, int number, const std::string& text,
                         const std::string& output) override;
  nlohmann::json get_tail_impl(int count, bool raw, bool with_output) const override;
  nlohmann::json get_range_impl(int session, int start, int stop, bool raw,
                                bool with_output) const override;
  nlohmann::json search_impl(const std::string& pattern, bool raw, bool with_output, int count,
                             bool is_unique) const override;

  // The last `count` of those that are wanted, which is asked newest first.
  nlohmann::json select(const std::function<bool(const Input&)>& is_wanted, size_t count,
                        bool with_output) const;
  nlohmann::json result_of(int number) const;

  const Requests& requests_;
  std::vector<Input> inputs_;
};

}  // namespace offside::kernel

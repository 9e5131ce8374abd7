#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <xeus/xinterpreter.hpp>

#include "notebook/frontend.hpp"

namespace offside::kernel {

// Sends what a cell shows to Jupyter. Text is gathered into few messages, and a thread of its own
// sends it on soon, however long the cell then computes.
class JupyterFrontend final : public Frontend {
 public:
  struct Request {
    int64_t execution_count = 0;
    bool is_silent = true;
    bool allows_input = false;
  };

  JupyterFrontend(xeus::xinterpreter& channel, const std::atomic<bool>& is_interrupted);
  ~JupyterFrontend() override;

  // Outside a request, nothing is sent.
  void begin(const Request& request);
  // Gives the content of the reply.
  nlohmann::json end();

  void show(const Output& output) override;
  size_t width_for_result(int64_t) const override;
  bool takes_renditions() const override { return true; }

  tl::expected<void, int> write(Stream stream, std::string_view bytes) override;
  tl::expected<void, int> flush() override;
  tl::expected<std::string, int> read() override;
  tl::expected<void, int> prompt(std::string_view text) override;

 private:
  // These two need the mutex to be held.
  void send_text();
  void send(const Output& output);
  void send_text_as_it_comes();

  xeus::xinterpreter& channel_;
  const std::atomic<bool>& is_interrupted_;
  Request request_;
  nlohmann::json reply_;
  std::string prompt_;

  // It guards the rest, and the channel.
  std::mutex mutex_;
  std::condition_variable has_news_;
  std::string text_;
  Stream stream_ = Stream::Output;
  bool is_ending_ = false;
  std::thread sender_;
};

}  // namespace offside::kernel

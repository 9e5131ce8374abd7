#pragma once

#include <xeus/xauthentication.hpp>
#include <xeus/xserver_shell_main.hpp>

#include <atomic>

namespace offside::kernel {

// xeus's server, with cells run in the main thread, but with our own socket for `input()`. On
// xeus's, a wait cannot be given up, and the late answer to one question goes to the next.
class Server final : public xeus::xserver_shell_main {
 public:
  Server(zmq::context_t& context, const xeus::xconfiguration& configuration,
         nlohmann::json::error_handler_t on_bad_text);

  // A wait for input ends, with no answer, when this becomes true.
  void give_up_when(const std::atomic<bool>& flag) { is_interrupted_ = &flag; }

 private:
  void send_stdin_impl(xeus::xmessage question) override;

  zmq::socket_t input_socket_;
  std::unique_ptr<xeus::xauthentication> authentication_;
  nlohmann::json::error_handler_t on_bad_text_;
  const std::atomic<bool>* is_interrupted_ = nullptr;
};

}  // namespace offside::kernel

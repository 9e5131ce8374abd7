#pragma once

#include "kernel/interrupter.hpp"
#include "kernel/jupyter_frontend.hpp"
#include "notebook/notebook.hpp"

namespace offside::kernel {

// Answers Jupyter's requests with a Notebook.
class Requests final : public xeus::xinterpreter {
 public:
  Requests(Interpreter& vm, const Dict* globals, Interrupter& interrupter);

  const Transcript& transcript() const { return notebook_.transcript(); }
  int execution_count() const { return execution_count_; }

 private:
  void configure_impl() override {}
  nlohmann::json execute_request_impl(int count, const std::string& code, bool is_silent,
                                      bool stores_history, nlohmann::json user_expressions,
                                      bool allows_input) override;
  nlohmann::json complete_request_impl(const std::string& code, int cursor) override;
  nlohmann::json inspect_request_impl(const std::string& code, int cursor, int detail) override;
  nlohmann::json is_complete_request_impl(const std::string& code) override;
  nlohmann::json kernel_info_request_impl() override;
  void shutdown_request_impl() override;

  Interpreter& vm_;
  Interrupter& interrupter_;
  JupyterFrontend frontend_;
  Notebook notebook_;
  int execution_count_ = 0;
};

}  // namespace offside::kernel

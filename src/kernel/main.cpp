#include <unistd.h>

#include <cstdio>
#include <cstring>
#include <xeus/xkernel.hpp>

#include "explain/report.hpp"
#include "kernel/request_history.hpp"
#include "kernel/requests.hpp"
#include "kernel/server.hpp"
#include "runtime/imports.hpp"
#include "runtime/process_console.hpp"
#include "runtime/python_path.hpp"
#include "stdlib/standard_library.hpp"

namespace offside::kernel {
namespace {

using ErrorHandler = nlohmann::json::error_handler_t;

std::unique_ptr<xeus::xserver> make_server(xeus::xcontext& context,
                                           const xeus::xconfiguration& configuration,
                                           ErrorHandler on_bad_text) {
  return std::make_unique<Server>(context.get_wrapped_context<zmq::context_t>(), configuration,
                                  on_bad_text);
}

void serve(Interpreter& vm, const xeus::xconfiguration& configuration) {
  Interrupter interrupter(vm);
  auto requests = std::make_unique<Requests>(vm, make_main_module(vm)->dict, interrupter);
  auto history = std::make_unique<RequestHistory>(*requests);
  xeus::xkernel kernel(configuration, xeus::get_user_name(), xeus::make_context<zmq::context_t>(),
                       std::move(requests), make_server, std::move(history), nullptr,
                       xeus::make_null_debugger, nlohmann::json::object(), ErrorHandler::replace);
  static_cast<Server&>(kernel.get_server()).give_up_when(vm.interrupt_requested);
  kernel.start();
}

}  // namespace
}  // namespace offside::kernel

int main(int argc, char** argv) {
  using namespace offside;
  if (argc < 3 || std::string_view(argv[1]) != "-f") {
    std::fputs(
        "usage: offside-kernel -f CONNECTION_FILE\n"
        "Jupyter starts it, once `offside kernel --install` has registered it.\n",
        stderr);
    return 2;
  }
  if (access(argv[2], R_OK) != 0) {
    std::fprintf(stderr, "offside-kernel: cannot read '%s': %s\n", argv[2], std::strerror(errno));
    return 2;
  }
  ProcessConsole console;
  Settings settings{
      .console = &console, .library = &standard_library(), .arguments = {""}, .module_path = {""}};
  add_python_path(settings.module_path);
  Interpreter vm(settings);
  set_render_options(vm, {.color = true});
  try {
    kernel::serve(vm, xeus::load_configuration(argv[2]));
  } catch (const std::exception& problem) {
    std::fprintf(stderr, "offside-kernel: cannot serve '%s': %s\n", argv[2], problem.what());
    return 2;
  }
  vm.interrupt_requested = false;
  return shut_down(vm) ? 0 : 1;
}

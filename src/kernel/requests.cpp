#include "kernel/requests.hpp"

#include "base/utf8.hpp"
#include "base/version.hpp"
#include "notebook/cell_text.hpp"
#include "runtime/errors.hpp"
#include "syntax/parse.hpp"

namespace offside::kernel {
namespace {

using Json = nlohmann::json;

// Jupyter counts code points.
size_t offset_of(std::string_view text, int cursor) {
  size_t offset = 0;
  for (; cursor > 0 && offset < text.size(); --cursor) {
    utf8::next(text, offset);
  }
  return offset;
}

}  // namespace

Requests::Requests(Interpreter& vm, const Dict* globals, Interrupter& interrupter)
    : vm_(vm),
      interrupter_(interrupter),
      frontend_(*this, vm.interrupt_requested),
      notebook_(vm, globals, frontend_) {
  xeus::register_interpreter(this);
}

// Jupyter numbers commands too. Cells go by its numbers, since those are what the user sees.
Json Requests::execute_request_impl(int count, const std::string& code, bool is_silent, bool, Json,
                                    bool allows_input) {
  execution_count_ = count;
  frontend_.begin({count, is_silent, allows_input});
  const Wakeable while_running(true);
  const Notebook::Outcome outcome = notebook_.run_as(is_silent ? 0 : count, clean_pasted(code));
  Json reply = frontend_.end();
  if (outcome == Notebook::Outcome::Exit) {
    take_raised(vm_);
    reply["payload"].push_back({{"source", "ask_exit"}, {"keepkernel", false}});
  }
  return reply;
}

Json Requests::complete_request_impl(const std::string& code, int cursor) {
  const Completions found = notebook_.complete(code, offset_of(code, cursor));
  return {{"status", "ok"},
          {"matches", found.words},
          {"cursor_start", utf8::length(std::string_view(code).substr(0, found.begin))},
          {"cursor_end", cursor},
          {"metadata", Json::object()}};
}

Json Requests::inspect_request_impl(const std::string& code, int cursor, int detail) {
  const std::optional<std::string> text =
      notebook_.describe(name_at(code, offset_of(code, cursor)), detail > 0);
  return {{"status", "ok"},
          {"found", text.has_value()},
          {"data", text ? Json::object({{"text/plain", *text}}) : Json::object()},
          {"metadata", Json::object()}};
}

Json Requests::is_complete_request_impl(const std::string& code) {
  const Source source("", clean_pasted(code));
  if (needs_more_lines(source.text()))
    return {{"status", "incomplete"}, {"indent", indentation_after(source.text())}};
  const bool is_invalid = !split_command(source.text()) && parse(source).has_errors();
  return {{"status", is_invalid ? "invalid" : "complete"}};
}

Json Requests::kernel_info_request_impl() {
  return {{"status", "ok"},
          {"implementation", "offside"},
          {"implementation_version", OFFSIDE_VERSION},
          {"banner", "offside " OFFSIDE_VERSION " (Python 3.14). %undo takes back a cell."},
          {"help_links", Json::array()},
          {"language_info",
           {{"name", "python"},
            {"version", "3.14"},
            {"mimetype", "text/x-python"},
            {"file_extension", ".py"},
            {"pygments_lexer", "python3"},
            {"nbconvert_exporter", "python"},
            {"codemirror_mode", {{"name", "ipython"}, {"version", 3}}}}}};
}

// This comes in another thread, and xeus then waits for the cell that is running.
void Requests::shutdown_request_impl() {
  interrupter_.interrupt();
}

}  // namespace offside::kernel

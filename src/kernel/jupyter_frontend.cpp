#include "kernel/jupyter_frontend.hpp"

#include <xeus/xinput.hpp>

#include "kernel/interrupter.hpp"
#include "notebook/cell_text.hpp"

namespace offside::kernel {
namespace {

using Json = nlohmann::json;

constexpr size_t most_text_gathered = size_t{1} << 20;
constexpr std::chrono::milliseconds gathering_time(50);

Json bundle_of(const Output& output) {
  Json bundle = {{"text/plain", output.text}};
  for (const Rendition& rendition : output.renditions) {
    bundle[std::string(rendition.media_type)] = rendition.content;
  }
  return bundle;
}

std::vector<std::string> lines_of(const Output& output) {
  const std::vector<std::string_view> lines = split_lines(trim_end(output.text));
  return {lines.begin(), lines.end()};
}

}  // namespace

JupyterFrontend::JupyterFrontend(xeus::xinterpreter& channel,
                                 const std::atomic<bool>& is_interrupted)
    : channel_(channel),
      is_interrupted_(is_interrupted),
      sender_([this] { send_text_as_it_comes(); }) {}

JupyterFrontend::~JupyterFrontend() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  has_news_.notify_one();
  sender_.join();
}

void JupyterFrontend::begin(const Request& request) {
  request_ = request;
  reply_ = {{"status", "ok"}, {"payload", Json::array()}, {"user_expressions", Json::object()}};
}

Json JupyterFrontend::end() {
  flush();
  request_ = {};
  return std::move(reply_);
}

size_t JupyterFrontend::width_for_result(int64_t) const {
  constexpr size_t usual_width = 79;
  return usual_width;
}

void JupyterFrontend::send_text() {
  if (text_.empty()) return;
  const Wakeable in_xeus(false);
  channel_.publish_stream(stream_ == Stream::Error ? "stderr" : "stdout", std::exchange(text_, ""));
}

void JupyterFrontend::send_text_as_it_comes() {
  std::unique_lock lock(mutex_);
  while (!is_ending_) {
    has_news_.wait(lock, [&] { return is_ending_ || !text_.empty(); });
    has_news_.wait_for(lock, gathering_time, [&] { return is_ending_; });
    send_text();
  }
}

void JupyterFrontend::send(const Output& output) {
  const Wakeable in_xeus(false);
  switch (output.kind) {
    case Output::Kind::Result:
      return channel_.publish_execution_result(static_cast<int>(request_.execution_count),
                                               bundle_of(output), Json::object());
    case Output::Kind::Display:
      return channel_.display_data(bundle_of(output), Json::object(), Json::object());
    case Output::Kind::Clear: return channel_.clear_output(output.waits);
    case Output::Kind::Error:
      return channel_.publish_execution_error(output.error_name, output.error_message,
                                              lines_of(output));
    case Output::Kind::Page:
      return reply_["payload"].push_back(
          {{"source", "page"}, {"data", bundle_of(output)}, {"start", 0}});
    default: return channel_.publish_stream("stdout", output.text);
  }
}

void JupyterFrontend::show(const Output& output) {
  if (output.kind == Output::Kind::Error) {
    reply_.update({{"status", "error"},
                   {"ename", output.error_name},
                   {"evalue", output.error_message},
                   {"traceback", lines_of(output)}});
  }
  if (request_.is_silent) return;
  const std::lock_guard lock(mutex_);
  send_text();
  send(output);
}

tl::expected<void, int> JupyterFrontend::write(Stream stream, std::string_view bytes) {
  if (request_.is_silent) return {};
  const std::lock_guard lock(mutex_);
  if (stream != stream_ || text_.size() >= most_text_gathered) send_text();
  if (text_.empty()) has_news_.notify_one();
  stream_ = stream;
  text_ += bytes;
  return {};
}

tl::expected<void, int> JupyterFrontend::flush() {
  const std::lock_guard lock(mutex_);
  send_text();
  return {};
}

tl::expected<void, int> JupyterFrontend::prompt(std::string_view text) {
  prompt_ = text;
  return {};
}

tl::expected<std::string, int> JupyterFrontend::read() {
  const std::string prompt = std::exchange(prompt_, "");
  if (!request_.allows_input) return "";
  flush();
  const Wakeable in_xeus(false);
  const std::string line = xeus::blocking_input_request(prompt, false);
  if (is_interrupted_) return tl::make_unexpected(EINTR);
  // A console sends this for Ctrl-D.
  return line == "\x04" ? "" : line + '\n';
}

}  // namespace offside::kernel

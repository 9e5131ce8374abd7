#include "kernel/server.hpp"

#include <xeus/xmiddleware.hpp>
#include <xeus/xzmq_serializer.hpp>

namespace offside::kernel {
namespace {

constexpr int milliseconds_between_looks = 50;

// xeus then binds its own input socket to a port that nobody is told of.
xeus::xconfiguration without_input_port(xeus::xconfiguration configuration) {
  configuration.m_stdin_port.clear();
  return configuration;
}

}  // namespace

Server::Server(zmq::context_t& context, const xeus::xconfiguration& configuration,
               nlohmann::json::error_handler_t on_bad_text)
    : xserver_shell_main(context, without_input_port(configuration), on_bad_text),
      input_socket_(context, zmq::socket_type::router),
      authentication_(
          xeus::make_xauthentication(configuration.m_signature_scheme, configuration.m_key)),
      on_bad_text_(on_bad_text) {
  input_socket_.set(zmq::sockopt::rcvtimeo, milliseconds_between_looks);
  input_socket_.set(zmq::sockopt::router_handover, 1);
  xeus::init_socket(input_socket_, configuration.m_transport, configuration.m_ip,
                    configuration.m_stdin_port);
}

void Server::send_stdin_impl(xeus::xmessage question) {
  zmq::multipart_t parts;
  // What has come before the question cannot be its answer.
  while (parts.recv(input_socket_, ZMQ_DONTWAIT)) {
  }
  const std::string id = question.header().value("msg_id", "");
  xeus::xzmq_serializer::serialize(std::move(question), *authentication_, on_bad_text_)
      .send(input_socket_);
  while (!*is_interrupted_) {
    if (!parts.recv(input_socket_)) continue;
    try {
      xeus::xmessage answer = xeus::xzmq_serializer::deserialize(parts, *authentication_);
      // Not every frontend says which question it is answering.
      if (answer.parent_header().value("msg_id", id) == id)
        return notify_stdin_listener(std::move(answer));
    } catch (const std::exception& problem) {
      std::fprintf(stderr, "offside-kernel: ignored an answer to input(): %s\n", problem.what());
    }
  }
}

}  // namespace offside::kernel

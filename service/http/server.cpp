#include "service/http/server.h"

#include <fmt/core.h>

#include <chrono>
#include <ostream>
#include <utility>

#include "core/files.h"
#include "core/text.h"
#include "service/http/incoming_body.h"
#include "service/http/watchdog.h"

namespace cradle {
namespace {

const Message<Text, Text> kTlsFilesUnusable{"tls-files-unusable",
                                            "{} and {} are not a PEM certificate and its key."};
const Message<Text> kListenHostUnknown{"listen-host-unknown", "{} is not an address or a known host name."};
const Message<> kTlsFileMissing{"tls-file-missing", "TLS needs both a certificate and its key."};
const Message<Text, Text> kCannotListen{"cannot-listen", "Cannot listen on {} ({}).",
                                        "Try another --port or --host."};

using Answer = std::function<Response(const HttpRequest&)>;
using Phase = Watchdog::Phase;

/// Enters a phase at the end of its scope.
struct Leaving {
  Leaving(Watchdog::Watch& of, Phase then) : watch(of), next(then) {}
  Leaving(const Leaving&) = delete;
  Leaving& operator=(const Leaving&) = delete;
  ~Leaving() { watch.enter(next); }

  Watchdog::Watch& watch;
  Phase next;
};

HttpRequest request_from(const RequestHead& head, IncomingBody& body, Watchdog::Watch& watch) {
  const std::size_t mark = head.target.find('?');
  HttpRequest request{.method = head.method,
                      .path = head.target.substr(0, mark),
                      .query_text = mark == std::string::npos ? "" : head.target.substr(mark + 1),
                      .client_address = head.client_address,
                      .server_address = head.server_address,
                      .secure = head.secure,
                      .content_length = head.content_length,
                      .read = [&body, &watch](char* buffer, std::size_t size) {
                        watch.enter(Phase::moving);
                        const Leaving back(watch, Phase::working);
                        return body.read(buffer, size);
                      }};
  for (const auto& [name, value] : head.headers) request.headers.values[lower_case(name)] = value;
  return request;
}

void send_body(std::ostream& stream, const Response& response, Watchdog::Watch& watch) {
  constexpr std::size_t kBlockBytes = 1 << 16;
  for (std::uint64_t at = 0; at < response.size() && stream; at += kBlockBytes) {
    watch.enter(Phase::moving);
    if (!response.file) {
      stream << std::string_view(response.body).substr(at, kBlockBytes);
      continue;
    }
    const std::string block = response.file->read(at, kBlockBytes);
    if (block.size() < std::min<std::uint64_t>(kBlockBytes, response.size() - at))
      stream.setstate(std::ios::badbit);
    stream << block;
  }
}

void serve_connection(HttpConnection& connection, const Answer& answer, Watchdog& watchdog) {
  Watchdog::Watch watch(watchdog, connection.descriptor());
  connection.serve([&](HttpExchange& exchange) {
    watch.enter(Phase::working);
    const Leaving done(watch, Phase::idle);
    const RequestHead head = exchange.request();
    IncomingBody body(exchange, head);
    const Response response = answer(request_from(head, body, watch));
    watch.enter(Phase::moving);
    exchange.respond({.status = response.status,
                      .type = response.type,
                      .headers = response.headers,
                      .content_length = response.size(),
                      .closes_connection = !body.leaves_connection_clean() || watchdog.stopping()},
                     [&](std::ostream& stream) {
                       if (head.method != "HEAD") send_body(stream, response, watch);
                     });
    if (!body.finished()) exchange.linger();
  });
}

/// Refuses TLS files that cannot be read, with a message that names the file.
void check_tls_files(const ListenOptions& options) {
  if (options.certificate.empty() != options.key.empty()) throw InputError(kTlsFileMissing());
  if (options.key.empty()) return;
  read_file(options.certificate);
  read_file(options.key);
}

void check_listening(const Listening& listening, const ListenOptions& options) {
  switch (listening.failure) {
    case Listening::Failure::none:
      return;
    case Listening::Failure::unknown_host:
      throw InputError(kListenHostUnknown(in_quotes(options.host)));
    case Listening::Failure::unusable_tls_files:
      throw InputError(kTlsFilesUnusable(options.certificate, options.key));
    case Listening::Failure::socket:
      throw SystemError(kCannotListen(listening.address, listening.cause));
  }
}

}  // namespace

bool is_loopback(const std::string& host) {
  const std::optional<bool> loopback = http_library().is_loopback(host);
  if (!loopback) throw InputError(kListenHostUnknown(in_quotes(host)));
  return *loopback;
}

struct Server::Running {
  Watchdog watchdog{{.usual = std::chrono::seconds(HttpLibrary::kSilenceSeconds)}};
  std::string url;
  std::unique_ptr<HttpListener> listener;
};

Server::Server(const ListenOptions& options, Answer answer) : running_(std::make_unique<Running>()) {
  check_tls_files(options);
  Listening listening = http_library().listen(
      options, [answer = std::move(answer), &watchdog = running_->watchdog](HttpConnection& connection) {
        serve_connection(connection, answer, watchdog);
      });
  check_listening(listening, options);
  running_->url = fmt::format("{}://{}", options.key.empty() ? "http" : "https", listening.address);
  running_->listener = std::move(listening.listener);
}

Server::~Server() {
  running_->listener->stop_accepting();
  running_->watchdog.start_stopping();
  running_->listener.reset();
}

std::string Server::url() const { return running_->url; }

}  // namespace cradle

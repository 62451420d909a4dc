#include "service/http/server.h"

#include <Poco/Net/Context.h>
#include <Poco/Net/HTTPRequestHandler.h>
#include <Poco/Net/HTTPRequestHandlerFactory.h>
#include <Poco/Net/HTTPServerConnection.h>
#include <Poco/Net/HTTPServerRequestImpl.h>
#include <Poco/Net/HTTPServerResponse.h>
#include <Poco/Net/SecureServerSocket.h>
#include <Poco/Net/TCPServer.h>
#include <Poco/ThreadPool.h>
#include <fmt/core.h>
#include <openssl/ssl.h>

#include <chrono>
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

namespace Net = Poco::Net;

constexpr int kMostConnections = 256;
constexpr int kSilenceSeconds = 60;
constexpr int kIdleSeconds = 10;

/// Enters a phase at the end of its scope.
struct Leaving {
  Leaving(Watchdog::Watch& of, Phase then) : watch(of), next(then) {}
  Leaving(const Leaving&) = delete;
  Leaving& operator=(const Leaving&) = delete;
  ~Leaving() { watch.enter(next); }

  Watchdog::Watch& watch;
  Phase next;
};

HttpRequest request_from(Net::HTTPServerRequestImpl& incoming, IncomingBody& body, Watchdog::Watch& watch) {
  const std::string& target = incoming.getURI();
  const std::size_t mark = target.find('?');
  HttpRequest request{.method = incoming.getMethod(),
                      .path = target.substr(0, mark),
                      .query_text = mark == std::string::npos ? "" : target.substr(mark + 1),
                      .client_address = incoming.clientAddress().host().toString(),
                      .server_address = incoming.serverAddress().host().toString(),
                      .secure = incoming.secure(),
                      .read = [&body, &watch](char* buffer, std::size_t size) {
                        watch.enter(Phase::moving);
                        const Leaving back(watch, Phase::working);
                        return body.read(buffer, size);
                      }};
  for (const auto& [name, value] : incoming) request.headers.values[lower_case(name)] = value;
  if (incoming.hasContentLength()) request.content_length = incoming.getContentLength64();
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

/// What the requests of one connection share.
struct Line {
  const Answer& answer;
  Watchdog& watchdog;
  std::optional<Watchdog::Watch> watch;
};

class Exchange : public Net::HTTPRequestHandler {
 public:
  explicit Exchange(Line& line) : line_(line) {}

  void handleRequest(Net::HTTPServerRequest& request, Net::HTTPServerResponse& outgoing) override {
    Watchdog::Watch& watch = line_.watch.value();
    watch.enter(Phase::working);
    const Leaving done(watch, Phase::idle);
    auto& incoming = dynamic_cast<Net::HTTPServerRequestImpl&>(request);
    IncomingBody body(incoming);
    const Response response = line_.answer(request_from(incoming, body, watch));
    outgoing.setStatusAndReason(static_cast<Net::HTTPResponse::HTTPStatus>(response.status));
    if (!response.type.empty()) outgoing.setContentType(response.type);
    for (const auto& [name, value] : response.headers) outgoing.set(name, value);
    if (!body.leaves_connection_clean() || line_.watchdog.stopping()) outgoing.setKeepAlive(false);
    try {
      watch.enter(Phase::moving);
      outgoing.setContentLength64(static_cast<Poco::Int64>(response.size()));
      std::ostream& stream = outgoing.send();
      if (request.getMethod() != "HEAD") send_body(stream, response, watch);
      if (!stream.flush()) outgoing.setKeepAlive(false);
      body.linger();
    } catch (const Poco::Exception&) {
      outgoing.setKeepAlive(false);  // the client has gone
    }
  }

 private:
  Line& line_;
};

class ExchangeFactory : public Net::HTTPRequestHandlerFactory {
 public:
  explicit ExchangeFactory(Line& line) : line_(line) {}

  Net::HTTPRequestHandler* createRequestHandler(const Net::HTTPServerRequest& request) override {
    // While the status is 200, Poco would invite the body before anyone has checked its sender or size.
    request.response().setStatus(Net::HTTPResponse::HTTP_ACCEPTED);
    return new Exchange(line_);
  }

 private:
  Line& line_;
};

class WatchedConnection : public Net::TCPServerConnection {
 public:
  WatchedConnection(const Net::StreamSocket& client, const Answer& answer, Watchdog& watchdog)
      : TCPServerConnection(client), line_{answer, watchdog} {}

  void run() override {
    line_.watch.emplace(line_.watchdog, socket().impl()->sockfd());
    Net::HTTPServerParams::Ptr parameters = new Net::HTTPServerParams;
    parameters->setTimeout(Poco::Timespan(kSilenceSeconds, 0));
    parameters->setKeepAliveTimeout(Poco::Timespan(kIdleSeconds, 0));
    Net::HTTPServerConnection(socket(), parameters, new ExchangeFactory(line_)).run();
  }

 private:
  Line line_;
};

class ConnectionFactory : public Net::TCPServerConnectionFactory {
 public:
  ConnectionFactory(Answer answer, Watchdog& watchdog) : answer_(std::move(answer)), watchdog_(watchdog) {}

  Net::TCPServerConnection* createConnection(const Net::StreamSocket& client) override {
    return new WatchedConnection(client, answer_, watchdog_);
  }

 private:
  Answer answer_;
  Watchdog& watchdog_;
};

Net::Context::Ptr tls_context(const ListenOptions& options) {
  read_file(options.certificate);  // for a message that names the file
  read_file(options.key);
  Net::Context::Params parameters;
  parameters.verificationMode = Net::Context::VERIFY_NONE;
  parameters.cipherList = "ECDHE+AESGCM:ECDHE+CHACHA20";
  parameters.dhUse2048Bits = true;
  Net::Context::Ptr context = new Net::Context(Net::Context::TLS_SERVER_USE, parameters);
  context->requireMinimumProtocol(Net::Context::PROTO_TLSV1_2);
  SSL_CTX* tls = context->sslContext();
  if (SSL_CTX_use_certificate_chain_file(tls, options.certificate.c_str()) != 1 ||
      SSL_CTX_use_PrivateKey_file(tls, options.key.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(tls) != 1) {
    throw InputError(kTlsFilesUnusable(options.certificate, options.key));
  }
  return context;
}

Net::SocketAddress address_to_listen_on(const std::string& host, int port) {
  try {
    return {replaced(replaced(host, "[", ""), "]", ""), static_cast<Poco::UInt16>(port)};
  } catch (const Poco::Exception&) {
    throw InputError(kListenHostUnknown(in_quotes(host)));
  }
}

Net::ServerSocket listening_socket(const ListenOptions& options) {
  if (options.certificate.empty() != options.key.empty()) throw InputError(kTlsFileMissing());
  const Net::SocketAddress address = address_to_listen_on(options.host, options.port);
  try {
    Net::ServerSocket socket;
    if (!options.key.empty()) socket = Net::SecureServerSocket(tls_context(options));
    socket.bind(address, true, false);  // sharing the port would hide a second server
    socket.listen(kMostConnections);
    return socket;
  } catch (const Poco::Exception& error) {
    throw SystemError(kCannotListen(address.toString(), error.displayText()));
  }
}

}  // namespace

bool is_loopback(const std::string& host) { return address_to_listen_on(host, 0).host().isLoopback(); }

struct Server::Running {
  Watchdog watchdog{{.usual = std::chrono::seconds(kSilenceSeconds)}};
  std::string url;
  Poco::ThreadPool threads{1, kMostConnections};
  std::optional<Net::TCPServer> tcp;
};

Server::Server(const ListenOptions& options, Answer answer) : running_(std::make_unique<Running>()) {
  const Net::ServerSocket socket = listening_socket(options);
  running_->url = fmt::format("{}://{}", options.key.empty() ? "http" : "https", socket.address().toString());
  Net::TCPServerParams::Ptr parameters = new Net::TCPServerParams;
  parameters->setMaxThreads(kMostConnections);
  parameters->setMaxQueued(kMostConnections);
  running_->tcp
      .emplace(new ConnectionFactory(std::move(answer), running_->watchdog), running_->threads, socket,
               parameters)
      .start();
}

Server::~Server() {
  running_->tcp->stop();
  running_->watchdog.start_stopping();
  running_->threads.joinAll();
}

std::string Server::url() const { return running_->url; }

}  // namespace cradle

#include "service/http/server.h"

#include <Poco/Net/Context.h>
#include <Poco/Net/HTTPRequestHandler.h>
#include <Poco/Net/HTTPServer.h>
#include <Poco/Net/HTTPServerRequestImpl.h>
#include <Poco/Net/HTTPServerResponse.h>
#include <Poco/Net/SecureServerSocket.h>
#include <Poco/ThreadPool.h>
#include <fmt/core.h>
#include <openssl/ssl.h>

#include <array>
#include <atomic>
#include <chrono>
#include <thread>
#include <utility>

#include "core/files.h"
#include "core/text.h"

namespace cradle {

using Answer = std::function<Response(const HttpRequest&)>;

struct Traffic {
  Answer answer;
  std::atomic<int> under_way = 0;
  std::atomic<bool> stopping = false;
};

namespace {

namespace Net = Poco::Net;

constexpr int kMostConnections = 256;
constexpr int kSilenceSeconds = 60;
constexpr int kIdleSeconds = 10;

/// A request's body. Poco ends it quietly when the client goes, which would pass half a scan off as whole.
class IncomingBody {
 public:
  explicit IncomingBody(Net::HTTPServerRequestImpl& request)
      : request_(request),
        chunked_(request.getChunkedTransferEncoding()),
        left_(chunked_ || !request.hasContentLength() ? 0 : request.getContentLength64()),
        finished_(!chunked_ && left_ == 0) {}

  std::size_t read(char* buffer, std::size_t size) {
    if (finished_) return 0;
    if (!std::exchange(started_, true) && request_.getExpectContinue()) request_.response().sendContinue();
    std::istream& stream = request_.stream();
    const std::streamsize count = stream.read(buffer, static_cast<std::streamsize>(size)).gcount();
    left_ -= count;
    finished_ = chunked_ ? stream.eof() : left_ == 0;
    if (stream.bad() || (stream.eof() && (chunked_ ? client_has_gone() : left_ != 0))) {
      finished_ = false;
      throw HttpError(400, "The upload stopped before its end. Nothing was kept; send it again.");
    }
    return static_cast<std::size_t>(count);
  }

  [[nodiscard]] bool leaves_connection_clean() const { return finished_ && !chunked_; }

  /// Closing on unread bytes resets the connection, and the client would lose the answer. So they are
  /// dropped for a moment first.
  void linger() {
    if (finished_) return;
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
    std::array<char, 1 << 14> unwanted{};
    request_.socket().setReceiveTimeout(Poco::Timespan(1, 0));
    while (std::chrono::steady_clock::now() < deadline &&
           request_.socket().receiveBytes(unwanted.data(), unwanted.size()) > 0) {
    }
  }

 private:
  bool client_has_gone() {
    Net::StreamSocket& socket = request_.socket();
    return socket.poll(Poco::Timespan(0), Net::Socket::SELECT_READ) && socket.available() == 0;
  }

  Net::HTTPServerRequestImpl& request_;
  bool chunked_;
  std::int64_t left_;
  bool finished_;
  bool started_ = false;
};

HttpRequest request_from(Net::HTTPServerRequestImpl& incoming, IncomingBody& body) {
  const std::string& target = incoming.getURI();
  const std::size_t mark = target.find('?');
  HttpRequest request{.method = incoming.getMethod(),
                      .path = target.substr(0, mark),
                      .query_text = mark == std::string::npos ? "" : target.substr(mark + 1),
                      .client_address = incoming.clientAddress().host().toString(),
                      .server_address = incoming.serverAddress().host().toString(),
                      .secure = incoming.secure(),
                      .read = [&body](char* buffer, std::size_t size) { return body.read(buffer, size); }};
  for (const auto& [name, value] : incoming) request.headers.values[lower_case(name)] = value;
  if (incoming.hasContentLength()) request.content_length = incoming.getContentLength64();
  return request;
}

class Exchange : public Net::HTTPRequestHandler {
 public:
  explicit Exchange(Traffic& traffic) : traffic_(traffic) { ++traffic_.under_way; }
  ~Exchange() override { --traffic_.under_way; }

  void handleRequest(Net::HTTPServerRequest& request, Net::HTTPServerResponse& outgoing) override {
    auto& incoming = dynamic_cast<Net::HTTPServerRequestImpl&>(request);
    IncomingBody body(incoming);
    const Response response = traffic_.answer(request_from(incoming, body));
    outgoing.setStatusAndReason(static_cast<Net::HTTPResponse::HTTPStatus>(response.status));
    if (!response.type.empty()) outgoing.setContentType(response.type);
    for (const auto& [name, value] : response.headers) outgoing.set(name, value);
    if (!body.leaves_connection_clean() || traffic_.stopping) outgoing.setKeepAlive(false);
    try {
      outgoing.setContentLength64(static_cast<Poco::Int64>(response.body.size()));
      std::ostream& stream = outgoing.send();
      if (request.getMethod() != "HEAD") stream << response.body;
      stream.flush();
      body.linger();
    } catch (const Poco::Exception&) {
      outgoing.setKeepAlive(false);  // the client has gone
    }
  }

 private:
  Traffic& traffic_;
};

class ExchangeFactory : public Net::HTTPRequestHandlerFactory {
 public:
  explicit ExchangeFactory(Traffic& traffic) : traffic_(traffic) {}

  Net::HTTPRequestHandler* createRequestHandler(const Net::HTTPServerRequest& request) override {
    // While the status is 200, Poco would invite the body before anyone has checked its sender or size.
    request.response().setStatus(Net::HTTPResponse::HTTP_ACCEPTED);
    return new Exchange(traffic_);
  }

 private:
  Traffic& traffic_;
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
    throw InputError(
        fmt::format("{} and {} are not a PEM certificate and its key.", options.certificate, options.key));
  }
  return context;
}

Net::SocketAddress address_to_listen_on(const std::string& host, int port) {
  try {
    return {replaced(replaced(host, "[", ""), "]", ""), static_cast<Poco::UInt16>(port)};
  } catch (const Poco::Exception&) {
    throw InputError(in_quotes(host) + " is not an address or a known host name.");
  }
}

Net::ServerSocket listening_socket(const ListenOptions& options) {
  if (options.certificate.empty() != options.key.empty()) {
    throw InputError("TLS needs both a certificate and its key.");
  }
  const Net::SocketAddress address = address_to_listen_on(options.host, options.port);
  try {
    Net::ServerSocket socket;
    if (!options.key.empty()) socket = Net::SecureServerSocket(tls_context(options));
    socket.bind(address, true, false);  // sharing the port would hide a second server
    socket.listen(kMostConnections);
    return socket;
  } catch (const Poco::Exception& error) {
    throw SystemError(fmt::format("Cannot listen on {} ({}). Try another --port or --host.",
                                  address.toString(), error.displayText()));
  }
}

}  // namespace

bool is_loopback(const std::string& host) { return address_to_listen_on(host, 0).host().isLoopback(); }

struct Server::Running {
  Traffic traffic;
  std::string url;
  Poco::ThreadPool threads{1, kMostConnections};
  std::optional<Net::HTTPServer> http;
};

Server::Server(const ListenOptions& options, Answer answer) : running_(std::make_unique<Running>()) {
  running_->traffic.answer = std::move(answer);
  const Net::ServerSocket socket = listening_socket(options);
  running_->url = fmt::format("{}://{}", options.key.empty() ? "http" : "https", socket.address().toString());
  Net::HTTPServerParams::Ptr parameters = new Net::HTTPServerParams;
  parameters->setMaxThreads(kMostConnections);
  parameters->setMaxQueued(kMostConnections);
  parameters->setTimeout(Poco::Timespan(kSilenceSeconds, 0));
  parameters->setKeepAliveTimeout(Poco::Timespan(kIdleSeconds, 0));
  running_->http.emplace(new ExchangeFactory(running_->traffic), running_->threads, socket, parameters);
  running_->http->start();
}

Server::~Server() {
  running_->traffic.stopping = true;
  running_->http->stop();
  while (running_->traffic.under_way > 0) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  running_->http->stopAll();
  running_->threads.joinAll();
}

std::string Server::url() const { return running_->url; }

}  // namespace cradle

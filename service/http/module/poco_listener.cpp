#include "service/http/module/poco_listener.h"

#include <Poco/Net/HTTPRequestHandler.h>
#include <Poco/Net/HTTPRequestHandlerFactory.h>
#include <Poco/Net/HTTPServerConnection.h>
#include <Poco/Net/HTTPServerResponse.h>
#include <Poco/Net/TCPServer.h>
#include <Poco/ThreadPool.h>

#include "service/http/module/poco_exchange.h"

namespace cradle {
namespace {

namespace Net = Poco::Net;

using HandleExchange = std::function<void(HttpExchange&)>;
using ServeConnection = std::function<void(HttpConnection&)>;

constexpr int kMostConnections = 256;
constexpr int kIdleSeconds = 10;

class ExchangeHandler : public Net::HTTPRequestHandler {
 public:
  explicit ExchangeHandler(const HandleExchange& handle) : handle_(handle) {}

  void handleRequest(Net::HTTPServerRequest& request, Net::HTTPServerResponse& /*response*/) override {
    PocoExchange exchange(dynamic_cast<Net::HTTPServerRequestImpl&>(request));
    handle_(exchange);
  }

 private:
  const HandleExchange& handle_;
};

class ExchangeFactory : public Net::HTTPRequestHandlerFactory {
 public:
  explicit ExchangeFactory(const HandleExchange& handle) : handle_(handle) {}

  Net::HTTPRequestHandler* createRequestHandler(const Net::HTTPServerRequest& request) override {
    // While the status is 200, Poco would invite the body before anyone has checked its sender or size.
    request.response().setStatus(Net::HTTPResponse::HTTP_ACCEPTED);
    return new ExchangeHandler(handle_);
  }

 private:
  const HandleExchange& handle_;
};

class PocoConnection : public Net::TCPServerConnection, public HttpConnection {
 public:
  PocoConnection(const Net::StreamSocket& client, const ServeConnection& serve_connection)
      : TCPServerConnection(client), serve_(serve_connection) {}

  void run() override { serve_(*this); }

  int descriptor() override { return socket().impl()->sockfd(); }

  void serve(const HandleExchange& handle) override {
    Net::HTTPServerParams::Ptr parameters = new Net::HTTPServerParams;
    parameters->setTimeout(Poco::Timespan(HttpLibrary::kSilenceSeconds, 0));
    parameters->setKeepAliveTimeout(Poco::Timespan(kIdleSeconds, 0));
    Net::HTTPServerConnection(socket(), parameters, new ExchangeFactory(handle)).run();
  }

 private:
  const ServeConnection& serve_;
};

class ConnectionFactory : public Net::TCPServerConnectionFactory {
 public:
  explicit ConnectionFactory(ServeConnection serve) : serve_(std::move(serve)) {}

  Net::TCPServerConnection* createConnection(const Net::StreamSocket& client) override {
    return new PocoConnection(client, serve_);
  }

 private:
  ServeConnection serve_;
};

Net::TCPServerParams::Ptr listener_limits() {
  Net::TCPServerParams::Ptr parameters = new Net::TCPServerParams;
  parameters->setMaxThreads(kMostConnections);
  parameters->setMaxQueued(kMostConnections);
  return parameters;
}

class PocoListener : public HttpListener {
 public:
  PocoListener(const Net::ServerSocket& socket, ServeConnection serve)
      : tcp_(new ConnectionFactory(std::move(serve)), threads_, socket, listener_limits()) {
    tcp_.start();
  }
  ~PocoListener() override {
    tcp_.stop();
    threads_.joinAll();
  }

  void stop_accepting() override { tcp_.stop(); }

 private:
  Poco::ThreadPool threads_{1, kMostConnections};
  Net::TCPServer tcp_;
};

}  // namespace

std::unique_ptr<HttpListener> start_listener(Net::ServerSocket socket, ServeConnection serve) {
  socket.listen(kMostConnections);
  return std::make_unique<PocoListener>(socket, std::move(serve));
}

}  // namespace cradle

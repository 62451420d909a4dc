#include "service/http/module/poco_exchange.h"

#include <Poco/Net/HTTPServerResponse.h>
#include <Poco/Net/HTTPServerSession.h>

#include <array>
#include <chrono>

namespace cradle {

RequestHead PocoExchange::request() const {
  RequestHead head{.method = request_.getMethod(),
                   .target = request_.getURI(),
                   .client_address = request_.clientAddress().host().toString(),
                   .server_address = request_.serverAddress().host().toString(),
                   .secure = request_.secure(),
                   .transfer_encoding = request_.getTransferEncoding()};
  for (const auto& [name, value] : request_) head.headers.emplace_back(name, value);
  if (request_.hasContentLength()) head.content_length = request_.getContentLength64();
  return head;
}

void PocoExchange::invite_body() {
  if (request_.getExpectContinue()) request_.response().sendContinue();
}

std::istream& PocoExchange::body() { return request_.stream(); }

std::istream& PocoExchange::wire() {
  if (!wire_) wire_ = std::make_unique<Poco::Net::HTTPInputStream>(request_.session());
  return *wire_;
}

void PocoExchange::respond(const ResponseHead& head, const std::function<void(std::ostream&)>& write_body) {
  Poco::Net::HTTPServerResponse& response = request_.response();
  response.setStatusAndReason(static_cast<Poco::Net::HTTPResponse::HTTPStatus>(head.status));
  if (!head.type.empty()) response.setContentType(head.type);
  for (const auto& [name, value] : head.headers) response.set(name, value);
  if (head.closes_connection) response.setKeepAlive(false);
  try {
    response.setContentLength64(static_cast<Poco::Int64>(head.content_length));
    std::ostream& stream = response.send();
    write_body(stream);
    if (!stream.flush()) response.setKeepAlive(false);
  } catch (const Poco::Exception&) {
    response.setKeepAlive(false);  // the client has gone
  }
}

void PocoExchange::linger() {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  std::array<char, 1 << 14> unwanted{};
  try {
    request_.socket().setReceiveTimeout(Poco::Timespan(1, 0));
    while (std::chrono::steady_clock::now() < deadline &&
           request_.socket().receiveBytes(unwanted.data(), unwanted.size()) > 0) {
    }
  } catch (const Poco::Exception&) {
    request_.response().setKeepAlive(false);  // the client has gone, or is silent
  }
}

}  // namespace cradle

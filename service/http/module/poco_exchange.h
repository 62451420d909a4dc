#pragma once

#include <Poco/Net/HTTPServerRequestImpl.h>
#include <Poco/Net/HTTPStream.h>

#include "service/http/library.h"

namespace cradle {

class PocoExchange : public HttpExchange {
 public:
  explicit PocoExchange(Poco::Net::HTTPServerRequestImpl& request) : request_(request) {}

  [[nodiscard]] RequestHead request() const override;
  void invite_body() override;
  std::istream& body() override;
  std::istream& wire() override;
  void respond(const ResponseHead& head, const std::function<void(std::ostream&)>& write_body) override;
  void linger() override;

 private:
  Poco::Net::HTTPServerRequestImpl& request_;
  std::unique_ptr<Poco::Net::HTTPInputStream> wire_;
};

}  // namespace cradle

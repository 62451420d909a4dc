#include <Poco/MemoryStream.h>
#include <Poco/Net/Context.h>
#include <Poco/Net/HTTPResponse.h>
#include <Poco/Net/MessageHeader.h>
#include <Poco/Net/MultipartReader.h>
#include <Poco/Net/SecureServerSocket.h>
#include <Poco/StreamCopier.h>
#include <Poco/String.h>
#include <openssl/ssl.h>

#include "service/http/library.h"
#include "service/http/module/poco_listener.h"

namespace cradle {
namespace {

namespace Net = Poco::Net;

/// Returns null unless the files are a PEM certificate and its key.
Net::Context::Ptr tls_context(const ListenOptions& options) {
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
    return nullptr;
  }
  return context;
}

std::optional<Net::SocketAddress> address_to_listen_on(std::string host, int port) {
  std::erase_if(host, [](char letter) { return letter == '[' || letter == ']'; });
  try {
    return Net::SocketAddress(host, static_cast<Poco::UInt16>(port));
  } catch (const Poco::Exception&) {
    return std::nullopt;
  }
}

FormPart next_form_part(Net::MultipartReader& reader) {
  Net::MessageHeader header;
  reader.nextPart(header);
  std::string disposition;
  Net::NameValueCollection parameters;
  Net::MessageHeader::splitParameters(header.get("Content-Disposition"), disposition, parameters);
  FormPart part{.name = parameters.get("name")};
  if (parameters.has("filename")) part.file_name = parameters.get("filename");
  Poco::StreamCopier::copyToString(reader.stream(), part.bytes);
  return part;
}

class PocoLibrary : public HttpLibrary {
 public:
  [[nodiscard]] Listening listen(const ListenOptions& options,
                                 std::function<void(HttpConnection&)> serve) const override {
    const std::optional<Net::SocketAddress> address = address_to_listen_on(options.host, options.port);
    if (!address) return {.failure = Listening::Failure::unknown_host};
    try {
      Net::ServerSocket socket;
      if (!options.key.empty()) {
        const Net::Context::Ptr context = tls_context(options);
        if (!context) return {.failure = Listening::Failure::unusable_tls_files};
        socket = Net::SecureServerSocket(context);
      }
      socket.bind(*address, true, false);  // sharing the port would hide a second server
      return {.address = socket.address().toString(), .listener = start_listener(socket, std::move(serve))};
    } catch (const Poco::Exception& error) {
      return {.failure = Listening::Failure::socket,
              .address = address->toString(),
              .cause = error.displayText()};
    }
  }

  [[nodiscard]] std::optional<bool> is_loopback(const std::string& host) const override {
    const std::optional<Net::SocketAddress> address = address_to_listen_on(host, 0);
    return address ? std::optional(address->host().isLoopback()) : std::nullopt;
  }

  [[nodiscard]] Multipart read_multipart(const std::string& content_type, const std::string& body,
                                         const std::function<void(FormPart)>& take) const override {
    try {
      std::string type;
      Net::NameValueCollection parameters;
      Net::MessageHeader::splitParameters(content_type, type, parameters);
      if (Poco::toLower(type) != "multipart/form-data") return Multipart::other_type;
      Poco::MemoryInputStream stream(body.data(), body.size());
      Net::MultipartReader reader(stream, parameters.get("boundary"));
      while (reader.hasNextPart()) take(next_form_part(reader));
      return Multipart::read;
    } catch (const Poco::Exception&) {
      return Multipart::unreadable;
    }
  }

  [[nodiscard]] std::string status_title(int status) const override {
    return Net::HTTPResponse::getReasonForStatus(static_cast<Net::HTTPResponse::HTTPStatus>(status));
  }
};

}  // namespace
}  // namespace cradle

const cradle::HttpLibrary* cradle_http_library_1() {
  static const cradle::PocoLibrary library;
  return &library;
}

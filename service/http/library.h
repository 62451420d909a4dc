#pragma once

// What the service needs of Poco's network libraries, in the standard library's types.
//
// Linking those libraries would slow the start of every command, so only the module cradle-http.so, which is
// built from module/, is linked to them. The module calls nothing of the program but the functions that it is
// given, and has no messages: it reports what failed, and the program words it. An exception that such a
// function throws passes through the module.

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cradle {

struct ListenOptions {
  std::string host = "127.0.0.1";
  /// Zero takes any free port.
  int port = 8116;
  /// The certificate and its key are PEM files. If both are given, the server speaks only TLS.
  std::string certificate;
  std::string key;
};

/// A request up to its body, as it was sent.
struct RequestHead {
  std::string method;
  std::string target;
  std::vector<std::pair<std::string, std::string>> headers;
  std::string client_address;
  std::string server_address;
  bool secure = false;
  std::optional<std::int64_t> content_length;
  /// It is "identity" if the request names none.
  std::string transfer_encoding;
};

struct ResponseHead {
  int status = 0;
  std::string type;
  std::map<std::string, std::string> headers;
  std::uint64_t content_length = 0;
  bool closes_connection = false;
};

/// One request and its response.
class HttpExchange {
 public:
  virtual ~HttpExchange() = default;

  [[nodiscard]] virtual RequestHead request() const = 0;
  /// Sends "100 Continue" if the client waits for it.
  virtual void invite_body() = 0;
  /// The body of a request that has a Content-Length.
  virtual std::istream& body() = 0;
  /// Everything that follows the headers, with no transfer coding undone.
  virtual std::istream& wire() = 0;
  /// Sends the head, and then what `write_body` writes. If the client has gone, the connection is closed.
  virtual void respond(const ResponseHead& head, const std::function<void(std::ostream&)>& write_body) = 0;
  /// Reads and drops unread bytes for a moment. Closing a connection that has unread bytes resets it, and the
  /// client would lose the answer.
  virtual void linger() = 0;
};

class HttpConnection {
 public:
  virtual ~HttpConnection() = default;

  [[nodiscard]] virtual int descriptor() = 0;
  /// Hands each request to `handle`, and returns when the connection ends.
  virtual void serve(const std::function<void(HttpExchange&)>& handle) = 0;
};

/// Accepts connections. Its destructor waits for those that are still being served.
class HttpListener {
 public:
  virtual ~HttpListener() = default;

  virtual void stop_accepting() = 0;
};

/// The outcome of trying to listen.
struct Listening {
  enum class Failure { none, unknown_host, unusable_tls_files, socket };

  Failure failure = Failure::none;
  /// The address and the port, such as "127.0.0.1:8116".
  std::string address;
  /// Why the socket failed.
  std::string cause;
  std::unique_ptr<HttpListener> listener;
};

struct FormPart {
  std::string name;
  std::optional<std::string> file_name;
  std::string bytes;
};

class HttpLibrary {
 public:
  enum class Multipart { read, other_type, unreadable };

  /// The server gives up on a client that is silent for this long within a request.
  static constexpr int kSilenceSeconds = 60;

  virtual ~HttpLibrary() = default;

  /// Calls `serve` for each connection, in a thread of the connection's own.
  [[nodiscard]] virtual Listening listen(const ListenOptions& options,
                                         std::function<void(HttpConnection&)> serve) const = 0;
  /// Gives nothing for a host that is neither an address nor a known name.
  [[nodiscard]] virtual std::optional<bool> is_loopback(const std::string& host) const = 0;
  /// Hands each part of the body to `take`, if the content type is multipart/form-data.
  [[nodiscard]] virtual Multipart read_multipart(const std::string& content_type, const std::string& body,
                                                 const std::function<void(FormPart)>& take) const = 0;
  [[nodiscard]] virtual std::string status_title(int status) const = 0;
};

/// Loads the module at the first call. Throws SystemError if it is missing or cannot be used.
const HttpLibrary& http_library();

}  // namespace cradle

/// The module's one function. Raise its number whenever a type in this header changes, so that a module of
/// another release is refused.
extern "C" [[gnu::visibility("default")]] const cradle::HttpLibrary* cradle_http_library_1();

#pragma once

// Requests, responses and their fields, free of Poco's types.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.h"
#include "core/json.h"
#include "service/http/unnamed_file.h"

namespace cradle {

/// A refusal with a status of its own. Other InputErrors are 400, 404, 409 or 422.
class HttpError : public InputError {
 public:
  HttpError(int code, const Diagnostic& refusal, int retry_seconds = 0)
      : InputError(refusal), status(code), retry_after(retry_seconds) {}

  int status;
  int retry_after;
};

/// The values of a query string or a form, as UTF-8. An uploaded file's bytes are left as they came, and
/// its name is under KEY.filename.
struct Fields {
  std::map<std::string, std::string> values;

  [[nodiscard]] bool has(const std::string& key) const { return values.contains(key); }
  /// Returns an empty string for a key that is missing.
  [[nodiscard]] std::string operator[](const std::string& key) const;
  /// Throws InputError, with the key, unless the value is empty or a whole number above zero.
  [[nodiscard]] std::optional<std::int64_t> count(const std::string& key) const;
  [[nodiscard]] bool flag(const std::string& key) const;

  /// Passes the value to `reader`, and puts the key on any InputError. A blank value gives nothing.
  template <typename Reader>
  auto read(const std::string& key, Reader reader) const -> std::optional<decltype(reader(key))> {
    if (blank(key)) return std::nullopt;
    try {
      return reader(values.at(key));
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().under(Key(key)), key);
    }
  }

 private:
  [[nodiscard]] bool blank(const std::string& key) const;
};

Fields fields_of_query(std::string_view query);
/// A query such as "?a=1&b=2". Empty values are left out, and with no values the result is empty.
std::string query_of(const Fields& fields);
std::string url_text(const std::string& text);

struct HttpRequest {
  std::string method;
  /// The path and the query are still percent-encoded.
  std::string path;
  std::string query_text;
  /// The headers' names are in lower case.
  Fields headers;
  std::string client_address;
  std::string server_address;
  bool secure = false;
  std::optional<std::uint64_t> content_length;
  /// Reads the next bytes of the body into the buffer, and returns their count, which is zero at the end.
  /// Throws HttpError if the client has gone before sending the whole body.
  std::function<std::size_t(char*, std::size_t)> read;

  /// Hands the body to `take`, block by block. A declared length past the limit is refused unread.
  void stream_body(std::uint64_t most_bytes, const std::function<void(std::string_view)>& take) const;
  [[nodiscard]] std::string body(std::uint64_t most_bytes) const;
  /// Reads the body as a URL-encoded or multipart form.
  [[nodiscard]] Fields form(std::uint64_t most_bytes) const;
  [[nodiscard]] std::string cookie(const std::string& name) const;
};

struct Response {
  int status = 200;
  std::string type;
  std::string body;
  std::map<std::string, std::string> headers;
  /// A body that is too large to hold in memory is sent from this file.
  std::shared_ptr<const UnnamedFile> file;

  [[nodiscard]] std::uint64_t size() const { return file ? file->size() : body.size(); }
  Response& with(const std::string& header, const std::string& value);
  /// Names the file that a browser saves. Any text is safe as `name`.
  Response& named(const std::string& name, const std::string& ending, bool download = true);
};

Response json_response(const Json& json, int status = 200);
Response redirect_to(const std::string& location);
std::string status_title(int status);

/// A size such as "2 GB" or "1.5 MB".
std::string size_in_words(std::uint64_t bytes);

}  // namespace cradle

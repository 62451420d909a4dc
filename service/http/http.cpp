#include "service/http/http.h"

#include <Poco/Exception.h>
#include <Poco/URI.h>
#include <fmt/core.h>

#include <algorithm>

#include "core/reading.h"
#include "core/text.h"
#include "core/words.h"
#include "service/http/library.h"

namespace cradle {
namespace {

const Message<> kFieldHoldsZeroByte{"field-holds-zero-byte", "A field holds a zero byte, which is not text."};
const Message<Count> kTooManyFields{"too-many-fields", "There are more than {} fields."};
const Message<Text> kParameterNotACount{"parameter-not-a-count", "{} must be a whole number above zero."};
const Message<Text> kRequestTooLarge{"request-too-large", "What was sent is larger than the limit of {}."};
const Message<> kFormUnreadable{"form-unreadable", "The form cannot be read.",
                                "Load the page again and send it once more."};

constexpr std::size_t kMostFields = 1000;

/// Browsers send CR LF for a line end, and an old client may send Windows-1252.
std::string typed_text(const std::string& bytes) {
  if (bytes.find('\0') != std::string::npos) throw InputError(kFieldHoldsZeroByte());
  return is_utf8(bytes) ? replaced(bytes, "\r\n", "\n") : decode_text(bytes);
}

std::string url_decoded(const std::string& encoded) {
  std::string bytes;
  try {
    Poco::URI::decode(replaced(encoded, "+", " "), bytes);
  } catch (const Poco::Exception&) {
    bytes = replaced(encoded, "+", " ");  // a bare %, as typed into the address bar
  }
  return typed_text(bytes);
}

void keep_field(Fields& fields, const std::string& key, std::string value) {
  if (fields.values.size() >= kMostFields) throw HttpError(413, kTooManyFields(kMostFields));
  fields.values[key] = std::move(value);
}

void keep_part(Fields& fields, FormPart part) {
  if (part.file_name) keep_field(fields, part.name + ".filename", typed_text(*part.file_name));
  keep_field(fields, part.name, part.file_name ? std::move(part.bytes) : typed_text(part.bytes));
}

}  // namespace

std::string Fields::operator[](const std::string& key) const { return has(key) ? values.at(key) : ""; }

bool Fields::blank(const std::string& key) const { return !has(key) || trimmed(values.at(key)).empty(); }

std::optional<std::int64_t> Fields::count(const std::string& key) const {
  return read(key, [](const std::string& typed) {
    const double value = read_number(typed);
    if (value != std::floor(value) || value < 1 || value > 1e15) {
      throw InputError(kParameterNotACount(in_quotes(typed)));
    }
    return static_cast<std::int64_t>(value);
  });
}

bool Fields::flag(const std::string& key) const { return read(key, read_yes_or_no).value_or(false); }

Fields fields_of_query(std::string_view query) {
  Fields fields;
  for (const std::string& pair : split(query, '&')) {
    if (pair.empty()) continue;
    const std::size_t sign = std::min(pair.find('='), pair.size());
    keep_field(fields, url_decoded(pair.substr(0, sign)),
               url_decoded(pair.substr(std::min(sign + 1, pair.size()))));
  }
  return fields;
}

std::string url_text(const std::string& text) {
  std::string encoded;
  Poco::URI::encode(text, "!#$&'()*+,/:;=?@[]", encoded);
  return encoded;
}

std::string query_of(const Fields& fields) {
  std::string query;
  for (const auto& [key, value] : fields.values) {
    if (!value.empty()) query += (query.empty() ? "?" : "&") + url_text(key) + "=" + url_text(value);
  }
  return query;
}

void HttpRequest::stream_body(std::uint64_t most_bytes,
                              const std::function<void(std::string_view)>& take) const {
  const auto refuse_past_limit = [&](std::uint64_t size) {
    if (size <= most_bytes) return;
    throw HttpError(413, kRequestTooLarge(size_in_words(most_bytes)));
  };
  refuse_past_limit(content_length.value_or(0));
  std::string block(1 << 16, '\0');
  std::uint64_t total = 0;
  while (const std::size_t count = read(block.data(), block.size())) {
    refuse_past_limit(total += count);
    take(std::string_view(block).substr(0, count));
  }
}

std::string HttpRequest::body(std::uint64_t most_bytes) const {
  std::string bytes;
  stream_body(most_bytes, [&](std::string_view block) { bytes += block; });
  return bytes;
}

Fields HttpRequest::form(std::uint64_t most_bytes) const {
  const std::string bytes = body(most_bytes);
  Fields fields;
  const HttpLibrary::Multipart outcome = http_library().read_multipart(
      headers["content-type"], bytes, [&](FormPart part) { keep_part(fields, std::move(part)); });
  if (outcome == HttpLibrary::Multipart::unreadable) throw InputError(kFormUnreadable());
  if (outcome == HttpLibrary::Multipart::other_type) return fields_of_query(bytes);
  return fields;
}

std::string HttpRequest::cookie(const std::string& name) const {
  for (const std::string& pair : split(headers["cookie"], ';')) {
    if (trimmed(pair).starts_with(name + "=")) return std::string(trimmed(pair).substr(name.size() + 1));
  }
  return {};
}

Response& Response::with(const std::string& header, const std::string& value) {
  headers[header] = value;
  return *this;
}

Response& Response::named(const std::string& name, const std::string& ending, bool download) {
  std::string plain;
  for (const char letter : folded(name)) {
    const bool safe = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    if (safe || (!plain.empty() && plain.back() != '-')) plain += safe ? letter : '-';
  }
  plain = plain.substr(0, 100);
  if (plain.ends_with('-')) plain.pop_back();
  return with("Content-Disposition", fmt::format("{}; filename=\"{}.{}\"", download ? "attachment" : "inline",
                                                 plain.empty() ? "cradle" : plain, ending));
}

Response json_response(const Json& json, int status) {
  return {status, "application/json", json.dump() + "\n"};
}

Response redirect_to(const std::string& location) { return Response{303}.with("Location", location); }

std::string status_title(int status) { return http_library().status_title(status); }

std::string size_in_words(std::uint64_t bytes) {
  auto size = static_cast<double>(bytes);
  for (const char* unit : {"bytes", "kB", "MB"}) {
    if (size < 1000) return fmt::format("{:.4g} {}", size, unit);
    size /= 1024;
  }
  return fmt::format("{:.4g} GB", size);
}

}  // namespace cradle

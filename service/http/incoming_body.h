#pragma once

// Reads the body of a request, and refuses one that did not arrive whole.

#include <cstdint>
#include <istream>
#include <optional>
#include <string>

#include "service/http/library.h"

namespace cradle {

/// Undoes the chunked transfer coding. Poco's decoder ends quietly at a size line that it cannot read, or
/// when the client goes, which would pass half a job off as whole.
class ChunkedBody {
 public:
  explicit ChunkedBody(std::istream& wire) : wire_(wire) {}

  /// Fills the buffer, unless the body ends first. Throws HttpError for a body that is ill-formed or cut
  /// short.
  std::size_t read(char* buffer, std::size_t size);
  [[nodiscard]] bool finished() const { return finished_; }

 private:
  std::string line();
  void start_chunk();

  std::istream& wire_;
  std::uint64_t left_in_chunk_ = 0;
  bool finished_ = false;
};

/// A request's body. Reading it gives every byte, or throws HttpError.
class IncomingBody {
 public:
  IncomingBody(HttpExchange& exchange, const RequestHead& head);

  /// Returns the number of bytes read, which is zero at the end of the body.
  std::size_t read(char* buffer, std::size_t size);

  [[nodiscard]] bool finished() const { return finished_; }
  [[nodiscard]] bool leaves_connection_clean() const { return finished_ && !coded_; }

 private:
  HttpExchange& exchange_;
  std::string coding_;
  bool coded_;
  std::int64_t left_;
  bool finished_;
  bool started_ = false;
  std::optional<ChunkedBody> chunks_;
};

}  // namespace cradle

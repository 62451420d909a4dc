#include "service/http/incoming_body.h"

#include <charconv>
#include <utility>

#include "core/text.h"
#include "service/http/http.h"

namespace cradle {
namespace {

const Message<> kUploadCutShort{"upload-cut-short", "The upload stopped before its end.",
                                "Nothing was kept; send it again."};
const Message<> kUploadChunksIllFormed{"upload-chunks-ill-formed", "The chunks of the upload are ill-formed.",
                                       "Nothing was kept; send it again."};
const Message<> kTransferEncodingUnsupported{
    "transfer-encoding-unsupported",
    "Send the body with a Content-Length, or with Transfer-Encoding: chunked alone."};

[[noreturn]] void refuse_short_body() { throw HttpError(400, kUploadCutShort()); }

[[noreturn]] void refuse_chunks() { throw HttpError(400, kUploadChunksIllFormed()); }

}  // namespace

std::string ChunkedBody::line() {
  constexpr std::size_t kMostLineBytes = 4096;
  std::string text;
  for (char letter = 0; !text.ends_with("\r\n"); text += letter) {
    if (!wire_.get(letter)) refuse_short_body();
    if (text.size() == kMostLineBytes || (letter == '\n' && !text.ends_with('\r'))) refuse_chunks();
  }
  return text.substr(0, text.size() - 2);
}

void ChunkedBody::start_chunk() {
  const std::string head = line();
  const std::string_view size = trimmed(std::string_view(head).substr(0, head.find(';')));
  const auto [end, error] = std::from_chars(size.data(), size.data() + size.size(), left_in_chunk_, 16);
  if (error != std::errc() || end != size.data() + size.size()) refuse_chunks();
  if (left_in_chunk_ > 0) return;
  constexpr int kMostTrailers = 100;
  int trailers = 0;
  for (std::string trailer = line(); !trailer.empty(); trailer = line()) {
    if (++trailers > kMostTrailers || trailer.find(':') == std::string::npos) refuse_chunks();
  }
  finished_ = true;
}

std::size_t ChunkedBody::read(char* buffer, std::size_t size) {
  std::size_t done = 0;
  while (done < size && !finished_) {
    if (left_in_chunk_ == 0) {
      start_chunk();
      continue;
    }
    const std::size_t count = std::min<std::uint64_t>(size - done, left_in_chunk_);
    if (!wire_.read(buffer + done, static_cast<std::streamsize>(count))) refuse_short_body();
    done += count;
    left_in_chunk_ -= count;
    if (left_in_chunk_ == 0 && !line().empty()) refuse_chunks();
  }
  return done;
}

IncomingBody::IncomingBody(HttpExchange& exchange, const RequestHead& head)
    : exchange_(exchange),
      coding_(lower_case(head.transfer_encoding)),
      coded_(coding_ != "identity"),
      left_(coded_ ? 0 : head.content_length.value_or(0)),
      finished_(!coded_ && left_ == 0) {}

std::size_t IncomingBody::read(char* buffer, std::size_t size) {
  if (finished_) return 0;
  if (coded_ && coding_ != "chunked") throw HttpError(501, kTransferEncodingUnsupported());
  if (!std::exchange(started_, true)) exchange_.invite_body();
  if (coded_) {
    if (!chunks_) chunks_.emplace(exchange_.wire());
    const std::size_t count = chunks_->read(buffer, size);
    finished_ = chunks_->finished();
    return count;
  }
  std::istream& stream = exchange_.body();
  const std::streamsize count = stream.read(buffer, static_cast<std::streamsize>(size)).gcount();
  left_ -= count;
  if (left_ != 0 && !stream) refuse_short_body();
  finished_ = left_ == 0;
  return static_cast<std::size_t>(count);
}

}  // namespace cradle

#include "service/http/incoming_body.h"

#include <Poco/Net/HTTPServerRequestImpl.h>
#include <Poco/Net/HTTPServerResponse.h>
#include <Poco/Net/HTTPServerSession.h>
#include <Poco/Net/HTTPStream.h>

#include <array>
#include <charconv>
#include <chrono>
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

IncomingBody::IncomingBody(Poco::Net::HTTPServerRequestImpl& request)
    : request_(request),
      coded_(lower_case(request.getTransferEncoding()) != "identity"),
      left_(coded_ || !request.hasContentLength() ? 0 : request.getContentLength64()),
      finished_(!coded_ && left_ == 0) {}

std::size_t IncomingBody::read(char* buffer, std::size_t size) {
  if (finished_) return 0;
  if (coded_ && !request_.getChunkedTransferEncoding()) throw HttpError(501, kTransferEncodingUnsupported());
  if (!std::exchange(started_, true) && request_.getExpectContinue()) request_.response().sendContinue();
  if (coded_) {
    if (!chunks_) {
      wire_ = std::make_unique<Poco::Net::HTTPInputStream>(request_.session());
      chunks_.emplace(*wire_);
    }
    const std::size_t count = chunks_->read(buffer, size);
    finished_ = chunks_->finished();
    return count;
  }
  std::istream& stream = request_.stream();
  const std::streamsize count = stream.read(buffer, static_cast<std::streamsize>(size)).gcount();
  left_ -= count;
  if (left_ != 0 && !stream) refuse_short_body();
  finished_ = left_ == 0;
  return static_cast<std::size_t>(count);
}

void IncomingBody::linger() {
  if (finished_) return;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  std::array<char, 1 << 14> unwanted{};
  request_.socket().setReceiveTimeout(Poco::Timespan(1, 0));
  while (std::chrono::steady_clock::now() < deadline &&
         request_.socket().receiveBytes(unwanted.data(), unwanted.size()) > 0) {
  }
}

}  // namespace cradle

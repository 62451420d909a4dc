#include "scans/formats/text_shares.h"

#include "core/error.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Diagnostic, Count> kScanLineTooLong{"scan-line-too-long",
                                                  "{} is longer than the limit of {} characters."};

}  // namespace

std::vector<std::string_view> shares_of_lines(const FileBytes& text, std::size_t from) {
  // A share and its points stay in the processor's cache.
  constexpr std::size_t kShareBytes = 1 << 18;
  constexpr std::size_t kUsualLine = 256;
  constexpr std::size_t kLongestLine = 1 << 16;
  const std::string_view all = text.all();
  std::vector<char> buffer;
  const auto rest_of_line = [&](std::size_t at, std::size_t most) {
    most = std::min(most, all.size() - at);
    std::string_view ahead(text.passing(at, most, buffer), most);
    return take_line(ahead).size();
  };

  std::vector<std::string_view> shares;
  while (from < all.size()) {
    const std::size_t least = std::min(all.size(), from + kShareBytes);
    std::size_t more = rest_of_line(least, kUsualLine);
    if (more == kUsualLine) more = rest_of_line(least, kLongestLine);
    if (more == kLongestLine) {
      throw InputError(kScanLineTooLong(line_of(all, all.data() + least), kLongestLine));
    }
    shares.push_back(all.substr(from, least + more + 1 - from));
    from += shares.back().size();
  }
  return shares;
}

}  // namespace cradle

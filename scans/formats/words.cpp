#include "scans/formats/words.h"

#include "core/text.h"

namespace cradle {
namespace {

const Message<Count> kScanPlaceLine{"scan-place-line", "line {}"};
const Message<Diagnostic, Text> kScanPlaceQuotedLine{"scan-place-quoted-line", "{}, {}"};

}  // namespace

Diagnostic line_of(std::string_view text, const char* place) {
  Count line = 1;
  for (const char* at = text.data(); at < place; ++at) {
    const bool before_feed = at + 1 < text.data() + text.size() && at[1] == '\n';
    if (*at == '\n' || (*at == '\r' && !before_feed)) ++line;
  }
  return kScanPlaceLine(line);
}

Diagnostic quoted_line(std::string_view text, std::string_view line, std::optional<std::string_view> shown) {
  return kScanPlaceQuotedLine(line_of(text, line.data()), in_quotes(shown.value_or(line)));
}

}  // namespace cradle

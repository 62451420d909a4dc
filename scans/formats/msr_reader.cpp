// Reads Autodesk's probing results, as a machine tool's probe writes them. After some lines of heading, G330
// and G331 give frames. Each point is a G800 line with its nominal values, and a G801 line with the centre
// and the radius of the ball that touched it. END closes the file.

#include <map>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Count> kMsrCutShort{
    "msr-cut-short", "the file is cut short: it ends after {} points, with no END.", "Copy it again."};
const Message<Diagnostic> kMsrMeasuredLineMissing{
    "msr-measured-line-missing", "{}, stands where the G801 line of a measured point belongs."};
const Message<Diagnostic, Text> kMsrWordUnreadable{"msr-word-unreadable",
                                                   "{}, has {} where a letter and its number belong."};
const Message<Diagnostic, Text> kMsrLetterTwice{"msr-letter-twice", "{}, has {} twice."};
const Message<Diagnostic> kMsrFrameNotZero{
    "msr-frame-not-zero",
    "{}, shifts or turns the frame, and how Autodesk's programs apply that is unconfirmed.",
    "Probe with the work offset at the crossing point and z along the axis, so that the frames are zero."};
const Message<Diagnostic, Text> kMsrLetterMissing{"msr-letter-missing", "{}, has no {}."};
const Message<Diagnostic> kMsrRadiusNegative{"msr-radius-negative", "{}, has a negative radius."};

class ProbingResults {
 public:
  explicit ProbingResults(std::string_view text) : text_(text) {}

  void read_into(Scan& scan) {
    bool is_closed = false;
    for (std::string_view lines = text_; !lines.empty();) {
      line_ = take_line(lines);
      Words words(line_);
      const std::string code = upper_case(words.next());
      if (code.empty()) continue;
      is_closed = code == "END" || (is_closed && code == "%");
      if (code == "G330" || code == "G331") require_no_frame(values_in(words));
      if (code == "G800") scan.unmeasured += std::exchange(awaits_ball_, true) ? 1 : 0;
      if (code == "G801") add_ball(values_in(words), scan);
      // Any other line is a heading, and a heading never stands between a point's two lines.
      if (code != "G800" && code != "G801" && awaits_ball_ && code != "END")
        throw InputError(kMsrMeasuredLineMissing(this_line()));
    }
    if (!is_closed) {
      throw InputError(kMsrCutShort(centres_.size()));
    }
    scan.unmeasured += awaits_ball_ ? 1 : 0;
    scan.points.add(std::move(centres_));
  }

 private:
  using Values = std::map<char, double>;

  [[nodiscard]] Diagnostic this_line() const { return quoted_line(text_, line_); }

  /// Each word is a letter and its number, as in X-.4187.
  Values values_in(Words& words) const {
    Values values;
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
      const char letter = upper_case(word.substr(0, 1)).front();
      const std::optional<double> value = number_in(word.substr(1));
      if (letter < 'A' || letter > 'Z' || !value || !is_coordinate(*value))
        throw InputError(kMsrWordUnreadable(this_line(), in_quotes(word)));
      if (!values.emplace(letter, *value).second)
        throw InputError(kMsrLetterTwice(this_line(), Text(&letter, 1)));
    }
    return values;
  }

  void require_no_frame(const Values& values) const {
    for (const auto& [letter, value] : values) {
      if (std::string_view("ABCXYZ").find(letter) == std::string_view::npos || value == 0) continue;
      throw InputError(kMsrFrameNotZero(this_line()));
    }
  }

  void add_ball(const Values& values, Scan& scan) {
    for (const char letter : {'X', 'Y', 'Z', 'R'}) {
      if (!values.contains(letter)) throw InputError(kMsrLetterMissing(this_line(), Text(&letter, 1)));
    }
    if (values.at('R') < 0) throw InputError(kMsrRadiusNegative(this_line()));
    check_point_count(centres_.size() + 1);
    centres_.emplace_back(values.at('X'), values.at('Y'), values.at('Z'));
    scan.ball_radii.push_back(values.at('R'));
    awaits_ball_ = false;
  }

  std::string_view text_;
  std::string_view line_;
  std::vector<Vec3> centres_;
  bool awaits_ball_ = false;
};

}  // namespace

bool starts_as_probing_results(std::string_view text) {
  constexpr std::size_t kTellingResultsBytes = 4096;
  for (std::string_view lines = text.substr(0, kTellingResultsBytes); !lines.empty();) {
    Words words(take_line(lines));
    const std::string code = upper_case(words.next());
    if (code == "RESULTSFILE" ||
        ((code == "G800" || code == "G801") && upper_case(words.next()).starts_with('N')))
      return true;
  }
  return false;
}

void read_probing_results(std::string_view text, Scan& scan) {
  scan.format = ScanFormat::msr;
  ProbingResults(text).read_into(scan);
}

}  // namespace cradle

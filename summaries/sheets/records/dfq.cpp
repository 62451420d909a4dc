#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/digest.h"
#include "core/error.h"
#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "summaries/json/characteristics.h"
#include "summaries/sheets/records/inspections_report.h"

namespace cradle {
namespace {

const Message<Text, Count, Text> kDfqTextCut{"dfq-text-cut",
                                             "{} is cut to the {} characters that DFQ allows in {}."};
const Message<Text, Count, Text> kDfqLotShortened{"dfq-lot-shortened",
                                                  "The lot {} is longer than the {} characters that DFQ "
                                                  "allows in K0006, so it is {} there, and whole in K0009."};
const Message<> kDfqHasNoInspections{"dfq-has-no-inspections",
                                     "No inspection matches, and a DFQ file cannot be empty."};

constexpr int kDfqDecimals = 4;
constexpr std::size_t kLongestLot = 14;

struct DfqInspection {
  const FoundInspection* record = nullptr;
  /// The characteristics that were measured.
  std::vector<Characteristic> lines;
  std::string remark;
};

/// The inspections that the file lists under one part.
using DfqPart = std::vector<DfqInspection>;

/// Says what the format has no field for: a lot that is too long, and what was not measured.
std::string dfq_remark(const InspectedPart& part, const std::vector<Characteristic>& lines) {
  std::vector<std::string> sentences;
  if (character_count(part.lot) > kLongestLot) sentences.push_back("Lot " + part.lot + ".");
  const std::vector<std::string> lacking = not_measured_in(lines);
  if (!lacking.empty()) sentences.push_back("Not measured: " + joined(lacking, ", ") + ".");
  return joined(sentences, " ");
}

/// Groups the inspections, oldest first. All inspections of a group have the same characteristics, so the
/// file needs no stand-in for a missing value.
std::vector<DfqPart> dfq_parts(const FoundInspections& found) {
  std::vector<DfqPart> parts;
  std::map<std::string, std::size_t> places;
  for (std::size_t i = found.inspections.size(); i-- > 0;) {
    const FoundInspection& inspection = found.inspections[i];
    std::vector<Characteristic> lines = characteristics_of(inspection);
    std::string remark = dfq_remark(inspection.part, lines);
    std::erase_if(lines, [](const Characteristic& line) { return !line.found; });
    if (lines.empty()) continue;
    const InspectedPart& part = inspection.part;
    std::string kind = fmt::format("{} {} {} {} {}", part.job, part.revision, part.member, part.stage,
                                   machine_key(part.machine));
    for (const Characteristic& line : lines)
      kind += fmt::format("\n{} {} {}", line.key, line.least.value_or(NAN), line.most.value_or(NAN));
    const auto [place, is_new] = places.emplace(kind, parts.size());
    if (is_new) parts.emplace_back();
    parts[place->second].push_back({&inspection, std::move(lines), std::move(remark)});
  }
  return parts;
}

class DfqWriter {
 public:
  explicit DfqWriter(Diagnostics& warnings) : warnings_(warnings) {}

  void add(const char* key, std::size_t index, const std::string& value) {
    if (!value.empty()) text += fmt::format("{}/{} {}\r\n", key, index, value);
  }
  void add_length(const char* key, std::size_t index, const std::optional<double>& value) {
    if (value) add(key, index, print_number(*value, kDfqDecimals));
  }
  void add_text(const char* key, std::size_t index, std::string value, std::size_t most) {
    // The format separates its values with control characters.
    std::ranges::replace_if(
        value, [](unsigned char letter) { return letter < 0x20; }, ' ');
    if (const std::vector<std::string_view> letters = characters_of(value); letters.size() > most) {
      warn(kDfqTextCut(in_quotes(value), static_cast<Count>(most), key));
      value.resize(static_cast<std::size_t>(letters[most].data() - value.data()));
    }
    add(key, index, value);
  }

  /// Readers take off the # that marks a lot. A lot that is too long keeps its two ends, with a digest of the
  /// whole between them, so that two lots never become one.
  void add_lot(std::size_t index, const std::string& lot) {
    const std::vector<std::string_view> letters = characters_of(lot);
    std::string kept = lot;
    if (letters.size() > kLongestLot) {
      kept = fmt::format("{}~{}~{}", lot.substr(0, letters[2].data() - lot.data()),
                         Sha256().add(lot).hex().substr(0, 6),
                         lot.substr(letters[letters.size() - 4].data() - lot.data()));
      warn(kDfqLotShortened(in_quotes(lot), kLongestLot, in_quotes(kept)));
    }
    if (!lot.empty()) add_text("K0006", index, "#" + kept, kLongestLot + 1);
  }

  std::string text;

 private:
  void warn(const Diagnostic& warning) {
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
  }

  Diagnostics& warnings_;
};

}  // namespace

std::string dfq_text(const FoundInspections& found, Diagnostics& warnings) {
  const std::vector<DfqPart> parts = dfq_parts(found);
  if (parts.empty()) throw NotFound(kDfqHasNoInspections());
  DfqWriter file(warnings);
  std::size_t count = 0;
  for (std::size_t index = 1; index <= parts.size(); ++index) {
    const DfqPart& part = parts[index - 1];
    const FoundInspection& first = *part.front().record;
    file.add_text("K1001", index,
                  first.part_number.empty() ? fmt::format("Job {}", first.part.job) : first.part_number, 30);
    file.add_text("K1002", index,
                  fmt::format("{}{}{}: {}", first.part.stage, first.part.stage.empty() ? "" : " ",
                              first.part.member, first.job_name),
                  80);
    file.add("K1004", index, std::to_string(first.part.revision));
    file.add_text("K1082", index, first.part.machine, 40);
    // Some readers give each value to the part that was described last, so a part's values come before the
    // next.
    for (std::size_t which = 0; which < part.front().lines.size(); ++which) {
      const Characteristic& line = part.front().lines[which];
      file.add("K2001", ++count, line.key);
      file.add("K2002", count, line.label);
      file.add("K2022", count, std::to_string(kDfqDecimals));
      file.add_length("K2101", count, 0);
      // Readers take any lower limit for a real one.
      if (!line.is_size) file.add_length("K2110", count, line.least);
      file.add_length("K2111", count, line.most);
      file.add("K2142", count, "mm");
      for (const DfqInspection& one : part) {
        const FoundInspection& inspection = *one.record;
        file.add_length("K0001", count, one.lines[which].found);
        file.add("K0004", count, shown_time(inspection.created_at, "%d.%m.%Y/%H:%M:%S"));
        file.add_lot(count, inspection.part.lot);
        if (which == 0) file.add_text("K0009", count, one.remark, 255);
        file.add_text("K0014", count, inspection.part.serial, 40);
      }
    }
  }
  // Readers take a file with no byte-order mark for Windows-1252.
  const std::string text = fmt::format("K0100 {}\r\n{}", count, file.text);
  return in_windows_1252(text).value_or("\xEF\xBB\xBF" + text);
}

}  // namespace cradle

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "shop/records/characteristics.h"
#include "shop/reports/inspections_report.h"

namespace cradle {
namespace {

constexpr int kDfqDecimals = 4;

struct DfqPart {
  std::vector<const FoundInspection*> inspections;
  /// For each of those.
  std::vector<std::vector<Characteristic>> lines;
};

/// Each has the same characteristics in all its inspections, so that no value need stand for one that is
/// missing.
std::vector<DfqPart> dfq_parts(const FoundInspections& found) {
  std::vector<DfqPart> parts;
  std::map<std::string, std::size_t> places;
  for (std::size_t i = found.inspections.size(); i-- > 0;) {
    const FoundInspection& inspection = found.inspections[i];
    std::vector<Characteristic> lines = characteristics_of(inspection);
    // What was seen only in part, and lies within its limit, is no measurement of it.
    std::erase_if(lines,
                  [](const Characteristic& line) { return !line.found || (line.most && !line.passed); });
    if (lines.empty()) continue;
    const InspectedPart& part = inspection.part;
    std::string kind = fmt::format("{} {} {} {} {}", part.job, part.revision, part.member, part.stage,
                                   machine_key(part.machine));
    for (const Characteristic& line : lines)
      kind += fmt::format("\n{} {} {}", line.key, line.least.value_or(NAN), line.most.value_or(NAN));
    const auto [place, is_new] = places.emplace(kind, parts.size());
    if (is_new) parts.emplace_back();
    parts[place->second].inspections.push_back(&inspection);
    parts[place->second].lines.push_back(std::move(lines));
  }
  return parts;
}

class DfqWriter {
 public:
  explicit DfqWriter(std::vector<std::string>& warnings) : warnings_(warnings) {}

  void add(const char* key, std::size_t index, const std::string& value) {
    if (!value.empty()) text += fmt::format("{}/{} {}\r\n", key, index, value);
  }
  void add_length(const char* key, std::size_t index, const std::optional<double>& value) {
    if (value) add(key, index, print_number(*value, kDfqDecimals));
  }
  void add_text(const char* key, std::size_t index, std::string value, std::size_t most) {
    // The format parts its values with control characters.
    std::ranges::replace_if(
        value, [](unsigned char letter) { return letter < 0x20; }, ' ');
    if (const std::vector<std::string_view> letters = characters_of(value); letters.size() > most) {
      const std::string warning =
          fmt::format("{} is cut to the {} characters that DFQ allows in {}.", in_quotes(value), most, key);
      if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
      value.resize(static_cast<std::size_t>(letters[most].data() - value.data()));
    }
    add(key, index, value);
  }

  std::string text;

 private:
  std::vector<std::string>& warnings_;
};

/// Readers take a file with no mark for Windows-1252.
std::string dfq_encoded(const std::string& text) {
  std::string narrow;
  for (const std::string_view letter : characters_of(text)) {
    const auto first = static_cast<unsigned char>(letter[0]);
    if (first > 0xC3) return "\xEF\xBB\xBF" + text;
    narrow += letter.size() == 1
                  ? letter[0]
                  : static_cast<char>((first << 6U) | (static_cast<unsigned char>(letter[1]) & 0x3FU));
  }
  return narrow;
}

}  // namespace

std::string dfq_text(const FoundInspections& found, std::vector<std::string>& warnings) {
  const std::vector<DfqPart> parts = dfq_parts(found);
  if (parts.empty()) throw NotFound("No inspection matches, and a DFQ file cannot be empty.");
  DfqWriter head(warnings);
  DfqWriter values(warnings);
  std::size_t count = 0;
  for (std::size_t index = 1; index <= parts.size(); ++index) {
    const DfqPart& part = parts[index - 1];
    const FoundInspection& first = *part.inspections.front();
    head.add_text("K1001", index,
                  first.part_number.empty() ? fmt::format("Job {}", first.part.job) : first.part_number, 30);
    head.add_text("K1002", index,
                  fmt::format("{}{}{}: {}", first.part.stage, first.part.stage.empty() ? "" : " ",
                              first.part.member, first.job_name),
                  80);
    head.add("K1004", index, std::to_string(first.part.revision));
    head.add_text("K1082", index, first.part.machine, 40);
    for (std::size_t i = 0; i < part.inspections.size(); ++i) {
      const FoundInspection& inspection = *part.inspections[i];
      std::size_t number = count;
      for (const Characteristic& line : part.lines[i]) {
        values.add_length("K0001", ++number, line.found);
        values.add("K0004", number, shown_time(inspection.created_at, "%d.%m.%Y/%H:%M:%S"));
        values.add_text("K0006", number, inspection.part.lot, 14);
        values.add_text("K0014", number, inspection.part.serial, 40);
      }
    }
    for (const Characteristic& line : part.lines.front()) {
      head.add("K2001", ++count, line.key);
      head.add("K2002", count, line.label);
      head.add("K2022", count, std::to_string(kDfqDecimals));
      head.add_length("K2101", count, 0);
      head.add_length("K2110", count, line.least);
      head.add_length("K2111", count, line.most);
      head.add("K2142", count, "mm");
    }
  }
  return dfq_encoded(fmt::format("K0100 {}\r\n{}{}", count, head.text, values.text));
}

}  // namespace cradle

#include "settings/learning/cut_evidence.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "core/text.h"

namespace cradle {
namespace {

/// The first line of the stored text. It must change with the method, or with the order of `Setting`.
constexpr std::string_view kEvidenceMark = "evidence 1";
/// The point width and spray also change the thickness, so it counts for this much of a node.
constexpr double kThicknessWeight = 1.0 / 50;

std::vector<Setting> settings_that_show(const Setup& printed) {
  using Group = SettingInfo::Group;
  std::vector<Setting> settings = printed.settings();
  std::erase_if(settings, [&](Setting setting) {
    const Group group = info_of(setting).group;
    if (printed.is_by_slides() && (setting == Setting::blank_offset || setting == Setting::sliding_base))
      return true;
    return group == Group::any_cutter || group == Group::blade_form || group >= Group::roll;
  });
  return settings;
}

/// The nodes and the thickness of a cut as one list, in the units and with the weights of a `CutEvidence`.
std::optional<std::vector<double>> readings_of(const DesignCut& design, const CutDifference& cut,
                                               const CutForm& where, bool with_thickness) {
  std::vector<double> readings;
  if (!design.append_residuals(cut.form, where, readings)) return std::nullopt;
  if (with_thickness) readings.push_back(kThicknessWeight * cut.thickness / kMicron);
  return readings;
}

std::optional<CutEvidence> evidence_in(std::string_view line) {
  std::vector<double> numbers;
  for (const char* next = line.data(); next < line.data() + line.size(); ++next) {
    const auto [end, error] = std::from_chars(next, line.data() + line.size(), numbers.emplace_back());
    if (error != std::errc() || !std::isfinite(numbers.back())) return std::nullopt;
    next = end;
  }
  const auto is_index = [](double number) { return number >= 0 && number < kSettingCount; };
  if (numbers.size() < 4 || !is_index(numbers[3]) || numbers[2] < 1) return std::nullopt;
  const auto count = static_cast<std::ptrdiff_t>(numbers[3]);
  const auto settings = numbers.begin() + 4;
  if (std::ssize(numbers) != 4 + count * (count + 2) || !std::all_of(settings, settings + count, is_index))
    return std::nullopt;
  CutEvidence cut{.by_slides = numbers[0] != 0,
                  .products = {settings + 2 * count, numbers.end()},
                  .projections = {settings + count, settings + 2 * count},
                  .squares = numbers[1],
                  .nodes = numbers[2]};
  std::transform(settings, settings + count, std::back_inserter(cut.settings),
                 [](double number) { return static_cast<Setting>(number); });
  return cut;
}

}  // namespace

double likely_error(Setting setting) { return info_of(setting).is_angle() ? 5 * kMinute : 0.1; }

std::optional<CutEvidence> evidence_of(const DesignCut& design, const MeasuredCut& measured) {
  const Setup& printed = design.sheet.printed;
  const std::optional<CutDifference> as_set = design.difference(printed);
  if (!as_set) return std::nullopt;
  const bool with_thickness = measured.thickness && design.sheet.cuts_both();
  CutDifference added{.form = measured.form, .thickness = in_mm(measured.thickness.value_or(mm(0)))};
  added -= *as_set;

  CutEvidence evidence{.by_slides = printed.is_by_slides(), .settings = settings_that_show(printed)};
  std::vector<CutDifference> changes;
  CutDifference everywhere = added;
  for (const Setting setting : evidence.settings) {
    constexpr double kShare = 0.05;
    std::optional<CutDifference> change =
        design.difference(Setup(printed).add(Setup().set(setting, kShare * likely_error(setting))));
    if (!change) return std::nullopt;
    everywhere += changes.emplace_back((*change -= *as_set) *= 1 / kShare);
  }
  if (nodes_lacking(everywhere.form) > 2 * node_count(everywhere.form) / 5) return std::nullopt;

  const std::vector<double> readings = readings_of(design, added, everywhere.form, with_thickness).value();
  std::vector<std::vector<double>> columns;
  columns.reserve(changes.size());
  for (const CutDifference& change : changes)
    columns.push_back(readings_of(design, change, everywhere.form, with_thickness).value());
  const auto dot = [](const std::vector<double>& one, const std::vector<double>& other) {
    return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
  };
  for (const std::vector<double>& column : columns) {
    evidence.projections.push_back(dot(column, readings));
    for (const std::vector<double>& other : columns) evidence.products.push_back(dot(column, other));
  }
  evidence.squares = dot(readings, readings);
  evidence.nodes = static_cast<double>(readings.size());
  return std::isfinite(evidence.squares) ? std::optional(evidence) : std::nullopt;
}

std::string print_evidence(const std::vector<CutEvidence>& cuts) {
  std::string text(kEvidenceMark);
  for (const CutEvidence& cut : cuts) {
    text += fmt::format("\n{:d} {} {} {}", cut.by_slides, cut.squares, cut.nodes, cut.settings.size());
    for (const Setting setting : cut.settings) text += fmt::format(" {}", static_cast<int>(setting));
    text += fmt::format(" {:.12g} {:.12g}", fmt::join(cut.projections, " "), fmt::join(cut.products, " "));
  }
  return text;
}

std::optional<std::vector<CutEvidence>> read_evidence(const std::string& text) {
  const std::vector<std::string> lines = split(text, '\n');
  if (lines.empty() || lines.front() != kEvidenceMark) return std::nullopt;
  std::vector<CutEvidence> cuts;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    std::optional<CutEvidence> cut = evidence_in(lines[i]);
    if (!cut) return std::nullopt;
    cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace cradle

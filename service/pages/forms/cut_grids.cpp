#include "service/pages/forms/cut_grids.h"

#include <algorithm>

#include "settings/cut_kind.h"

namespace cradle {
namespace {

struct PaperLine {
  std::string group;
  std::string word;
  std::string when;
};

/// The style class that decides when a line is shown. A "rare" line shows only when all are asked for, and
/// the others follow the job's choice of cuts.
std::string when_shown(const SettingInfo& info, Member member) {
  using Group = SettingInfo::Group;
  if (info.is_optional() || info.group == Group::basic) return "rare";
  if (member == Member::pinion) return info.group == Group::formate_slide ? "rare" : "";
  if (info.group == Group::formate_slide) return "if-formate";
  const bool of_roll = info.group == Group::dial || info.group == Group::roll ||
                       info.setting == Setting::sliding_base || info.setting == Setting::blank_offset;
  return of_roll ? "if-generated" : "";
}

std::vector<PaperLine> paper_lines(Member member) {
  std::vector<PaperLine> lines;
  for (const SettingInfo& info : all_settings()) {
    // A single-side cutter's angle stands in the line of its blades, as on the paper.
    if (info.setting == Setting::blade_angle) continue;
    const std::string group = info.is_cutter()                        ? "Cutter"
                              : info.group < SettingInfo::Group::roll ? "Machine"
                                                                      : "Roll";
    lines.push_back({group, std::string(info.key), when_shown(info, member)});
    if (info.setting == Setting::ratio_of_roll) {
      for (const char* word : {"decimal_ratio", "ratio_gears"})
        lines.push_back({group, word, when_shown(info, member)});
    }
    if (info.setting == Setting::toprem_angle) {
      for (const char* word : {"cutter", "blade_point", "spread", "idle_blade_angle"})
        lines.push_back({group, word, "rare"});
    }
  }
  for (const char* word : {"stock_allowance", "lines"}) lines.push_back({"Other", word, "rare"});
  return lines;
}

const JobKey* key_in_cut(const std::string& table, const std::string& word) {
  const bool is_own_blade =
      word == (table.starts_with("pinion.concave") ? "outside_blade_angle" : "inside_blade_angle");
  for (const std::string& rest : {word, "settings." + word, std::string(is_own_blade ? "blade_angle" : "")}) {
    const std::string name = fmt::format("{}.{}", table, rest);
    const auto key = std::ranges::find(job_keys(), name, &JobKey::key);
    if (key != job_keys().end()) return &*key;
  }
  return nullptr;
}

FieldGrid cut_grid(std::string title, std::vector<FieldGrid::Column> columns,
                   const std::vector<PaperLine>& lines) {
  FieldGrid grid{.title = std::move(title), .columns = std::move(columns)};
  for (const auto& [group, word, when] : lines) {
    FieldGrid::Line line{.group = group, .when = when};
    for (const FieldGrid::Column& column : grid.columns) {
      const JobKey* key = key_in_cut(column.key, word);
      line.cells.push_back(key == nullptr ? std::nullopt : std::optional(field_of_key(*key)));
      if (key != nullptr && key->word() == word) line.heading = field_of_key(*key);
    }
    if (!line.heading.label.empty()) grid.lines.push_back(std::move(line));
  }
  return grid;
}

std::vector<FieldGrid::Column> finishing_columns(Member member, const std::string& within) {
  if (member == Member::gear) return {{"Both flanks", info_of(CutKind::gear).table + within}};
  return {{"Concave", info_of(CutKind::pinion_concave).table + within, "if-fixed"},
          {"Convex", info_of(CutKind::pinion_convex).table + within, "if-fixed"},
          {"Both flanks", info_of(CutKind::pinion_completing).table + within, "if-completing"}};
}

}  // namespace

Field field_of_key(const JobKey& key) {
  Field field{key.key, key.label, key.help, "", key.choices, key.required};
  if (!field.choices.empty()) {
    field.placeholder = key.required ? "choose" : "default";
    field.choices.insert(field.choices.begin(), "");
  }
  if (key.key == "units") field.choices.erase(field.choices.begin());
  if (key.key == "notes" || key.kind == JobKey::Kind::lines) field.type = "textarea";
  if (key.kind == JobKey::Kind::length || key.kind == JobKey::Kind::range) field.unit = kLengthUnit;
  if (key.kind == JobKey::Kind::angle) field.unit = "°";
  return field;
}

std::vector<FieldGrid> summary_grids() {
  std::vector<FieldGrid> grids;
  for (const Member member : {Member::gear, Member::pinion}) {
    std::vector<FieldGrid::Column> columns = finishing_columns(member, "");
    columns.insert(columns.begin(), {"Roughing", info_of(roughing_cut(member)).table});
    grids.push_back(cut_grid(member == Member::gear ? "Gear" : "Pinion", columns, paper_lines(member)));
  }
  return grids;
}

std::vector<FieldGrid> correction_grids() {
  std::vector<FieldGrid> grids;
  for (const Member member : {Member::gear, Member::pinion}) {
    std::vector<PaperLine> lines = paper_lines(member);
    for (const char* word : {"machine", "measured_um"}) lines.push_back({"Written by Cradle", word, "rare"});
    grids.push_back(cut_grid(member == Member::gear ? "Gear, corrected" : "Pinion, corrected",
                             finishing_columns(member, ".corrected"), lines));
  }
  return grids;
}

FieldGrid contact_grid() {
  std::vector<PaperLine> lines;
  for (const JobKey& key : job_keys()) {
    if (key.table() == "pinion.concave.contact") lines.push_back({.word = key.word()});
  }
  return cut_grid("Contact", {{"Drive", "pinion.concave.contact"}, {"Coast", "pinion.convex.contact"}},
                  lines);
}

}  // namespace cradle

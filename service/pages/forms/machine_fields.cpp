#include "service/pages/forms/machine_fields.h"

#include <algorithm>
#include <map>

#include "jobs/files/machine_file.h"
#include "jobs/files/machine_words.h"
#include "jobs/toml/document.h"
#include "service/pages/forms/field_grid.h"

namespace cradle {
namespace {

const Message<> kRangeFieldHasOneEnd{"range-field-has-one-end",
                                     "Give both the least and the most, or neither."};

/// A file that has this table, even an empty one, has none of the built-in machine's limits.
constexpr const char* kOwnLimitsKey = "unconfirmed_limits";
/// The field for a range's upper end has this after the range's key.
constexpr const char* kMostEnd = ".most";

bool is_range_key(const std::string& key) {
  return key.find("limits.") != std::string::npos || key.ends_with("pair_teeth");
}
bool is_list_key(const std::string& key) { return key == "sheet_order" || key == "change_gears.teeth"; }

Field machine_field_of(std::string key, std::string label, std::string help = "", std::string unit = "") {
  return {.key = std::move(key), .label = std::move(label), .help = std::move(help), .unit = std::move(unit)};
}

Field machine_choice(std::string key, std::string label, std::vector<std::string> choices,
                     std::string help = "") {
  choices.insert(choices.begin(), "");
  return {.key = std::move(key),
          .label = std::move(label),
          .help = std::move(help),
          .placeholder = "as built in",
          .choices = std::move(choices)};
}

Field setting_heading(const SettingInfo& info) {
  return {.label = std::string(info.label),
          .unit = info.is_angle()                          ? "°"
                  : info.kind == SettingInfo::Kind::length ? kLengthUnit
                                                           : ""};
}

FieldGrid limits_grid(const std::string& title, const std::string& table) {
  FieldGrid grid{.title = title, .columns = {{"Least"}, {"Most"}}};
  const auto add = [&](const char* group, std::string_view word, const Field& heading, bool rare) {
    const std::string key = fmt::format("{}.{}", table, word);
    grid.lines.push_back(
        {group, heading, {Field{.key = key}, Field{.key = key + kMostEnd}}, rare ? "rare" : ""});
  };
  for (const auto& [word, label] : {std::pair{"pitch_diameter", "Gear pitch diameter"},
                                    {"cone_distance", "Outer cone distance"},
                                    {"face_width", "Face width"},
                                    {"nominal_cutter", "Nominal cutter diameter"}})
    add("The work", word, {.label = label, .unit = kLengthUnit}, false);
  add("The work", "teeth", {.label = "Teeth"}, false);
  for (const SettingInfo& info : all_settings()) {
    const bool usual = info.group == SettingInfo::Group::work || info.setting == Setting::radial ||
                       info.setting == Setting::basic_tilt;
    if (!info.is_cutter()) add("Settings", info.key, setting_heading(info), !usual);
  }
  for (const SettingInfo& info : all_settings()) {
    if (info.is_cutter()) add("Cutter", info.key, setting_heading(info), true);
  }
  return grid;
}

FieldGrid steps_grid() {
  FieldGrid grid{.title = "Steps", .columns = {{"Smallest change"}}};
  for (const SettingInfo& info : all_settings()) {
    if (info.setting == Setting::ratio_of_roll) continue;
    const bool usual = info.group == SettingInfo::Group::work || info.group == SettingInfo::Group::dial;
    grid.lines.push_back({.heading = setting_heading(info),
                          .cells = {Field{.key = fmt::format("steps.{}", info.key)}},
                          .when = usual ? "" : "rare"});
  }
  return grid;
}

FieldGrid scales_grid(const std::string& title, const std::string& under) {
  FieldGrid grid{.title = title, .columns = {{"Left-hand work"}, {"Right-hand work"}}};
  std::vector<std::optional<Hand>> hands{Hand::left, Hand::right};
  if (under == "dials") {
    grid.columns.push_back({.title = "Either hand", .when = "rare"});
    hands.emplace_back();
  }
  for (const Setting dial : kScaledSettings) {
    const auto add = [&](const char* word, const Field& field) {
      FieldGrid::Line& line = grid.lines.emplace_back(FieldGrid::Line{.heading = field});
      line.heading.label = fmt::format("{}, {}", info_of(dial).label, word);

      for (const std::optional<Hand>& hand : hands)
        line.cells.emplace_back(field)->key = fmt::format("{}.{}", dial_table(dial, hand, under), word);
    };
    if (dial != Setting::modified_roll_2c) add("zero", {.unit = "°"});
    add("sense", {.choices = {"", "1", "-1"}});
    if (dial == Setting::tilt_angle) add("solution", {.choices = {"", "first", "second"}});
  }
  return grid;
}

std::vector<Field> mechanism_fields() {
  const std::vector<std::string> yes_or_no{"yes", "no"};
  return {
      machine_choice("mechanism.radial", "Radial is set by", {kRadialChoices.begin(), kRadialChoices.end()}),
      machine_choice("mechanism.tilt", "Tilt", {kTiltChoices.begin(), kTiltChoices.end()}),
      machine_choice("mechanism.modified_roll", "Has modified roll", yes_or_no),
      machine_choice("mechanism.helical_motion", "Has helical motion", yes_or_no),
      machine_choice("mechanism.cnc", "Is CNC", yes_or_no,
                     "It takes basic settings, and has no change gears."),
      machine_field_of("constants.link_span", "Link span",
                       "The two eccentric links together: the largest radial.", kLengthUnit),
      machine_field_of("constants.wedge_angle", "Wedge angle", "The cutter tilts by up to twice this.", "°"),
      machine_field_of("constants.cradle_test_roll", "Cradle test roll", "", "°"),
      machine_field_of("sheet_order", "Order of setting",
                       "The settings that its sheet lists first, such as cradle_angle, sliding_base.")};
}

std::vector<Field> change_gear_fields() {
  return {machine_field_of("change_gears.teeth", "Gears in the box",
                           "Such as 30-100, 45, 45. List a size again for each further gear of it."),
          machine_field_of("change_gears.pair_teeth", "Least teeth of a pair",
                           "The fewest that the quadrant takes."),
          machine_field_of(std::string("change_gears.pair_teeth") + kMostEnd, "Most teeth of a pair"),
          machine_field_of("constants.ratio_constant", "Ratio constant",
                           "Decimal ratio = ratio of roll × teeth / this."),
          machine_field_of("constants.index_constant", "Index constant",
                           "Index gears = this / teeth. Give it only from your manual."),
          machine_choice("constants.index_pairs", "Pairs of index gears", {"1", "2"})};
}

FormSection with_words(Form& form, const char* words, const FieldGrid& grid) {
  FormSection section{html("<p>{}</p>{}", words, all_lines_switch("Show every line"))};
  return section += section_of(form, grid);
}

std::string toml_list(const std::vector<std::string>& items) {
  std::vector<std::string> values;
  for (const std::string& item : items) {
    if (!trimmed(item).empty()) values.push_back(toml_number(std::string(trimmed(item))));
  }
  return "[" + joined(values, ", ") + "]";
}

}  // namespace

Fields fields_of_machine(const std::string& text) {
  const Document document(text, "machine file", machine_keys());
  Fields typed;
  for (const std::string& key : machine_keys()) {
    if (!document.has(key) || key == "name") continue;
    std::string& value = typed.values[key];
    if (is_range_key(key)) {
      value = document.list(key).value().at(0);
      typed.values[key + kMostEnd] = document.list(key).value().at(1);
    } else if (is_list_key(key)) {
      value = joined(document.list(key).value(), ", ");
    } else {
      value = document.text(key).value();
    }
    if (value == "true" || value == "false") value = value == "true" ? "yes" : "no";
  }
  typed.values["units"] = units_word(document.read("units", read_units).value_or(Units::mm));
  if (document.source().lines.contains(kOwnLimitsKey)) typed.values[kOwnLimitsKey] = "on";
  return typed;
}

std::string machine_text_of(const Fields& typed, const std::string& name) {
  std::map<std::string, std::string> tables{{"", fmt::format("name = {}\n", toml_string(name))}};
  if (typed.flag(kOwnLimitsKey)) tables[kOwnLimitsKey];
  for (const std::string& key : machine_keys()) {
    const std::string value(trimmed(typed[key]));
    const std::string most(trimmed(typed[key + kMostEnd]));
    if (is_range_key(key) && value.empty() != most.empty())
      throw InputError(kRangeFieldHasOneEnd(), value.empty() ? key : key + kMostEnd);
    if (value.empty() || key == "name") continue;
    const std::size_t word = key.rfind('.') + 1;
    tables[key.substr(0, std::max<std::size_t>(word, 1) - 1)] +=
        fmt::format("{} = {}\n", key.substr(word),
                    is_range_key(key)   ? toml_list({value, most})
                    : is_list_key(key)  ? toml_list(split(replaced(value, ";", ","), ','))
                    : key == "based_on" ? toml_string(value)
                                        : toml_number(value));
  }
  std::string text;
  for (const auto& [table, lines] : tables)
    text += table.empty() ? lines : fmt::format("\n[{}]\n{}", table, lines);
  return text;
}

Html machine_fields(Form& form) {
  Html all = form.hidden("gear_machine");
  all += form.fields({{.key = "based_on",
                       .label = "Based on",
                       .help = "What you leave empty stays as on this built-in machine.",
                       .placeholder = "No. 116",
                       .choices = {"", "16", "basic"}},
                      {.key = "units",
                       .label = "Units",
                       .help = "For a length that is typed here without a unit.",
                       .choices = {"mm", "inch"}},
                      machine_choice("formate_gear", "Formate gears are set by", {"slides", "dials"},
                                     "Choose dials to cut them on this machine with the roll locked.")});
  all +=
      with_words(form,
                 "A job past one of these fails its verification. Direction words count: UP 114 to DOWN 114.",
                 limits_grid("Limits", "limits"))
          .folded("Limits", true)
          .markup;
  all += section_of(form, change_gear_fields()).folded("Change gears").markup;
  all += section_of(form, mechanism_fields()).folded("Mechanism").markup;
  all += with_words(form, "Calculated settings are rounded to these.", steps_grid())
             .folded("Steps of the dials")
             .markup;
  all += with_words(form, "A dial reads its zero, plus its sense times the model's angle.",
                    scales_grid("Scales", "dials"))
             .folded("Dial scales")
             .markup;

  FormSection confirmed{html("<p>These take the place of any value above.</p>")};
  confirmed += section_of(form, scales_grid("Confirmed scales", "confirmed"));
  confirmed += section_of(form, {machine_field_of("confirmed.ratio_constant", "Confirmed ratio constant")});
  if (confirmed.given > 0) all += confirmed.folded("Confirmed by old summaries").markup;
  FormSection warning = section_of(
      form, {Field{.key = kOwnLimitsKey, .label = "Drop the built-in machine's limits", .type = "checkbox"}});
  warning += with_words(form, "These only warn. Any that you give take the place of all the built-in ones.",
                        limits_grid("Unconfirmed limits", kOwnLimitsKey));
  return all + warning.folded("Unconfirmed limits").markup;
}

}  // namespace cradle

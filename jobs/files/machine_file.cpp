#include "jobs/files/machine_file.h"

#include <algorithm>
#include <array>

#include "core/reading.h"
#include "core/text.h"
#include "core/words.h"
#include "jobs/files/machine_words.h"
#include "jobs/toml/document.h"
#include "machines/change_gears.h"
#include "machines/convention.h"

namespace cradle {
namespace {

const Message<Key, double, double> kMachineConstantOutOfRange{"machine-constant-out-of-range",
                                                              "{} must be from {} to {}.", "Check its unit."};
const Message<Length, Length> kLinkSpanOutOfRange{
    "link-span-out-of-range", "constants.link_span must be from {} to {}.", "Check its unit."};
const Message<> kCncWithMechanicalDials{"cnc-with-mechanical-dials",
                                        "A CNC machine takes basic settings, so its radial must be "
                                        "\"slide\", and its tilt \"direct\" or \"none\"."};
const Message<Key> kDialSenseNotOne{"dial-sense-not-one",
                                    "{} must be 1, or -1 for a dial that counts the other way."};
const Message<Text> kSheetOrderEntryWrong{
    "sheet-order-entry-wrong",
    "{} is not a setting of the work or of the cutter's place, or is listed twice."};
const Message<Key> kRatioStepOutOfRange{"ratio-step-out-of-range", "{} must be from 0.000001 to 1."};
const Message<Key> kAngleStepOutOfRange{"angle-step-out-of-range", "{} must be from one second to 5°."};
const Message<Key> kInchStepOutOfRange{"inch-step-out-of-range", "{} must be from 0.000004 to 1.18 in."};
const Message<Key> kMetricStepOutOfRange{"metric-step-out-of-range", "{} must be from 0.0001 to 30 mm."};
const Message<Key> kMachineRangeNotTwoValues{"machine-range-not-two-values",
                                             "{} takes two values: [least, most]."};
const Message<Key> kMachineLimitReversed{"machine-limit-reversed", "{} has its least above its most.",
                                         "UP, ADV and MD - count as negative."};
const Message<Text> kChangeGearUnreadable{
    "change-gear-unreadable", "{} is not a gear of 10 to 200 teeth, or a run such as \"30-100\"."};
const Message<Count> kGearBoxTooManyGears{"gear-box-too-many-gears", "the box has more than {} gears."};
const Message<> kGearBoxTooFewGears{"gear-box-too-few-gears", "the box needs at least four gears."};
const Message<> kGearBoxHasNoMesh{"gear-box-has-no-mesh",
                                  "No four gears of this box make two pairs within pair_teeth."};
const Message<> kMachineFileEmpty{"machine-file-empty", "the file is empty.",
                                  "Start from the example of a machine file."};
const Message<> kMachineBaseUnknown{"machine-base-unknown",
                                    "based_on must be one of the built-in machines: 116, 16 or basic."};
const Message<> kMachineFileNameLength{"machine-file-name-length", "name must have 1 to 100 characters."};

const std::vector<std::string_view> kSolutionChoices{"first", "second"};
constexpr std::size_t kMostChangeGears = 400;

std::vector<std::string> limit_keys() {
  std::vector<std::string> keys{"pitch_diameter", "cone_distance", "face_width", "teeth", "nominal_cutter"};
  for (const SettingInfo& info : all_settings()) keys.emplace_back(info.key);
  return keys;
}

/// The tables that may give a dial's scale. Each overrides those before it.
std::array<std::string, 3> dial_tables(Setting dial, Hand hand) {
  return {dial_table(dial, std::nullopt), dial_table(dial, hand), dial_table(dial, hand, "confirmed")};
}

double read_limit_value(const std::string& key, const std::string& typed, Units units) {
  if (const auto setting = setting_named(key)) return read_setting(*setting, typed, units);
  return key == "teeth" ? read_whole(typed) : in_mm(read_length(typed, units));
}

void read_constants(const Document& document, Units units, Machine& machine) {
  const auto within = [&](const std::string& key, double value, double least, double most) {
    if (value >= least && value <= most) return;
    document.refuse(key, kMachineConstantOutOfRange(key, least, most));
  };
  machine.link_span = document.length("constants.link_span", units).value_or(machine.link_span);
  machine.wedge_angle = document.angle("constants.wedge_angle").value_or(machine.wedge_angle);
  machine.ratio_constant = document.number("constants.ratio_constant").value_or(machine.ratio_constant);
  if (const auto confirmed = document.number("confirmed.ratio_constant")) {
    within("confirmed.ratio_constant", machine.ratio_constant = *confirmed, 1, 1000);
    machine.confirmed.insert("ratio_constant");
  }
  if (document.has("constants.index_constant"))
    machine.index_constant = document.number("constants.index_constant");
  if (const auto pairs = document.read("constants.index_pairs", [](const std::string& typed) {
        return read_choice(typed, {"1", "2"});
      }))
    machine.index_by_pair = *pairs == 0;
  machine.cradle_test_roll = document.angle("constants.cradle_test_roll").value_or(machine.cradle_test_roll);
  if (machine.link_span < mm(30) || machine.link_span > mm(2000)) {
    document.refuse("constants.link_span", kLinkSpanOutOfRange(mm(30), mm(2000)).in(units));
  }
  within("constants.wedge_angle", in_degrees(machine.wedge_angle), 1, 45);
  within("constants.ratio_constant", machine.ratio_constant, 1, 1000);
  within("constants.index_constant", machine.index_constant.value_or(1), 1, 1000);
  within("constants.cradle_test_roll", in_degrees(machine.cradle_test_roll), 1, 90);
}

void read_mechanism(const Document& document, Mechanism& mechanism) {
  const auto choose = [&]<typename Choice>(Choice& value, const char* key,
                                           const std::vector<std::string_view>& choices) {
    if (const auto chosen =
            document.read(key, [&](const std::string& typed) { return read_choice(typed, choices); }))
      value = static_cast<Choice>(*chosen);
  };
  choose(mechanism.radial, "mechanism.radial", kRadialChoices);
  choose(mechanism.tilt, "mechanism.tilt", kTiltChoices);
  mechanism.modified_roll =
      document.read("mechanism.modified_roll", read_yes_or_no).value_or(mechanism.modified_roll);
  mechanism.helical_motion =
      document.read("mechanism.helical_motion", read_yes_or_no).value_or(mechanism.helical_motion);
  mechanism.cnc = document.read("mechanism.cnc", read_yes_or_no).value_or(mechanism.cnc);
  if (mechanism.cnc &&
      (mechanism.radial != Mechanism::Radial::slide || mechanism.tilt == Mechanism::Tilt::wedge))
    document.refuse("mechanism", kCncWithMechanicalDials());
}

void read_dial(const Document& document, const Convention& dial, Machine& machine) {
  DialScale scale = machine.scale(dial.dial, dial.hand);
  for (const std::string& table : dial_tables(dial.dial, dial.hand)) {
    scale.zero = document.angle(table + ".zero").value_or(scale.zero);
    scale.sense = document.number(table + ".sense").value_or(scale.sense);
    if (std::abs(scale.sense) != 1) document.refuse(table + ".sense", kDialSenseNotOne(table + ".sense"));
    const auto second = document.read(table + ".solution", [](const std::string& typed) {
      return read_choice(typed, kSolutionChoices) == 1;
    });
    if (second) machine.set_wedge_solution(dial.hand, *second);
    if (!table.starts_with("confirmed")) continue;
    if (document.has(table + ".zero") || document.has(table + ".sense")) machine.confirmed.insert(dial.key());
    if (second)
      machine.confirmed.insert(Convention{.kind = Convention::Kind::wedge_solution, .hand = dial.hand}.key());
  }
  machine.set_scale(dial.dial, dial.hand, scale);
}

std::vector<Setting> read_sheet_order(const std::vector<std::string>& keys) {
  std::vector<Setting> order;
  for (const std::string& key : keys) {
    const auto setting = setting_named(lower_case(trimmed(key)));
    if (!setting || info_of(*setting).is_cutter() || info_of(*setting).group >= SettingInfo::Group::roll ||
        std::ranges::count(order, *setting) > 0)
      throw InputError(kSheetOrderEntryWrong(in_quotes(key)));
    order.push_back(*setting);
  }
  return order;
}

void read_steps(const Document& document, Units units, Machine& machine) {
  for (const SettingInfo& info : all_settings()) {
    const std::string key = fmt::format("steps.{}", info.key);
    const auto step = document.read(key, [&](const std::string& typed) {
      return info.is_angle() ? in_radians(read_small_angle(typed)) : read_setting(info.setting, typed, units);
    });
    if (!step) continue;
    if (info.kind == SettingInfo::Kind::ratio) {
      if (!(*step > 0.99e-6 && *step <= 1)) document.refuse(key, kRatioStepOutOfRange(key));
      machine.steps[info.setting] = *step;
      continue;
    }
    if (*step < (info.is_angle() ? 0.99 * kMinute / 60 : 0.99e-4) ||
        *step > (info.is_angle() ? 5 * kDegree : 30)) {
      document.refuse(key, info.is_angle()        ? kAngleStepOutOfRange(key)
                           : units == Units::inch ? kInchStepOutOfRange(key)
                                                  : kMetricStepOutOfRange(key));
    }
    machine.steps[info.setting] = *step;
  }
}

void read_limits(const Document& document, Units units, Machine& machine) {
  // A file that lists unconfirmed limits replaces the built-in ones.
  if (document.source().lines.contains("unconfirmed_limits")) machine.limits.clear();
  for (const bool confirmed : {false, true}) {
    for (const std::string& name : limit_keys()) {
      const std::string key = (confirmed ? "limits." : "unconfirmed_limits.") + name;
      const auto ends = document.list(key);
      if (!ends) continue;
      if (ends->size() != 2) document.refuse(key, kMachineRangeNotTwoValues(key));
      const auto end = [&](std::size_t i) {
        return document.at_key(key, [&] { return read_limit_value(name, (*ends)[i], units); });
      };
      if (end(0) > end(1)) document.refuse(key, kMachineLimitReversed(key));
      machine.limits[name] = {end(0), end(1), confirmed};
    }
  }
}

/// Each item is one gear's teeth, or a run such as "30-100".
std::vector<int> read_gear_teeth(const std::vector<std::string>& items) {
  std::vector<int> gears;
  for (const std::string& item : items) {
    const std::vector<std::string> ends = split(replaced(item, "–", "-"), '-');
    const int first = read_whole(ends.front());
    const int last = read_whole(ends.back());
    if (ends.size() > 2 || first < 10 || last > 200 || first > last) {
      throw InputError(kChangeGearUnreadable(in_quotes(item)));
    }
    for (int teeth = first; teeth <= last; ++teeth) gears.push_back(teeth);
    if (gears.size() > kMostChangeGears) throw InputError(kGearBoxTooManyGears(kMostChangeGears));
  }
  if (gears.size() < 4) throw InputError(kGearBoxTooFewGears());
  return gears;
}

void read_change_gears(const Document& document, Machine& machine) {
  if (const auto items = document.list("change_gears.teeth")) {
    machine.change_gears = document.at_key("change_gears.teeth", [&] { return read_gear_teeth(*items); });
  }
  const std::string key = "change_gears.pair_teeth";
  if (const auto ends = document.list(key)) {
    if (ends->size() != 2) document.refuse(key, kMachineRangeNotTwoValues(key));
    machine.least_pair_teeth = document.at_key(key, [&] { return read_whole(ends->front()); });
    machine.most_pair_teeth = document.at_key(key, [&] { return read_whole(ends->back()); });
  }
  if (!has_gears_that_mesh(machine)) document.refuse("change_gears", kGearBoxHasNoMesh());
}

Machine machine_in(const Document& document) {
  if (document.source().lines.empty()) document.refuse("", kMachineFileEmpty());
  const Machine* base = built_in_machine_named(document.verbatim("based_on").value_or("116"));
  if (base == nullptr) document.refuse("based_on", kMachineBaseUnknown());
  Machine machine = *base;
  const Units units = document.read("units", read_units).value_or(Units::mm);
  machine.name = document.verbatim("name").value_or(machine.name);
  if (trimmed(machine.name).empty() || character_count(machine.name) > 100)
    document.refuse("name", kMachineFileNameLength());
  machine.formate_by_dials = document
                                 .read("formate_gear",
                                       [](const std::string& typed) {
                                         return read_choice(typed, {"slides", "dials"}) == 1;
                                       })
                                 .value_or(machine.formate_by_dials);
  if (const auto keys = document.list("sheet_order"))
    machine.sheet_order = document.at_key("sheet_order", [&] { return read_sheet_order(*keys); });
  read_mechanism(document, machine.mechanism);
  read_constants(document, units, machine);
  for (const Setting dial : kScaledSettings) {
    for (const Hand hand : {Hand::left, Hand::right})
      read_dial(document, {.dial = dial, .hand = hand}, machine);
  }
  read_steps(document, units, machine);
  read_limits(document, units, machine);
  read_change_gears(document, machine);
  return machine;
}

}  // namespace

std::vector<std::string> machine_keys() {
  std::vector<std::string> keys{"name",
                                "units",
                                "based_on",
                                "gear_machine",
                                "sheet_order",
                                "mechanism.radial",
                                "mechanism.tilt",
                                "mechanism.modified_roll",
                                "mechanism.helical_motion",
                                "mechanism.cnc",
                                "confirmed.ratio_constant",
                                "constants.index_pairs",
                                "constants.link_span",
                                "constants.wedge_angle",
                                "constants.ratio_constant",
                                "constants.index_constant",
                                "constants.cradle_test_roll",
                                "formate_gear",
                                "change_gears.teeth",
                                "change_gears.pair_teeth"};
  for (const Setting dial : kScaledSettings) {
    for (const Hand hand : {Hand::left, Hand::right}) {
      for (const std::string& table : dial_tables(dial, hand)) {
        if (std::ranges::count(keys, table + ".sense") > 0) continue;
        if (dial != Setting::modified_roll_2c) keys.push_back(table + ".zero");
        keys.push_back(table + ".sense");
        if (dial == Setting::tilt_angle) keys.push_back(table + ".solution");
      }
    }
  }
  for (const SettingInfo& info : all_settings()) {
    if (info.setting != Setting::ratio_of_roll) keys.push_back(fmt::format("steps.{}", info.key));
  }
  for (const char* table : {"limits.", "unconfirmed_limits."}) {
    for (const std::string& key : limit_keys()) keys.push_back(table + key);
  }
  return keys;
}

Machine read_machine(std::string_view bytes, const std::string& source_name) {
  return read_machines(bytes, source_name).pinion;
}

Machines read_machines(std::string_view bytes, const std::string& source_name) {
  const Document document(bytes, source_name, machine_keys());
  const Machine machine = machine_in(document);
  const std::optional<std::string> other = document.verbatim("gear_machine");
  return {machine,
          other ? machine_in(Document(*other, source_name + ", gear_machine", machine_keys())) : machine};
}

}  // namespace cradle

#include "jobs/files/machine_file.h"

#include <fmt/format.h>

#include <array>

#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/document.h"
#include "machines/change_gears.h"

namespace cradle {
namespace {

constexpr std::array<Setting, 4> kDialSettings{Setting::eccentric_angle, Setting::cradle_angle,
                                               Setting::swivel_angle, Setting::tilt_angle};
constexpr std::size_t kMostChangeGears = 400;

std::vector<std::string> limit_keys() {
  std::vector<std::string> keys{"pitch_diameter", "cone_distance", "face_width", "teeth", "nominal_cutter"};
  for (const SettingInfo& info : all_settings()) keys.emplace_back(info.key);
  return keys;
}

std::string dial_table(Setting dial, std::optional<Hand> hand) {
  return fmt::format("dials.{}{}", info_of(dial).key, hand ? fmt::format(".{}_hand", name_of(*hand)) : "");
}

std::vector<std::string> machine_keys() {
  std::vector<std::string> keys{"name",
                                "units",
                                "constants.link_span",
                                "constants.wedge_angle",
                                "constants.ratio_constant",
                                "constants.index_constant",
                                "constants.cradle_test_roll",
                                "formate_gear",
                                "change_gears.teeth",
                                "change_gears.pair_teeth"};
  for (const Setting dial : kDialSettings) {
    for (const std::optional<Hand> hand : {std::optional<Hand>(), {Hand::left}, {Hand::right}}) {
      keys.insert(keys.end(), {dial_table(dial, hand) + ".zero", dial_table(dial, hand) + ".sense"});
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

double read_limit_value(const std::string& key, const std::string& typed, Units units) {
  if (const auto setting = setting_named(key)) return read_setting(*setting, typed, units);
  return key == "teeth" ? read_whole(typed) : in_mm(read_length(typed, units));
}

/// In the units of a machine file with no `units`.
double limit_in_file(const std::string& key, double value) {
  const auto setting = setting_named(key);
  return setting && info_of(*setting).is_angle() ? value / kDegree : value;
}

void read_constants(const Document& document, Units units, Machine& machine) {
  const auto within = [&](const std::string& key, double value, double least, double most) {
    if (value >= least && value <= most) return;
    document.refuse(key, fmt::format("{} must be from {} to {}. Check its unit.", key, least, most));
  };
  machine.link_span = document.length("constants.link_span", units).value_or(machine.link_span);
  machine.wedge_angle = document.angle("constants.wedge_angle").value_or(machine.wedge_angle);
  machine.ratio_constant = document.number("constants.ratio_constant").value_or(machine.ratio_constant);
  machine.index_constant = document.number("constants.index_constant");
  machine.cradle_test_roll = document.angle("constants.cradle_test_roll").value_or(machine.cradle_test_roll);
  if (machine.link_span < mm(30) || machine.link_span > mm(2000)) {
    document.refuse("constants.link_span",
                    fmt::format("constants.link_span must be from {} to {}. Check its unit.",
                                print_with_unit(mm(30), units), print_with_unit(mm(2000), units)));
  }
  within("constants.wedge_angle", in_degrees(machine.wedge_angle), 1, 45);
  within("constants.ratio_constant", machine.ratio_constant, 1, 1000);
  within("constants.index_constant", machine.index_constant.value_or(1), 1, 1000);
  within("constants.cradle_test_roll", in_degrees(machine.cradle_test_roll), 1, 90);
}

void read_dials(const Document& document, Machine& machine) {
  for (const Setting dial : kDialSettings) {
    for (const Hand hand : {Hand::left, Hand::right}) {
      DialScale scale;
      for (const std::string& table : {dial_table(dial, std::nullopt), dial_table(dial, hand)}) {
        scale.zero = document.angle(table + ".zero").value_or(scale.zero);
        scale.sense = document.number(table + ".sense").value_or(scale.sense);
        if (std::abs(scale.sense) != 1)
          document.refuse(table + ".sense",
                          table + ".sense must be 1, or -1 for a dial that counts the other way.");
      }
      machine.scales[hand][dial] = scale;
    }
  }
}

void read_steps(const Document& document, Units units, Machine& machine) {
  for (const SettingInfo& info : all_settings()) {
    const std::string key = fmt::format("steps.{}", info.key);
    const auto step = document.read(key, [&](const std::string& typed) {
      return info.is_angle() ? in_radians(read_small_angle(typed)) : read_setting(info.setting, typed, units);
    });
    if (!step) continue;
    if (*step < (info.is_angle() ? 0.99 * kMinute / 60 : 0.99e-4) ||
        *step > (info.is_angle() ? 5 * kDegree : 30)) {
      document.refuse(key, fmt::format("{} must be from {}.", key,
                                       info.is_angle()        ? "one second to 5°"
                                       : units == Units::inch ? "0.000004 to 1.18 in"
                                                              : "0.0001 to 30 mm"));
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
      if (ends->size() != 2) document.refuse(key, key + " takes two values: [least, most].");
      const auto end = [&](std::size_t i) {
        return document.at_key(key, [&] { return read_limit_value(name, (*ends)[i], units); });
      };
      if (end(0) > end(1))
        document.refuse(key, key + " has its least above its most. UP, ADV and MD - count as negative.");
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
      throw InputError(
          fmt::format("{} is not a gear of 10 to 200 teeth, or a run such as \"30-100\".", in_quotes(item)));
    }
    for (int teeth = first; teeth <= last; ++teeth) gears.push_back(teeth);
    if (gears.size() > kMostChangeGears)
      throw InputError(fmt::format("the box has more than {} gears.", kMostChangeGears));
  }
  if (gears.size() < 4) throw InputError("the box needs at least four gears.");
  return gears;
}

void read_change_gears(const Document& document, Machine& machine) {
  if (const auto items = document.list("change_gears.teeth")) {
    machine.change_gears = document.at_key("change_gears.teeth", [&] { return read_gear_teeth(*items); });
  }
  const std::string key = "change_gears.pair_teeth";
  if (const auto ends = document.list(key)) {
    if (ends->size() != 2) document.refuse(key, key + " takes two values: [least, most].");
    machine.least_pair_teeth = document.at_key(key, [&] { return read_whole(ends->front()); });
    machine.most_pair_teeth = document.at_key(key, [&] { return read_whole(ends->back()); });
  }
  if (!nearest_gears(machine, 1))
    document.refuse("change_gears", "No four gears of this box make two pairs within pair_teeth.");
}

}  // namespace

Machine read_machine(std::string_view bytes, const std::string& source_name) {
  const Document document(bytes, source_name, machine_keys());
  if (document.source().lines.empty())
    document.refuse("", "the file is empty. Start one with cradle new machine.");
  Machine machine = gleason_116();
  const Units units = document.read("units", read_units).value_or(Units::mm);
  machine.name = document.verbatim("name").value_or(machine.name);
  if (trimmed(machine.name).empty() || character_count(machine.name) > 100)
    document.refuse("name", "name must have 1 to 100 characters.");
  machine.formate_by_dials = document.read("formate_gear", [](const std::string& typed) {
    return read_choice(typed, {"slides", "dials"});
  }) == 1;
  read_constants(document, units, machine);
  read_dials(document, machine);
  read_steps(document, units, machine);
  read_limits(document, units, machine);
  read_change_gears(document, machine);
  return machine;
}

std::string machine_text(const Machine& machine) {
  const auto number = [](double value) { return print_decimals(value, 0, 12); };
  std::string text = fmt::format(
      "name = {}\nformate_gear = \"{}\"\n\n[constants]\nlink_span = {}\nwedge_angle = {}\nratio_constant = "
      "{}\ncradle_test_roll = {}\n",
      toml_string(machine.name), machine.formate_by_dials ? "dials" : "slides",
      number(in_mm(machine.link_span)), number(in_degrees(machine.wedge_angle)),
      number(machine.ratio_constant), number(in_degrees(machine.cradle_test_roll)));
  if (machine.index_constant) text += fmt::format("index_constant = {}\n", number(*machine.index_constant));
  for (const Setting dial : kDialSettings) {
    for (const Hand hand : {Hand::left, Hand::right}) {
      const DialScale scale = machine.scale(dial, hand);
      if (in_radians(scale.zero) == 0 && scale.sense == 1) continue;
      text += fmt::format("\n[{}]\nzero = {}\nsense = {}\n", dial_table(dial, hand),
                          number(in_degrees(scale.zero)), number(scale.sense));
    }
  }
  text += "\n[steps]\n";
  for (const auto& [setting, step] : machine.steps) {
    const std::string key(info_of(setting).key);
    text += fmt::format("{} = {}\n", key, print_decimals(limit_in_file(key, step), 0, 17));
  }
  for (const bool confirmed : {true, false}) {
    text += confirmed ? "\n[limits]\n" : "\n[unconfirmed_limits]\n";
    for (const auto& [key, limit] : machine.limits) {
      if (limit.confirmed != confirmed) continue;
      text += fmt::format("{} = [{}, {}]\n", key, number(limit_in_file(key, limit.least)),
                          number(limit_in_file(key, limit.most)));
    }
  }
  return text + fmt::format("\n[change_gears]\nteeth = [{}]\npair_teeth = [{}, {}]\n",
                            fmt::join(machine.change_gears, ", "), machine.least_pair_teeth,
                            machine.most_pair_teeth);
}

}  // namespace cradle

#include <fmt/format.h>

#include "core/text.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/machine_words.h"
#include "jobs/toml/document.h"
#include "machines/convention.h"

namespace cradle {
namespace {

/// Converts a limit or a step to millimetres or degrees, as a machine file with no `units` has it.
double limit_in_file(const std::string& key, double value) {
  const auto setting = setting_named(key);
  return setting && info_of(*setting).is_angle() ? value / kDegree : value;
}

std::string scale_lines(const std::string& prefix, Setting dial, const DialScale& scale) {
  std::string sense = fmt::format("{}sense = {}\n", prefix, exact_number(scale.sense));
  if (dial == Setting::modified_roll_2c) return sense;
  return fmt::format("{}zero = {}\n{}", prefix, exact_number(in_degrees(scale.zero)), sense);
}

/// The table is left out for the No. 116's mechanism, so that such a machine has the same text in every
/// release.
std::string mechanism_table(const Mechanism& mechanism) {
  if (mechanism == Mechanism()) return "";
  return fmt::format(
      "\n[mechanism]\nradial = \"{}\"\ntilt = \"{}\"\nmodified_roll = {}\nhelical_motion = {}\ncnc = {}\n",
      kRadialChoices[static_cast<std::size_t>(mechanism.radial)],
      kTiltChoices[static_cast<std::size_t>(mechanism.tilt)], mechanism.modified_roll,
      mechanism.helical_motion, mechanism.cnc);
}

std::string confirmed_table(const Machine& machine) {
  std::string text;
  for (const Convention& convention : conventions_of(machine)) {
    if (!machine.confirmed.contains(convention.key())) continue;
    const std::string prefix =
        fmt::format("{}.{}_hand.", info_of(convention.dial).key, name_of(convention.hand));
    if (convention.kind == Convention::Kind::scale) {
      text += scale_lines(prefix, convention.dial, machine.scale(convention.dial, convention.hand));
    } else if (convention.kind == Convention::Kind::wedge_solution) {
      text += fmt::format("{}solution = \"{}\"\n", prefix, convention.value_on(machine));
    } else {
      text += fmt::format("ratio_constant = {}\n", exact_number(machine.ratio_constant));
    }
  }
  return text.empty()
             ? ""
             : "\n[confirmed]  # by old summaries. These take the place of any value above.\n" + text;
}

}  // namespace

std::string machines_text(const Machines& machines) {
  std::string text = machine_text(machines.pinion);
  if (machines.gear == machines.pinion) return text;
  return fmt::format("gear_machine = {}\n{}", toml_string(machine_text(machines.gear)), text);
}

std::string with_confirmed_table(const std::string& text, const Machine& machine) {
  std::string kept;
  bool within = false;
  for (const std::string& line : split(text, '\n')) {
    const std::string bare = replaced(lower_case(trimmed(line)), " ", "");
    if (bare.starts_with('[')) within = bare.starts_with("[confirmed");
    if (!within || bare.starts_with('#')) kept += line + "\n";
  }
  kept.erase(kept.find_last_not_of('\n') + 1);
  return kept + "\n" + confirmed_table(machine);
}

std::string machine_text(const Machine& machine) {
  const auto number = exact_number;
  std::string text = fmt::format("name = {}\nformate_gear = \"{}\"\n", toml_string(machine.name),
                                 machine.formate_by_dials ? "dials" : "slides");
  std::vector<std::string> order;
  order.reserve(machine.sheet_order.size());
  for (const Setting setting : machine.sheet_order) order.push_back(toml_string(info_of(setting).key));
  if (!order.empty()) text += fmt::format("sheet_order = [{}]\n", joined(order, ", "));
  text += mechanism_table(machine.mechanism);
  text += fmt::format(
      "\n[constants]\nlink_span = {}\nwedge_angle = {}\nratio_constant = {}\ncradle_test_roll = {}\n",
      number(in_mm(machine.link_span)), number(in_degrees(machine.wedge_angle)),
      number(machine.ratio_constant), number(in_degrees(machine.cradle_test_roll)));
  if (machine.index_constant) text += fmt::format("index_constant = {}\n", number(*machine.index_constant));
  if (machine.index_by_pair) text += "index_pairs = 1\n";
  for (const Setting dial : kScaledSettings) {
    for (const Hand hand : {Hand::left, Hand::right}) {
      const DialScale scale = machine.scale(dial, hand);
      const bool second = dial == Setting::tilt_angle && machine.second_wedge_solution.contains(hand);
      if (scale == DialScale() && !second) continue;
      text += fmt::format("\n[{}]\n{}{}", dial_table(dial, hand), scale_lines("", dial, scale),
                          second ? "solution = \"second\"\n" : "");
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
  return text +
         fmt::format("\n[change_gears]\nteeth = [{}]\npair_teeth = [{}, {}]\n",
                     fmt::join(machine.change_gears, ", "), machine.least_pair_teeth,
                     machine.most_pair_teeth) +
         confirmed_table(machine);
}

}  // namespace cradle

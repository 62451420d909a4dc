#include "machines/machine.h"

#include <algorithm>

#include "core/words.h"

namespace cradle {

double Machine::step(Setting setting, Units units) const {
  if (const auto own = steps.find(setting); own != steps.end()) return own->second;
  const SettingInfo& info = info_of(setting);
  const bool fine = (mechanism.cnc && !info.is_cutter()) || setting == Setting::helical_motion;
  if (fine && info.is_angle()) return 0.001 * kDegree;
  if (info.step > 0) return info.step;
  const double slide = units == Units::inch ? 0.001 * kInch : 0.01;
  return fine ? slide / 10 : info.is_cutter() ? 5 * slide : slide;
}

DialScale Machine::scale(Setting dial, Hand hand) const {
  const auto of_hand = scales.find(hand);
  if (of_hand == scales.end() || !of_hand->second.contains(dial)) return {};
  return of_hand->second.at(dial);
}

void Machine::set_scale(Setting dial, Hand hand, const DialScale& scale) {
  // Only a scale that is not the model's is listed, so that equal machines compare equal.
  scales[hand][dial] = scale;
  if (scale == DialScale()) scales[hand].erase(dial);
  if (scales[hand].empty()) scales.erase(hand);
}

void Machine::set_wedge_solution(Hand hand, bool second) {
  second_wedge_solution.erase(hand);
  if (second) second_wedge_solution.insert(hand);
}

std::string Machine::label(Setting setting) const {
  const bool direct = setting == Setting::tilt_angle && mechanism.tilt == Mechanism::Tilt::direct;
  return direct ? "Tilt angle" : std::string(info_of(setting).label);
}

std::vector<Setting> Machine::settings_in_order() const {
  std::vector<Setting> order;
  for (const SettingInfo& info : all_settings()) order.push_back(info.setting);
  std::ranges::stable_sort(order, {}, [&](Setting setting) {
    return info_of(setting).is_cutter() ? -1 : std::ranges::find(sheet_order, setting) - sheet_order.begin();
  });
  return order;
}

std::string Machines::names() const {
  return gear.name == pinion.name ? gear.name : "Gear on " + gear.name + ", pinion on " + pinion.name;
}

const Machine& gleason_116() {
  static const Machine built_in = [] {
    Machine machine{.name = "Gleason No. 116"};
    machine.limits = {{"pitch_diameter", {0, 18 * kInch}},
                      {"cone_distance", {0, 9 * kInch}},
                      {"face_width", {0, 70}},
                      {"teeth", {5, 150}},
                      {"nominal_cutter", {6 * kInch, 18 * kInch}},
                      {"blank_offset", {-4.5 * kInch, 4.5 * kInch}},
                      {"machine_root_angle", {-12 * kDegree, 90 * kDegree}}};
    for (int teeth = 30; teeth <= 100; ++teeth) machine.change_gears.push_back(teeth);
    return machine;
  }();
  return built_in;
}

const std::vector<BuiltInMachine>& built_in_machines() {
  static const std::vector<BuiltInMachine> machines = [] {
    using enum Setting;
    Machine no_16{.name = "Gleason No. 16",
                  .mechanism = {.radial = Mechanism::Radial::slide, .tilt = Mechanism::Tilt::none},
                  .ratio_constant = 75,
                  .index_constant = 30,
                  .index_by_pair = true,
                  .cradle_test_roll = degrees(30),
                  .sheet_order = {machine_root_angle, machine_center_to_back, sliding_base, blank_offset,
                                  radial, cradle_angle},
                  .change_gears = gleason_116().change_gears};
    for (const Hand hand : {Hand::left, Hand::right}) no_16.set_scale(cradle_angle, hand, {.sense = -1});
    const Machine basic{.name = "Basic settings",
                        .mechanism = {.radial = Mechanism::Radial::slide,
                                      .tilt = Mechanism::Tilt::direct,
                                      .modified_roll = true,
                                      .helical_motion = true,
                                      .cnc = true},
                        .formate_by_dials = true,
                        .sheet_order = {radial, basic_tilt, basic_swivel, basic_cradle_angle, blank_offset,
                                        machine_center_to_back, sliding_base, machine_root_angle},
                        .change_gears = gleason_116().change_gears};
    return std::vector<BuiltInMachine>{{"116", gleason_116()}, {"16", no_16}, {"basic", basic}};
  }();
  return machines;
}

const Machine* built_in_machine_named(std::string_view name) {
  const std::string key = machine_key(name);
  for (const BuiltInMachine& built_in : built_in_machines()) {
    if (key == built_in.key) return &built_in.machine;
  }
  return nullptr;
}

bool is_other_mechanism(const Machine& one, const Machine& other) {
  for (const Hand hand : {Hand::left, Hand::right}) {
    for (const Setting dial : kScaledSettings) {
      const DialScale was = one.scale(dial, hand);
      const DialScale is = other.scale(dial, hand);
      if (was.sense != is.sense || std::abs(wrap_signed(in_radians(was.zero - is.zero))) > kDegree)
        return true;
    }
  }
  return one.mechanism != other.mechanism || one.second_wedge_solution != other.second_wedge_solution ||
         one.formate_by_dials != other.formate_by_dials || one.ratio_constant != other.ratio_constant ||
         std::abs(in_mm(one.link_span - other.link_span)) > 2 ||
         std::abs(in_radians(one.wedge_angle - other.wedge_angle)) > kDegree / 2;
}

Setup zeros_entered(const Machine& then, const Machine& now, Hand hand) {
  Setup changes;
  for (const Setting dial : kScaledSettings) {
    const double change = wrap_signed(in_radians(now.scale(dial, hand).zero - then.scale(dial, hand).zero));
    if (change != 0) changes.set(dial, change);
  }
  return changes;
}

}  // namespace cradle

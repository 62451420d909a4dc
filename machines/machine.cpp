#include "machines/machine.h"

namespace cradle {

double Machine::step(Setting setting, Units units) const {
  if (const auto own = steps.find(setting); own != steps.end()) return own->second;
  if (info_of(setting).step > 0) return info_of(setting).step;
  const double slide = units == Units::inch ? 0.001 * kInch : 0.01;
  return setting == Setting::edge_radius ? 5 * slide : slide;
}

DialScale Machine::scale(Setting dial, Hand hand) const {
  const auto of_hand = scales.find(hand);
  if (of_hand == scales.end() || !of_hand->second.contains(dial)) return {};
  return of_hand->second.at(dial);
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

}  // namespace cradle

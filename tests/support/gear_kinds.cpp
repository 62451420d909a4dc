#include "tests/support/gear_kinds.h"

#include "tests/support/gear_sets.h"

namespace cradle {

const std::vector<std::pair<std::string, Summary>>& gear_kinds() {
  static const auto kinds = [] {
    const auto generated = [](int pinion_teeth, int gear_teeth, Hand hand, double offset,
                              double shaft_angle) {
      return Design{.pinion_teeth = pinion_teeth,
                    .gear_teeth = gear_teeth,
                    .pinion_hand = hand,
                    .offset = mm(offset),
                    .gear_pitch_diameter = mm(190),
                    .gear_face_width = mm(28),
                    .pinion_spiral_angle = degrees(35 + offset / 2),
                    .cutter_diameter = inches(7.5),
                    .shaft_angle = degrees(shaft_angle),
                    .gear_cut = GearCut::generated};
    };
    std::vector<std::pair<std::string, Summary>> all;
    for (const auto& [name, design] : {std::pair{"Formate, left hand", axle_design()},
                                       {"Formate, right hand", seeded_axle(1)},
                                       {"generated hypoid", generated(13, 42, Hand::right, 18, 90)},
                                       {"spiral bevel", generated(14, 39, Hand::left, 0, 90)},
                                       {"60 degrees", generated(17, 36, Hand::right, 0, 60)},
                                       {"120 degrees", generated(23, 31, Hand::left, 10, 120)}}) {
      all.emplace_back(name, summarize(Request{design}, gleason_116(), Cuts::finishing));
    }
    return all;
  }();
  return kinds;
}

}  // namespace cradle

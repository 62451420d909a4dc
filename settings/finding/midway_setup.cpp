#include "settings/finding/midway_setup.h"

namespace cradle {

Setup midway_setup(const MachineContext& context, const BySide<Flank>& flanks) {
  Setup start;
  Vec3 centre = Vec3::Zero();
  Vec3 axis = Vec3::Zero();
  for (const Side side : kSides) {
    const Flank& flank = flanks[side];
    centre += turned(flank.frame().cutter_centre, flank.middle().roll) / 2;
    axis += turned(flank.frame().cutter_axis, flank.middle().roll);
    const Setup one = context.dials.setup_of(rolled_on(flank.cut().settings, flank.middle().roll));
    for (const Setting setting : one.settings())
      start.set(setting, start.value_or(setting, 0) + one.value(setting) / 2);
    start.set(spread_blade_angle(side), flank.cut().blade.blade_angle);
  }
  BasicSettings settings = context.dials.basic(start);
  place_cutter(settings, centre, axis.normalized());
  return start.set(context.dials.setup_of(settings))
      .set(Setting::cutter_diameter, context.blank.design.cutter_diameter);
}

}  // namespace cradle

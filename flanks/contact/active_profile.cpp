#include "flanks/contact/active_profile.h"

#include "flanks/contact/assembly.h"

namespace cradle {

std::optional<Section> lowest_contact(const GearSet& set, Member member, Side side, double gear_u) {
  const Flank& gear_flank = set.gear.flanks[member == Member::gear ? side : opposite(side)];
  const Assembly assembly(set.blank);
  const auto on_pinion = [&](double v) -> std::optional<Section> {
    const auto point = gear_flank.at(set.gear.face.at({gear_u, v}));
    const auto mate = point ? assembly.conjugate(*point) : std::nullopt;
    return mate ? std::optional(mate->section) : std::nullopt;
  };
  if (member == Member::pinion) return on_pinion(1);

  double touched = 0.5;
  double clear = -1;
  while (touched - clear > 1e-3) {
    const auto mate = on_pinion((touched + clear) / 2);
    (mate && set.pinion.face.place_of(*mate).v <= 1 ? touched : clear) = (touched + clear) / 2;
  }
  return set.gear.face.at({gear_u, touched});
}

}  // namespace cradle

#include "flanks/contact/active_profile.h"

#include "flanks/contact/assembly.h"

namespace cradle {

std::optional<Section> lowest_contact(const Blank& blank, const Flank& gear_flank, Member member,
                                      double gear_u) {
  const ToothFace gear_face(blank, Member::gear);
  const Assembly assembly(blank);
  const auto on_pinion = [&](double v) -> std::optional<Section> {
    const auto point = gear_flank.at(gear_face.at({gear_u, v}));
    const auto mate = point ? assembly.conjugate(*point) : std::nullopt;
    return mate ? std::optional(mate->section) : std::nullopt;
  };
  if (member == Member::pinion) return on_pinion(1);

  // Bisection finds the gear's v whose conjugate point lies on the pinion's tip.
  double touched = 0.5;
  double clear = -1;
  while (touched - clear > 1e-3) {
    const auto mate = on_pinion((touched + clear) / 2);
    (mate && assembly.pinion_face.place_of(*mate).v <= 1 ? touched : clear) = (touched + clear) / 2;
  }
  return gear_face.at({gear_u, touched});
}

}  // namespace cradle

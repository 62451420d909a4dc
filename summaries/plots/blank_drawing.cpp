#include "summaries/plots/blank_drawing.h"

#include <algorithm>

#include "blanks/tooth_face.h"
#include "core/printing.h"
#include "core/text.h"

namespace cradle {

Figure blank_drawing(const Blank& blank, Member member, Units units) {
  const MemberBlank& part = blank[member];
  const ToothFace face(blank, member);
  const auto root = [&](double u) { return face.at_height(u, face.root_height(u)); };
  const Section crown = face.at({1, 1});
  const Section apex{-in_mm(part.pitch_apex), 0};

  // The pinion lies on its side and the gear on its back, as they mesh.
  Figure figure{capitalised(name_of(member)), 91, 52};
  const double front = std::min({0.0, apex.z, face.at({-1, 1}).z});
  const double length = std::max(0.0, root(1).z) - front;
  const bool lying = member == Member::pinion;
  const double scale = lying ? std::min(66 / length, 19 / crown.r) : std::min(30 / length, 33 / crown.r);
  const auto spot = [&](Section section, double way = 1) {
    const double along = scale * (section.z - front);
    return lying ? Spot{4 + along, 22 - way * scale * section.r}
                 : Spot{36 + way * scale * section.r, 24 - scale * length / 2 + along};
  };
  const auto line = [&](Spot from, Spot to, bool dashed = false) {
    figure.shapes.push_back({.spots = {from, to}, .width = 0.18, .dashed = dashed});
  };

  figure.shapes.push_back(
      {{spot(root(-1)), spot(root(1)), spot(root(1), -1), spot(root(-1), -1)}, kBlack, 0xEEEEEE});
  for (const double way : {-1, 1}) {
    figure.shapes.push_back(
        {{spot(root(-1), way), spot(root(1), way), spot(crown, way), spot(face.at({-1, 1}), way)},
         kBlack,
         0xBBBBBB,
         0.35});
    line(spot(apex), spot(face.at_height(1.1, 0), way), true);
  }
  line(spot({front - 3 / scale, 0}), spot({front + length + 3 / scale, 0}), true);
  const Spot crossing = spot({0, 0});
  figure.shapes.push_back({{{crossing.x - 1, crossing.y},
                            {crossing.x, crossing.y - 1},
                            {crossing.x + 1, crossing.y},
                            {crossing.x, crossing.y + 1}},
                           kBlack,
                           kBlack});

  // A dimension runs below the drawing or to its right.
  const auto dimension = [&](Spot from, Spot to, bool below, const std::string& text) {
    const Spot first = below ? Spot{from.x, 46} : Spot{73, from.y};
    const Spot second = below ? Spot{to.x, 46} : Spot{73, to.y};
    line(from, first);
    line(to, second);
    line(first, second);
    figure.labels.push_back(below ? Label{{(first.x + second.x) / 2, 50}, text, 3, Anchor::middle}
                                  : Label{{74, (first.y + second.y) / 2 + 1}, text, 3});
  };
  dimension(spot(crown), spot(crown, -1), !lying, "Ø " + print_length(part.outside_diameter, units));
  dimension(crossing, spot(crown, lying ? -1 : 1), lying, print_length(part.crown_to_crossing_point, units));
  figure.labels.push_back({{1, 3.5}, "◆ crossing point", 2.7});
  return figure;
}

}  // namespace cradle

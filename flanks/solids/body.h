#pragma once

// The turned body that carries a member's teeth in a solid model.

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The turned part of a member. The mounting distance runs from the crossing point to the pinion's shoulder
/// or the gear's back face, and a journal stands out behind that.
struct Body {
  std::optional<Length> mounting_distance;
  std::optional<Length> bore_diameter;
  std::optional<Length> journal_diameter;
  std::optional<Length> journal_length;
};

/// Fills in what is not given with whole millimetres that suit the blank: a mounting distance, a journal
/// for a pinion with no bore, and a bore for a gear with no journal. The settings play no part.
Body complete_body(const CutMember& member, Body given);

/// The height of the circle at the toe (u = -1) or heel (u = 1) where the teeth's ends meet the body.
/// `root` is the lowest height that the blades reach there.
double rim_height(const CutMember& member, const Body& body, double u, double root);

/// The corners of a complete body's section, from the heel's rim round the back to the toe's. Without a bore,
/// two corners in a row lie on the axis. Throws InputError, keyed to the size that does not fit the teeth.
std::vector<Section> body_outline(const CutMember& member, const Body& body, Section heel, Section toe);

}  // namespace cradle

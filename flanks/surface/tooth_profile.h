#pragma once

// The outline of one whole pitch at a place along the face. Solids and finite elements are built from these
// outlines.

#include <cstdint>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// `end` is the toe or heel end of a tooth. `turned` is every surface of the body behind the teeth.
enum class Surface : std::uint8_t { concave, convex, fillet, top_land, root_land, end, turned };

std::string_view name_of(Surface surface);

/// A point of the profile, given by its place in the axial section and its angle about z.
struct ProfilePoint {
  Section section;
  double angle = 0;
  Surface surface = Surface::root_land;
  /// How far the point follows a small turn of each flank: wholly on that flank, and not at all at the root.
  BySide<double> follows{};

  [[nodiscard]] Vec3 position() const { return {section.r * cos(angle), section.r * sin(angle), section.z}; }
};

/// The number of steps that each stretch of a profile is cut into.
struct ProfileSteps {
  int flank = 8;
  int fillet = 4;
  int top_land = 2;
  int root_land = 2;
};

/// One pitch of the real teeth, where the cone square to the pitch cone at `u` cuts them. It runs in the
/// direction of growing angle: from the slot at angle zero up a fillet and a flank, over the top land, down
/// the other flank and fillet, and across the root land to just short of the next pitch's first point.
///
/// A fillet is the envelope of the blade's edge radius. Where it undercuts, it ends as it crosses the flank.
/// Fillets that meet, and flanks that meet below the face cone, end there with a land of 0.01 mm. Throws
/// InputError if the blades leave no tooth or no slot here.
std::vector<ProfilePoint> tooth_profile(const CutMember& member, double u, const ProfileSteps& steps = {});

/// The whole depth at the heel as a gauge finds it: from the face cone to the middle of the root land that
/// the rounded blades leave. It is not a number if the blades leave no tooth or no slot there.
Length whole_depth_at_heel(const CutMember& member);

/// The steps that keep neighbouring points about `spacing` apart, or closer, from toe to heel.
ProfileSteps profile_steps(const CutMember& member, Length spacing);

}  // namespace cradle

#pragma once

// Rates a mesh for pitting and for root bending by the formulas of ISO 10300. Comments give the standard's
// symbol for each factor.

#include <optional>

#include "blanks/rating/duty.h"
#include "blanks/rating/root_form.h"
#include "core/diagnostic.h"

namespace cradle {

struct MemberRating {
  double permissible_contact_stress = 0;
  double pitting_safety = 0;

  RootForm root;
  /// YFa and YSa.
  double form_factor = 0;
  double notch_factor = 0;
  double nominal_root_stress = 0;
  double root_stress = 0;
  /// Yδ,relT, YR,relT and YX.
  double sensitivity_factor = 0;
  double surface_factor = 0;
  double size_factor = 0;
  double permissible_root_stress = 0;
  double bending_safety = 0;
};

/// One side's rating after ISO 10300, method B1, with life factors of 1. Forces are in newtons.
struct Rating {
  RatedMesh mesh;
  Duty duty;
  VirtualGears gears;
  /// The force round the virtual gears' pitch circles, and the force square to the flanks.
  double tangential_force = 0;
  double normal_force = 0;
  /// N: the speed as a share of the resonance speed.
  double speed_ratio = 0;
  /// The dynamic factor Kv, before and after it is reduced for the offset.
  double bevel_dynamic_factor = 0;
  double dynamic_factor = 0;
  /// KHα and KF0.
  double transverse_load_factor = 0;
  double curvature_factor = 0;

  /// ZM-B, ZLS, ZE and ZHyp.
  double mid_zone_factor = 0;
  double load_sharing_factor = 0;
  double elasticity_factor = 0;
  double hypoid_factor = 0;
  double nominal_contact_stress = 0;
  double contact_stress = 0;
  /// ZL, Zv and ZR.
  double lubricant_factor = 0;
  double speed_factor = 0;
  double roughness_factor = 0;

  /// Yε and YBS.
  double contact_ratio_factor = 0;
  double spiral_factor = 0;
  ByMember<MemberRating> members;

  /// Each way in which the case lies outside the method. If there is any, the figures are not a valid rating.
  Diagnostics out_of_scope;
};

/// The edition of the standard that the constants belong to. Its text was not read: they come from its
/// published sample calculations.
inline constexpr const char* kRatingStandard = "ISO 10300:2023";

/// ZKP and YST.
inline constexpr double kBevelGearFactor = 1.2;
inline constexpr double kTestGearFactor = 2;

/// Rates one side. A root form that is given in `roots` replaces the one that the standard's formulas
/// generate. Throws InputError for teeth at which the formulas have no value.
Rating rate_mesh(const RatedMesh& mesh, const Duty& duty,
                 const ByMember<std::optional<RootForm>>& roots = {});

/// Estimates the blades' edge radii before any cutter is chosen. A real root strays from its cone, so the
/// radii fill only half the clearance.
ByMember<Length> likely_edge_radii(const Blank& blank);

/// Rates a blank that has no settings yet, with the `likely_edge_radii`.
Rating rate_blank(const Blank& blank, Side pinion_side, const Duty& duty);

}  // namespace cradle

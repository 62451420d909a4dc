#pragma once

// A member as its two cuts leave it, and a gear set made of two such members.

#include "blanks/tooth_widths.h"
#include "flanks/surface/flank.h"
#include "flanks/surface/flank_offset.h"

namespace cradle {

/// A member as cut. Its flanks are the two walls of one slot, whose middle lies at angle zero at the pitch
/// point. Other slots follow at whole multiples of `pitch()`.
struct CutMember {
  Member member;
  MemberBlank blank;
  ToothFace face;
  BySide<Flank> flanks;
  /// How the target departs from each flank, for a grid or a solid that is to show the target. Otherwise
  /// null.
  BySide<std::shared_ptr<const FlankDeviation>> target;
  /// Whether one set-up cuts both flanks, so that an error names that set-up.
  bool has_one_setup = false;

  [[nodiscard]] double pitch() const { return 2 * kPi / blank.teeth; }
  /// The mean normal module, in millimetres.
  [[nodiscard]] double normal_module() const {
    return 2 * in_mm(blank.mean_radius) * cos(blank.spiral_angle) / blank.teeth;
  }
  [[nodiscard]] BySide<Cut> cuts() const { return {flanks.concave.cut(), flanks.convex.cut()}; }
  /// 1 if this flank's normal points in the direction of growing angle, else -1. Its tooth lies on the other
  /// side.
  [[nodiscard]] double facing(Side side) const { return std::copysign(1.0, flanks[side].middle().lever()); }
  /// The mean normal tooth thickness, along the arc at the pitch point.
  [[nodiscard]] Length thickness() const;
  /// The tooth thickness of the measured part, or of the cut if nothing was measured.
  [[nodiscard]] Length real_thickness() const;
};

struct GearSet {
  Blank blank;
  CutMember pinion;
  CutMember gear;

  const CutMember& operator[](Member member) const { return member == Member::pinion ? pinion : gear; }
};

/// Regenerates the flank that a cut leaves. Throws InputError, keyed to the member or flank, if the blade
/// misses the tooth.
Flank regenerate_flank(const Blank& blank, Member member, const Cut& cut);

/// The flanks as they lie in the work before it rolls, for a caller that turns them itself.
CutMember unturned(const Blank& blank, Member member, const BySide<Cut>& cuts);

/// A member whose flanks one spread-blade cutter makes at once, so that the cutter sets the thickness.
CutMember cut_together(const Blank& blank, Member member, const BySide<Cut>& cuts);

/// A member whose flanks are cut one at a time, and turned to leave this thickness.
CutMember cut_apart(const Blank& blank, Member member, const BySide<Cut>& cuts, Length thickness);

/// Cuts the flanks together or apart, as the design asks. `thickness` is used only if they are cut apart.
CutMember cut_member(const Blank& blank, Member member, const BySide<Cut>& cuts, Length thickness);

/// The pinion's thickness that fills the slot that the gear really has, less the backlash.
Length mating_thickness(const Blank& blank, const CutMember& gear);

/// Cuts both members. The pinion gets the `mating_thickness`, unless it is completed and its cutter sets the
/// thickness.
GearSet cut_gear_set(const Blank& blank, const BySide<Cut>& pinion, const BySide<Cut>& gear,
                     const ByMember<FlankOffset>& measured = {});

/// Measures the top lands and slot widths on the regenerated flanks. A width is NaN where a flank does not
/// reach.
ToothWidths measure_widths(const CutMember& member);

/// A flank's spiral and pressure angles at a point, measured from the pitch cone. They have the signs that a
/// blank gives them, so both are normally positive.
struct FlankAngles {
  Angle spiral;
  Angle pressure;
};
FlankAngles flank_angles(const FlankPoint& point, const ToothFace& face, Hand hand);

/// The gear's pressure angles at the pitch point, listed by the pinion's flank that each one meets.
BySide<Angle> pressure_angles_of(const CutMember& gear);

}  // namespace cradle

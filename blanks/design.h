#pragma once

// The values that a designer chooses for a gear set, and the words for its members, hands and flanks.

#include <array>
#include <optional>
#include <string_view>

#include "core/units.h"

namespace cradle {

enum class Member { pinion, gear };
inline Member mate_of(Member member) { return member == Member::pinion ? Member::gear : Member::pinion; }
enum class Hand { left, right };
/// One of a tooth's two flanks. The pinion's concave flank drives the gear's convex one.
enum class Side { concave, convex };

/// The range of the gear's pitch diameter that Cradle works with.
inline constexpr Length kLeastGearDiameter = mm(20);
inline constexpr Length kMostGearDiameter = mm(1500);

inline constexpr std::array<Member, 2> kMembers{Member::pinion, Member::gear};
inline constexpr std::array<Side, 2> kSides{Side::concave, Side::convex};

constexpr Hand opposite(Hand hand) { return hand == Hand::left ? Hand::right : Hand::left; }
constexpr Side opposite(Side side) { return side == Side::concave ? Side::convex : Side::concave; }

constexpr std::string_view name_of(Member member) { return member == Member::pinion ? "pinion" : "gear"; }
constexpr std::string_view name_of(Hand hand) { return hand == Hand::left ? "left" : "right"; }
constexpr std::string_view name_of(Side side) { return side == Side::concave ? "concave" : "convex"; }
/// Returns "drive" or "coast" for the mesh of this flank of the pinion.
constexpr std::string_view mesh_name(Side pinion_side) {
  return pinion_side == Side::concave ? "drive" : "coast";
}

/// One value for each flank.
template <typename Value>
struct BySide {
  Value concave;
  Value convex;

  Value& operator[](Side side) { return side == Side::concave ? concave : convex; }
  const Value& operator[](Side side) const { return side == Side::concave ? concave : convex; }
};

/// One value for each member.
template <typename Value>
struct ByMember {
  Value pinion;
  Value gear;

  Value& operator[](Member member) { return member == Member::pinion ? pinion : gear; }
  const Value& operator[](Member member) const { return member == Member::pinion ? pinion : gear; }
};

/// `classic` fixes the gear's mean radius from a first guess of its pitch angle, as the hand method and
/// ISO 23509 Method 1 do. Old dimension sheets need it.
enum class PitchPoint { mid_face, classic };
enum class GearCut { formate, generated };
/// A `fixed_setting` pinion has a cutter and a set-up for each flank. `completing` cuts both flanks with one
/// cutter in one set-up.
enum class PinionCut { fixed_setting, completing };
enum class Taper { tilted_root, standard, duplex, uniform };

/// The names of these choices, spelled as in a job file.
constexpr std::string_view name_of(GearCut cut) { return cut == GearCut::formate ? "formate" : "generated"; }
constexpr std::string_view name_of(PinionCut cut) {
  return cut == PinionCut::completing ? "completing" : "fixed-setting";
}
constexpr std::string_view name_of(Taper taper) {
  return std::array{"tilted-root", "standard", "duplex", "uniform"}.at(static_cast<std::size_t>(taper));
}

/// The tooth's depths, given either by factors or by a dimension sheet's values at the heel. Unset factors
/// take customary values.
struct Depth {
  std::optional<double> working_depth_factor;
  std::optional<double> addendum_factor;
  std::optional<double> clearance_factor;
  std::optional<double> thickness_factor;
  Taper taper = Taper::tilted_root;
  std::optional<Angle> gear_addendum_angle;
  std::optional<Angle> gear_dedendum_angle;
  std::optional<Length> gear_addendum;
  std::optional<Length> gear_dedendum;
  std::optional<Length> clearance;

  /// With both angles given, the taper plays no part.
  [[nodiscard]] bool has_both_angles() const { return gear_addendum_angle && gear_dedendum_angle; }
};

/// Which of a design's values the job leaves out. Cradle has chosen those to suit the set.
struct LeftOut {
  bool pressure_angle = false;
  bool gear_cut = false;
  bool taper = false;
};

/// The customary thickness factor of a set whose ratio is 3:1 or more.
inline constexpr double kAxleThicknessFactor = 0.1;

/// What the designer chooses.
struct Design {
  int pinion_teeth = 0;
  int gear_teeth = 0;
  Hand pinion_hand = Hand::left;
  Length offset;
  Length gear_pitch_diameter;
  Length gear_face_width;
  Angle pinion_spiral_angle;
  Length cutter_diameter;
  Angle shaft_angle = degrees(90);
  /// The mean of the two flanks' pressure angles.
  Angle pressure_angle = degrees(22.5);
  /// The outer normal backlash.
  std::optional<Length> backlash;
  PitchPoint pitch_point = PitchPoint::mid_face;
  std::optional<Angle> gear_pitch_angle;
  GearCut gear_cut = GearCut::formate;
  Depth depth;

  /// The gear's cutter, where it is known. Its point width sets the tooth thickness.
  std::optional<Length> gear_point_width;
  std::optional<Angle> gear_inside_blade_angle;
  std::optional<Angle> gear_outside_blade_angle;

  PinionCut pinion_cut = PinionCut::fixed_setting;
  /// A side's own pressure angle, in place of the mean ± the limit pressure angle. If only one is given, the
  /// other is chosen to keep the mean. If both are given, their mean replaces `pressure_angle`.
  std::optional<Angle> drive_pressure_angle;
  std::optional<Angle> coast_pressure_angle;

  LeftOut left_out;
  /// The thickness factor that Cradle has chosen in place of the customary one, for a job that gives none.
  std::optional<double> chosen_thickness_factor;

  [[nodiscard]] bool has_own_pressure_angles() const { return drive_pressure_angle || coast_pressure_angle; }
};

/// Whether one spread-blade cutter finishes both flanks in one set-up, and so sets the thickness.
constexpr bool is_cut_together(const Design& design, Member member) {
  return member == Member::gear || design.pinion_cut == PinionCut::completing;
}

Angle mean_pressure_angle(const Design& design);

/// The job's thickness factor, or else the one that Cradle chose, or else the customary one. By custom, equal
/// members have equally thick teeth, and the pinion's teeth thicken as the ratio grows to 3:1.
double thickness_factor(const Design& design);

/// A Formate tooth has the straight profile of a rack, which suits only a gear that is nearly flat.
inline constexpr Angle kLeastFormatePitchAngle = degrees(68);
constexpr GearCut gear_cut_for(Angle gear_pitch_angle) {
  return gear_pitch_angle < kLeastFormatePitchAngle ? GearCut::generated : GearCut::formate;
}

/// Throws InputError, keyed to the value, for a design outside the range that the methods cover.
void check_design(const Design& design);

}  // namespace cradle

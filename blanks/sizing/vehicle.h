#pragma once

// A vehicle, the torques and stresses that it puts on an axle gear set, and the bounds that the set must
// keep.

#include <optional>
#include <string_view>
#include <vector>

#include "blanks/rating/duty.h"

namespace cradle {

/// What an axle set is sized for. Forces are in newtons, torques in newton-metres and stresses in
/// megapascals. The defaults are customary values that no standard's text has confirmed.
struct Vehicle {
  double gross_weight = 0;
  /// The load on the driven axle. If it is not given, it is half the gross weight.
  std::optional<double> axle_load;
  double engine_torque = 0;
  double first_gear_ratio = 0;
  double final_drive_ratio = 0;
  Length tire_radius;
  Length ground_clearance;
  Length housing_allowance = mm(25);
  double allowable_contact_stress = 0;
  double allowable_bending_stress = 0;
  std::optional<Length> least_gear_diameter;

  /// If true, the stresses are ISO 10300's for the drive side of the size's own blank, with KA the overload
  /// factor and KHβ 1.5 times the load distribution factor. The other factors of stress are then not used.
  bool is_rated_by_iso = false;
  /// The speed for ISO 10300's dynamic factor. That factor is 1 at any speed once the offset reaches a
  /// twentieth of the gear's diameter.
  double pinion_rpm = 1000;

  double efficiency = 0.9;
  double adhesion = 0.85;
  /// The gear's diameter in millimetres is at least this times the cube root of its torque.
  double diameter_factor = 14;
  double elastic_coefficient = 232.6;
  double overload_factor = 1;
  double load_distribution_factor = 1.1;
  double dynamic_factor = 1;
  double surface_factor = 1;
  double contact_size_factor = 1;
  /// If this is not given, it is the fourth root of the module in inches.
  std::optional<double> bending_size_factor;
  /// The geometry factors depend on the tooth's shape, so the user should supply them.
  std::optional<double> contact_geometry_factor;
  std::optional<double> pinion_bending_geometry_factor;
  std::optional<double> gear_bending_geometry_factor;
  /// The pinion's face width over the gear's.
  double pinion_face_factor = 1.1;

  int least_pinion_teeth = 7;
  int most_pinion_teeth = 12;
  int least_tooth_sum = 45;
  /// How many teeth the gear may differ from the exact ratio.
  double gear_teeth_tolerance = 1;
  /// The pinion's diameter over that of a bevel pinion of the same ratio.
  double least_enlargement = 1.3;
  double most_enlargement = 1.5;
  /// Shares are of the gear's pitch diameter.
  double face_width_share = 0.155;
  Length face_width_tolerance = mm(1);
  double least_offset_share = 0.12;
  double most_offset_share = 0.2;
  /// The range of the mean of the two members' spiral angles.
  Angle least_spiral_angle = degrees(35);
  Angle most_spiral_angle = degrees(40);
};

/// This value stands in for the stresses of a size that has no blank to rate.
inline constexpr double kUnratedStress = 1e6;
inline constexpr double kUsualContactGeometryFactor = 0.17;
inline constexpr double kUsualBendingGeometryFactor = 0.27;

struct AxleTorques {
  /// The torque on the gear from the engine in first gear, and the torque at which the wheels slip.
  double from_engine = 0;
  double at_wheel_slip = 0;
  /// The gear is sized for the lesser of those two torques, and the pinion for what it then carries.
  double gear = 0;
  double pinion = 0;
};

AxleTorques axle_torques(const Vehicle& vehicle);

/// The values that sizing chooses.
struct AxleSize {
  int pinion_teeth = 0;
  int gear_teeth = 0;
  Length gear_pitch_diameter;
  /// The pinion's transverse module at the heel.
  Length pinion_module;
  Length gear_face_width;
  Length offset;
  Angle pinion_spiral_angle;

  [[nodiscard]] Length pinion_diameter() const { return static_cast<double>(pinion_teeth) * pinion_module; }
  /// Roughly how far the pinion's spiral angle exceeds the mean of the two members'.
  [[nodiscard]] Angle spiral_lead() const;
};

/// The design for a size. It has a left-hand pinion, the standard cutter nearest the gear's diameter, and a
/// Formate gear unless the pitch angle calls for a generated one.
Design design_of(const AxleSize& size);

/// The duty for a vehicle that `is_rated_by_iso`.
Duty axle_duty(const Vehicle& vehicle);

/// The volume of the two pitch cylinders, in cubic millimetres.
double axle_volume(const Vehicle& vehicle, const AxleSize& size);

/// One limit on a size.
struct SizeBound {
  enum class Quantity { teeth, length, share, angle, stress };
  enum class Sense { at_least, at_most };
  /// Marks the bounds that the search or its messages treat in a way of their own.
  enum class Subject { other, ground_clearance, face_width, offset };

  std::string_view name;
  std::string_view label;
  Quantity quantity;
  /// The value and the limit are in millimetres, degrees or megapascals.
  double value;
  Sense sense;
  double limit;
  Subject subject = Subject::other;

  /// The room left, as a share of the limit. Negative where the bound is broken.
  [[nodiscard]] double margin() const;
  [[nodiscard]] bool holds() const { return margin() >= 0; }
  /// Teeth are whole, so no bound on them is said to bind.
  [[nodiscard]] bool binds() const { return quantity != Quantity::teeth && holds() && margin() < 1e-6; }
};

/// Lists the bounds with this size's values. One vehicle always has the same bounds in the same order, with
/// those on the teeth first.
std::vector<SizeBound> size_bounds(const Vehicle& vehicle, const AxleSize& size);

}  // namespace cradle

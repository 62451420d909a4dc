#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "blanks/rating/duty.h"

namespace cradle {

/// What an axle set is sized for. Forces are in newtons, torques in newton-metres and stresses in
/// megapascals. The defaults are customary values that no standard's text has confirmed.
struct Vehicle {
  double gross_weight = 0;
  /// On the driven axle. Half the gross weight if not given.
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

  /// The stresses are ISO 10300's for the drive side of the size's own blank, with KA the overload factor and
  /// KHβ 1.5 times the load distribution factor. The other factors of stress are then not used.
  bool is_rated_by_iso = false;
  /// For its dynamic factor, which an offset of a twentieth of the gear brings to 1.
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
  /// The fourth root of the module in inches if not given.
  std::optional<double> bending_size_factor;
  /// These depend on the tooth's shape and are the user's to supply.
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
  /// The mean of the two members'.
  Angle least_spiral_angle = degrees(35);
  Angle most_spiral_angle = degrees(40);
};

/// Stands for the stresses of a size that has no blank to rate.
inline constexpr double kUnratedStress = 1e6;
inline constexpr double kUsualContactGeometryFactor = 0.17;
inline constexpr double kUsualBendingGeometryFactor = 0.27;

struct AxleTorques {
  /// On the gear: from the engine in first gear, and at which the wheels slip.
  double from_engine = 0;
  double at_wheel_slip = 0;
  /// The lesser of those, and what the pinion then carries.
  double gear = 0;
  double pinion = 0;
};

AxleTorques axle_torques(const Vehicle& vehicle);

/// The values that sizing chooses.
struct AxleSize {
  int pinion_teeth = 0;
  int gear_teeth = 0;
  Length gear_pitch_diameter;
  /// Transverse, at the heel.
  Length pinion_module;
  Length gear_face_width;
  Length offset;
  Angle pinion_spiral_angle;

  [[nodiscard]] Length pinion_diameter() const { return static_cast<double>(pinion_teeth) * pinion_module; }
  /// Roughly how far the pinion's spiral angle exceeds the mean of the two members'.
  [[nodiscard]] Angle spiral_lead() const;
};

/// Left-hand, with the standard cutter nearest the gear's diameter, and generated if Formate does not suit.
Design design_of(const AxleSize& size);

/// For `is_rated_by_iso`.
Duty axle_duty(const Vehicle& vehicle);

/// Of the two pitch cylinders, in cubic millimetres.
double axle_volume(const Vehicle& vehicle, const AxleSize& size);

/// One limit on a size.
struct SizeBound {
  enum class Quantity { teeth, length, share, angle, stress };
  enum class Sense { at_least, at_most };

  std::string_view name;
  std::string_view label;
  Quantity quantity;
  /// In millimetres, degrees or megapascals.
  double value;
  Sense sense;
  double limit;

  /// The room left, as a share of the limit. Negative where the bound is broken.
  [[nodiscard]] double margin() const;
  [[nodiscard]] bool holds() const { return margin() >= 0; }
  /// Teeth are whole, so no bound on them is said to bind.
  [[nodiscard]] bool binds() const { return quantity != Quantity::teeth && holds() && margin() < 1e-6; }
};

/// For one vehicle, always the same bounds in the same order, those on the teeth first.
std::vector<SizeBound> size_bounds(const Vehicle& vehicle, const AxleSize& size);

}  // namespace cradle

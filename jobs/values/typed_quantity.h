#pragma once

// Torques, stresses, speeds and other quantities as people type them, with their units.

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/units.h"

namespace cradle {

// Values are kept in newtons, newton metres and megapascals.
inline constexpr double kGravity = 9.80665;
inline constexpr double kPoundForce = 0.45359237 * kGravity;
inline constexpr double kPoundFoot = kPoundForce * 0.3048;
inline constexpr double kPsi = kPoundForce / (kInch * kInch);

/// A kind of value: what a bare number is in, and the other units that may follow a number.
struct UnitChoice {
  std::string_view name;
  std::vector<std::pair<std::string_view, double>> others;
};
const UnitChoice& torque_units();
const UnitChoice& stress_units();

// The readers throw InputError.

/// Refuses a value that is out of these bounds. `typed` is the text that it was read from.
void require_within(std::string_view typed, double value, double least, double most,
                    std::string_view unit = {});
/// Reads an angle from zero to `most`.
Angle read_angle_up_to(std::string_view typed, Angle most);

/// The trimmed text without a leading "±", "+/-" or "+-".
std::string_view without_both_signs(std::string_view typed);

/// Reads a number with one of these units. A bare number is multiplied by `bare`.
double read_with_unit(const std::string& typed, const UnitChoice& unit, double bare = 1);

/// Reads "250 N m" or "180 lbf ft". A bare number is in N m, or lbf in for inches.
double read_torque(const std::string& typed, Units units);
/// Reads "1500 MPa" or "220 ksi". A bare number is in MPa, or psi for inches.
double read_stress(const std::string& typed, Units units);
/// Reads "1200" or "1200 rpm".
double read_rpm(const std::string& typed);
/// Applies the bounds of `read_rpm` to a speed that was not typed.
void check_rpm(double rpm);
/// Reads the size of an assembly error, which may go either way: "0.05", "±50 um" or "+/- 3M".
Length read_error_size(const std::string& typed, Units units);
Angle read_angle_size(const std::string& typed);
/// Reads a limit for the motion error, and returns it in microradians.
double read_motion_limit(const std::string& typed);

/// Prints a torque or a stress for sheets and messages: "250 N·m" or "2213 lbf·in", and "1500 MPa" or "217.6
/// ksi".
std::string print_torque(double torque, Units units);
std::string print_stress(double stress, Units units);
/// The number and the unit of `print_stress`, for a table that shows them apart.
std::string stress_number(double stress, Units units);
std::string_view stress_unit(Units units);
/// The size of `stress_unit`, in megapascals.
double stress_unit_size(Units units);
/// The unit that a bare torque is read and printed in.
std::string_view torque_unit(Units units);

}  // namespace cradle

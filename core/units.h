#pragma once

// Lengths and angles as types, and the conversions to and from plain numbers.

#include <boost/units/base_units/angle/radian.hpp>
#include <boost/units/base_units/si/meter.hpp>
#include <boost/units/quantity.hpp>
#include <boost/units/scaled_base_unit.hpp>
#include <cmath>
#include <numbers>

namespace cradle {

using MillimetreUnit =
    boost::units::scaled_base_unit<boost::units::si::meter_base_unit,
                                   boost::units::scale<10, boost::units::static_rational<-3>>>::unit_type;

/// Blanks, cutters and settings carry these. Points and inner loops use plain millimetres and radians.
using Length = boost::units::quantity<MillimetreUnit>;
using Angle = boost::units::quantity<boost::units::angle::radian_base_unit::unit_type>;

/// What a bare length means in a file, and how a sheet prints lengths.
enum class Units { mm, inch };

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kDegree = kPi / 180;
inline constexpr double kMinute = kDegree / 60;
inline constexpr double kInch = 25.4;
inline constexpr double kMicron = 1e-3;

constexpr Length mm(double value) { return Length::from_value(value); }
constexpr Length inches(double value) { return mm(value * kInch); }
constexpr Angle radians(double value) { return Angle::from_value(value); }
constexpr Angle degrees(double value) { return radians(value * kDegree); }

constexpr double in_mm(Length length) { return length.value(); }
constexpr double in_um(Length length) { return length.value() / kMicron; }
constexpr double in_radians(Angle angle) { return angle.value(); }
constexpr double in_degrees(Angle angle) { return angle.value() / kDegree; }

constexpr Length operator""_mm(long double value) { return mm(static_cast<double>(value)); }
constexpr Angle operator""_deg(long double value) { return degrees(static_cast<double>(value)); }

using std::cos;
using std::sin;
using std::tan;
inline double sin(Angle angle) { return std::sin(angle.value()); }
inline double cos(Angle angle) { return std::cos(angle.value()); }
inline double tan(Angle angle) { return std::tan(angle.value()); }

constexpr double square(double value) { return value * value; }

/// Never a negative zero, which would be printed with its sign.
inline double nearest_multiple(double value, double step) { return step * std::round(value / step) + 0.0; }

/// Wraps an angle in radians to lie within half a turn of zero.
inline double wrap_signed(double angle) { return std::remainder(angle, 2 * kPi); }

/// Wraps an angle in radians to lie from zero to below a full turn. Rounding noise below zero reads as zero.
inline double wrap_positive(double angle) {
  const double wrapped = wrap_signed(angle);
  return wrapped < -1e-12 ? wrapped + 2 * kPi : std::fmax(wrapped, 0.0);
}

}  // namespace cradle

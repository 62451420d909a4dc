#pragma once

// The load, the material and the assembly errors, as a job gives them. A value that is left out takes its
// default from blanks/rating/duty.h.

#include <optional>

#include "core/units.h"

namespace cradle {

struct LoadRequest {
  /// The pinion's torque, in newton-metres. The coast side has the same torque unless it is given its own.
  std::optional<double> torque;
  std::optional<double> coast_torque;
  std::optional<double> rpm;
  std::optional<double> application_factor;
  std::optional<double> face_load_factor;
  std::optional<double> effective_face;
  std::optional<double> sharing_exponent;
  std::optional<double> pitch_error_um;
  std::optional<double> oil_viscosity;
  /// A safety factor is judged only if its least value is given.
  std::optional<double> least_pitting_safety;
  std::optional<double> least_bending_safety;
};

struct MaterialRequest {
  std::optional<double> contact_limit;
  std::optional<double> bending_limit;
  std::optional<double> flank_roughness_um;
  std::optional<double> root_roughness_um;
  std::optional<double> elastic_modulus;
  std::optional<double> poisson_ratio;
};

/// The assembly errors that a proposed crowning must tolerate. Each error may go either way.
struct CrowningRequest {
  std::optional<Length> offset_error;
  std::optional<Length> pinion_axial_error;
  std::optional<Length> gear_axial_error;
  std::optional<Angle> shaft_angle_error;
  std::optional<double> motion_error_urad;
};

}  // namespace cradle

#pragma once

#include <optional>

#include "core/units.h"

namespace cradle {

// As a job gives them. What is empty takes its default from blanks/rating/duty.h.

struct LoadRequest {
  /// The pinion's, in newton-metres. The coast side has the same unless it is given its own.
  std::optional<double> torque;
  std::optional<double> coast_torque;
  std::optional<double> rpm;
  std::optional<double> application_factor;
  std::optional<double> face_load_factor;
  std::optional<double> effective_face;
  std::optional<double> sharing_exponent;
  std::optional<double> pitch_error_um;
  std::optional<double> oil_viscosity;
  /// Judged only if given.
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

/// What a proposed crowning must put up with. Each error may go either way.
struct CrowningRequest {
  std::optional<Length> offset_error;
  std::optional<Length> pinion_axial_error;
  std::optional<Length> gear_axial_error;
  std::optional<Angle> shaft_angle_error;
  std::optional<double> motion_error_urad;
};

}  // namespace cradle

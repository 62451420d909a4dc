#pragma once

// The load, the speed and the steel that a gear set is rated for.

#include "blanks/design.h"

namespace cradle {

// Torques are in newton-metres and stresses in megapascals. The defaults are those of the first sample of
// ISO/TR 10300-30: case-hardened steel.

struct Material {
  /// The fatigue limits σH,lim and σF,lim.
  double contact_limit = 1500;
  double bending_limit = 480;
  /// The roughnesses are Rz, the mean peak-to-valley height.
  Length flank_roughness = mm(0.008);
  Length root_roughness = mm(0.016);
  double elastic_modulus = 210000;
  double poisson_ratio = 0.3;

  /// The elastic compliance of Hertz's contact theory, (1 - ν²) / E.
  [[nodiscard]] double softness() const { return (1 - square(poisson_ratio)) / elastic_modulus; }
};

/// All that a rating needs beyond the teeth.
struct Duty {
  /// The pinion's torque and speed.
  double torque = 0;
  double rpm = 0;
  /// ISO 10300's KA and KHβ.
  double application_factor = 1.1;
  double face_load_factor = 1.65;
  /// The share of the face that the pattern covers.
  double effective_face = 0.85;
  /// The exponent of the load's distribution over the lines of contact: 3, or 1.5 with high profile crowning.
  double sharing_exponent = 3;
  /// The gear's single pitch error.
  Length pitch_error = mm(0.026);
  /// The oil's viscosity at 40 °C, in mm²/s.
  double oil_viscosity = 150;
  ByMember<Material> material;
};

}  // namespace cradle

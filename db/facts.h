#pragma once

#include <string>
#include <vector>

#include "core/json.h"
#include "core/units.h"

namespace cradle {

/// What a job is found by. It is stored with each revision, so finding a job never needs its geometry.
struct JobFacts {
  struct Blade {
    /// As in the summary's `cuts`: "pinion_concave".
    std::string cut;
    Length point_diameter;
    Angle blade_angle;
  };

  std::string name;
  std::string part_number;
  std::string customer;
  std::string notes;
  int pinion_teeth = 0;
  int gear_teeth = 0;
  std::string pinion_hand;
  Length gear_pitch_diameter;
  Length offset;
  Length cutter_diameter;
  Angle pinion_spiral_angle;
  std::vector<Blade> blades;
};

Json facts_json(const JobFacts& facts);

/// Throws InputError if a fact is missing or impossible.
JobFacts facts_from(const Json& json);

}  // namespace cradle

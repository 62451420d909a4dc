#pragma once

// The dimensions of a blank. The dimension sheet, its JSON and the reader of stored summaries all go by these
// lists.

#include <array>

#include "blanks/blank.h"

namespace cradle {

/// A value of each member, under its JSON key and its label.
template <typename Value>
struct Dimension {
  const char* key;
  const char* label;
  Value MemberBlank::*value;
};

inline constexpr std::array<Dimension<Angle>, 4> kBlankAngles{
    {{"pitch_angle", "Pitch angle", &MemberBlank::pitch_angle},
     {"face_angle", "Face angle", &MemberBlank::face_angle},
     {"root_angle", "Root angle", &MemberBlank::root_angle},
     {"spiral_angle", "Mean spiral angle", &MemberBlank::spiral_angle}}};
inline constexpr std::array<Dimension<Length>, 11> kBlankLengths{{
    {"outside_diameter", "Outside diameter", &MemberBlank::outside_diameter},
    {"crown_to_crossing_point", "Crown to crossing point", &MemberBlank::crown_to_crossing_point},
    {"face_width", "Face width", &MemberBlank::face_width},
    {"outer_cone_distance", "Outer cone distance", &MemberBlank::outer_cone_distance},
    {"mean_cone_distance", "Mean cone distance", &MemberBlank::mean_cone_distance},
    {"pitch_apex", "Pitch apex beyond crossing point", &MemberBlank::pitch_apex},
    {"face_apex", "Face apex beyond crossing point", &MemberBlank::face_apex},
    {"root_apex", "Root apex beyond crossing point", &MemberBlank::root_apex},
    {"addendum", "Addendum at the heel", &MemberBlank::addendum},
    {"dedendum", "Dedendum at the heel", &MemberBlank::dedendum},
    {"mean_normal_thickness", "Mean normal thickness", &MemberBlank::thickness},
}};

}  // namespace cradle

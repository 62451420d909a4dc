#pragma once

#include <array>
#include <optional>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// In the order of AssemblyErrors.
enum class HousingValue { offset, shaft_angle, pinion_distance, gear_distance };
inline constexpr std::array kHousingValues{HousingValue::offset, HousingValue::shaft_angle,
                                           HousingValue::pinion_distance, HousingValue::gear_distance};

constexpr HousingValue distance_of(Member member) {
  return member == Member::pinion ? HousingValue::pinion_distance : HousingValue::gear_distance;
}

/// Where two old parts would run best: with both patterns near the middle and a usual backlash. A designer
/// may have meant otherwise, so this is good to some tenths of a millimetre, and shows slips, not shims.
struct MeshEvidence {
  /// In millimetres or radians, from the blank's value.
  struct Suggestion {
    /// Empty for a mounting distance that was not given, or whose face was not seen.
    std::optional<double> given;
    /// With the other given values kept.
    double suggested = 0;
    double doubt = 0;
    /// The strain that is then left.
    double strain = 0;
  };

  std::array<Suggestion, kHousingValues.size()> values;
  /// The sum of squares, in usual scatters, with every given value kept. Infinite if the parts do not mesh.
  double strain = 0;

  [[nodiscard]] const Suggestion& operator[](HousingValue value) const {
    return values.at(static_cast<std::size_t>(value));
  }
  [[nodiscard]] bool agrees() const { return strain < 30; }
  /// The one given value that, changed alone, makes the parts mesh best, if they then mesh well.
  [[nodiscard]] std::optional<HousingValue> suspect() const;
};

/// The members are as measured. `given` is how far each stands back from its place on the blank.
MeshEvidence mesh_evidence(const GearSet& parts, const ByMember<std::optional<double>>& given);

}  // namespace cradle

#pragma once

// Checks a housing's offset, shaft angle and mounting distances by how well two scanned parts mesh at them.

#include <array>
#include <optional>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// The values stand in the order of AssemblyErrors.
enum class HousingValue { offset, shaft_angle, pinion_distance, gear_distance };
inline constexpr std::array kHousingValues{HousingValue::offset, HousingValue::shaft_angle,
                                           HousingValue::pinion_distance, HousingValue::gear_distance};

constexpr HousingValue distance_of(Member member) {
  return member == Member::pinion ? HousingValue::pinion_distance : HousingValue::gear_distance;
}

/// Where two old parts would run best: with both patterns near the middle and a usual backlash. A designer
/// may have meant otherwise, so this is good to some tenths of a millimetre, and shows slips, not shims.
struct MeshEvidence {
  /// One value of the housing, in millimetres or radians. `mesh_evidence` counts it from the blank's value.
  struct Suggestion {
    /// Empty for a mounting distance that was not given, or whose face was not seen.
    std::optional<double> given;
    /// The value at which the parts mesh best, if the other given values are kept.
    double suggested = 0;
    double uncertainty = 0;
    /// The strain that is left at the suggested value.
    double strain = 0;
  };

  std::array<Suggestion, kHousingValues.size()> values;
  /// How badly the parts mesh with every given value kept. It is a sum of squared residuals, each divided by
  /// its usual scatter, and is infinite if the parts do not mesh.
  double strain = 0;

  [[nodiscard]] const Suggestion& operator[](HousingValue value) const {
    return values.at(static_cast<std::size_t>(value));
  }
  [[nodiscard]] bool agrees() const { return strain < 30; }
  /// The one given value that, changed alone, makes the parts mesh best, if they then mesh well.
  [[nodiscard]] std::optional<HousingValue> suspect() const;
};

/// `parts` has the members as they were measured. `given` is how far each stands back from its place on the
/// blank.
MeshEvidence mesh_evidence(const GearSet& parts, const ByMember<std::optional<double>>& given);

}  // namespace cradle

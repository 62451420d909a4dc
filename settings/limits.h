#pragma once

// The limits by which a summary is verified, and their defaults.

#include <optional>

#include "blanks/blank.h"
#include "core/diagnostic.h"

namespace cradle {

/// The ease-off that every fit aims to stay within, in millimetres RMS. The default pass mark is never
/// tighter than this.
inline constexpr double kEaseOffTolerance = 2 * kMicron;
/// How far the root of a pinion whose flanks are cut apart may lie from its cone, in millimetres.
inline constexpr double kPinionRootTolerance = 0.25;

/// The limits of the verification. Each that the job leaves out is Cradle's own, and is customary.
struct VerificationLimits {
  std::optional<Length> ease_off;
  std::optional<Length> pinion_root;
  std::optional<Length> gear_root;
  std::optional<Length> least_clearance;
  std::optional<Angle> overtravel;
  // The remaining limits only cause warnings.
  std::optional<Angle> least_pressure_angle;
  std::optional<double> most_face_share;
  std::optional<double> least_contact_ratio;
  bool may_be_lapped = true;

  /// The most that the ease-off may differ from the one that was asked for, as an RMS.
  [[nodiscard]] Length most_ease_off(const Blank& blank) const {
    return ease_off.value_or(std::max(mm(kEaseOffTolerance), Length(0.0005 * blank.mean_normal_module)));
  }
  /// How far the pinion's root may lie from its cone, either way. One cutter that finishes both flanks cannot
  /// follow the cone as closely.
  [[nodiscard]] Length most_pinion_root(const Blank& blank) const {
    return pinion_root.value_or(blank.design.pinion_cut == PinionCut::completing
                                    ? std::max(mm(0.45), Length(blank.clearance / 3.0))
                                    : mm(kPinionRootTolerance));
  }
  [[nodiscard]] Length most_gear_root(const Blank& blank) const {
    return gear_root.value_or(blank.clearance / 2.0);
  }
  /// How far a root may rise above its cone, anywhere along the face.
  [[nodiscard]] Length highest_root(const Blank& blank) const {
    return blank.clearance - least_clearance.value_or(blank.clearance / 3.0);
  }
};

/// Says whose a limit is: "Cradle's limit" or "the job's limit".
Diagnostic whose_limit(bool is_given);

}  // namespace cradle

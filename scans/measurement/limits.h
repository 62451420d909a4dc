#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "blanks/blank.h"
#include "scans/measurement/tolerances.h"

namespace cradle {

inline constexpr Length kDefaultFormTolerance = mm(0.02);
inline constexpr int kDefaultGrade = 9;
inline constexpr Length kThickestSpray = mm(0.5);
/// In modules.
inline constexpr double kDefaultEdgeBreak = 0.15;

struct PartLimit : LengthRange {
  /// Cradle's own, since neither the job nor the user gave one.
  bool is_default = false;
  /// The user gave it for this one inspection, in place of the job's.
  bool is_typed = false;
  /// For a size, which cannot be negative, `least` is zero.
  [[nodiscard]] bool holds(Length found) const { return found >= least && found <= most; }
};

/// What a member is judged against: the job's tolerances, with the defaults filled in.
struct PartLimits {
  PartLimit form;
  PartLimit tooth_form;
  PartLimit thickness;
  PartLimit single_pitch;
  PartLimit cumulative_pitch;
  PartLimit runout;
  std::optional<PartLimit> root;
  std::optional<PartLimit> fillet;
  std::optional<PartLimit> face_cone;
  std::optional<PartLimit> whole_depth;
  /// The most that a patch may stand above or below its tooth, and that patch's side.
  PartLimit patch;
  Length patch_side;
  Length edge_break;
  /// A tooth that is thicker binds with a mate that is at its own thick limit.
  PartLimit tooth_thickness;
};

/// Throws InputError for a form tolerance out of its range.
PartLimits limits_of(const Tolerances& given, const Blank& blank, Member member, Units units = Units::mm);

/// Sets the limit of a single tooth's thickness, for a mate with these tolerances.
void allow_for_mate(PartLimits& limits, const Tolerances& of_mate, const Blank& blank);

/// The RMS of the form, and the thickness, by which a part may differ from its design and still be this
/// job's.
Length furthest_form_of_own_part(const Blank& blank);
inline constexpr Length kFurthestThicknessOfOwnPart = mm(0.9);

/// Empty unless the form tolerance is wider than the backlash, as when millimetres are typed for inches.
std::optional<std::string> warning_about_form_tolerance(const PartLimits& limits, const Blank& blank,
                                                        Units units);

/// The finest grade of ISO 17485 that an error meets, from 2 to 11, and 12 for none. The coefficients are
/// not from the standard's own text, so these are indicative.
struct PitchGrades {
  int single_pitch = 0;
  int cumulative_pitch = 0;
  int runout = 0;

  [[nodiscard]] int overall() const { return std::max({single_pitch, cumulative_pitch, runout}); }
};
PitchGrades pitch_grades(Length diameter, Length module, Length single_pitch, Length cumulative_pitch,
                         Length runout);

/// A small length in a message: "20 µm", or "0.0008 in".
std::string print_small(Length length, Units units);

}  // namespace cradle

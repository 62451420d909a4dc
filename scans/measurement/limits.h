#pragma once

// The limits that a part is judged by, and the grades of its pitch.

#include <algorithm>
#include <optional>

#include "blanks/blank.h"
#include "core/diagnostic.h"
#include "scans/measurement/tolerances.h"

namespace cradle {

inline constexpr Length kDefaultFormTolerance = mm(0.02);
inline constexpr int kDefaultGrade = 9;
inline constexpr Length kThickestSpray = mm(0.5);
/// The largest chamfer or rounding that is allowed by default, in modules.
inline constexpr double kDefaultEdgeBreak = 0.15;

struct PartLimit : LengthRange {
  /// The limit is Cradle's own, since neither the job nor the user gave one.
  bool is_default = false;
  /// The user gave the limit for this one inspection, in place of the job's.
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
  /// The most that a patch may stand above or below its tooth, and the length of that patch's side.
  PartLimit patch;
  Length patch_side;
  Length edge_break;
  /// The limit for a single tooth. One that is thicker binds with a mate that is at its own thick limit.
  PartLimit tooth_thickness;
};

/// Fills in the defaults for the tolerances that are not `given`. The mate's tolerances set only the limit of
/// a single tooth's thickness. Throws InputError for a form tolerance that is out of its range.
PartLimits limits_of(const Tolerances& given, const Blank& blank, Member member,
                     const Tolerances& of_mate = {});

/// The way in which a part is too far from a job's design to be that job's part, or its master.
struct TooFarFromDesign {
  /// The thickness is too far out. Otherwise the RMS of the form is.
  bool is_thickness = false;
  /// The size of the error, and the most that is allowed.
  Length found;
  Length most;
};

/// Empty if a part with these errors may be this job's. The form is tested first, and a thickness error that
/// is not a number passes.
std::optional<TooFarFromDesign> too_far_from_design(const Blank& blank, Length form_rms,
                                                    Length thickness_error);

/// Warns if the form tolerance is wider than the backlash, as when millimetres are typed for inches.
Diagnostic warning_about_form_tolerance(const PartLimits& limits, const Blank& blank, Units units);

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

/// Says that no spray can be this thick. It is empty if one can.
Diagnostic spray_out_of_range(Length spray);

}  // namespace cradle

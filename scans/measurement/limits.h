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

struct PartLimit : LengthRange {
  /// Cradle's own, since neither the job nor the user gave one.
  bool is_default = false;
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
};

/// Throws InputError for a form tolerance out of its range.
PartLimits limits_of(const Tolerances& given, const Blank& blank, Member member, Units units = Units::mm);

/// Empty unless the form tolerance is wider than the backlash, as when millimetres are typed for inches.
std::optional<std::string> doubt_of_form_tolerance(const PartLimits& limits, const Blank& blank, Units units);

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

#include "scans/measurement/limits.h"

#include "core/error.h"

namespace cradle {
namespace {

const Message<Length> kFormToleranceOutOfRange{"form-tolerance-out-of-range",
                                               "The tolerance must be above zero and at most {}.",
                                               "For micrometres, write \"20 um\"."};
const Message<FineLength, Length, Text> kFormToleranceWiderThanBacklash{
    "form-tolerance-wider-than-backlash",
    "The form tolerance of ±{} is wider than the backlash of {}, so a part that binds could pass.",
    "A bare number is in {2}: write the unit, as in \"0.02 mm\" or \"20 um\"."};

struct GradeAllowance {
  Length single_pitch;
  Length cumulative_pitch;
  Length runout;
};

GradeAllowance allowance_at(int grade, Length diameter, Length module) {
  const double step = std::pow(2, (grade - 4) / 2.0) * kMicron;
  const Length cumulative = mm((0.025 * in_mm(diameter) + 0.3 * in_mm(module) + 19) * step);
  return {mm((0.003 * in_mm(diameter) + 0.3 * in_mm(module) + 5) * step), cumulative, 0.8 * cumulative};
}

/// Two members at the thick limit still leave half the backlash.
LengthRange thickness_limits(const Tolerances& given, const Blank& blank) {
  return given.thickness.value_or(LengthRange{-0.5 * blank.backlash, 0.25 * blank.backlash});
}

std::optional<PartLimit> limit_if_given(const std::optional<LengthRange>& range) {
  return range ? std::optional(PartLimit{*range}) : std::nullopt;
}

const Message<Length> kSprayOutOfRange{"spray-out-of-range", "The spray's thickness must be from 0 to {}.",
                                       "For micrometres, write \"10 um\"."};

}  // namespace

Diagnostic spray_out_of_range(Length spray) {
  return spray >= mm(0) && spray <= kThickestSpray ? Diagnostic() : kSprayOutOfRange(kThickestSpray);
}

PartLimits limits_of(const Tolerances& given, const Blank& blank, Member member, const Tolerances& of_mate) {
  const Length form = given.form.value_or(kDefaultFormTolerance);
  if (!(form > mm(0) && form <= kWidestTolerance))
    throw InputError(kFormToleranceOutOfRange(kWidestTolerance));
  const GradeAllowance grade = allowance_at(given.grade.value_or(kDefaultGrade),
                                            2.0 * blank[member].mean_radius, blank.mean_normal_module);
  const auto graded = [&](const std::optional<Length>& own, Length of_grade) {
    return PartLimit{{mm(0), own.value_or(of_grade)}, !own && !given.grade};
  };
  const LengthRange thickness = thickness_limits(given, blank);
  const Length backlash_left_by_mate = blank.backlash - thickness_limits(of_mate, blank).most;
  return {.form = {{-form, form}, !given.form},
          .tooth_form = {{-2.0 * form, 2.0 * form}, !given.form},
          .thickness = {thickness, !given.thickness},
          .single_pitch = graded(given.single_pitch, grade.single_pitch),
          .cumulative_pitch = graded(given.cumulative_pitch, grade.cumulative_pitch),
          .runout = graded(given.runout, grade.runout),
          .root = limit_if_given(given.root),
          .fillet = limit_if_given(given.fillet),
          .face_cone = limit_if_given(given.face_cone),
          .whole_depth = limit_if_given(given.whole_depth),
          .patch = {{mm(0), 2.0 * form}, !given.form},
          .patch_side = std::min<Length>(mm(1), blank.mean_normal_module / 2.5),
          .edge_break = given.edge_break.value_or(kDefaultEdgeBreak * blank.mean_normal_module),
          .tooth_thickness = {{mm(-HUGE_VAL), std::max(backlash_left_by_mate, thickness.most)}, true}};
}

std::optional<TooFarFromDesign> too_far_from_design(const Blank& blank, Length form_rms,
                                                    Length thickness_error) {
  constexpr Length kFurthestThickness = mm(0.9);
  const Length furthest_form = std::max<Length>(mm(0.1), 0.03 * blank.mean_normal_module);
  if (form_rms > furthest_form) return TooFarFromDesign{false, form_rms, furthest_form};
  const Length thickness = mm(std::abs(in_mm(thickness_error)));
  if (thickness > kFurthestThickness) return TooFarFromDesign{true, thickness, kFurthestThickness};
  return std::nullopt;
}

Diagnostic warning_about_form_tolerance(const PartLimits& limits, const Blank& blank, Units units) {
  if (limits.form.is_default || limits.form.most <= blank.backlash) return {};
  return kFormToleranceWiderThanBacklash(limits.form.most, blank.backlash,
                                         units == Units::inch ? "inches" : "millimetres")
      .in(units);
}

PitchGrades pitch_grades(Length diameter, Length module, Length single_pitch, Length cumulative_pitch,
                         Length runout) {
  const auto grade = [&](Length error, Length GradeAllowance::*allowed) {
    int finest = 2;
    while (finest < 12 && error > allowance_at(finest, diameter, module).*allowed) ++finest;
    return finest;
  };
  return {grade(single_pitch, &GradeAllowance::single_pitch),
          grade(cumulative_pitch, &GradeAllowance::cumulative_pitch), grade(runout, &GradeAllowance::runout)};
}

}  // namespace cradle

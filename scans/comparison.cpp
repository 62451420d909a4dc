#include "scans/comparison.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/least_squares.h"
#include "core/printing.h"
#include "core/text.h"

namespace cradle {
namespace {

constexpr double kLargestTolerance = 10;
constexpr double kThickestSpray = 0.5;

void check_compare_options(const CompareOptions& options) {
  if (!(in_mm(options.tolerance) > 0 && in_mm(options.tolerance) <= kLargestTolerance)) {
    throw InputError(
        fmt::format("The tolerance must be above zero and at most {} mm. For micrometres, write \"20 um\".",
                    kLargestTolerance));
  }
  if (!(in_mm(options.spray) >= 0 && in_mm(options.spray) <= kThickestSpray)) {
    throw InputError(fmt::format(
        "The spray's thickness must be from 0 to {} mm. For micrometres, write \"10 um\".", kThickestSpray));
  }
}

void measure_thickness(Comparison& comparison) {
  const BySide<FlankErrors>& flanks = comparison.flanks;
  const Length spray = 2.0 * comparison.options.spray;
  std::vector<double> errors;
  for (std::size_t tooth = 0; tooth < flanks.concave.teeth.size(); ++tooth) {
    const std::optional<Length> concave = flanks.concave.teeth[tooth].excess;
    const std::optional<Length> convex = flanks.convex.teeth[tooth].excess;
    comparison.tooth_thickness_errors.emplace_back();
    if (!concave || !convex) continue;
    comparison.tooth_thickness_errors.back() = *concave + *convex - spray;
    errors.push_back(in_mm(*concave + *convex - spray));
  }
  comparison.thickness_error =
      errors.empty() ? flanks.concave.excess + flanks.convex.excess - spray : mm(mean_of(errors));
}

void grade_pitch(const FlankMap& map, Comparison& comparison) {
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  const std::optional<Length> single = std::max(concave.single_pitch, convex.single_pitch);
  const std::optional<Length> cumulative = std::max(concave.cumulative_pitch, convex.cumulative_pitch);
  if (!single || !cumulative || !comparison.runout) return;
  comparison.grades = pitch_grades(2.0 * map.member().blank.mean_radius, mm(map.module()), *single,
                                   *cumulative, comparison.runout->cone);
}

void judge_flank(Side side, Comparison& comparison) {
  const FlankErrors& flank = comparison.flanks[side];
  const double tolerance = in_um(comparison.options.tolerance);
  const auto beyond = [&](const GridNode& node, double doubt) {
    return node.deviation && std::abs(in_um(*node.deviation)) > tolerance + doubt * in_um(node.uncertainty);
  };
  const auto outside =
      std::ranges::count_if(flank.grid, [&](const GridNode& node) { return beyond(node, 0); });
  if (outside > 0) {
    comparison.failures.push_back(
        fmt::format("The {} flank is outside ±{:g} µm at {} of its {} nodes; the worst reads {} µm.",
                    name_of(side), tolerance, outside, kNodes, print_signed(in_um(worst_of(flank.grid)), 1)));
  }
  if (coverage_of(flank.grid) < kLeastCoverage - 1e-9) {
    comparison.failures.push_back(fmt::format(
        "Only {:.0f} % of the {} flank's nodes have data, and {:.0f} % must. Scan it from more sides.",
        100 * coverage_of(flank.grid), name_of(side), 100 * kLeastCoverage));
  }
  std::vector<std::string> teeth;
  for (std::size_t tooth = 0; tooth < flank.teeth.size() && outside == 0; ++tooth) {
    if (std::ranges::any_of(flank.teeth[tooth].grid, [&](const GridNode& node) { return beyond(node, 3); })) {
      teeth.push_back(std::to_string(tooth + 1));
    }
  }
  if (!teeth.empty()) {
    comparison.warnings.push_back(
        fmt::format("The mean {} flank is within the tolerance, but that of {} {} is not.", name_of(side),
                    teeth.size() == 1 ? "tooth" : "teeth", joined(teeth, ", ")));
  }
  if (10 * flank.strays > flank.points) {
    comparison.warnings.push_back(fmt::format(
        "{:.0f} % of the points over the {} flank were left out as strays. Look for damage, dirt or glare.",
        100.0 * flank.strays / (flank.strays + flank.points), name_of(side)));
  }
}

}  // namespace

PitchGrades pitch_grades(Length diameter, Length module, Length single_pitch, Length cumulative_pitch,
                         Length runout) {
  const auto grade = [](Length error, double allowed_at_four) {
    int finest = 2;
    while (finest < 12 && in_um(error) > allowed_at_four * std::pow(2, (finest - 4) / 2.0)) ++finest;
    return finest;
  };
  const double single = 0.003 * in_mm(diameter) + 0.3 * in_mm(module) + 5;
  const double cumulative = 0.025 * in_mm(diameter) + 0.3 * in_mm(module) + 19;
  return {grade(single_pitch, single), grade(cumulative_pitch, cumulative), grade(runout, 0.8 * cumulative)};
}

double Comparison::share_within_tolerance() const {
  const std::size_t within = flanks.concave.points_within_tolerance + flanks.convex.points_within_tolerance;
  return static_cast<double>(within) / std::max<std::size_t>(points_used(), 1);
}

int Comparison::teeth_seen() const {
  return static_cast<int>(
      std::ranges::count_if(tooth_thickness_errors, [](const auto& error) { return error.has_value(); }));
}

Comparison compare_scan(const Scan& scan, const GearSet& set, const FlankMap& map,
                        const CompareOptions& options, const Progress& progress) {
  check_compare_options(options);
  if (progress) progress("Aligning the scan", 0);
  std::vector<Vec3> sample = shuffled_sample(scan, options.units);
  Comparison comparison{.member = map.member().member,
                        .options = options,
                        .alignment = align_scan(scan, sample, set, map, options),
                        .scan_points = scan.points.size()};
  comparison.warnings = comparison.alignment.warnings;
  for (Vec3& point : sample) point = comparison.alignment.part_from_scan * point;

  const BySide<FlankReadings> readings = read_flanks(map, scan.points, comparison.alignment.part_from_file(),
                                                     sample, options.tolerance, progress);
  const BySide<BallContact> ball = seat_ball(map.member());
  in_parallel(kSides.size(), [&](std::size_t i) {
    comparison.flanks[kSides[i]] = flank_errors(map, kSides[i], readings[kSides[i]], ball[kSides[i]].place);
  });
  measure_thickness(comparison);
  comparison.runout = measure_runout(map.member(), ball, comparison.flanks);
  grade_pitch(map, comparison);

  for (const Side side : kSides) judge_flank(side, comparison);
  if (comparison.teeth_seen() < map.teeth()) {
    comparison.warnings.push_back(
        fmt::format("{} of the {} teeth were measured. Pitch, runout and grade are of those alone, and the "
                    "whole part's may be worse.",
                    comparison.teeth_seen(), map.teeth()));
  }
  return comparison;
}

}  // namespace cradle

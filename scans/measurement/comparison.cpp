#include "scans/measurement/comparison.h"

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "core/text.h"
#include "scans/alignment/recognition.h"
#include "scans/alignment/second_part.h"
#include "scans/defects/defect_search.h"
#include "scans/defects/view_steps.h"
#include "scans/measurement/against_target.h"
#include "scans/measurement/mesh_fill.h"
#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

const Message<Text> kScanHoldsMemberTwice{
    "scan-holds-member-twice",
    "the scan holds two {}s, or a part and its model, and there is no telling which is meant.",
    "Export the one part alone."};
const Message<Text, Text> kScanHoldsBothMembers{
    "scan-holds-both-members", "The scan holds two parts. The {} was measured, and not the {}."};
const Message<> kModelExportedWithScan{
    "model-exported-with-scan",
    "two surfaces lie over the flanks, and one has no scatter: a model was exported with the scan.",
    "Export the scan alone."};
const Message<FineLength> kTwoSurfacesOverFlanks{
    "two-surfaces-over-flanks",
    "two surfaces lie over the flanks, about {} apart. They are two parts, or two views that do not agree.",
    "Export one part alone, or register the views again."};
const Message<FineLength> kMeshThinnedTooFar{
    "mesh-thinned-too-far",
    "The mesh is thinned so far that its triangles cut {} RMS across the curved flanks. Form, pitch and "
    "thickness may read wrong by as much.",
    "Export it with less thinning."};
const Message<Diagnostic> kPartPlacedByFaceCone{"part-placed-by-face-cone",
                                                "{}, so the face cone places the part along its axis."};
const Message<Diagnostic> kPartPlacedByFlanks{
    "part-placed-by-flanks",
    "{}, and the scan does not show the top lands, so the flanks place the part along its axis. Thickness is "
    "not measured from a datum."};

void look_for_second_part(const Scan& scan, const std::optional<Member>& second, Comparison& comparison) {
  const std::string_view member = name_of(comparison.member);
  if (second == comparison.member) throw InputError(kScanHoldsMemberTwice(member).at(scan.name));
  if (second) comparison.warnings.push_back(kScanHoldsBothMembers(member, name_of(*second)));
}

void refuse_second_skin(const Scan& scan, const BySide<FlankReadings>& readings, Units units) {
  for (const Side side : kSides) {
    const std::optional<SecondSkin>& skin = readings[side].second_skin;
    if (!skin) continue;
    const Diagnostic refusal =
        skin->one_is_exact ? kModelExportedWithScan() : kTwoSurfacesOverFlanks(skin->apart);
    throw InputError(refusal.at(scan.name).in(units));
  }
}

ReadingRules reading_rules(const FlankMap& map, const Comparison& comparison) {
  const PartLimits& limits = comparison.limits;
  // A scanner rounds the edge of a chamfer too, which makes the chamfer look a little larger.
  const auto at_ends = static_cast<float>(in_mm(limits.edge_break) + 0.02 * map.module());
  // The chamfer starts from the top land as it was turned, which has a limit of its own.
  const double turned_low = std::clamp(-in_mm(comparison.alignment.face_cone_excess.value_or(mm(0))), 0.0,
                                       kDefaultEdgeBreak * map.module());
  return {
      .form_tolerance = limits.form.most,
      .patch_limit = limits.patch.most,
      .patch_side = in_mm(limits.patch_side),
      .allowed_breaks = {.tip = at_ends + static_cast<float>(turned_low), .toe = at_ends, .heel = at_ends},
      .target = comparison.options.target,
      .probed = comparison.source == Comparison::Source::probed_points};
}

/// No dial can mend a defect that the cutting left on every tooth, so a correction must leave out the nodes
/// on it.
void mark_nodes_on_defects(Comparison& comparison) {
  for (const Defect& defect : comparison.surface.value().defects) {
    if (!defect.is_from_cutting() || defect.kind == Defect::Kind::in_tip_path) continue;
    for (GridNode& node : comparison.flanks[defect.side].grid) {
      const auto is_in_cell = [&](const Defect::Spot& spot) {
        return std::abs(spot.place.u - node.place.u) < 0.1 && std::abs(spot.place.v - node.place.v) < 0.1;
      };
      node.is_on_defect = node.is_on_defect || std::ranges::any_of(defect.spots, is_in_cell);
    }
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
  const auto has_centre = [](const FlankErrors& flank) {
    return flank.grid[kCentreNode].deviation ||
           std::ranges::any_of(flank.teeth, [](const ToothFlank& tooth) { return tooth.excess.has_value(); });
  };
  comparison.has_thickness = has_centre(flanks.concave) && has_centre(flanks.convex);
  if (!comparison.has_thickness) return;
  comparison.thickness_error =
      errors.empty() ? flanks.concave.excess + flanks.convex.excess - spray : mm(mean_of(errors));
}

void grade_pitch(const GearSet& set, Comparison& comparison) {
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  const std::optional<Length> single = std::max(concave.single_pitch, convex.single_pitch);
  const std::optional<Length> cumulative = std::max(concave.cumulative_pitch, convex.cumulative_pitch);
  if (!single || !cumulative || !comparison.runout) return;
  comparison.grades =
      pitch_grades(2.0 * set.blank[comparison.member].mean_radius, set.blank.mean_normal_module, *single,
                   *cumulative, comparison.runout->cone);
}

void warn_of_uncertain_place(const Blank& blank, const FlankMap& map, Comparison& comparison) {
  Alignment& alignment = comparison.alignment;
  const Units units = comparison.options.job_units;
  if (alignment.place == Alignment::Place::face_cone) {
    const PlaceUncertainty& uncertainty = comparison.place_uncertainty.emplace(
        place_uncertainty(map.member(), comparison.flanks, comparison.depths,
                          comparison.has_thickness && is_cut_together(blank.design, comparison.member)
                              ? std::optional(comparison.thickness_error)
                              : std::nullopt));
    alignment.warnings.push_back(
        kPartPlacedByFaceCone(alignment.no_mounting_face).then(effect_of_blank_error(uncertainty)).in(units));
  } else if (alignment.no_mounting_face) {
    alignment.warnings.push_back(kPartPlacedByFlanks(alignment.no_mounting_face).in(units));
  }
}

}  // namespace

PartLimits limits_under(const CompareOptions& options, const Blank& blank, Member member) {
  PartLimits limits = limits_of(options.tolerances, blank, member, options.mate_tolerances);
  for (PartLimit* limit : {&limits.form, &limits.tooth_form, &limits.patch})
    limit->is_typed = options.form_is_typed;
  return limits;
}

std::vector<std::string> Comparison::not_measured() const {
  std::vector<std::string> titles;
  for (const PartCheck& one : checks) {
    if (!one.passed.has_value()) titles.push_back(lower_case(one.info().title));
  }
  return titles;
}

const PartCheck* Comparison::check(PartCheckKind kind) const {
  const auto found = std::ranges::find(checks, kind, &PartCheck::kind);
  return found == checks.end() ? nullptr : &*found;
}

bool Comparison::is_measured(PartCheckKind kind) const {
  const PartCheck* found = check(kind);
  return found != nullptr && found->passed.has_value();
}

bool Comparison::is_measured(Side side) const {
  const InspectedGrid& grid = flanks[side].grid;
  return !limits.form.holds(deviations_of(grid).worst()) ||
         (coverage_of(grid) > kLeastCoverage - 1e-9 && !alignment.is_slot_on_own_flanks());
}

double Comparison::share_within_tolerance() const {
  const std::size_t within = flanks.concave.points_within_tolerance + flanks.convex.points_within_tolerance;
  return static_cast<double>(within) /
         std::max<std::size_t>(flanks.concave.points_judged + flanks.convex.points_judged, 1);
}

int Comparison::teeth_seen() const {
  const auto seen = [](const ToothFlank& tooth) { return tooth.excess || coverage_of(tooth.grid) >= 0.5; };
  int count = 0;
  for (std::size_t tooth = 0; tooth < flanks.concave.teeth.size(); ++tooth)
    count += seen(flanks.concave.teeth[tooth]) && seen(flanks.convex.teeth[tooth]) ? 1 : 0;
  return count;
}

Comparison compare_scan(const Scan& scan, const GearSet& set, const FlankMap& map,
                        const CompareOptions& options, const Progress& progress, std::vector<Vec3> sample) {
  if (const Diagnostic fault = spray_out_of_range(options.spray))
    throw InputError(fault.in(options.job_units));
  const Member member = map.member().member;
  Comparison comparison{.member = member,
                        .options = options,
                        .limits = limits_under(options, set.blank, member),
                        .scan_points = scan.points.size(),
                        .warnings = scan.warnings};
  if (progress) progress("Aligning the scan", 0);
  if (sample.empty()) sample = shuffled_sample(scan, options.units);
  if (options.to_standard_size != 1) {
    for (Vec3& point : sample) point *= options.to_standard_size;
  }
  const double scale = options.millimetres_in_unit();
  const std::vector<Facet> triangles = triangles_to_fill(scan, map.module(), scale);
  const std::vector<Vec3> flat =
      triangles.empty() ? std::vector<Vec3>() : shuffled_together(sample, fill_flat(map.module(), triangles));
  const std::vector<Vec3>& searched = triangles.empty() ? sample : flat;
  const FoundMember found = find_member(scan, searched, set, map, options);
  const bool probed =
      found.in_own_frame && (searched.size() < kFewestScanPoints || lie_on_nodes(map, searched));
  if (probed) comparison.source = Comparison::Source::probed_points;

  PointCloud points = scan.points;
  std::size_t flank_fill = 0;
  std::size_t flank_triangles = 0;
  if (!triangles.empty()) {
    MeshFill fill = fill_curved(map, triangles, found.fit.part_from_scan);
    sample = shuffled_together(shuffled_together(sample, fill.turned), fill.flanks);
    flank_fill = fill.flanks.size();
    flank_triangles = fill.flank_triangles;
    if (fill.sag > comparison.limits.form.most / 4.0 && 100 * flank_fill > scan.points.size())
      comparison.warnings.push_back(kMeshThinnedTooFar(fill.sag));
    comparison.filled_points = flank_fill + fill.turned.size();
    for (Vec3& point : fill.flanks) point /= scale;
    points.add(std::move(fill.flanks));
  }
  TipSweep sweep;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0 && !probed) sweep = TipSweep(set, map);
    // A scan of one slot may be found a little way along the tooth from its true place, and its end would
    // then pass for another part.
    if (task == 0 && !is_one_slot(found.quality))
      look_for_second_part(scan, find_second_part(set, map, searched, found.fit.part_from_scan), comparison);
    if (task == 1) comparison.alignment = align_scan(scan, sample, set, map, options, found);
  });
  const Pose& pose = comparison.alignment.part_from_scan;
  for (Vec3& point : sample) point = posed(pose, point);

  const ReadingRules rules = reading_rules(map, comparison);
  ToothReadings teeth;
  BySide<FlankReadings>& readings = teeth.flanks;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0) {
      teeth = read_every_point(map, sweep, points, comparison.alignment.part_from_file(), sample, rules,
                               progress);
    } else {
      comparison.view_step = step_on_turned(sample, comparison.alignment.surfaces);
      comparison.depths = measure_depths(map, sample, options.spray);
      comparison.broken_teeth = broken_teeth(map, sample);
      comparison.distortion = measure_distortion(map, sample, comparison.alignment.surfaces);
    }
  });
  refuse_second_skin(scan, readings, options.job_units);

  double used = 1;
  for (const Side side : kSides) {
    for (const ReadingSums& cell : readings[side].cells) used += cell.count;
  }
  // A vertex on an edge of the tooth is not used itself, but the points beside it are drawn from it.
  const double measured_share =
      std::clamp(std::max(used - flank_fill, 0.5 * flank_triangles) / used, 0.02, 1.0);
  const BySide<BallContact> ball = seat_ball(map.member());
  BySide<Length> steps;
  in_parallel(kSides.size(), [&](std::size_t i) {
    const Side side = kSides[i];
    readings[side].measured_share = measured_share;
    comparison.flanks[side] = flank_errors(map, side, readings[side], ball[side].place);
    if (!probed) steps[side] = step_on_flank(map, side, readings[side], rules.allowed_breaks);
  });
  if (probed) {
    for (const Side side : kSides)
      leave_out_broken_edges(map, side, comparison.limits, comparison.flanks[side]);
  } else {
    comparison.surface = find_defects(map, sweep, teeth,
                                      {comparison.flanks.concave.form, comparison.flanks.convex.form}, rules);
    mark_nodes_on_defects(comparison);
    comparison.view_step = std::max({comparison.view_step, steps.concave, steps.convex});
    comparison.uncertainty = mm(std::hypot(in_mm(options.scanner.rms), in_mm(comparison.view_step)));
  }
  measure_thickness(comparison);
  comparison.runout = measure_runout(map.member(), ball, comparison.flanks);
  grade_pitch(set, comparison);
  count_from_target(map, comparison);
  warn_of_uncertain_place(set.blank, map, comparison);
  judge_part(set.blank, comparison);
  return comparison;
}

}  // namespace cradle

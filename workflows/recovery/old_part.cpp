#include "workflows/recovery/old_part.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "scans/measurement/mesh_fill.h"
#include "scans/survey/edge_measure.h"
#include "scans/survey/wear.h"
#include "workflows/recovery/gear_kind.h"

namespace cradle {
namespace {

const Message<Text, Text> kNoFaceMillCutsFlank{
    "no-face-mill-cuts-flank", "no face mill cuts anything like this {}'s {} flank.",
    "Check the mate's teeth, the offset and the shaft angle, and that it is the {0}. If they are right, it "
    "was not face milled."};
const Message<Text, Length, Length> kOldPartHasNoFaceThere{
    "old-part-has-no-face-there",
    "no face of the {} can lie {} from the crossing point. Its teeth put the first face behind them at about "
    "{}.",
    "Check the mounting distance, the mate's teeth and the offset."};
const Message<> kPlateTakenForMountingFace{
    "plate-taken-for-mounting-face",
    "The gear's back was not seen, so the plate under it is taken for its mounting face. That holds only if "
    "it lay flat on that plate."};
const Message<Text> kOldPartAxisFromTeeth{
    "old-part-axis-from-teeth", "No bore or journal of the {} was found, so its axis is that of its teeth."};
const Message<double, Text, Text> kOldFlankTooLittleScanned{
    "old-flank-too-little-scanned",
    "the scan covers only {:.0f} % of the {}'s {} flank, which is too little to fit settings to.",
    "Scan it from root to tip and toe to heel, and export it with less thinning."};
const Message<Text> kNoFaceMilledJob{
    "no-face-milled-job",
    "this {} looks as if it was not face milled, and no face-milled job was found for it."};
const Message<> kTeethLookHobbed{"teeth-look-hobbed", "Its teeth are of even depth, as a hob leaves them."};
const Message<> kTeethLookDrawn{"teeth-look-drawn",
                                "Its teeth are exact and have no fillet, as when a CAD program draws them."};
const Message<Text, double> kFaceMillCutsPartOfFlank{
    "face-mill-cuts-part-of-flank",
    "The scan has the whole {} flank, but the nearest face mill would cut only {:.0f} % of it, and undercut "
    "or miss the rest."};
const Message<Count, Length> kForeignPartSize{
    "foreign-part-size", "It has {} teeth and is {} across.",
    "Check the mate's teeth, the offset and the shaft angle. If they are right, design both members anew."};

constexpr int kBlockPatches = 4;
/// A flank must be read at more than this share of the grid's nodes, since three of its five rows do not fix
/// a cubic.
constexpr double kLeastOldCoverage = 0.62;
/// A copy of a part that was face milled comes nearer than this RMS, however it is worn or distorted.
constexpr Length kForeignMisfit = mm(8 * kMicron);

std::array<Section, 3> slot_bottom_of(const ToothOutline& outline) {
  return {outline.at(kRootPlaces[0], 0), outline.at(kRootPlaces[1], 0), outline.at(kRootPlaces[2], 0)};
}

/// Samples the flanks within the area where the survey fitted them.
SlotSamples surveyed_samples(const ToothShape& shape) {
  SlotSamples samples{.root = slot_bottom_of(shape.outline)};
  for (const FacePlace& place : GridSize{7, 4, 1}.places()) {
    const Section section = shape.outline.at(0.85 * place.u, 0.6 + 0.28 * place.v);
    for (const Side side : kSides) samples.flanks[side].push_back({section, shape.angle(side, section)});
  }
  return samples;
}

/// Copies the samples on a machine with no limits, so that the cuts say what the part is, and not what the
/// shop can cut.
BySide<Cut> near_copy(const Blank& blank, Member member, const SlotSamples& samples, Effort effort,
                      const std::string& scan_name) {
  const MachineContext context(*built_in_machine_named("basic"), blank, member, Units::mm);
  const CopyOptions options{.held = Setup().set(Setting::edge_radius, 0.25 * blank.mean_normal_module),
                            .effort = effort};
  BySide<std::optional<CopiedSetup>> found;
  if (member == Member::gear) {
    found.concave = found.convex =
        copy_gear(context, copy_objective(context, samples, {Side::concave, Side::convex}, false), options);
  } else {
    in_parallel(kSides.size(), [&](std::size_t i) {
      found[kSides[i]] =
          copy_pinion(context, kSides[i], copy_objective(context, samples, {kSides[i]}, false), options);
    });
  }
  BySide<Cut> cuts;
  for (const Side side : kSides) {
    if (!found[side] || found[side]->residual * kMicron > 0.2 * in_mm(blank.mean_normal_module)) {
      throw InputError(kNoFaceMillCutsFlank(name_of(member), name_of(side)).at(scan_name));
    }
    cuts[side] = context.dials.cut(found[side]->setup, side);
  }
  return cuts;
}

/// Turns each flank onto the surveyed one, with the slot about angle zero. Also returns the turn that takes
/// the survey's frame there.
std::pair<CutMember, double> laid_on_survey(const Blank& blank, Member member, const BySide<Cut>& cuts,
                                            const ToothShape& shape) {
  CutMember cut = unturned(blank, member, cuts);
  const Section middle = cut.face.at({0, 0});
  const double turn = -(shape.angle(Side::concave, middle) + shape.angle(Side::convex, middle)) / 2;
  for (const Side side : kSides)
    cut.flanks[side] =
        cut.flanks[side].turned_by(shape.angle(side, middle) + turn - cut.flanks[side].middle().angle);
  return {cut, turn};
}

/// Finds the plane that the mounting distance was measured to, which is the one that puts the teeth nearest
/// where a customary addendum would. Without that distance, it is the first plane behind the teeth.
std::optional<SurveyedPlane> mounting_plane(const std::vector<SurveyedPlane>& planes, const Blank& blank,
                                            const PartReading& reading, OldPart& part) {
  const ToothFace face(blank, reading.member);
  std::optional<SurveyedPlane> first;
  std::optional<SurveyedPlane> nearest;
  const auto away = [&](const SurveyedPlane& plane) {
    return std::abs(plane.z - in_mm(*reading.mounting_distance));
  };
  for (const SurveyedPlane& plane : planes) {
    if (!first && !plane.is_plate && plane.z > face.at_height(1, face.root_height(1)).z) first = plane;
    if (!reading.mounting_distance) continue;
    // A plate stands for the mounting face only if the part must be lying on it.
    const bool may_be =
        plane.is_plate
            ? !first && reading.member == Member::gear && away(plane) < 0.15 * in_mm(blank.working_depth)
            : away(plane) <
                  std::min(0.45 * in_mm(blank.working_depth) / sin(blank[reading.member].pitch_angle),
                           face.half_width());
    if (may_be && (!nearest || away(plane) < away(*nearest))) nearest = plane;
  }
  if (!reading.mounting_distance) return first;

  if (!nearest && first) {
    throw InputError(kOldPartHasNoFaceThere(name_of(reading.member), *reading.mounting_distance, mm(first->z))
                         .at(part.name),
                     fmt::format("{}_mounting_distance", name_of(reading.member)));
  }
  if (nearest && nearest->is_plate) part.warnings.push_back(kPlateTakenForMountingFace());
  return nearest;
}

/// Moves the part's axis to that of its turned surfaces, and notes their sizes and the mounting face.
Pose on_datums(const FlankMap& map, const std::vector<Vec3>& sample, const Pose& part_from_scan,
               const std::optional<SurveyedPlane>& plane, Length spray, OldPart& part) {
  const std::optional<double> near = plane ? std::optional(plane->z) : std::nullopt;
  Datums datums = find_datums(map, sample, part_from_scan, near);
  // The fit is linear in the move, so a large move needs another.
  if ((datums.part_from_scan * part_from_scan.inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z))
          .head<2>()
          .norm() > 0.03)
    datums = find_datums(map, sample, datums.part_from_scan, near);
  if (datums.mounting_face) part.mounting_face = part.customary_face = *datums.mounting_face - in_mm(spray);
  for (const TurnedSurface& surface : datums.surfaces) {
    if (surface.kind == TurnedSurface::Kind::bore && !part.bore_diameter)
      part.bore_diameter = mm(2 * surface.place) + 2.0 * spray;
    if (surface.kind == TurnedSurface::Kind::journal && !part.journal_diameter)
      part.journal_diameter = mm(2 * surface.place) - 2.0 * spray;
  }
  if (std::ranges::none_of(datums.surfaces, &TurnedSurface::is_cylinder))
    part.warnings.push_back(kOldPartAxisFromTeeth(name_of(part.member)));
  return datums.part_from_scan;
}

/// Returns the height of each flank's own root above the slot's `bottom`, which was read on the sloping land
/// between the two.
BySide<double> root_rises(const BySide<MeasuredEdge>& edges, double bottom) {
  const Side high = edges.concave.lowest > edges.convex.lowest ? Side::concave : Side::convex;
  const Side low = opposite(high);
  // The middle of the slot shows about half of the step.
  const double seen = edges[high].lowest - edges[low].lowest;
  const double step = std::clamp(edges[high].height - edges[low].height, seen, 3 * seen);
  BySide<double> rises;
  rises[low] = std::clamp(edges[low].height - bottom, -step / 2, 0.0);
  rises[high] = rises[low] + step;
  return rises;
}

/// Measures the blades' edge radii, the mean flanks and their wear. `laid` has the part's `near` cuts, turned
/// onto the sample.
void read_against(const CutMember& laid, const Blank& blank, const std::vector<Vec3>& sample, Length spray,
                  OldPart& part) {
  const double module = in_mm(blank.mean_normal_module);
  std::array<BySide<std::optional<MeasuredEdge>>, 3> along;
  // One cutter leaves both of a gear's roots, so only a pinion's are measured at the ends.
  in_parallel(6, [&](std::size_t i) {
    if (part.member == Member::pinion || i / 2 == 1)
      along[i / 2][kSides[i % 2]] = measure_edge(laid, kSides[i % 2], sample, module, kRootPlaces[i / 2]);
  });
  // What an earlier and rougher copy showed is not kept.
  part.shape.root_rises = {};
  for (const std::size_t i : {1, 0, 2}) {
    part.shape.root_rises[i] = part.member == Member::pinion && along[i].concave && along[i].convex
                                   ? root_rises({*along[i].concave, *along[i].convex},
                                                laid.face.above_root(slot_bottom_of(part.shape.outline)[i]))
                                   : part.shape.root_rises[1];
  }
  const BySide<std::optional<MeasuredEdge>>& edges = along[1];
  CutMember read = laid;
  for (const Side side : kSides) {
    part.edge_radii[side] = edges[side] ? std::optional(edges[side]->radius) : std::nullopt;
    Cut cut = part.near[side];
    // The radius gets a margin, so that no fillet is read as flank.
    cut.blade.edge_radius = part.edge_radii[side].value_or(cut.blade.edge_radius) + mm(0.08 * module);
    read.flanks[side] = regenerate_flank(blank, part.member, cut).turned_by(laid.flanks[side].turn());
  }
  part.mean = mean_flanks(FlankMap(read), sample, spray);
  part.mark_wear_by(read.flanks);
}

/// Keeps the points of the sample that a later fit needs to copy the fillets.
void keep_fillet_points(const CutMember& laid, const std::vector<Vec3>& sample, double module,
                        OldPart& part) {
  std::ranges::copy_if(sample, std::back_inserter(part.root_points), [&](const Vec3& point) {
    const Section section = section_of(point);
    return std::abs(laid.face.u_of(section)) < 0.3 && std::abs(laid.face.above_root(section)) < 0.6 * module;
  });
  if (part.member == Member::gear) return;
  for (const Side side : kSides) {
    for (const double u : kRootPlaces) {
      const std::vector<Vec3> points = points_by_mates_tip(laid, side, sample, module, u);
      if (points.size() > 2) part.by_mates_tip[side].push_back(points);
    }
  }
}

/// Makes these cuts on the blank, and turns each flank onto the part's mean flank.
CutMember laid_on_part(const Blank& blank, const BySide<Cut>& cuts, const OldFlanks& part) {
  CutMember laid = unturned(blank, part.member, cuts);
  for (const Side side : kSides)
    laid.flanks[side] = laid.flanks[side].turned_by(excess_over(laid.flanks[side], part.mean[side]).turn);
  return laid;
}

/// The share of the grid's nodes at which the scan has points on the surveyed wall, whatever any copy makes
/// of them. `turn` took the survey's frame to that of the sample.
double scanned_share(const ToothShape& shape, Side side, double turn, const std::vector<Vec3>& sample,
                     double module) {
  constexpr std::size_t kPointsTried = 20'000;
  std::vector<double> nodes(kNodes);
  for (const Vec3& point : std::span(sample).first(std::min(sample.size(), kPointsTried))) {
    const Section section = section_of(point);
    const Vec2 shares = shape.outline.shares_of(shape.outline.view.place_of(section));
    if (!(std::abs(shares.x()) < 0.95 && shares.y() > 0.15 && shares.y() < 0.95)) continue;
    const double aside = std::remainder(std::atan2(point.y(), point.x()) - shape.angle(side, section) - turn,
                                        2 * kPi / shape.teeth);
    if (std::abs(aside) * section.r > 0.05 * module) continue;
    nodes[static_cast<int>((shares.y() - 0.15) / 0.8 * kNodeRows) * kNodeColumns +
          static_cast<int>((shares.x() / 0.95 + 1) / 2 * kNodeColumns)] = 1;
  }
  return mean_of(nodes);
}

double least_coverage(const OldPart& part) {
  return std::min(part.coverage(Side::concave), part.coverage(Side::convex));
}

}  // namespace

Length OldFlanks::furthest_from(const BySide<Flank>& flanks) const {
  double most = 0;
  for (const Side side : kSides) {
    std::vector<double> excess = excess_over(flanks[side], mean[side]).excess;
    std::erase_if(excess, [](double patch) { return std::isnan(patch); });
    most = std::max(most, root_mean_square(excess));
  }
  return mm(most);
}

void OldFlanks::shift_by(double shift) {
  for (const Side side : kSides) {
    near[side].settings.machine_center_to_back -= mm(shift);
    for (FlankPatch& patch : mean[side].patches) patch.section.z += shift;
  }
}

void OldFlanks::mark_wear_by(const BySide<Flank>& flanks) {
  for (const Side side : kSides) mark_wear(mean[side], flanks[side]);
}

std::vector<FlankSample> OldFlanks::samples(const Flank& near_flank) const {
  const MeanFlank& flank = mean[near_flank.cut().blade.cuts];
  const PatchExcess found = excess_over(near_flank, flank);
  // Each block sums z, r and the excess of its patches, and counts them.
  std::vector<Eigen::Vector4d> blocks(flank.patches.size() / kBlockPatches / kBlockPatches,
                                      Eigen::Vector4d::Zero());
  for (std::size_t i = 0; i < flank.patches.size(); ++i) {
    const FlankPatch& patch = flank.patches[i];
    if (patch.state != FlankPatch::State::kept || std::isnan(found.excess[i])) continue;
    blocks[i / kPatchColumns / kBlockPatches * (kPatchColumns / kBlockPatches) +
           i % kPatchColumns / kBlockPatches] +=
        Eigen::Vector4d(patch.section.z, patch.section.r, found.excess[i], 1);
  }
  std::vector<FlankSample> all;
  for (const Eigen::Vector4d& block : blocks) {
    const Eigen::Vector4d middle = block / block[3];
    const auto point = block[3] >= 2 ? near_flank.at({middle[0], middle[1]}) : std::nullopt;
    if (point)
      all.push_back({{middle[0], middle[1]},
                     point->angle + found.turn + middle[2] / point->lever(),
                     std::sqrt(block[3]) / kBlockPatches});
  }
  return all;
}

double OldFlanks::coverage(Side side) const {
  std::vector<double> nodes(kNodes);
  for (int patch = 0; patch < std::ssize(mean[side].patches); ++patch) {
    if (mean[side].patches[patch].state != FlankPatch::State::unseen)
      nodes[node_of_patch(patch % kPatchColumns, patch / kPatchColumns)] = 1;
  }
  return mean_of(nodes);
}

void OldFlanks::require_coverage() const {
  for (const Side side : kSides) {
    if (coverage(side) > kLeastOldCoverage) continue;
    throw InputError(
        kOldFlankTooLittleScanned(100 * coverage(side), name_of(member), name_of(side)).at(name));
  }
}

CutMember OldFlanks::as_it_is(const Blank& blank, const BySide<Cut>& cuts) const {
  CutMember real = unturned(blank, member, cuts);
  for (const Side side : kSides) {
    const PatchExcess found = excess_over(real.flanks[side], mean[side]);
    std::vector<MeasuredExcess> kept;
    for (std::size_t i = 0; i < found.excess.size(); ++i) {
      const FlankPatch& patch = mean[side].patches[i];
      if (patch.state == FlankPatch::State::kept && !std::isnan(found.excess[i]))
        kept.push_back({patch.section, found.excess[i]});
    }
    // What the scan's rows leave open stays as the cut has it, and does not follow their noise.
    for (const Section& node : real.face.grid()) kept.push_back({node, 0, 0.02});
    real.flanks[side] = real.flanks[side].turned_by(found.turn);
    try {
      real.flanks[side] =
          real.flanks[side].measured_as(std::make_shared<const FlankDeviation>(real, side, kept));
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().at(name));
    }
  }
  return real;
}

OldPart OldPart::shifted(double shift) const {
  OldPart moved = *this;
  moved.shift_by(shift);
  moved.shape = shape.shifted(shift);
  const auto shift_all = [&](std::vector<Vec3>& points) {
    for (Vec3& point : points) point.z() += shift;
  };
  shift_all(moved.root_points);
  for (const Side side : kSides) std::ranges::for_each(moved.by_mates_tip[side], shift_all);
  if (mounting_face) moved.mounting_face = *mounting_face + shift;
  if (own_origin) moved.own_origin = *own_origin + shift;
  return moved;
}

std::optional<Length> OldPart::edge_radius_for(const Blank& blank, const Cut& cut) const {
  BySide<Cut> cuts = near;
  cuts[cut.blade.cuts] = cut;
  const auto edge = measure_edge(laid_on_part(blank, cuts, *this), cut.blade.cuts, root_points,
                                 in_mm(blank.mean_normal_module), 0);
  return edge ? std::optional(edge->radius) : std::nullopt;
}

SlotSamples OldPart::slot_samples(const Blank& blank, std::optional<Side> unworn) const {
  SlotSamples slot{
      .root = slot_bottom_of(shape.outline), .root_rises = shape.root_rises, .fillets = by_mates_tip};
  for (const Side side : kSides) slot.flanks[side] = samples(regenerate_flank(blank, member, near[side]));
  if (unworn && member == Member::gear) {
    for (FlankSample& sample : slot.flanks[opposite(*unworn)]) sample.weight *= 0.03;
  }
  return slot;
}

Diagnostic why_not_face_milled(const OldPart& part, const Diagnostic& cause) {
  const ToothOutline& outline = part.shape.outline;
  const Diagnostic likely = outline.is_of_even_depth() ? kTeethLookHobbed()
                            : part.looks_drawn         ? kTeethLookDrawn()
                                                       : Diagnostic();
  return kNoFaceMilledJob(name_of(part.member))
      .at(part.name)
      .then(likely)
      .then(cause)
      .then(kForeignPartSize(part.shape.teeth, mm(2 * outline.at(1, 1).r)));
}

OldPart read_old_part(const Scan& scan, const Survey& survey, const Housing& housing,
                      const PartReading& reading) {
  const Member member = reading.member;
  BlankFitRequest request{.housing = housing};
  request.parts[member] = PlacedShape{survey.shape};
  FittedBlank first;
  OldPart part{{.member = member, .name = scan.name}};
  // The curve of the teeth gives the cutter only roughly, and a hypoid's cones follow from it.
  for (int pass = 0; pass < 3; ++pass) {
    first = fit_blank(request);
    part.shape = survey.shape.shifted(first.shifts[member]);
    part.near = near_copy(first.blank, member, surveyed_samples(part.shape), Effort::usual, scan.name);
    request.cutter_diameter = part.cutter_diameter();
    if (std::abs(in_mm(part.cutter_diameter()) / in_mm(first.blank.design.cutter_diameter) - 1) < 0.08) break;
  }
  const Blank& blank = first.blank;
  const double shift = first.shifts[member];
  const double module = in_mm(blank.mean_normal_module);
  auto [copy, turn] = laid_on_survey(blank, member, part.near, part.shape);
  Pose pose =
      Eigen::Translation3d(0, 0, shift) * Eigen::AngleAxisd(turn, Vec3::UnitZ()) * survey.part_from_scan;

  std::vector<SurveyedPlane> planes = survey.planes;
  for (SurveyedPlane& plane : planes) plane.z += shift;
  const bool has_more = survey.is_filled || scan.points.size() > survey.sample.size();
  std::vector<Vec3> sample =
      has_more ? shuffled_sample(scan, reading.units, std::max(kOldPartSample, survey.sample.size()))
               : survey.sample;
  const FlankMap map(copy);
  if (survey.is_filled) {
    // The vertices of a few teeth are too few to stand for any of their triangles.
    const bool is_sparse = scan.points.size() < 5000;
    const MeshFill fill = fill_curved(
        map, triangles_to_fill(scan, is_sparse ? module / 4 : module, millimetres_in(reading.units)), pose);
    sample = shuffled_together(shuffled_together(std::move(sample), fill.turned), fill.flanks);
  }
  part.is_one_slot = survey.one_slot;
  if (const double origin = pose.translation().z();
      survey.one_slot && std::abs(origin) * sin(blank[member].pitch_angle) < 0.2 * in_mm(blank.working_depth))
    part.own_origin = origin;
  if (!survey.one_slot) {
    const std::vector<Vec3> few(sample.begin(),
                                sample.begin() + std::min<std::ptrdiff_t>(std::ssize(sample), 100'000));
    pose = on_datums(map, few, pose, mounting_plane(planes, blank, reading, part), reading.spray, part);
    part.shape.outline = outline_teeth(survey.sample, pose, part.shape.outline.view, survey.reach)
                             .value_or(part.shape.outline);
  }
  for (Vec3& point : sample) point = pose * point;

  read_against(copy, blank, sample, reading.spray, part);
  // Against flanks that are far out, undercut passes for flank and the misfit for wear; and a flank that was
  // fitted to wear hides it.
  for (int pass = 0; pass < 2 && in_um(part.furthest_from(copy.flanks)) > 3; ++pass) {
    if (pass > 0 && part.mean.concave.wear + part.mean.convex.wear == 0) break;
    const OldPart before = part;
    for (const Side side : kSides) mark_wear(part.mean[side], copy.flanks[side], true);
    Blank of_kind = blank;
    if (member == Member::gear) of_kind.design.gear_cut = scanned_gear_kind(blank, part, {}).gear_cut;
    // A fit that chases flanks which no face mill cuts may end with blades that would undercut them.
    try {
      part.near = near_copy(of_kind, member, part.slot_samples(blank), Effort::upright, scan.name);
      const CutMember nearer = laid_on_part(blank, part.near, part);
      read_against(nearer, blank, sample, reading.spray, part);
      if (least_coverage(part) > least_coverage(before) - 0.15) {
        copy = nearer;
        continue;
      }
    } catch (const InputError&) {
      // The first copy stays.
    }
    part = before;
    break;
  }
  part.least_misfit = part.furthest_from(copy.flanks);
  const auto is_sharp = [&](Side side) {
    return in_mm(part.edge_radii[side].value_or(mm(0))) < 0.07 * module;
  };
  part.looks_drawn = std::ranges::any_of(kSides, is_sharp) && in_um(part.least_misfit) > 2.5 &&
                     std::max(part.mean.concave.scatter, part.mean.convex.scatter) < 2 * kMicron;
  part.is_foreign = part.looks_drawn || (part.least_misfit > kForeignMisfit &&
                                         part.mean.concave.wear + part.mean.convex.wear == 0);
  for (const Side side : kSides) {
    if (part.coverage(side) > kLeastOldCoverage ||
        scanned_share(part.shape, side, turn, sample, module) < 0.8)
      continue;
    throw InputError(
        why_not_face_milled(part, kFaceMillCutsPartOfFlank(name_of(side), 100 * part.coverage(side))));
  }
  part.require_coverage();
  keep_fillet_points(copy, sample, module, part);
  // Where the copy has no flank, as beside its undercut, the survey's wall stands in for it.
  part.shape.angle = [real = part.as_it_is(blank, part.near).flanks, surveyed = part.shape.angle,
                      turn = turn](Side side, Section section) {
    const auto point = real[side].at(section);
    return point ? real[side].real(*point).angle : surveyed(side, section) + turn;
  };
  return part;
}

}  // namespace cradle

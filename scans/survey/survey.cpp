#include "scans/survey/survey.h"

#include <fmt/core.h>

#include "core/error.h"
#include "scans/alignment/recognition.h"
#include "scans/measurement/mesh_fill.h"
#include "scans/robust.h"
#include "scans/survey/wall_fit.h"

namespace cradle {
namespace {

const Message<Count> kScanShowsNoSurface{
    "scan-shows-no-surface",
    "no gear teeth were found: its {} points are too few, or too scattered, to show any surface."};
constexpr const char* kHowToScanOldGear =
    "If it is a gear, scan both flanks of three teeth or more, with some of the body, and export it with "
    "less thinning. One slot will do only if its z is the axis.";
const Message<> kScanOfTurnedPart{
    "scan-of-turned-part",
    "no gear teeth were found. The scan looks like a turned part, such as a blank, a shaft or a housing.",
    kHowToScanOldGear};
const Message<> kScanOfToothlessPart{
    "scan-of-toothless-part",
    "no gear teeth were found. The scan looks like a housing, a fixture or some other part.",
    kHowToScanOldGear};
const Message<> kLoneSlotIncomplete{"lone-slot-incomplete",
                                    "the scan looks like one slot about its z axis, but its two flanks do "
                                    "not both reach the tip from toe to heel.",
                                    "If it is a gear, scan the whole slot, or three teeth or more with some "
                                    "of the body. One slot will do only if its z is the axis."};
const Message<Text> kLoneSlotNeedsToothCount{
    "lone-slot-needs-tooth-count", "the scan shows one slot or tooth, so the teeth cannot be counted.",
    "Give the number of the {0}'s teeth."};
const Message<Count, Text, Count> kGivenToothCountWrong{
    "given-tooth-count-wrong", "the scan shows {} teeth, and the {} was said to have {}.",
    "Check the scan, or leave that number out."};

constexpr const char* kOldPartSizeCause = "the teeth are {} across, if the scan's unit is {}.";
const Message<Length, Text> kOldPartSizeUnlikely{"old-part-size-unlikely", kOldPartSizeCause,
                                                 "Check that unit."};
const Message<Length, Text, Diagnostic> kOldPartSuitsOtherUnits{
    "old-part-suits-other-units", kOldPartSizeCause, "It may be {2}: give the scan's unit."};

constexpr const char* kWhatCanBeRecovered = "Only spiral bevel, Zerol and hypoid gears can be recovered.";
const Message<Count> kScanOfSpurGear{
    "scan-of-spur-gear",
    "this is a spur gear or a spline of {} teeth: they lie on a cylinder, and not on a cone.",
    kWhatCanBeRecovered};
const Message<Count> kScanOfHelicalGear{
    "scan-of-helical-gear", "this is a helical gear of {} teeth: they lie on a cylinder, and not on a cone.",
    kWhatCanBeRecovered};
const Message<Text, Count> kScanOfStraightTeeth{
    "scan-of-straight-teeth",
    "this is a {} bevel gear of {} teeth: they are straight, and a face mill cuts curved teeth.",
    kWhatCanBeRecovered};
const Message<Count> kScanOfHelicalBevelGear{"scan-of-helical-bevel-gear",
                                             "this is a helical bevel or face gear of {} teeth: they curve "
                                             "against their slant, and no face mill cuts such teeth.",
                                             kWhatCanBeRecovered};

const Message<> kScanMissesSlotBottoms{
    "scan-misses-slot-bottoms",
    "the scan does not reach the bottom of the slots, so the depth of the teeth is not known.",
    "Scan again, looking along the slots."};
const Message<> kScanMissesToothTops{
    "scan-misses-tooth-tops",
    "the flanks are not scanned all the way up to the tops of the teeth, so their depth is not known.",
    "Scan again, from root to tip."};

constexpr std::size_t kSurveySample = 250'000;
constexpr std::size_t kDenseSurveySample = 1'500'000;
constexpr std::size_t kNormalsSurveyed = 24'000;
constexpr std::size_t kFewestNormals = 300;
/// The gears that cradle machines cut lie between these diameters, in millimetres.
constexpr double kSmallestPart = 14;
constexpr double kLargestPart = 1600;

/// `key` names the value of the recovery that is at fault, if one is.
[[noreturn]] void refuse_part(const Scan& scan, const Diagnostic& reason, const std::string& key = "") {
  throw InputError(reason.at(scan.name), key);
}

std::string tooth_count_key(Member member) { return fmt::format("{}_teeth", name_of(member)); }

/// A shuffled sample with the scan's long triangles filled. The module is not known yet, so the one that
/// decides which triangles are long is guessed from the part's size.
std::vector<Vec3> sample_to_survey(const Scan& scan, ScanUnits units, std::size_t most) {
  std::vector<Vec3> sample = shuffled_sample(scan, units, most);
  if (!scan.long_triangles || sample.size() < 3) return sample;
  const std::vector<Vec3> few(sample.begin(),
                              sample.begin() + std::min<std::ptrdiff_t>(std::ssize(sample), 2000));
  const double module = 0.06 * std::sqrt(PrincipalAxes(few).spreads.sum());
  const std::vector<Facet> triangles = triangles_to_fill(scan, module, millimetres_in(units));
  return triangles.empty() ? sample : shuffled_together(std::move(sample), fill_flat(module, triangles));
}

/// Traces the teeth about each of the turned surfaces' axes, and returns the best. It then tries the scan's
/// principal axes too, which serve for teeth with no body.
std::optional<TracedTeeth> repeating_teeth(const SurfaceSample& surface, std::vector<AxisLine> axes) {
  std::vector<Vec3> points;
  points.reserve(surface.points.size());
  for (const SurfacePoint& point : surface.points) points.push_back(point.point);
  const PrincipalAxes shape(points);
  for (const int i : {0, 2}) axes.push_back({Vec3::Zero(), shape.directions.col(i)});

  std::optional<TracedTeeth> best;
  for (const AxisLine& axis : axes) {
    const std::optional<TracedTeeth> traced = trace_teeth(surface, axis);
    if (traced && traced->teeth > 0 && (!best || traced->in_step > best->in_step)) best = traced;
    if (best && best->in_step > 0.85) break;
  }
  return best;
}

[[noreturn]] void refuse_toothless(const Scan& scan, const SurfaceSample& surface,
                                   const std::vector<AxisLine>& axes) {
  const auto is_turned = [&](const SurfacePoint& point) {
    return std::abs(axes.front().tangential(point)) < 0.05;
  };
  const bool turned =
      !axes.empty() && std::ranges::count_if(surface.points, is_turned) > 0.9 * surface.points.size();
  refuse_part(scan, turned ? kScanOfTurnedPart() : kScanOfToothlessPart());
}

/// One slot does not show its axis, so only the file's own can serve.
TracedTeeth lone_slot(const Scan& scan, const std::vector<Vec3>& sample, const SurfaceSample& surface,
                      const std::vector<AxisLine>& axes, const SurveyOptions& options) {
  std::optional<TracedTeeth> traced = trace_teeth(surface, {-surface.mean, Vec3::UnitZ()});
  if (!traced || traced->teeth > 0 || traced->in_step < 0.85) refuse_toothless(scan, surface, axes);
  const auto outline = outline_teeth(sample, traced->part_from_scan, traced->view, surface.reach);
  if (!outline) refuse_toothless(scan, surface, axes);
  if (!walls_reach_tip(*traced, *outline, sample)) refuse_part(scan, kLoneSlotIncomplete());
  if (!options.teeth)
    refuse_part(scan, kLoneSlotNeedsToothCount(name_of(options.member)), tooth_count_key(options.member));
  traced->count(*options.teeth);
  return *traced;
}

void check_part_size(const Scan& scan, const SideView& view, ScanUnits units) {
  const double across = 2 * view.at(1, 1).r;
  if (across >= kSmallestPart && across <= kLargestPart) return;
  std::vector<Argument> likely;
  for (const ScanUnits other : kScanUnits) {
    const double would_be = across * millimetres_in(other) / millimetres_in(units);
    if (would_be >= 2 * kSmallestPart && would_be <= kLargestPart / 2) likely.emplace_back(name_of(other));
  }
  refuse_part(scan,
              likely.empty() ? kOldPartSizeUnlikely(mm(across), name_of(units))
                             : kOldPartSuitsOtherUnits(mm(across), name_of(units), listed(likely, " or ")),
              "scan_units");
}

/// Names the hand and the flanks, or refuses teeth that no face mill cuts. Empty for lobes, flats and ribs,
/// which are no teeth.
std::optional<ToothShape> shape_of(const Scan& scan, const TracedTeeth& traced, const ToothOutline& outline) {
  const auto of_hand = [&](Hand hand) {
    return ToothShape{
        traced.teeth, hand, outline,
        [walls = traced.walls, view = traced.view, hand](Side side, Section section) {
          return walls[(side == Side::concave) == (hand == Hand::left) ? 1 : 0].at(view.place_of(section));
        }};
  };
  const Section toe = outline.at(-1, 0.55);
  const Section heel = outline.at(1, 0.55);
  const double cone = std::atan2(heel.r - toe.r, heel.z - toe.z);
  const SlotOnCone slot = slot_on_cone(of_hand(Hand::left), outline.at(0, 0.55), {cos(cone), sin(cone)});
  const double modules_deep =
      outline.depth(0) * traced.teeth / (2 * outline.at(0, 0.55).r * cos(slot.spiral));
  const double pressure = (slot.pressure.concave + slot.pressure.convex) / 2;
  if (!(modules_deep > 0.7 && modules_deep < 5 && pressure > 5 * kDegree && pressure < 48 * kDegree) ||
      traced.teeth < (std::abs(sin(cone)) < sin(2 * kDegree) ? 7 : 4))
    return std::nullopt;
  const bool slants = std::abs(slot.spiral) > 3 * kDegree;
  if (std::abs(sin(cone)) < sin(2 * kDegree))
    refuse_part(scan, (slants ? kScanOfHelicalGear : kScanOfSpurGear)(traced.teeth));
  // The largest cutters bow a tooth by several hundredths of its length.
  if (std::abs(slot.curvature) * outline.length() < 0.03)
    refuse_part(scan, kScanOfStraightTeeth(slants ? "skew" : "straight", traced.teeth));
  if (slants && slot.spiral * slot.curvature < 0 && std::abs(slot.spiral) > 10 * kDegree)
    refuse_part(scan, kScanOfHelicalBevelGear(traced.teeth));
  return of_hand(slot.curvature > 0 ? Hand::left : Hand::right);
}

std::vector<SurveyedPlane> planes_behind(const SurfaceSample& surface, const Pose& part_from_scan,
                                         const ToothOutline& outline) {
  const Section crown = outline.at(1, 1);
  std::vector<Section> flat;
  for (const SurfacePoint& point : surface.points) {
    const Section section = section_of(part_from_scan * (point.point + surface.mean));
    const Vec2 shares = outline.shares_of(outline.view.place_of(section));
    const bool on_teeth = std::abs(shares.x()) < 1.05 && shares.y() > -0.2 && shares.y() < 1.2;
    if (std::abs((part_from_scan.linear() * point.normal).z()) > 0.997 && section.z > crown.z && !on_teeth)
      flat.push_back(section);
  }
  std::ranges::sort(flat, {}, &Section::z);
  std::vector<SurveyedPlane> planes;
  for (std::size_t from = 0, to = 1; from < flat.size(); from = to++) {
    while (to < flat.size() && flat[to].z < flat[to - 1].z + 0.1) ++to;
    if (to - from < 20) continue;
    const std::span level = std::span(flat).subspan(from, to - from);
    const auto beyond =
        std::ranges::count_if(level, [&](Section section) { return section.r > 1.05 * crown.r; });
    planes.push_back({level[level.size() / 2].z, beyond > 0.05 * level.size()});
  }
  return planes;
}

}  // namespace

Survey survey_part(const Scan& scan, const SurveyOptions& options) {
  Survey survey;
  SurfaceSample surface;
  std::vector<AxisLine> axes;
  std::optional<TracedTeeth> traced;
  // Fine teeth need more points; points that lie closer than their noise give no normals, and need fewer.
  for (const std::size_t most : {kSurveySample, kSurveySample / 6, kDenseSurveySample}) {
    if (most != kSurveySample && scan.points.size() < 2 * std::min(most, kSurveySample)) continue;
    survey.sample = sample_to_survey(scan, options.units, most);
    survey.is_filled = survey.sample.size() > std::min(most, scan.points.size());
    surface = surface_normals(survey.sample, kNormalsSurveyed);
    axes = surface.points.size() < kFewestNormals ? std::vector<AxisLine>() : turned_axes(surface.points);
    traced = axes.empty() ? std::nullopt : repeating_teeth(surface, axes);
    if (traced) break;
  }
  if (survey.sample.size() < kFewestScanPoints || surface.points.size() < kFewestNormals)
    refuse_part(scan, kScanShowsNoSurface(static_cast<Count>(scan.points.size())));
  // About a false axis, the two walls of one slot may keep loosely in step with a few teeth.
  if (traced && traced->in_step < 0.75) {
    const std::optional<TracedTeeth> about_own = trace_teeth(surface, {-surface.mean, Vec3::UnitZ()});
    if (about_own && about_own->teeth == 0 && about_own->in_step > 0.9) traced.reset();
  }
  survey.one_slot = !traced;
  survey.reach = surface.reach;
  if (survey.one_slot) traced = lone_slot(scan, survey.sample, surface, axes, options);

  std::optional<ToothOutline> outline;
  double scatter = HUGE_VAL;
  for (int pass = 0; pass < 2; ++pass) {
    outline = outline_teeth(survey.sample, traced->part_from_scan, traced->view, survey.reach);
    if (!outline) break;
    const Vec3 middle = traced->part_from_scan.inverse() * Vec3(0, 0, traced->view.centre.z);
    const Vec3 axis = traced->part_from_scan.linear().row(2);
    scatter = fit_walls(*traced, *outline, survey.sample, !survey.one_slot);
    const double moved = (traced->part_from_scan * middle).head<2>().norm() +
                         traced->view.centre.r * (traced->part_from_scan.linear() * axis).head<2>().norm();
    if (moved < 0.01 * outline->depth(0)) break;
  }
  const auto shape =
      outline && scatter < 0.02 * outline->depth(0) ? shape_of(scan, *traced, *outline) : std::nullopt;
  if (!shape) refuse_toothless(scan, surface, axes);
  survey.part_from_scan = traced->part_from_scan;
  survey.shape = *shape;
  check_part_size(scan, traced->view, options.units);
  if (options.teeth.value_or(traced->teeth) != traced->teeth) {
    refuse_part(scan, kGivenToothCountWrong(traced->teeth, name_of(options.member), *options.teeth),
                tooth_count_key(options.member));
  }
  if (!shows_land(*traced, *outline, survey.sample, Land::root)) refuse_part(scan, kScanMissesSlotBottoms());
  if (!survey.one_slot && !shows_land(*traced, *outline, survey.sample, Land::top))
    refuse_part(scan, kScanMissesToothTops());
  survey.planes = planes_behind(surface, survey.part_from_scan, *outline);
  return survey;
}

}  // namespace cradle

#include "scans/alignment/alignment.h"

#include <array>

#include "core/error.h"
#include "core/text.h"
#include "scans/alignment/recognition.h"
#include "scans/alignment/tooth_count.h"
#include "scans/random.h"

namespace cradle {
namespace {

const Message<Text> kAlignModeUnknown{"align-mode-unknown", "{} is not datum, best-fit or none."};
const Message<Text> kScanUnitsUnknown{"scan-units-unknown", "{} is not mm, inch, m, cm or um."};
const Message<> kScanNotInPartFrame{"scan-not-in-part-frame",
                                    "the scan is not in the part's frame, which has the crossing point at "
                                    "the origin and z along the axis toward the back.",
                                    "Align it on its datums instead."};
const Message<> kPartCentredOnTeeth{
    "part-centred-on-teeth",
    "No bore or journal was found, so the part is centred on its teeth. Runout and cumulative pitch "
    "therefore leave out any eccentricity of the teeth."};
const Message<> kPointsTakenAsTheyLie{"points-taken-as-they-lie",
                                      "The points show no datums, but already lie in the part's frame, so "
                                      "their own axis and origin are trusted.",
                                      "If that is meant, ask for no alignment."};
const Message<> kBestFitHidesErrors{
    "best-fit-hides-errors",
    "A best fit on the flanks hides part of any error of setting, thickness or runout.",
    "Judge the part on its datums."};
const Message<> kOneSlotAlignedOnFlanks{
    "one-slot-aligned-on-flanks",
    "One slot or tooth does not show the axis, and no bore or journal was found, so the scan is laid on its "
    "own flanks. That hides most errors of setting.",
    "Scan the datums too, or give the points in the part's frame."};

// The next three messages are the clauses for `Alignment::no_mounting_face`.
const Message<> kJobHasNoMountingDistance{"job-has-no-mounting-distance",
                                          "The job gives no `mounting_distance`"};
const Message<Length> kNoFaceAtMountingDistance{"no-face-at-mounting-distance",
                                                "No face was found at the mounting distance of {}"};
const Message<Length, Length> kPlaneOffMountingDistance{
    "plane-off-mounting-distance",
    "No face was found at the mounting distance of {} (the nearest plane is at {})"};

constexpr std::array<std::string_view, 3> kAlignModeNames{"datum", "best-fit", "none"};
constexpr std::array<std::string_view, 5> kScanUnitNames{"mm", "inch", "m", "cm", "um"};
constexpr std::size_t kRoughCentringPoints = 1500;
constexpr std::size_t kFineFitPoints = 30000;

/// The Fisher-Yates shuffle, with a fixed seed.
void shuffle_points(std::vector<Vec3>& points) {
  Random random(0);
  for (std::size_t i = 0; i < points.size(); ++i) std::swap(points[i], points[random.below(i + 1)]);
}

void shift_along_axis(Pose& part_from_scan, double shift) { part_from_scan.translation().z() += shift; }

/// Moves the part along its axis until its top lands lie on the face cone. Returns false if the scan does not
/// show them.
bool place_by_face_cone(const FlankMap& map, const std::vector<Vec3>& sample, Length spray,
                        Pose& part_from_scan) {
  const std::optional<double> excess = face_cone_excess(map, sample, part_from_scan);
  if (!excess) return false;
  shift_along_axis(part_from_scan, (*excess - in_mm(spray)) / sin(map.member().blank.face_angle));
  part_from_scan = turn_to_flanks(map, sample, part_from_scan).part_from_scan;
  return true;
}

bool has_cylinder(const Datums& datums) {
  return std::ranges::any_of(datums.surfaces, &TurnedSurface::is_cylinder);
}

Diagnostic why_no_mounting_face(const Datums& datums, const AlignOptions& options) {
  if (!options.mounting_distance) return kJobHasNoMountingDistance();
  if (!datums.nearest_plane) return kNoFaceAtMountingDistance(*options.mounting_distance);
  return kPlaneOffMountingDistance(*options.mounting_distance, mm(*datums.nearest_plane));
}

void note_missing_datums(const Datums& datums, const AlignOptions& options, Alignment& alignment) {
  const bool is_seat_misplaced =
      alignment.misplaced && alignment.misplaced->kind != TurnedSurface::Kind::mounting_face;
  if (!has_cylinder(datums) && !is_seat_misplaced) alignment.warnings.push_back(kPartCentredOnTeeth());
  if (alignment.place != Alignment::Place::mounting_face)
    alignment.no_mounting_face = why_no_mounting_face(datums, options).in(options.job_units);
}

void align_on_datums(const FlankMap& map, const std::vector<Vec3>& sample, const AlignOptions& options,
                     int teeth_seen, Alignment& alignment) {
  Pose& pose = alignment.part_from_scan;
  const auto centre = [&](std::size_t points) {
    if (alignment.one_slot) return;
    pose = centre_on_teeth(map, points_on_face(map, sample, pose, points), pose);
  };
  const auto mounting_distance =
      options.mounting_distance ? std::optional(in_mm(*options.mounting_distance)) : std::nullopt;
  centre(kRoughCentringPoints);
  const std::vector<Vec3> few(sample.begin(),
                              sample.begin() + std::min<std::ptrdiff_t>(std::ssize(sample), 20000));
  const Pose on_flanks = pose;
  if (!alignment.one_slot && !place_by_face_cone(map, few, options.spray, pose))
    place_by_face_cone(map, sample, options.spray, pose);

  Datums datums = find_datums(map, sample, pose, mounting_distance);
  // The face cone may be what is out of place, and then the flanks lie where the mounting face puts them.
  if (datums.nearest_plane && std::abs((pose * on_flanks.inverse()).translation().z()) > 0.2) {
    Datums by_flanks = find_datums(map, sample, on_flanks, mounting_distance);
    if (by_flanks.mounting_face) std::tie(datums, pose) = std::pair(std::move(by_flanks), on_flanks);
  }
  if (!has_cylinder(datums)) {
    centre(kFineFitPoints);
    datums = find_datums(map, sample, pose, mounting_distance);
  } else if ((datums.part_from_scan * pose.inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z))
                 .head<2>()
                 .norm() > 0.03) {
    // The fit of the surfaces is linear in the move, so a large move needs another.
    datums = find_datums(map, sample, datums.part_from_scan, mounting_distance);
  }
  if (!alignment.one_slot)
    alignment.misplaced =
        find_misplaced_datum(map, sample, 2 * teeth_seen >= map.teeth() ? std::optional(pose) : std::nullopt,
                             mounting_distance, datums);
  pose = datums.part_from_scan;
  alignment.axis = has_cylinder(datums) ? Alignment::Axis::turned_surfaces : Alignment::Axis::teeth;

  const Vec3 before = pose.translation();
  if (datums.mounting_face && mounting_distance) {
    alignment.place = Alignment::Place::mounting_face;
    shift_along_axis(pose, *mounting_distance + in_mm(options.spray) - *datums.mounting_face);
    pose = turn_to_flanks(map, sample, pose).part_from_scan;
    if (const auto excess = face_cone_excess(map, few, pose))
      alignment.face_cone_excess = mm(*excess) - options.spray;
  } else if (place_by_face_cone(map, sample, options.spray, pose)) {
    alignment.place = Alignment::Place::face_cone;
  }
  const double shift = pose.translation().z() - before.z();
  for (TurnedSurface surface : datums.surfaces) {
    if (surface.is_cylinder()) {
      surface.from += shift;
      surface.to += shift;
    } else {
      surface.place += shift;
    }
    alignment.surfaces.push_back(surface);
  }
  note_missing_datums(datums, options, alignment);
}

}  // namespace

std::string_view name_of(AlignMode mode) { return kAlignModeNames[static_cast<std::size_t>(mode)]; }
std::string_view name_of(ScanUnits units) { return kScanUnitNames[static_cast<std::size_t>(units)]; }

AlignMode align_mode_named(std::string_view name) {
  const std::string word = replaced(replaced(lower_case(trimmed(name)), "_", "-"), " ", "-");
  const auto* found = std::ranges::find(kAlignModeNames, word);
  if (found == kAlignModeNames.end()) throw InputError(kAlignModeUnknown(in_quotes(name)));
  return static_cast<AlignMode>(found - kAlignModeNames.begin());
}

ScanUnits scan_units_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "mm" || word.starts_with("millimet")) return ScanUnits::mm;
  if (word == "in" || word == "inch" || word == "inches") return ScanUnits::inch;
  if (word == "m" || word.starts_with("meter") || word.starts_with("metre")) return ScanUnits::m;
  if (word == "cm" || word.starts_with("centimet")) return ScanUnits::cm;
  if (word == "um" || word == "µm" || word == "μm" || word.starts_with("micromet") ||
      word.starts_with("micron"))
    return ScanUnits::um;
  throw InputError(kScanUnitsUnknown(in_quotes(name)));
}

double millimetres_in(ScanUnits units) {
  return std::array{1.0, kInch, 1000.0, 10.0, kMicron}[static_cast<std::size_t>(units)];
}

ScanUnits units_of_scan(const Scan& scan, const std::optional<ScanUnits>& given) {
  return given.value_or(scan.stated_unit.empty() ? ScanUnits::mm : scan_units_named(scan.stated_unit));
}

std::vector<Vec3> shuffled_together(std::vector<Vec3> sample, const std::vector<Vec3>& more) {
  sample.insert(sample.end(), more.begin(), more.end());
  shuffle_points(sample);
  return sample;
}

std::vector<Vec3> shuffled_sample(const Scan& scan, ScanUnits units, std::size_t most) {
  std::vector<Vec3> sample = scan.points.sample(most);
  for (Vec3& point : sample) point *= millimetres_in(units);
  shuffle_points(sample);
  return sample;
}

FoundMember find_member(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                        const FlankMap& map, const AlignOptions& options) {
  // Most scans are not in the part's frame, and a few of their points are enough to show that.
  constexpr std::size_t kGlance = 3000;
  if (options.mode != AlignMode::none && sample.size() > kGlance) {
    const std::span few = std::span(sample).first(kGlance);
    if (!judge_fit(map, few, {turn_to_flanks(map, few, Pose::Identity())}).plausible())
      return {recognise_member(scan, sample, set, map, options)};
  }
  FoundMember as_it_lies{{turn_to_flanks(map, sample, Pose::Identity())}, true};
  const FitQuality& quality = as_it_lies.quality = judge_fit(map, sample, as_it_lies.fit);
  // No pose puts a scan on the flanks by chance, and so little of a part cannot show a better axis.
  const bool little = sample.size() < kFewestScanPoints || is_one_slot(quality) || lie_on_nodes(map, sample);
  if (quality.plausible() && little) return as_it_lies;
  if (options.mode != AlignMode::none) return {recognise_member(scan, sample, set, map, options)};

  if (!quality.certain()) recognise_member(scan, sample, set, map, options);
  if (quality.plausible()) return as_it_lies;
  throw InputError(kScanNotInPartFrame().at(scan.name));
}

Alignment align_scan(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                     const FlankMap& map, const AlignOptions& options, FoundMember found) {
  Alignment alignment{options.mode, options.units, found.fit.part_from_scan};
  alignment.millimetres_in_unit = options.millimetres_in_unit();
  alignment.one_slot = found.quality.too_few_for_an_axis();
  // A few teeth of a slightly larger gear fit well about a false axis, which no turned surface bears out.
  const auto check_few_teeth = [&] {
    if (found.quality.certain() && 2 * found.quality.teeth < map.teeth() && !found.in_own_frame)
      check_tooth_count(scan, count_teeth(sample), set, map.member().member);
  };
  if (options.mode == AlignMode::datum) {
    Alignment on_datums = alignment;
    align_on_datums(map, sample, options, found.quality.teeth, on_datums);
    const bool has_axis = on_datums.axis == Alignment::Axis::turned_surfaces;
    if (!has_axis) check_few_teeth();
    if (has_axis || (!alignment.one_slot && !found.in_own_frame)) return on_datums;
  }

  if (found.in_own_frame && options.mode != AlignMode::best_fit) {
    alignment.axis = Alignment::Axis::scan;
    alignment.place = Alignment::Place::scan;
    if (options.mode == AlignMode::datum) alignment.warnings.push_back(kPointsTakenAsTheyLie());
    return alignment;
  }

  const std::vector<Vec3> points = points_on_face(map, sample, found.fit.part_from_scan, kFineFitPoints);
  const double scale = std::max(6 * found.quality.misfit, 0.02) * map.module();
  for (int round = 0; round < 6; ++round) step_to_flanks(map, points, scale, 0.1, found.fit);
  alignment.part_from_scan = found.fit.part_from_scan;
  alignment.warnings.push_back(options.mode == AlignMode::best_fit ? kBestFitHidesErrors()
                                                                   : kOneSlotAlignedOnFlanks());
  if (options.mode == AlignMode::best_fit) check_few_teeth();
  return alignment;
}

}  // namespace cradle

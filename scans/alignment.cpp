#include "scans/alignment.h"

#include <fmt/core.h>

#include <array>

#include "core/error.h"
#include "core/printing.h"
#include "core/text.h"
#include "scans/random.h"
#include "scans/recognition.h"

namespace cradle {
namespace {

constexpr std::array<std::string_view, 3> kAlignModeNames{"datum", "best-fit", "none"};
constexpr std::array<std::string_view, 3> kScanUnitNames{"mm", "inch", "m"};
constexpr std::size_t kRoughCentringPoints = 1500;
constexpr std::size_t kFineFitPoints = 30000;

void shift_along_axis(Pose& part_from_scan, double shift) { part_from_scan.translation().z() += shift; }

/// False if the scan does not show the face cone.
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

void warn_of_missing_datums(const Datums& datums, const AlignOptions& options, Alignment& alignment) {
  if (!has_cylinder(datums)) {
    alignment.warnings.emplace_back(
        "No bore or journal was found, so the part is centred on its teeth. Runout and cumulative pitch "
        "leave out "
        "their eccentricity.");
  }
  if (alignment.place == Alignment::Place::mounting_face) return;
  const std::string cause =
      !options.mounting_distance ? "The job gives no mounting_distance"
      : datums.nearest_plane
          ? fmt::format("No face was found at the mounting distance of {} (the nearest plane is at {})",
                        print_with_unit(*options.mounting_distance),
                        print_with_unit(mm(*datums.nearest_plane)))
          : fmt::format("No face was found at the mounting distance of {}",
                        print_with_unit(*options.mounting_distance));
  alignment.warnings.push_back(
      cause +
      (alignment.place == Alignment::Place::face_cone
           ? ", so the face cone places the part along its axis. An error in turning it reads as a flank "
             "error."
           : ", and the scan does not show the top lands, so the flanks place the part along its axis. "
             "Thickness is not measured from a datum."));
}

void align_on_datums(const FlankMap& map, const std::vector<Vec3>& sample, const AlignOptions& options,
                     Alignment& alignment) {
  Pose& pose = alignment.part_from_scan;
  const auto centre = [&](std::size_t points) {
    pose = centre_on_teeth(map, points_on_face(map, sample, pose, points), pose);
  };
  const auto mounting_distance =
      options.mounting_distance ? std::optional(in_mm(*options.mounting_distance)) : std::nullopt;
  centre(kRoughCentringPoints);
  const std::vector<Vec3> few(sample.begin(),
                              sample.begin() + std::min<std::ptrdiff_t>(std::ssize(sample), 20000));
  if (!place_by_face_cone(map, few, options.spray, pose))
    place_by_face_cone(map, sample, options.spray, pose);

  Datums datums = find_datums(map, sample, pose, mounting_distance);
  if (!has_cylinder(datums)) {
    centre(kFineFitPoints);
    datums = find_datums(map, sample, pose, mounting_distance);
  } else if ((datums.part_from_scan * pose.inverse() * Vec3(0, 0, map.member().face.at({0, 0}).z))
                 .head<2>()
                 .norm() > 0.03) {
    // The fit of the surfaces is linear in the move, so a large move needs another.
    datums = find_datums(map, sample, datums.part_from_scan, mounting_distance);
  }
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
  warn_of_missing_datums(datums, options, alignment);
}

}  // namespace

std::string_view name_of(AlignMode mode) { return kAlignModeNames[static_cast<std::size_t>(mode)]; }
std::string_view name_of(ScanUnits units) { return kScanUnitNames[static_cast<std::size_t>(units)]; }

AlignMode align_mode_named(std::string_view name) {
  const std::string word = replaced(replaced(lower_case(trimmed(name)), "_", "-"), " ", "-");
  const auto* found = std::ranges::find(kAlignModeNames, word);
  if (found == kAlignModeNames.end()) throw InputError(in_quotes(name) + " is not datum, best-fit or none.");
  return static_cast<AlignMode>(found - kAlignModeNames.begin());
}

ScanUnits scan_units_named(std::string_view name) {
  const std::string word = lower_case(trimmed(name));
  if (word == "mm" || word.starts_with("millimet")) return ScanUnits::mm;
  if (word == "in" || word == "inch" || word == "inches") return ScanUnits::inch;
  if (word == "m" || word.starts_with("meter") || word.starts_with("metre")) return ScanUnits::m;
  throw InputError(in_quotes(name) + " is not mm, inch or m.");
}

double millimetres_in(ScanUnits units) {
  return units == ScanUnits::mm ? 1 : units == ScanUnits::inch ? kInch : 1000;
}

std::vector<Vec3> shuffled_sample(const Scan& scan, ScanUnits units, std::size_t most) {
  std::vector<Vec3> sample = scan.points.sample(most);
  Random random(0);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sample[i] *= millimetres_in(units);
    std::swap(sample[i], sample[random.below(i + 1)]);
  }
  return sample;
}

Alignment align_scan(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                     const FlankMap& map, const AlignOptions& options) {
  Alignment alignment{options.mode, options.units};
  if (options.mode == AlignMode::none) {
    const FlankFit fit = turn_to_flanks(map, sample, Pose::Identity());
    const FitQuality quality = judge_fit(map, sample, fit);
    if (!quality.certain()) recognise_member(scan, sample, set, map, options.units);
    if (!quality.plausible()) {
      throw InputError(
          scan.name +
          ": the scan is not in the part's frame, which has the crossing point at the origin and z along "
          "the axis toward the back. Leave out --align none.");
    }
    alignment.part_from_scan = fit.part_from_scan;
    alignment.axis = Alignment::Axis::scan;
    alignment.place = Alignment::Place::scan;
    return alignment;
  }

  FoundTeeth found = recognise_member(scan, sample, set, map, options.units);
  if (options.mode == AlignMode::best_fit) {
    const std::vector<Vec3> points = points_on_face(map, sample, found.fit.part_from_scan, kFineFitPoints);
    const double scale = std::max(6 * found.quality.misfit, 0.02) * map.module();
    for (int round = 0; round < 6; ++round) step_to_flanks(map, points, scale, 0.1, found.fit);
    alignment.warnings.emplace_back(
        "A best fit on the flanks hides part of any error of setting, thickness or runout. Judge the part on "
        "its datums.");
  }
  alignment.part_from_scan = found.fit.part_from_scan;
  if (options.mode == AlignMode::datum) align_on_datums(map, sample, options, alignment);

  // A few teeth of a slightly larger gear fit well about a false axis, which no turned surface bears out.
  if (found.quality.certain() && 2 * found.quality.teeth < map.teeth() &&
      alignment.axis != Alignment::Axis::turned_surfaces) {
    check_tooth_count(scan, sample, set, map.member().member);
  }
  return alignment;
}

}  // namespace cradle

#include "workflows/recovery/mate.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "scans/measurement/limits.h"
#include "scans/measurement/mesh_fill.h"
#include "settings/calculating/summarize.h"
#include "workflows/free_pinion.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kMateForOneSlot{
    "mate-for-one-slot",
    "one slot with no datums does not show how the gear sits on its axis, so no pinion can be fitted to it.",
    "Scan its bore and back face too."};
const Message<Text, Length> kMatedGearDatumMisplaced{"mated-gear-datum-misplaced",
                                                     "The gear's {} is {} out of place."};
const Message<Diagnostic> kMatedGearPlacedByTeeth{"mated-gear-placed-by-teeth",
                                                  "{}, so the gear is placed by its teeth."};
const Message<> kMateNeedsOtherCutters{
    "mate-needs-other-cutters",
    "The pinion's own cutters cannot follow this gear, so the summary asks for others."};

struct MeasuredGear {
  OldFlanks flanks;
  /// Whether its mounting face placed it along its axis.
  bool is_placed = false;
  Diagnostics warnings;
};

MeasuredGear measured_gear(const Job& job, const GearSet& set, const Scan& scan,
                           const OldScanOptions& options) {
  const FlankMap map(set.gear);
  const AlignOptions align{.units = options.units_of(scan),
                           .mounting_distance = job.body(Member::gear).mounting_distance,
                           .spray = options.spray,
                           .job_units = job.request.units};
  std::vector<Vec3> sample = shuffled_sample(scan, align.units, kOldPartSample);
  const std::vector<Facet> triangles = triangles_to_fill(scan, map.module(), millimetres_in(align.units));
  const FoundMember found =
      find_member(scan, shuffled_together(sample, fill_flat(map.module(), triangles)), set, map, align);
  if (!triangles.empty()) {
    const MeshFill fill = fill_curved(map, triangles, found.fit.part_from_scan);
    sample = shuffled_together(shuffled_together(sample, fill.turned), fill.flanks);
  }
  const Alignment alignment = align_scan(scan, sample, set, map, align, found);
  if (alignment.is_slot_on_own_flanks()) throw InputError(kMateForOneSlot().at(scan.name));
  Diagnostics warnings = scan.warnings;
  append(warnings, alignment.warnings);
  if (const std::optional<MisplacedDatum>& datum = alignment.misplaced) {
    warnings.push_back(kMatedGearDatumMisplaced(replaced(std::string(name_of(datum->kind)), "_", " "),
                                                mm(std::abs(in_mm(datum->off)))));
  }
  if (alignment.no_mounting_face) warnings.push_back(kMatedGearPlacedByTeeth(alignment.no_mounting_face));
  for (Vec3& point : sample) point = alignment.part_from_scan * point;
  OldFlanks gear{Member::gear, scan.name, mean_flanks(map, sample, options.spray), set.gear.cuts()};
  gear.require_coverage();
  gear.mark_wear_by(set.gear.flanks);
  append(warnings, left_out_of(gear, job.request.units));
  return {.flanks = std::move(gear),
          .is_placed = !alignment.no_mounting_face && !alignment.misplaced,
          .warnings = in_units(warnings, job.request.units)};
}

}  // namespace

Mate mate_to_gear(const Job& job, const Summary& summary, const Scan& scan, const OldScanOptions& options,
                  const Progress& progress) try {
  check_old_scan(options);
  if (progress) progress("Measuring the gear", 0);
  const GearSet& set = summary.set;
  const MeasuredGear gear = measured_gear(job, set, scan, options);
  Job measured = pinned(job, summary);
  measured.request.measured.gear =
      kept_flanks(gear.flanks, set.blank, set.gear, options.unworn_of(Member::gear));

  // A mounting distance that was only assumed is no better for being found again.
  using enum FlankOffset::PlacedBy;
  measured.request.measured.gear.placed_by = job.request.measured.gear.placed_by == custom ? custom
                                             : gear.is_placed                              ? mounting_face
                                                                                           : face_cone;

  if (progress) progress("Fitting the pinion", 0);
  const auto fitted = [&](bool keeps_cutters) {
    const Job free = with_pinion_free(
        measured, {contact_kept(summary, Side::concave), contact_kept(summary, Side::convex)},
        keeps_cutters ? CutterKept::whole : CutterKept::none);
    const Summary found = summarize(free, summary.machines);
    return Mate{pinned(free, found), found,
                left_by(gear.flanks, set.blank, set.gear,
                        job.tolerances_of(Member::gear).form.value_or(kDefaultFormTolerance)),
                gear.warnings};
  };
  Mate mate = fitted(true);
  // No other cutter would mend the check of the gear's mounting distance.
  const auto blames_cutters = [](const Check& check) {
    return !check.passed && check.kind != CheckKind::mounting_distance;
  };
  if (std::ranges::any_of(mate.summary.verification.checks, blames_cutters)) {
    mate = fitted(false);
    mate.warnings.push_back(kMateNeedsOtherCutters());
  }
  append(mate.warnings, {lost_with_old_pinion(job)});
  return mate;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle

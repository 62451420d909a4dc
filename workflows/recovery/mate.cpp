#include "workflows/recovery/mate.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "scans/measurement/limits.h"
#include "scans/measurement/mesh_fill.h"
#include "settings/calculating/summarize.h"
#include "workflows/free_pinion.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

OldFlanks measured_gear(const Job& job, const GearSet& set, const Scan& scan, const OldScanOptions& options,
                        std::vector<std::string>& warnings, bool& is_placed) {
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
  if (alignment.is_slot_on_own_flanks())
    throw InputError(scan.name +
                     ": one slot with no datums does not show how the gear sits on its axis, so no pinion "
                     "can be fitted to it. Scan its bore and back face too.");
  warnings.insert(warnings.end(), alignment.warnings.begin(), alignment.warnings.end());
  if (const std::optional<MisplacedDatum>& datum = alignment.misplaced) {
    warnings.push_back(fmt::format("The gear's {} is {} out of place.",
                                   replaced(std::string(name_of(datum->kind)), "_", " "),
                                   print_with_unit(mm(std::abs(in_mm(datum->off))), job.request.units)));
  }
  is_placed = alignment.no_mounting_face.empty() && !alignment.misplaced;
  if (!alignment.no_mounting_face.empty())
    warnings.push_back(alignment.no_mounting_face + ", so the gear is placed by its teeth.");
  for (Vec3& point : sample) point = alignment.part_from_scan * point;
  OldFlanks gear{Member::gear, scan.name, mean_flanks(map, sample, options.spray), set.gear.cuts()};
  gear.require_coverage();
  gear.mark_wear_by(set.gear.flanks);
  return gear;
}

}  // namespace

Mate mate_to_gear(const Job& job, const Summary& summary, const Scan& scan, const OldScanOptions& options,
                  const Progress& progress) {
  check_old_scan(options);
  if (progress) progress("Measuring the gear", 0);
  std::vector<std::string> warnings = scan.warnings;
  const GearSet& set = summary.set;
  bool is_placed = false;
  const OldFlanks gear = measured_gear(job, set, scan, options, warnings, is_placed);
  for (const std::string& sentence : left_out_of(gear, summary.units)) warnings.push_back(sentence);
  Job measured = pinned(job, summary);
  measured.request.measured.gear = kept_flanks(gear, set.blank, set.gear, options.unworn_of(Member::gear));

  // A mounting distance that was only assumed is no better for being found again.
  using enum FlankOffset::PlacedBy;
  measured.request.measured.gear.placed_by = job.request.measured.gear.placed_by == custom ? custom
                                             : is_placed                                   ? mounting_face
                                                                                           : face_cone;

  if (progress) progress("Fitting the pinion", 0);
  const auto fitted = [&](bool keeps_cutters) {
    const Job free = with_pinion_free(
        measured, {contact_kept(summary, Side::concave), contact_kept(summary, Side::convex)},
        keeps_cutters ? CutterKept::whole : CutterKept::none);
    const Summary found = summarize(free, summary.machines);
    return Mate{pinned(free, found), found,
                left_by(gear, set.blank, set.gear,
                        job.tolerances_of(Member::gear).form.value_or(kDefaultFormTolerance)),
                warnings};
  };
  Mate mate = fitted(true);
  if (std::ssize(mate.summary.verification.failures()) >
      (measured.request.measured.gear.placed_by == mounting_face ? 0 : 1)) {
    mate = fitted(false);
    mate.warnings.emplace_back(
        "The pinion's own cutters cannot follow this gear, so the summary asks for others.");
  }
  if (const auto lost = lost_with_old_pinion(job)) mate.warnings.push_back(*lost);
  return mate;
}

}  // namespace cradle

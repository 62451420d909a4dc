#pragma once

// Inspects one part: compares it with its job, finds a correction, and records the result.

#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "records/inspections.h"
#include "shop/jobs/proposal.h"
#include "shop/opening/open_job.h"
#include "shop/parts/cut_to.h"
#include "shop/stored/inspections.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {

/// What an inspector says of a part whose inspection is to be kept.
struct PartLabel {
  std::string serial;
  /// The machine that cut the part. Left empty, it is the revision's.
  std::string machine;
  std::string scan_name;
  std::string author;
  std::string lot;
};

struct InspectionOrder {
  InspectionRequest request;
  /// With a label, the inspection is recorded in the job's history.
  std::optional<PartLabel> label;
  /// With a choice, or a label, the correction is found too.
  std::optional<DialChoice> dials;
  /// A sheet that is not recorded leaves out what this format would not show.
  std::optional<Format> only_as;
  /// Called with the measured part, before anything is recorded.
  std::function<void(const Inspection&)> when_measured;
  CutClaim claim;
};

struct InspectionOutcome {
  bool passed = false;
  Diagnostics warnings;
  /// The sheets are marked with the stored job and the part, where there are such.
  Findings findings;
  std::optional<JobCorrection> correction;
  /// What stopped the correction, if it was sought and is missing. The inspection stands without it.
  std::exception_ptr correction_failure;
  std::optional<InspectionRecord> record;
  /// True if this very scan was on record already. `record` is then that inspection.
  bool was_on_record = false;

  /// The correction as it can be saved, and the job that it would follow.
  Proposal proposal;
  OpenJob corrects;
  /// Says why the correction cannot be saved, if there is one and it cannot.
  Diagnostic obstacle;
  /// The revision that the part was taken for, and the request with its dials.
  OpenJob cut_to;
  InspectionRequest request;
};

/// Throws for a wrong label or choice of dials, or a database that cannot record. `inspect_part` does the
/// same, so this is for refusing a wrong call before a long upload.
void check_order(Shop& shop, const OpenJob& open, const InspectionOrder& order);

/// Compares a part with the job's flanks, on all cores, and corrects and records as the order says.
/// Comparing and correcting wait for their `turn`, if there is one. Recording comes after it.
InspectionOutcome inspect_part(Shop& shop, const OpenJob& open, const InspectionOrder& order,
                               const Progress& progress = {}, const Shop::Turn& turn = {});

/// Writes a recorded inspection's scan as a PLY file, aligned and with its deviations. `request` is the one
/// that the inspection was made with. The scan is compared again, which gives the same result.
void write_aligned_points(const OpenJob& open, const InspectionRequest& request, const ByteSink& sink);

/// The limits that a part would be judged against, and any warning about them.
Json limits_for(const OpenJob& open, Member member, const std::optional<Length>& form);

}  // namespace cradle

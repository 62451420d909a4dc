#include "workflows/recovery/clear_tips.h"

#include <algorithm>

#include "core/error.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "settings/verifying/clearing_radius.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Length, Text, Text> kRecoveredClearanceRaised{
    "recovered-clearance-raised",
    "The clearance is more than the customary {}, with which the new {}'s tip would strike the old {}'s "
    "fillet."};
const Message<Text, Length, Length> kCopyHasSharperBlade{
    "copy-has-sharper-blade",
    "The copy's {} flank has an edge radius of {}. With {}, the gear's tip would strike its fillet."};

bool is_fillet_struck(const Summary& summary, Member member, Side side) {
  const TipGap& gap = summary.verification.tip_gaps[member][side];
  return gap.touches && gap.fillet;
}

void give_more_clearance(Recovery& recovery, const Summary& summary, const WithClearance& with_clearance) {
  const Member old = recovery.parts.gear ? Member::gear : Member::pinion;
  const auto is_struck = [&](Side side) { return is_fillet_struck(summary, old, side); };
  if (recovery.request.clearance || std::ranges::none_of(kSides, is_struck)) return;
  const Blank& blank = summary.set.blank;
  for (const double modules : {0.03, 0.07, 0.12, 0.2}) {
    Recovery other = with_clearance(blank.clearance + modules * blank.mean_normal_module);
    if (!summary_as_written(other, summary.machines).verification.passed()) continue;
    other.warnings.push_back(
        kRecoveredClearanceRaised(blank.clearance, name_of(mate_of(old)), name_of(old)).in(summary.units));
    recovery = std::move(other);
    return;
  }
}

void sharpen_pinions_copy(Recovery& recovery, const Summary& summary) {
  for (const Side side : kSides) {
    const SetupSheet& sheet = summary.pinion[side];
    // The edge radius of a cutter from the crib cannot be changed.
    if (!is_fillet_struck(summary, Member::pinion, side) || !sheet.given.cutter.name.empty()) continue;
    const std::optional<Length> radius = clearing_edge_radius(summary, sheet);
    if (!radius) continue;
    recovery.job.request.pinion[side].held.set(Setting::edge_radius, *radius);
    mark_as_recovered(recovery);
    recovery.warnings.push_back(
        kCopyHasSharperBlade(name_of(side), *radius, sheet.design.length(Setting::edge_radius))
            .in(summary.units));
  }
}

}  // namespace

Summary summary_as_written(const Recovery& recovery, const Machines& machines) {
  return summarize(read_job(job_text(recovery.job), "recovered"), machines, Cuts::finishing);
}

void clear_the_tips(Recovery& recovery, const Machines& machines, const WithClearance& with_clearance) {
  try {
    const Summary summary = summary_as_written(recovery, machines);
    if (!recovery.parts.gear || !recovery.parts.pinion)
      give_more_clearance(recovery, summary, with_clearance);
    else if (recovery.copies_pinion())
      sharpen_pinions_copy(recovery, summary);
  } catch (const InputError&) {
    return;  // The job stays as it is, and its own summary says what is wrong with it.
  }
}

}  // namespace cradle

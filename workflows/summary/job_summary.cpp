#include "workflows/summary/job_summary.h"

#include "workflows/summary/advice.h"
#include "workflows/summary/dotted_angles.h"

namespace cradle {

Summary summarize(const Job& job, const Machines& machines, Cuts cuts) {
  const bool advises = cuts == Cuts::all && !job.request.is_stored;
  try {
    check_mounting_distances(job, requested_blank(job.request));
    Summary summary = summarize(job.request, machines, cuts);
    const std::vector<std::string> doubts = dotted_angle_warnings(job, machines, &summary);
    summary.warnings.insert(summary.warnings.begin(), doubts.begin(), doubts.end());
    if (advises && !summary.verification.passed()) add_advice(job, summary);
    return summary;
  } catch (const InputError& error) {
    const InputError refusal = error.in_units(job.request.units);
    const InputError located = job.source.locate(advises ? with_advice(job, machines, refusal) : refusal);
    std::string message = located.what();
    for (const std::string& doubt : dotted_angle_warnings(job, machines, nullptr)) message += "\n" + doubt;
    throw InputError(message, located.key());
  }
}

Blank blank_as_cut(const Job& job, const Machines& machines) {
  Blank blank = blank_of(job);
  try {
    return summarize(job.request, machines, Cuts::finishing).set.blank;
  } catch (const InputError&) {
    return blank;  // A blank can be turned for a machine that is not this one.
  }
}

}  // namespace cradle

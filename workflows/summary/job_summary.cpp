#include "workflows/summary/job_summary.h"

#include "settings/calculating/summarize.h"
#include "workflows/summary/advice.h"
#include "workflows/summary/dotted_angles.h"

namespace cradle {

Summary summarize(const Job& job, const Machines& machines, Cuts cuts) {
  const bool advises = cuts == Cuts::all && !job.request.is_stored;
  try {
    check_mounting_distances(job, requested_blank(job.request));
    Summary summary = summarize(job.request, machines, cuts);
    summary.warn_first(in_units(dotted_angle_warnings(job, machines, &summary), summary.units));
    if (advises && !summary.verification.passed()) add_advice(job, summary);
    return summary;
  } catch (const InputError& error) {
    const InputError refusal(error.diagnostic().in(job.request.units));
    const InputError located = job.source.locate(advises ? with_advice(job, machines, refusal) : refusal);
    throw InputError(located.diagnostic().then(in_one(dotted_angle_warnings(job, machines, nullptr))));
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

#include "shop/parts/other_job.h"

#include <algorithm>
#include <cmath>

#include "shop/stored/find_jobs.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Count, Text, FineLength> kPartFitsOtherJob{"part-fits-other-job",
                                                         "It fits @{}, {}, within {} RMS."};
const Message<> kPartUnconfirmed{"part-unconfirmed", "Nothing is corrected or learned from it.",
                                 "If it is this job's part, from a badly set machine, confirm that."};

/// Each job that is tried costs a whole comparison.
constexpr std::size_t kMostOtherJobsTried = 12;

/// The stored jobs whose member has as many teeth, the same hand and much the same size. The most alike comes
/// first.
std::vector<Listing> jobs_of_like_part(Shop& shop, const OpenJob& open, Member member) {
  if (!shop.has_database()) return {};
  const Design& design = open.job.request.design;
  JobQuery query{.hand = std::string(name_of(design.pinion_hand)), .limit = 2000};
  (member == Member::pinion ? query.pinion_teeth : query.gear_teeth) =
      member == Member::pinion ? design.pinion_teeth : design.gear_teeth;
  const double module = in_mm(design.gear_pitch_diameter) / design.gear_teeth;
  query.module = Span{0.8 * module, 1.25 * module};
  std::vector<Listing> jobs = find_jobs(shop, query).jobs;
  std::erase_if(jobs, [&](const Listing& job) { return open.stored && job.id == open.stored->job.id; });
  std::ranges::stable_sort(jobs, {}, [&](const Listing& job) {
    const JobFacts& facts = job.facts;
    return std::abs(in_mm(facts.gear_pitch_diameter) / facts.gear_teeth / module - 1) +
           std::abs(in_mm(facts.offset - design.offset) / in_mm(design.gear_pitch_diameter));
  });
  jobs.resize(std::min(jobs.size(), kMostOtherJobsTried));
  return jobs;
}

Length worse_rms(const Comparison& comparison) {
  return std::max(deviations_of(comparison.flanks.concave.grid).rms(),
                  deviations_of(comparison.flanks.convex.grid).rms());
}

}  // namespace

Diagnostic warning_about_job(Shop& shop, const OpenJob& open, const Inspection& inspection,
                             InspectionRequest request) {
  request.file = inspection.file;
  request.as_set.clear();
  request.stage = request.stage.value_or(Stage::soft);
  Diagnostic fits;
  Length least = worse_rms(inspection.comparison) / 2.0;
  // A table of deviations holds no shape that could be laid on another job.
  for (const Listing& job :
       request.deviations ? std::vector<Listing>() : jobs_of_like_part(shop, open, request.member)) {
    try {
      const OpenJob other =
          open_revision(load_revision(shop, {.job = job.id, .revision = job.released_revision}));
      const Comparison found = inspect_scan(
                                   other.job, [&] { return regenerate(other); }, request)
                                   .comparison;
      if (found.too_far || worse_rms(found) >= least) continue;
      least = worse_rms(found);
      fits = kPartFitsOtherJob(job.id, job.facts.name, mm(std::ceil(in_um(least)) * kMicron));
    } catch (const InputError&) {
      // The scan is not of that job's part either.
    }
  }
  return inspection.comparison.too_far.then(fits).then(kPartUnconfirmed()).in(open.job.request.units);
}

}  // namespace cradle

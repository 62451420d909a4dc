#include "shop/set_up.h"

#include "shop/reports/stamps.h"
#include "shop/reprint.h"
#include "shop/upkeep/machines.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/blank_sheet.h"
#include "summaries/sheets/setting_page.h"
#include "summaries/sheets/summary_sheet.h"

namespace cradle {
namespace {

Job job_calculated(const Calculation& calculation) {
  return read_job(calculation.pinned_text, "the pinned job");
}

}  // namespace

std::vector<PrintedColumn> cuts_of(const Calculation& calculation) {
  const Json summary = Json::parse(calculation.summary);
  const Job job = job_calculated(calculation);
  const Machine machine = machine_of(calculation.machine);
  std::vector<PrintedColumn> cuts;
  for (const Member member : {Member::gear, Member::pinion}) {
    for (PrintedColumn& cut : dials_by_cut(stored_setting_values(summary, job, machine, member)))
      cuts.push_back(std::move(cut));
  }
  return cuts;
}

PrintedColumn dimensions_of(const Calculation& calculation) {
  Job job = job_calculated(calculation);
  job.request.kept = stored_blank(Json::parse(calculation.summary));
  return blank_dimensions(job, requested_blank(job.request));
}

SetUp set_up(Shop& shop, const Revision& revision, std::int64_t since) {
  SetUp dials{.units = job_calculated(revision).request.units, .cuts = cuts_of(revision)};
  if (!revision.verified) dials.stamps.emplace_back(kNotVerifiedStamp);
  if (const auto stamp = stamp_of(revision)) dials.stamps.push_back(*stamp);
  if (since > 0)
    dials.changes = changes_between(cuts_of(load_revision(shop, {.job = revision.job.id, .revision = since})),
                                    dials.cuts);
  return dials;
}

}  // namespace cradle

#include "shop/set_up.h"

#include <algorithm>

#include "shop/open_job.h"
#include "shop/placing/own_corrections.h"
#include "shop/reports/stamps.h"
#include "shop/reprint.h"
#include "shop/upkeep/machines.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/blank_sheet.h"
#include "summaries/sheets/setting_page.h"
#include "summaries/sheets/summary_sheet.h"

namespace cradle {
namespace {

/// A calculation's texts, each read once.
struct Reread {
  explicit Reread(const Calculation& calculation)
      : summary(Json::parse(calculation.summary)),
        job(pinned_job_from(calculation.pinned_text, summary, "the pinned job")),
        machines(machines_of(calculation.machine)) {}

  [[nodiscard]] std::vector<PrintedColumn> cuts() const {
    std::vector<PrintedColumn> columns;
    for (const Member member : {Member::gear, Member::pinion}) {
      for (PrintedColumn& cut : dials_by_cut(stored_setting_values(summary, job, machines[member], member)))
        columns.push_back(std::move(cut));
    }
    // Links name a cut by its number, so the gear's roughing, which not every revision has, comes last.
    if (!summary["gear_roughing"].is_null())
      std::rotate(columns.begin() + 1, columns.begin() + 2, columns.end());
    return columns;
  }

  Json summary;
  Job job;
  Machines machines;
};

}  // namespace

std::vector<PrintedColumn> cuts_of(const Calculation& calculation) { return Reread(calculation).cuts(); }

std::vector<PrintedColumn> cuts_and_blank_of(const Calculation& calculation) {
  const Reread stored(calculation);
  std::vector<PrintedColumn> columns = stored.cuts();
  columns.push_back(blank_dimensions(stored.job, requested_blank(stored.job.request)));
  return columns;
}

SetUp set_up(Shop& shop, const Revision& revision, std::int64_t since) {
  const Reread stored(revision);
  SetUp dials{.units = stored.job.request.units, .cuts = stored.cuts()};
  if (!revision.verified) dials.stamps.emplace_back(kNotVerifiedStamp);
  if (const auto stamp = stamp_of(revision)) dials.stamps.push_back(*stamp);
  for (std::string& doubt : doubts_about_corrections(shop, revision))
    dials.stamps.push_back(std::move(doubt));
  if (since > 0)
    dials.changes = changes_between(cuts_of(load_revision(shop, {.job = revision.job.id, .revision = since})),
                                    dials.cuts);
  return dials;
}

}  // namespace cradle

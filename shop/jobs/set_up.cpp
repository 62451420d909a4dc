#include "shop/jobs/set_up.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "shop/opening/version_1_revisions.h"
#include "shop/stored/machines.h"
#include "shop/stored/recheck.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_summary.h"
#include "summaries/json/summary_json.h"
#include "summaries/sheets/records/stamps.h"
#include "summaries/sheets/summary/blank_sheet.h"
#include "summaries/sheets/summary/setting_page.h"
#include "summaries/sheets/summary/summary_sheet.h"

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
  Blank blank = stored.job.request.kept.value();
  blank.design = stored.job.request.design;
  columns.push_back(blank_dimensions(stored.job, blank));
  return columns;
}

std::vector<std::size_t> SetUp::cutting_order() const {
  std::vector<std::size_t> order(cuts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair(!cuts[i].table.starts_with("gear"), !is_roughing_table(cuts[i].table));
  });
  return order;
}

Revision revision_to_cut(Shop& shop, const JobReference& reference) {
  if (reference.revision) return load_revision(shop, reference);
  return load_revision(shop,
                       {.job = reference.job, .revision = listing_of(shop, reference.job).released_revision});
}

PrintedColumn with_readings(PrintedColumn cut, const Revision& revision, const Json& readings) {
  const Setup set = values_from(readings);
  if (set == Setup()) return cut;
  const Reread stored(revision);
  const Machine& machine = cut.table.starts_with("gear") ? stored.machines.gear : stored.machines.pinion;
  for (PrintedValue& dial : cut.values) {
    const std::optional<Setting> setting = setting_named(dial.key);
    if (setting && set.has(*setting))
      dial.value =
          print_setting(*setting, set.value(*setting), stored.job.request.units, machine.digits(*setting));
  }
  return cut;
}

SetUp set_up(Shop& shop, const Revision& revision) {
  const Reread stored(revision);
  SetUp dials{.units = stored.job.request.units, .cuts = stored.cuts()};
  if (!revision.verified) dials.stamps.emplace_back(kNotVerifiedStamp);
  if (!revision.fails_today.empty())
    dials.stamps.push_back(
        fmt::format("{} - {}", kNotVerifiedStamp, failures_in_words(revision.fails_today)));
  if (const auto stamp = stamp_of(revision)) dials.stamps.push_back(*stamp);
  if (!revision.out_of_date.empty()) dials.stamps.push_back(out_of_date_stamp(revision));
  for (std::string& doubt : warnings_about_corrections(shop, revision))
    dials.stamps.push_back(std::move(doubt));
  return dials;
}

}  // namespace cradle

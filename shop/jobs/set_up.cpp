#include "shop/jobs/set_up.h"

#include <algorithm>
#include <numeric>

#include "shop/opening/version_1_revisions.h"
#include "shop/stored/machines.h"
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
      : summary(calculation),
        job(pinned_job_from(calculation.pinned_text, summary, "the pinned job")),
        machines(machines_of(calculation.machine)) {}

  [[nodiscard]] std::vector<PrintedColumn> cuts() const {
    std::vector<PrintedColumn> columns;
    for (const Member member : {Member::gear, Member::pinion}) {
      for (PrintedColumn& cut : dials_by_cut(summary.setting_values(job, machines[member], member)))
        columns.push_back(std::move(cut));
    }
    // Links name a cut by its place. So the finishing cuts come first, and the gear's roughing, which not
    // every revision has, comes last.
    std::ranges::stable_sort(columns, {}, [](const PrintedColumn& column) {
      return std::pair(column.cut == CutKind::gear_roughing, column.cut == CutKind::pinion_roughing);
    });
    return columns;
  }

  StoredSummary summary;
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
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return cuts[i].cut; });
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
  const Machine& machine = stored.machines[info_of(cut.cut.value()).member];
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
  if (!revision.is_verified_today()) dials.stamps.emplace_back(kNotVerifiedStamp);
  if (const auto stamp = stamp_of(revision)) dials.stamps.push_back(*stamp);
  if (!revision.out_of_date.empty()) dials.stamps.push_back(out_of_date_stamp(revision));
  dials.warnings = failure_diagnostics(revision.fails_today);
  append(dials.warnings, warnings_about_corrections(shop, revision));
  return dials;
}

}  // namespace cradle

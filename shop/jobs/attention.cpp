#include "shop/jobs/attention.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/times.h"
#include "db/inspection_list.h"
#include "shop/machines/learn_machine.h"
#include "shop/stored/find_inspections.h"
#include "shop/stored/find_jobs.h"
#include "shop/stored/recheck.h"
#include "summaries/sheets/records/learning_report.h"

namespace cradle {
namespace {

constexpr std::int64_t kMostWaiting = 4;
/// Looked through for the latest failures, since jobs are listed by their revisions.
constexpr std::int64_t kMostFailedJobs = 50;

}  // namespace

Attention attention_of(Shop& shop) {
  const FoundJobs failed = find_jobs(shop, {.last_inspection = "failed", .limit = kMostFailedJobs});
  Attention attention{.drafts = find_jobs(shop, {.status = "draft", .limit = kMostWaiting})};
  for (Listing& draft : attention.drafts.jobs) draft.verified = is_verified_today(shop, draft);
  for (const Listing& job : failed.jobs) {
    for (const auto& [member, verdict] : {std::pair{"pinion", job.last_pinion}, {"gear", job.last_gear}}) {
      if (verdict != "failed") continue;
      for (FoundInspection& last :
           find_inspections(
               shop,
               {.job = job.id, .member = member, .passed = false, .only_those_that_count = true, .limit = 1})
               .inspections)
        attention.failed.push_back({std::move(last), job.revision});
    }
  }
  std::ranges::stable_sort(attention.failed, std::greater(),
                           [](const Attention::Failed& one) { return one.inspection.created_at; });
  attention.more_failed = std::ssize(attention.failed) > kMostWaiting;
  if (attention.more_failed) attention.failed.resize(kMostWaiting);
  return attention;
}

std::vector<InspectedMachine> inspected_machines(Shop& shop) {
  return shop.use([](Connection& database) { return inspected_machines(database); });
}

Drift drift_of(Shop& shop, const std::string& machine) {
  const MachineStudy study = study_machine(shop, machine);
  const Learning& learning = study.learning;
  const bool in_force = !study.in_force_since.empty();
  const bool is_true = learning.verdict == Learning::Verdict::is_true;
  const auto day_of = [&](const Learning::Step& step) { return shown_day(study.parts[step.part].cut_at); };
  if (!learning.steps.empty()) {
    const Learning::Step& step = learning.steps.back();
    return {.words = fmt::format("Its parts changed by {:.1f} µm RMS on {}, as after a crash or a repair.{}",
                                 in_um(step.size), day_of(step), is_true ? " It now cuts true." : "")};
  }
  if (is_true && in_force)
    return {.words = "It now cuts true, and new sheets still have its old correction."};
  if (!in_force && learning.verdict == Learning::Verdict::learned) {
    return {.words = fmt::format("It adds {:.1f} µm RMS to every flank, and new sheets do not cancel that.",
                                 in_um(learning.before))};
  }
  if (!learning.drift) return {};
  return {.words = fmt::format("Since {} it has cut {:.1f} µm RMS from what new sheets allow for.",
                               day_of(*learning.drift), in_um(learning.drift->size)),
          .since = day_of(*learning.drift)};
}

}  // namespace cradle

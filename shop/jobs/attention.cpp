#include "shop/jobs/attention.h"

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

const Message<FineLength, Text> kDriftStep{
    "drift-step", "Its parts changed by {} RMS on {}, as after a crash or a repair."};
const Message<> kDriftNowTrue{"drift-now-true", "It now cuts true."};
const Message<> kDriftOldCorrection{"drift-old-correction",
                                    "It now cuts true, and new sheets still have its old correction."};
const Message<FineLength> kDriftNotCancelled{
    "drift-not-cancelled", "It adds {} RMS to every flank, and new sheets do not cancel that."};
const Message<Text, FineLength> kDriftSince{"drift-since",
                                            "Since {} it has cut {} RMS from what new sheets allow for."};

constexpr std::int64_t kMostWaiting = 4;
/// Jobs are listed by when they were revised and not by when they failed, so this many are searched for the
/// latest failures.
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
    return {.finding = kDriftStep(step.size, day_of(step)).then(is_true ? kDriftNowTrue() : Diagnostic())};
  }
  if (is_true && in_force) return {.finding = kDriftOldCorrection()};
  if (!in_force && learning.verdict == Learning::Verdict::learned) {
    return {.finding = kDriftNotCancelled(learning.before)};
  }
  if (!learning.drift) return {};
  return {.finding = kDriftSince(day_of(*learning.drift), learning.drift->size),
          .since = day_of(*learning.drift)};
}

}  // namespace cradle

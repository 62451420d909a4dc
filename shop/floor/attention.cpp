#include "shop/floor/attention.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/times.h"
#include "db/inspection_list.h"
#include "shop/find.h"
#include "shop/records/find_inspections.h"
#include "shop/upkeep/learn_machine.h"

namespace cradle {
namespace {

constexpr std::int64_t kMostWaiting = 4;
/// Looked through for the latest failures, since jobs are listed by their revisions.
constexpr std::int64_t kMostFailedJobs = 50;
/// RMS. A correction is good to about this.
constexpr double kLeastDrift = 3 * kMicron;

}  // namespace

Attention attention_of(Shop& shop) {
  const FoundJobs failed = find_jobs(shop, {.last_inspection = "failed", .limit = kMostFailedJobs});
  Attention attention{.drafts = find_jobs(shop, {.status = "draft", .limit = kMostWaiting})};
  for (const Listing& job : failed.jobs) {
    for (const auto& [member, verdict] : {std::pair{"pinion", job.last_pinion}, {"gear", job.last_gear}}) {
      if (verdict != "failed") continue;
      for (FoundInspection& last :
           find_inspections(shop, {.job = job.id, .member = member, .passed = false, .limit = 1}).inspections)
        attention.failed.push_back(std::move(last));
    }
  }
  std::ranges::stable_sort(attention.failed, std::greater(), &FoundInspection::created_at);
  attention.more_failed = std::ssize(attention.failed) > kMostWaiting;
  if (attention.more_failed) attention.failed.resize(kMostWaiting);
  return attention;
}

std::vector<InspectedMachine> inspected_machines(Shop& shop) {
  return shop.use([](Connection& database) { return inspected_machines(database); });
}

std::string drift_of(Shop& shop, const std::string& machine) {
  const MachineStudy study = study_machine(shop, machine);
  const Learning& learning = study.learning;
  const bool in_force = !study.in_force_since.empty();
  if (learning.verdict == Learning::Verdict::is_true)
    return in_force ? "It now cuts true, and new sheets still have its old correction." : "";
  if (!learning.steps.empty()) {
    const std::string& stepped = study.parts[learning.steps.back().part].created_at;
    if (!in_force || study.in_force_since < stepped ||
        saved_standing_error(shop, machine).value().step_day != shown_day(stepped)) {
      return fmt::format("Its parts changed by {:.1f} µm RMS on {}, as after a crash or a repair.",
                         in_um(learning.steps.back().size), shown_day(stepped));
    }
  }
  if (learning.verdict != Learning::Verdict::learned) return "";
  if (!in_force)
    return fmt::format("It adds {:.1f} µm RMS to every flank, and new sheets do not cancel that.",
                       in_um(learning.before));
  Length when_saved;
  for (std::size_t part = 0;
       part < study.parts.size() && study.parts[part].created_at <= study.in_force_since; ++part)
    when_saved = learning.moments[part].estimate;
  const Length now = learning.moments.back().estimate;
  if (std::abs(in_mm(now - when_saved)) < kLeastDrift) return "";
  return fmt::format(
      "Its error has gone from {:.1f} µm to {:.1f} µm RMS since its correction was saved on {}.",
      in_um(when_saved), in_um(now), shown_day(study.in_force_since));
}

}  // namespace cradle

#include "shop/jobs/baselines.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/times.h"
#include "db/revisions.h"
#include "shop/jobs/set_up.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

class CutHistory {
 public:
  CutHistory(Shop& shop, const Revision& revision)
      : shop_(shop),
        revision_(revision),
        set_ups_(set_ups_of(shop, revision.job.id)),
        inspections_(inspections_of(shop, revision.job.id)) {
    for (const JobEvent& event :
         shop.use([&](Connection& database) { return events_of(database, revision.job.id); })) {
      if (event.action == "release" && event.revision != revision.number) released_ = event.revision;
    }
  }

  std::vector<Baseline> baselines(const PrintedColumn& cut) {
    std::vector<Baseline> found;
    if (std::optional<Baseline> last = last_known(cut)) found.push_back(std::move(*last));
    const std::int64_t known = found.empty() ? 0 : found.front().revision;
    if (known != revision_.number && released_ > 0 && released_ != known)
      found.push_back(against(cut, {.kind = Baseline::Kind::released, .revision = released_}));
    if (found.empty() && revision_.number > 1)
      found.push_back(against(cut, {.kind = Baseline::Kind::first, .revision = 1}));
    return found;
  }

  Baseline against(const PrintedColumn& cut, Baseline baseline, const Json& readings = Json::object()) {
    if (!earlier_.contains(baseline.revision)) {
      Revision revision = load_revision(shop_, {.job = revision_.job.id, .revision = baseline.revision});
      std::vector<PrintedColumn> cuts = cuts_of(revision);
      earlier_[baseline.revision] = {std::move(revision), std::move(cuts)};
    }
    const auto& [revision, cuts] = earlier_.at(baseline.revision);
    const auto same = std::ranges::find(cuts, cut.cut, &PrintedColumn::cut);
    baseline.changes = changes_between(
        {same == cuts.end() ? PrintedColumn{.title = cut.title} : with_readings(*same, revision, readings)},
        {cut});
    return baseline;
  }

 private:
  /// A soft part's inspection shows how the finishing cuts stood, where nobody recorded the set-up.
  std::optional<Baseline> last_known(const PrintedColumn& cut) {
    const CutInfo& info = info_of(cut.cut.value());
    const auto set = std::find_if(set_ups_.rbegin(), set_ups_.rend(),
                                  [&](const SetUpRecord& one) { return one.cut == info.table; });
    const auto inspected =
        std::find_if(inspections_.rbegin(), inspections_.rend(), [&](const InspectionRecord& one) {
          return one.voided.empty() && one.part.member == name_of(info.member) && !info.is_roughing &&
                 one.part.is_soft();
        });
    // A part of an earlier revision may well be inspected after the machine was set again.
    if (inspected != inspections_.rend() &&
        (set == set_ups_.rend() ||
         (inspected->part.revision > set->revision && inspected->created_at >= set->created_at))) {
      return against(
          cut,
          {.kind = Baseline::Kind::cut, .revision = inspected->part.revision, .time = inspected->created_at});
    }
    if (set == set_ups_.rend()) return std::nullopt;
    return against(cut, {.kind = Baseline::Kind::set, .revision = set->revision, .time = set->created_at},
                   set->as_set);
  }

  Shop& shop_;
  const Revision& revision_;
  std::vector<SetUpRecord> set_ups_;
  std::vector<InspectionRecord> inspections_;
  std::int64_t released_ = 0;
  std::map<std::int64_t, std::pair<Revision, std::vector<PrintedColumn>>> earlier_;
};

}  // namespace

std::string Baseline::in_words() const {
  std::string name = fmt::format("revision {}", revision);
  if (kind == Kind::set) return fmt::format("{}, as last set on {}", name, shown_day(time));
  if (kind == Kind::cut) return fmt::format("{}, as last inspected on {}", name, shown_day(time));
  if (kind == Kind::released) return name + ", as released";
  return kind == Kind::first ? name + ", the first" : name;
}

std::vector<std::vector<Baseline>> baselines_of(Shop& shop, const Revision& revision,
                                                const std::vector<PrintedColumn>& cuts,
                                                std::optional<std::int64_t> since) {
  CutHistory history(shop, revision);
  std::vector<std::vector<Baseline>> all;
  all.reserve(cuts.size());
  for (const PrintedColumn& cut : cuts)
    all.push_back(since ? std::vector{history.against(cut, {.revision = *since})} : history.baselines(cut));
  return all;
}

}  // namespace cradle

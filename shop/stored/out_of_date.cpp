#include "shop/stored/out_of_date.h"

#include <algorithm>
#include <map>

#include "core/times.h"
#include "db/catalogue.h"
#include "db/needs.h"
#include "db/tables/cutters.h"
#include "db/tables/machines.h"
#include "db/tables/shop_items.h"
#include "jobs/files/crib_file.h"
#include "shop/stored/machines.h"
#include "shop/stored/recheck.h"

namespace cradle {
namespace {

/// Tries sheets' needs against the shop as it is, and reads each machine once.
class NeedTest {
 public:
  explicit NeedTest(Connection& database) : database_(database) {}

  /// A sentence, or empty for a need that is met.
  std::string why_unmet(const SheetNeed& need) {
    switch (need.kind) {
      case SheetNeed::Kind::foreign:
        return fmt::format("It was made for another shop's machine, {}.", need.subject);
      case SheetNeed::Kind::machine:
        return of_machine(need);
      case SheetNeed::Kind::gear:
        return of_gear(need);
      case SheetNeed::Kind::cutter:
        return of_cutter(need);
      default:
        const std::string voided = voided_inspection(database_, need.subject);
        return voided.empty() ? ""
                              : fmt::format("It rests on the inspection {}, which has been voided.", voided);
    }
  }

 private:
  struct KnownMachine {
    StoredMachine stored;
    std::optional<std::vector<int>> gears;
  };

  KnownMachine& machine(const std::string& id) {
    if (!machines_.contains(id)) machines_[id] = {machine_with_id(database_, id).value()};
    return machines_[id];
  }

  std::string of_machine(const SheetNeed& need) {
    const StoredMachine& stored = machine(need.subject).stored;
    if (stored.is_removed) return fmt::format("Its machine, {}, has been removed.", stored.machine.name);
    const MachinePeriod period = periods_of(database_, need.subject).back();
    if (static_cast<double>(period.number) == need.values.at(0)) return "";
    return fmt::format("{} {} on {}.", stored.machine.name, period.reason, shown_day(period.since));
  }

  std::string of_gear(const SheetNeed& need) {
    auto& [stored, gears] = machine(need.subject);
    if (!stored.is_stored || stored.is_removed) return "";
    if (!gears) gears = machine_of(stored.machine).change_gears;
    const auto teeth = static_cast<int>(need.values.at(0));
    const auto count = static_cast<double>(std::ranges::count(*gears, teeth));
    if (count >= need.values.at(1) || gears->empty()) return "";
    return fmt::format("{} no longer has {} change gear of {} teeth.", stored.machine.name,
                       count > 0 ? "a second" : "a", teeth);
  }

  std::string of_cutter(const SheetNeed& need) {
    if (!cutters_.contains(need.subject)) cutters_[need.subject] = changed_cutter(database_, need.subject);
    const std::optional<Json>& now = cutters_[need.subject];
    if (!now) return "";
    if (now->is_null()) return fmt::format("The cutter {} has been removed from the crib.", need.subject);
    const CribCutter cutter = cutter_from(*now);
    const Side side = need.values.at(0) > 0 ? Side::concave : Side::convex;
    const bool is_same =
        cutter.has_blade(side, mm(need.values.at(1)), degrees(need.values.at(2))) &&
        std::abs(in_mm(cutter.edge_radius.value_or(mm(0))) - need.values.at(3)) < 0.0005 * kInch;
    return is_same ? ""
                   : fmt::format("The cutter {} has been reground, and no longer has this sheet's blades.",
                                 need.subject);
  }

  Connection& database_;
  std::map<std::string, KnownMachine> machines_;
  std::map<std::string, std::optional<Json>> cutters_;
};

Revision with_reasons(Connection& database, NeedTest& test, Revision revision) {
  revision.out_of_date.clear();
  for (const SheetNeed& need : needs_of(database, revision.job.id, revision.number)) {
    const std::string reason = test.why_unmet(need);
    if (!reason.empty() && std::ranges::count(revision.out_of_date, reason) == 0)
      revision.out_of_date.push_back(reason);
  }
  return revision;
}

}  // namespace

Revision as_it_stands(Connection& database, Revision revision) {
  revision.fails_today = recheck(database, revision);
  NeedTest test(database);
  return with_reasons(database, test, std::move(revision));
}

OutOfDateSheets out_of_date_sheets(Shop& shop, std::int64_t limit) {
  return shop.use([&](Connection& database) {
    OutOfDateSheets found;
    database.read([&] {
      NeedTest test(database);
      const auto is_unmet = [&](const SheetNeed& need) { return !test.why_unmet(need).empty(); };
      for (const std::int64_t job : jobs_with_unmet_needs(database, is_unmet, limit + 1)) {
        found.more = std::ssize(found.sheets) == limit;
        if (found.more) break;
        // A list needs none of the revision's texts and sheets.
        Revision sheet;
        sheet.job = listing_of(database, job);
        sheet.number = sheet.job.released_revision.value_or(sheet.job.revision);
        found.sheets.push_back(with_reasons(database, test, std::move(sheet)));
      }
    });
    return found;
  });
}

std::vector<std::string> changed_cutters_of(Shop& shop, const Revision& revision) {
  return shop.use([&](Connection& database) {
    NeedTest test(database);
    std::vector<std::string> names;
    for (const SheetNeed& need : needs_of(database, revision.job.id, revision.number)) {
      if (need.kind == SheetNeed::Kind::cutter && !test.why_unmet(need).empty())
        names.push_back(need.subject);
    }
    return names;
  });
}

std::string changes_so_far(Shop& shop) {
  return shop.use([](Connection& database) { return changes_so_far(database); });
}

}  // namespace cradle

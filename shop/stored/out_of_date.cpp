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

const Message<Text> kSheetForForeignMachine{"sheet-for-foreign-machine",
                                            "It was made for another shop's machine, {}."};
const Message<Text> kSheetRestsOnVoided{"sheet-rests-on-voided",
                                        "It rests on the inspection {}, which has been voided."};
const Message<Text> kSheetMachineRemoved{"sheet-machine-removed", "Its machine, {}, has been removed."};
const Message<Text, Text, Text> kSheetMachineChanged{"sheet-machine-changed", "{} {} on {}."};
const Message<Text, Count> kSheetGearGone{"sheet-gear-gone", "{} no longer has a change gear of {} teeth."};
const Message<Text, Count> kSheetSecondGearGone{"sheet-second-gear-gone",
                                                "{} no longer has a second change gear of {} teeth."};
const Message<Text> kSheetCutterRemoved{"sheet-cutter-removed",
                                        "The cutter {} has been removed from the crib."};
const Message<Text> kSheetCutterReground{
    "sheet-cutter-reground", "The cutter {} has been reground, and no longer has this sheet's blades."};

/// Tries sheets' needs against the shop as it is, and reads each machine once.
class NeedTest {
 public:
  explicit NeedTest(Connection& database) : database_(database) {}

  /// Says why the need is not met. It is empty if the need is met.
  Diagnostic why_unmet(const SheetNeed& need) {
    switch (need.kind) {
      case SheetNeed::Kind::foreign:
        return kSheetForForeignMachine(need.subject);
      case SheetNeed::Kind::machine:
        return of_machine(need);
      case SheetNeed::Kind::gear:
        return of_gear(need);
      case SheetNeed::Kind::cutter:
        return of_cutter(need);
      default:
        const std::string voided = voided_inspection(database_, need.subject);
        return voided.empty() ? Diagnostic() : kSheetRestsOnVoided(voided);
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

  Diagnostic of_machine(const SheetNeed& need) {
    const StoredMachine& stored = machine(need.subject).stored;
    if (stored.is_removed) return kSheetMachineRemoved(stored.machine.name);
    const MachinePeriod period = periods_of(database_, need.subject).back();
    if (static_cast<double>(period.number) == need.values.at(0)) return {};
    return kSheetMachineChanged(stored.machine.name, period.reason, shown_day(period.since));
  }

  Diagnostic of_gear(const SheetNeed& need) {
    auto& [stored, gears] = machine(need.subject);
    if (!stored.is_stored || stored.is_removed) return {};
    if (!gears) gears = machine_of(stored.machine).change_gears;
    const auto teeth = static_cast<int>(need.values.at(0));
    const auto count = static_cast<double>(std::ranges::count(*gears, teeth));
    if (count >= need.values.at(1) || gears->empty()) return {};
    return (count > 0 ? kSheetSecondGearGone : kSheetGearGone)(stored.machine.name, teeth);
  }

  Diagnostic of_cutter(const SheetNeed& need) {
    if (!cutters_.contains(need.subject)) cutters_[need.subject] = changed_cutter(database_, need.subject);
    const std::optional<Json>& now = cutters_[need.subject];
    if (!now) return {};
    if (now->is_null()) return kSheetCutterRemoved(need.subject);
    const CribCutter cutter = cutter_from(*now);
    const Side side = need.values.at(0) > 0 ? Side::concave : Side::convex;
    const bool is_same =
        cutter.has_blade(side, mm(need.values.at(1)), degrees(need.values.at(2))) &&
        std::abs(in_mm(cutter.edge_radius.value_or(mm(0))) - need.values.at(3)) < 0.0005 * kInch;
    return is_same ? Diagnostic() : kSheetCutterReground(need.subject);
  }

  Connection& database_;
  std::map<std::string, KnownMachine> machines_;
  std::map<std::string, std::optional<Json>> cutters_;
};

Revision with_reasons(Connection& database, NeedTest& test, Revision revision) {
  revision.out_of_date.clear();
  for (const SheetNeed& need : needs_of(database, revision.job.id, revision.number)) {
    const Diagnostic reason = test.why_unmet(need);
    if (reason && std::ranges::count(revision.out_of_date, reason) == 0)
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
      const auto is_unmet = [&](const SheetNeed& need) { return static_cast<bool>(test.why_unmet(need)); };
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
      if (need.kind == SheetNeed::Kind::cutter && test.why_unmet(need)) names.push_back(need.subject);
    }
    return names;
  });
}

std::string changes_so_far(Shop& shop) {
  return shop.use([](Connection& database) { return changes_so_far(database); });
}

}  // namespace cradle

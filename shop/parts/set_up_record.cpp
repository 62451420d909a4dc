#include "shop/parts/set_up_record.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/reading.h"
#include "core/text.h"
#include "db/set_ups.h"
#include "settings/setup_sheet.h"
#include "shop/stored/part_machine.h"
#include "shop/stored/revisions.h"
#include "summaries/json/summary_json.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {
namespace {

/// Nobody sets a dial this far from the sheet: in millimetres or degrees, and for the swivel in degrees.
constexpr double kFurthestReading = 3;
constexpr double kFurthestSwivel = 30;

const SetupSheet& sheet_named(const Summary& summary, const std::string& typed) {
  std::string table = lower_case(trimmed(typed));
  std::ranges::replace_if(
      table, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; }, '.');
  std::vector<std::string> tables;
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->table == table) return *sheet;
    tables.push_back(sheet->table);
  }
  throw InputError(
      fmt::format("{} is not a cut of this revision, which has {}.", in_quotes(typed), joined(tables, ", ")),
      "cut");
}

/// The earlier `readings` with the typed ones in their place. It has only those that differ from the sheet.
Setup readings_on(const Summary& summary, const SetupSheet& sheet,
                  const std::map<std::string, std::string>& typed, Setup readings) {
  for (const auto& [key, text] : typed) {
    try {
      const Setting setting = setting_keyed(key);
      require_on_sheet(sheet, setting);
      const SettingInfo& info = info_of(setting);
      const double reading = read_setting(setting, text, summary.units);
      const double printed = sheet.printed.value(setting);
      const double change =
          std::abs(Setup().set(setting, reading).changes_from(sheet.printed).value_or(setting, 0));
      const double furthest = setting == sheet.printed.swivel()       ? kFurthestSwivel * kDegree
                              : info.is_angle()                       ? kFurthestReading * kDegree
                              : info.kind == SettingInfo::Kind::ratio ? 0.02 * std::max(1.0, printed)
                                                                      : kFurthestReading;
      if (change > furthest) {
        throw InputError(
            fmt::format("{} is far from the sheet's {}. Give the dial's reading, with its direction word, "
                        "and not the change.",
                        in_quotes(text), print_setting(setting, printed, summary.units)));
      }
      const Digits digits = summary.machines[sheet.member].digits(setting);
      readings.erase(setting);
      if (print_setting(setting, reading, summary.units, digits) !=
          print_setting(setting, printed, summary.units, digits))
        readings.set(setting, reading);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", key, error.what()), key);
    }
  }
  with_dials(summary.context(sheet.member), sheet,
             Setup(sheet.printed).set(readings));  // throws if they cut no flank
  return readings;
}

void enter_first_part(Json& json, const std::string& key, const std::string& typed, Length of_sheet,
                      const Summary& summary) {
  std::optional<Length> measured;
  try {
    if (!trimmed(typed).empty()) measured = read_length(typed, summary.units);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", key, error.what()), key);
  }
  if (measured && std::abs(in_mm(*measured - of_sheet)) > 0.5 * in_mm(summary.set.blank.mean_normal_module)) {
    throw InputError(
        fmt::format("{}: {} is far from the sheet's {}. Give what was measured, and check its unit.", key,
                    print_with_unit(*measured, summary.units), print_with_unit(of_sheet, summary.units)),
        key);
  }
  json.set(key, measured).set("sheet_" + key, of_sheet);
}

}  // namespace

std::map<std::string, std::string> read_readings(const std::string& typed) {
  std::map<std::string, std::string> readings;
  for (const std::string& item : split(typed, ';')) {
    if (trimmed(item).empty()) continue;
    const std::vector<std::string> parts = split(item, '=');
    if (parts.size() != 2)
      throw InputError(in_quotes(item) +
                       " needs one setting and its reading, such as \"sliding_base=WITH 20.25\".");
    const std::string key(info_of(setting_keyed(parts[0])).key);
    if (!readings.emplace(key, trimmed(parts[1])).second) throw InputError(key + " is given twice.");
  }
  return readings;
}

SetUpRecord record_set_up(Shop& shop, const OpenJob& open, const SetUpEntry& entry) {
  const Revision& revision = revision_in_use(open);
  const std::vector<SetUpRecord> earlier = set_ups_of(shop, revision.job.id);
  PartMachine machine;
  SetUpRecord record = shop.calculate([&] {
    const Summary summary = regenerate(open, Cuts::all);
    const SetupSheet& sheet = sheet_named(summary, entry.cut);
    const MemberProof& proof =
        sheet.member == Member::gear ? summary.verification.gear : summary.verification.pinion;
    const auto last = std::find_if(earlier.rbegin(), earlier.rend(),
                                   [&](const SetUpRecord& one) { return one.cut == sheet.table; });
    const bool is_of_revision =
        last != earlier.rend() && last->revision == revision.number && !entry.as_sheet;
    machine = is_of_revision && trimmed(entry.machine).empty()
                  ? machine_of_set_up(shop, *last)
                  : machine_labelled(shop, revision, sheet.member, entry.machine);
    const bool amends = is_of_revision && machine.is_that_of(*last);
    SetUpRecord made{.job = revision.job.id,
                     .revision = revision.number,
                     .author = entry.author,
                     .cut = sheet.table,
                     .machine = machine.name,
                     .as_set = values_json(readings_on(summary, sheet, entry.as_set,
                                                       amends ? values_from(last->as_set) : Setup())),
                     .note = entry.note};
    enter_first_part(made.first_part, "thickness", entry.thickness, proof.chordal.thickness, summary);
    enter_first_part(made.first_part, "depth", entry.depth, proof.whole_depth, summary);
    return made;
  });
  return shop.use([&](Connection& database) {
    record.machine_id = machine.entered(database);
    return record_set_up(database, record);
  });
}

}  // namespace cradle

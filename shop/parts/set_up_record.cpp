#include "shop/parts/set_up_record.h"

#include <algorithm>

#include "core/error.h"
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

const Message<Text, Text> kSetUpCutUnknown{"set-up-cut-unknown",
                                           "{} is not a cut of this revision, which has {}."};
const Message<Text, Text> kReadingFarFromSheet{
    "reading-far-from-sheet", "{} is far from the sheet's {}.",
    "Give the dial's reading, with its direction word, and not the change."};
const Message<Length, Length> kFirstPartFarFromSheet{"first-part-far-from-sheet",
                                                     "{} is far from the sheet's {}.",
                                                     "Give what was measured, and check its unit."};
const Message<Text> kReadingUnreadable{
    "reading-unreadable", "{} needs one setting and its reading, such as \"sliding_base=WITH 20.25\"."};
const Message<Text> kReadingGivenTwice{"reading-given-twice", "{} is given twice."};

/// A reading further than this from the sheet must be a slip. The first limit is in millimetres or degrees,
/// and the swivel's is in degrees.
constexpr double kFurthestReading = 3;
constexpr double kFurthestSwivel = 30;

const SetupSheet& sheet_named(const Summary& summary, const std::string& typed) {
  std::string table = lower_case(trimmed(typed));
  std::ranges::replace_if(
      table, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; }, '.');
  std::vector<std::string> tables;
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->info().table == table) return *sheet;
    tables.push_back(sheet->info().table);
  }
  throw InputError(kSetUpCutUnknown(in_quotes(typed), joined(tables, ", ")), "cut");
}

/// Returns the earlier `readings` with the typed ones in their place. It keeps only readings that differ from
/// the sheet.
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
            kReadingFarFromSheet(in_quotes(text), print_setting(setting, printed, summary.units)));
      }
      const Digits digits = summary.machines[sheet.member()].digits(setting);
      readings.erase(setting);
      if (print_setting(setting, reading, summary.units, digits) !=
          print_setting(setting, printed, summary.units, digits))
        readings.set(setting, reading);
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().under(key).in(summary.units), key);
    }
  }
  // This throws if the readings cut no flank.
  with_job_units(summary.units, [&] {
    with_dials(summary.context(sheet.member()), sheet, Setup(sheet.printed).set(readings));
  });
  return readings;
}

void enter_first_part(Json& json, const std::string& key, const std::string& typed, Length of_sheet,
                      const Summary& summary) {
  std::optional<Length> measured;
  try {
    if (!trimmed(typed).empty()) measured = read_length(typed, summary.units);
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().under(key).in(summary.units), key);
  }
  if (measured && std::abs(in_mm(*measured - of_sheet)) > 0.5 * in_mm(summary.set.blank.mean_normal_module)) {
    throw InputError(kFirstPartFarFromSheet(*measured, of_sheet).under(key).in(summary.units), key);
  }
  json.set(key, measured).set("sheet_" + key, of_sheet);
}

}  // namespace

std::map<std::string, std::string> read_readings(const std::string& typed) {
  std::map<std::string, std::string> readings;
  for (const std::string& item : split(typed, ';')) {
    if (trimmed(item).empty()) continue;
    const std::vector<std::string> parts = split(item, '=');
    if (parts.size() != 2) throw InputError(kReadingUnreadable(in_quotes(item)));
    const std::string key(info_of(setting_keyed(parts[0])).key);
    if (!readings.emplace(key, trimmed(parts[1])).second) throw InputError(kReadingGivenTwice(key));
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
        sheet.member() == Member::gear ? summary.verification.gear : summary.verification.pinion;
    const auto last = std::find_if(earlier.rbegin(), earlier.rend(),
                                   [&](const SetUpRecord& one) { return one.cut == sheet.info().table; });
    const bool is_of_revision =
        last != earlier.rend() && last->revision == revision.number && !entry.as_sheet;
    machine = is_of_revision && trimmed(entry.machine).empty()
                  ? machine_of_set_up(shop, *last)
                  : machine_labelled(shop, revision, sheet.member(), entry.machine);
    const bool amends = is_of_revision && machine.is_that_of(*last);
    SetUpRecord made{.job = revision.job.id,
                     .revision = revision.number,
                     .author = entry.author,
                     .cut = sheet.info().table,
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

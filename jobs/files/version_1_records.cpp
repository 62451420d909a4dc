#include "jobs/files/version_1_records.h"

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/values/offset_grid.h"
#include "settings/correcting/cut_difference.h"

namespace cradle {
namespace {

constexpr const char* kRestoreOldRecord =
    "Cradle wrote this line with a correction. Put it back as it was, or remove it.";
const Message<Text, Text> kOldRecordPartMisnamed{"old-record-part-misnamed", "{} should start with \"{}\".",
                                                 kRestoreOldRecord};
const Message<Text> kOldRecordSettingUnreadable{"old-record-setting-unreadable",
                                                "{} is not a setting and its value.", kRestoreOldRecord};
const Message<> kOldRecordMachineLineIncomplete{"old-record-machine-line-incomplete",
                                                "each line should have a machine's name and four more parts.",
                                                kRestoreOldRecord};
const Message<> kOldRecordNotFourParts{
    "old-record-not-four-parts", "the record should have the four parts left, depth, thickness and adds.",
    kRestoreOldRecord};
const Message<Text> kOldRecordNotOneValue{"old-record-not-one-value", "{} should have one value.",
                                          kRestoreOldRecord};
const Message<> kOldRecordChangesIncomplete{"old-record-changes-incomplete",
                                            "the line should have the changes, a bar, and their record.",
                                            kRestoreOldRecord};

/// What follows the name in "left 0.6".
std::string after_name(const std::string& part, std::string_view name) {
  const std::string text = lower_case(trimmed(part));
  if (!text.starts_with(name)) throw InputError(kOldRecordPartMisnamed(in_quotes(part), name));
  return text.substr(name.size());
}

/// Reads "sliding_base=0.05 eccentric_angle=-0.1", in millimetres and degrees, or "none".
Setup version_1_values(const std::string& text) {
  Setup setup;
  for (const std::string& item : listed_words(text)) {
    if (item == "none") continue;
    const std::vector<std::string> parts = split(item, '=');
    const std::optional<Setting> setting = setting_named(parts.front());
    if (!setting || parts.size() != 2) throw InputError(kOldRecordSettingUnreadable(in_quotes(item)));
    setup.set(*setting, read_number(parts.back()) * (info_of(*setting).is_angle() ? kDegree : 1));
  }
  return setup;
}

/// Reads "machine | design's settings | moves | corrected values | record".
Observation version_1_set_aside(const std::string& line, std::size_t flanks) {
  const std::vector<std::string> parts = split(trimmed(line), '|');
  if (parts.size() < 5) throw InputError(kOldRecordMachineLineIncomplete());
  // The name may have bars of its own.
  const auto rest = parts.end() - 4;
  const Setup held = version_1_values(rest[0]);
  Observation observation{.kind = Observation::Kind::by_hand,
                          .machine = std::string(trimmed(joined({parts.begin(), rest}, "|"))),
                          .dials = Setup(held).add(version_1_values(rest[1])).set(version_1_values(rest[2])),
                          .counts_from = held,
                          .is_relative = true};
  if (trimmed(rest[3]) == "none") return observation;
  const MachineRecord record = read_version_1_record(rest[3], flanks);
  observation.kind = Observation::Kind::not_known;
  observation.form = record.adds;
  observation.noise = record.noise();
  return observation;
}

}  // namespace

std::vector<std::string> version_1_keys(const std::string& table) {
  return {table + ".corrected.for_target", table + ".corrected.for_machine",
          table + ".corrected.other_machines"};
}

MachineRecord read_version_1_record(const std::string& text, std::size_t flanks) {
  const std::vector<std::string> parts = split(text, ';');
  if (parts.size() != 4) throw InputError(kOldRecordNotFourParts());
  const auto microns = [&](std::size_t part, std::string_view name) {
    const std::vector<std::string> words = listed_words(after_name(parts[part], name));
    if (words.size() != 1) throw InputError(kOldRecordNotOneValue(in_quotes(parts[part])));
    return mm(read_number(words.front()) * kMicron);
  };
  const std::string adds = after_name(parts[3], "adds");
  return {.adds = trimmed(adds) == "nothing" ? CutForm(flanks) : read_nodes(adds, flanks),
          .left = microns(0, "left"),
          .depth = microns(1, "depth"),
          .thickness = microns(2, "thickness")};
}

bool read_version_1_records(const Document& document, const CutInfo& cut, SetupRequest& setup) {
  const std::vector<std::string> keys = version_1_keys(cut.table);
  const std::size_t flanks = cut.sides.size();
  Compensation& compensation = setup.compensation;
  bool has_any =
      document.text_or_list(cut.table + ".corrected.measured_um").value_or("").find(';') != std::string::npos;
  for (const auto& [key, move] :
       {std::pair{keys[0], &compensation.for_target}, {keys[1], &compensation.for_machine}}) {
    document.read(key, [&, move = move](const std::string& text) {
      const std::vector<std::string> parts = split(text, '|');
      if (parts.size() != 2) throw InputError(kOldRecordChangesIncomplete());
      *move = version_1_values(parts[0]);
      // The record that counts is that of the last change made to the dials.
      if (!compensation.is_corrected()) compensation.record = read_version_1_record(parts[1], flanks);
      return has_any = true;
    });
  }
  if (!document.has(keys[2])) return has_any;
  const std::vector<std::string> lines = document.is_list(keys[2])
                                             ? document.list(keys[2]).value()
                                             : split(document.verbatim(keys[2]).value(), '\n');
  for (const std::string& line : lines) {
    if (!trimmed(line).empty())
      setup.observations.push_back(
          document.at_key(keys[2], [&] { return version_1_set_aside(line, flanks); }));
  }
  return true;
}

}  // namespace cradle

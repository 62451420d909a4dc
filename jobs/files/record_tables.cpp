#include "jobs/files/record_tables.h"

#include <algorithm>

#include "core/times.h"
#include "core/words.h"
#include "jobs/files/key_list.h"
#include "jobs/files/version_1_records.h"
#include "jobs/values/offset_grid.h"

namespace cradle {
namespace {

const Message<Text> kRecordTimeUnreadable{"record-time-unreadable",
                                          "{} is not a time such as 2026-01-31T08:15:00Z."};
const Message<Text> kRecordSettingUnknown{"record-setting-unknown", "{} is not a setting's key."};
const Message<Text> kRecordKeyUnknown{"record-key-unknown", "{} is not a known key.",
                                      "Cradle writes this table. Put it back as it was, or remove it."};
const Message<Text> kObservationLacksDials{"observation-lacks-dials",
                                           "[{}] lacks some of its dials or counts_from.",
                                           "Cradle writes this table. Put it back as it was, or remove it."};
const Message<Text> kObservationLacksForm{"observation-lacks-form", "[{}] has no form_um.",
                                          "Cradle writes this table. Put it back as it was, or remove it."};
const Message<Text> kOldRecordLacksSettings{"old-record-lacks-settings",
                                            "{} lacks some of a machine's settings.",
                                            "Put it back as it was, or remove it."};
const Message<Text> kObservationsNotRepeatedTable{
    "observations-not-repeated-table", "Each observation is a table of its own.", "Write it as [[{0}]]."};

/// Reads one table, and refuses any key of it that was not asked for.
class RecordReader {
 public:
  RecordReader(const Document& document, std::string table)
      : document_(document), table_(std::move(table)), unread_(document.keys_under(table_)) {}

  [[nodiscard]] bool is_empty() const { return unread_.empty(); }

  template <typename Reader>
  auto read(const std::string& word, Reader reader) -> std::optional<decltype(reader(word))> {
    if (std::erase(unread_, word) == 0) return std::nullopt;
    const std::string key = table_ + "." + word;
    return document_.at_key(key, [&] { return reader(document_.text_or_list(key).value()); });
  }

  std::string text(const std::string& word) {
    return read(word, [&](const std::string& typed) { return one_line(typed, word); }).value_or("");
  }

  std::optional<Length> microns(const std::string& word) {
    return read(word, [](const std::string& typed) { return mm(read_number(typed) * kMicron); });
  }

  bool flag(const std::string& word) {
    return read(word,
                [](const std::string& typed) {
                  return read_choice(typed, {"false", "true"}) == 1;
                })
        .value_or(false);
  }

  std::string moment(const std::string& word) {
    const auto as_moment = [](const std::string& typed) {
      if (!is_stored_moment(moment_of(typed))) throw InputError(kRecordTimeUnreadable(in_quotes(typed)));
      return moment_of(typed);
    };
    return read(word, as_moment).value_or("");
  }

  std::optional<Observation::Kind> kind(const std::string& word) {
    return read(word, [](const std::string& typed) {
      return static_cast<Observation::Kind>(
          read_choice(typed, {"part", "tester", "by hand|by-hand", "proven", "not known|not-known"}));
    });
  }

  std::vector<Setting> settings(const std::string& word) {
    const auto as_settings = [](const std::string& typed) {
      std::vector<Setting> listed;
      for (const std::string& key : listed_words(typed)) {
        if (!setting_named(key)) throw InputError(kRecordSettingUnknown(in_quotes(key)));
        listed.push_back(setting_named(key).value());
      }
      return listed;
    };
    return read(word, as_settings).value_or(std::vector<Setting>());
  }

  /// Lengths are millimetres whatever the job's units are, so that changing those cannot change a record.
  Setup values(const std::string& word, bool are_changes) {
    Setup setup;
    for (const SettingInfo& info : all_settings()) {
      const auto value = read(fmt::format("{}.{}", word, info.key), [&](const std::string& typed) {
        return are_changes ? read_number(typed) * (info.is_angle() ? kDegree : 1)
                           : read_setting(info.setting, typed, Units::mm);
      });
      if (value) setup.set(info.setting, *value);
    }
    return setup;
  }

  /// `fault` takes the name of the table.
  [[noreturn]] void refuse(const Message<Text>& fault) const { document_.refuse(table_, fault(table_)); }

  void require_all_read() const {
    if (unread_.empty()) return;
    const std::string key = table_ + "." + unread_.front();
    document_.refuse(key, kRecordKeyUnknown(in_quotes(key)));
  }

 private:
  const Document& document_;
  std::string table_;
  std::vector<std::string> unread_;
};

void read_made_of(RecordReader table, Compensation& compensation) {
  if (table.is_empty()) return;
  compensation.basis = table.text("basis");
  compensation.for_target = table.values("for_target", true);
  compensation.for_machine = table.values("for_machine", true);
  compensation.corrected_by = table.kind("corrected_by");
  compensation.source = table.text("from");
  compensation.thickness_left = table.microns("thickness_left_um");
  MachineRecord unused;
  MachineRecord& record = compensation.record ? *compensation.record : unused;
  record.left = table.microns("left_um").value_or(mm(0));
  record.depth = table.microns("depth_um").value_or(mm(0));
  record.thickness = table.microns("thickness_um").value_or(mm(0));
  table.require_all_read();
}

bool is_whole_setup(const Setup& setup, const CutInfo& cut) {
  using enum Setting;
  const std::vector<Setting> needed = cut.cuts_both()
                                          ? std::vector{cutter_diameter, point_width, outside_blade_angle,
                                                        inside_blade_angle, machine_root_angle}
                                          : std::vector{point_diameter, blade_angle, machine_root_angle};
  return std::ranges::all_of(needed, [&](Setting setting) { return setup.has(setting); });
}

Observation read_observation(RecordReader table, const CutInfo& cut) {
  const auto nodes = [&](const std::string& typed) { return read_nodes(typed, cut.sides.size()); };
  Observation observation{
      .kind = table.kind("by").value_or(Observation::Kind::not_known),
      .source = table.text("from"),
      .inspections = table.read("inspections", listed_words).value_or(std::vector<std::string>()),
      .machine = table.text("machine"),
      .machine_id = table.text("machine_id"),
      .cut_at = table.moment("cut"),
      .entered_at = table.moment("entered"),
      .design = table.text("design"),
      .dials = table.values("dials", false),
      .counts_from = table.values("counts_from", false),
      .form = table.read("form_um", nodes).value_or(CutForm()),
      .thickness = table.microns("thickness_um"),
      .root = table.microns("root_um"),
      .noise = table.microns("noise_um").value_or(mm(kMicron)),
      .is_hard = table.flag("hard"),
      .choice = {.freed = table.settings("freed"), .locked = table.settings("locked")},
      .is_relative = table.flag("relative")};
  table.require_all_read();

  if (!is_whole_setup(observation.dials, cut) || !is_whole_setup(observation.counts_from, cut))
    table.refuse(kObservationLacksDials);
  if (observation.form.empty() && observation.kind != Observation::Kind::proven && !observation.is_relative)
    table.refuse(kObservationLacksForm);
  return observation;
}

/// Writes one table, and leaves out what is empty.
class RecordWriter {
 public:
  void bare(std::string_view word, const std::string& value) {
    if (!value.empty()) lines_ += fmt::format("{} = {}\n", word, value);
  }
  void text(std::string_view word, std::string_view value) {
    bare(word, value.empty() ? "" : toml_string(value));
  }
  void flag(std::string_view word, bool value) { bare(word, value ? "true" : ""); }
  void microns(std::string_view word, const std::optional<Length>& value) {
    bare(word, value ? print_decimals(in_um(*value), 1, 2) : "");
  }
  void words(std::string_view word, const std::vector<std::string>& items) { bare(word, print_words(items)); }
  void settings(std::string_view word, const std::vector<Setting>& listed) {
    std::vector<std::string> keys;
    keys.reserve(listed.size());
    for (const Setting setting : listed) keys.emplace_back(info_of(setting).key);
    words(word, keys);
  }
  /// Writes each row of the grid on a line of its own.
  void grid(std::string_view word, const CutForm& form) {
    const std::vector<double> nodes = all_nodes(form);
    std::string rows;
    for (std::size_t first = 0; first < nodes.size(); first += kNodeColumns) {
      const std::string list = print_nodes(std::span(nodes).subspan(first, kNodeColumns));
      rows += fmt::format("  {},\n", list.substr(1, list.size() - 2));
    }
    bare(word, rows.empty() ? "" : "[\n" + rows + "]");
  }
  void values(std::string_view word, const Setup& setup, bool are_changes) {
    std::vector<std::string> items;
    for (const Setting setting : setup.settings()) {
      const SettingInfo& info = info_of(setting);
      const double value = setup.value(setting);
      const std::string text = are_changes       ? exact_number(value / (info.is_angle() ? kDegree : 1))
                               : info.is_angle() ? print_value(radians(value), Units::mm).value()
                               : info.kind == SettingInfo::Kind::length
                                   ? print_value(mm(value), Units::mm).value()
                                   : exact_number(value);
      items.push_back(fmt::format("{} = {}", info.key, toml_value_of(text)));
    }
    bare(word, items.empty() ? "" : "{ " + joined(items, ", ") + " }");
  }
  [[nodiscard]] std::string under(const std::string& heading) const {
    return lines_.empty() ? "" : fmt::format("\n{}\n{}", heading, lines_);
  }

 private:
  std::string lines_;
};

std::string made_of_text(const std::string& cut, const Compensation& compensation) {
  RecordWriter table;
  table.values("for_target", compensation.for_target, true);
  table.values("for_machine", compensation.for_machine, true);
  if (compensation.corrected_by) table.text("corrected_by", name_of(*compensation.corrected_by));
  table.text("from", compensation.source);
  if (const std::optional<MachineRecord>& record = compensation.record) {
    table.microns("left_um", record->left);
    table.microns("depth_um", record->depth);
    table.microns("thickness_um", record->thickness);
  }
  table.microns("thickness_left_um", compensation.thickness_left);
  table.text("basis", compensation.basis);
  return table.under(fmt::format("[{}.made_of]", cut));
}

std::string observation_text(const std::string& cut, const Observation& observation) {
  RecordWriter table;
  table.text("by", name_of(observation.kind));
  table.text("from", observation.source);
  table.words("inspections", observation.inspections);
  table.text("machine", observation.machine);
  table.text("machine_id", observation.machine_id);
  table.text("cut", observation.cut_at);
  table.text("entered", observation.entered_at);
  table.text("design", observation.design);
  table.flag("hard", observation.is_hard);
  table.flag("relative", observation.is_relative);
  table.settings("freed", observation.choice.freed);
  table.settings("locked", observation.choice.locked);
  table.values("dials", observation.dials, false);
  table.values("counts_from", observation.counts_from, false);
  table.grid("form_um", observation.form);
  table.microns("thickness_um", observation.thickness);
  table.microns("root_um", observation.root);
  if (!observation.form.empty()) table.microns("noise_um", observation.noise);
  return table.under(fmt::format("[[{}.observed]]", cut));
}

}  // namespace

const std::vector<CutInfo>& all_finishing_cuts() {
  static const std::vector<CutInfo> cuts = [] {
    std::vector<CutInfo> all = all_cuts();
    std::erase_if(all, [](const CutInfo& cut) { return cut.is_roughing; });
    return all;
  }();
  return cuts;
}

std::vector<std::string> record_tables() {
  std::vector<std::string> tables;
  for (const CutInfo& cut : all_finishing_cuts())
    tables.insert(tables.end(), {cut.table + ".made_of", cut.table + ".observed"});
  return tables;
}

bool read_records(const Document& document, Job& job) {
  bool is_version_1 = false;
  for (const CutInfo& cut : all_finishing_cuts()) {
    SetupRequest& setup = job.request.setup(cut.kind);
    is_version_1 = read_version_1_records(document, cut, setup) || is_version_1;
    // Version 1 left out a gear cutter's diameter where it was the design's.
    for (Observation& observation : setup.observations) {
      for (Setup* values : {&observation.dials, &observation.counts_from}) {
        if (cut.cuts_both() && !values->has(Setting::cutter_diameter))
          values->set(Setting::cutter_diameter, job.request.design.cutter_diameter);
      }
      if (!is_whole_setup(observation.counts_from, cut)) {
        const std::string key = version_1_keys(cut.table).back();
        document.refuse(key, kOldRecordLacksSettings(key));
      }
    }
    read_made_of({document, cut.table + ".made_of"}, setup.compensation);
    std::size_t keys_read = 0;
    for (std::size_t number = 1;; ++number) {
      const std::string table = fmt::format("{}.observed.{}", cut.table, number);
      if (document.keys_under(table).empty()) break;
      keys_read += document.keys_under(table).size();
      setup.observations.push_back(read_observation({document, table}, cut));
    }
    if (const std::string table = cut.table + ".observed"; keys_read != document.keys_under(table).size())
      document.refuse(table, kObservationsNotRepeatedTable(table));
  }
  return is_version_1;
}

std::string records_text(const Job& job) {
  std::string text;
  for (const CutInfo& cut : all_finishing_cuts()) {
    const SetupRequest& setup = job.request.setup(cut.kind);
    text += made_of_text(cut.table, setup.compensation);
    for (const Observation& observation : setup.observations)
      text += observation_text(cut.table, observation);
  }
  return text;
}

}  // namespace cradle

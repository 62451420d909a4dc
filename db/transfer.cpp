#include "db/transfer.h"

#include <fmt/core.h>

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "db/catalogue.h"
#include "db/history.h"
#include "db/inspection_list.h"
#include "db/inspections.h"
#include "db/job_machines.h"
#include "db/rechecks.h"
#include "db/tables/shop_items.h"

namespace cradle {
namespace {

const Message<> kImportTextNotUtf8{"import-text-not-utf8", "Its text is not plain UTF-8."};
const Message<> kImportEntryOutOfOrder{"import-entry-out-of-order", "It is out of order."};
const Message<> kImportDateUnreadable{"import-date-unreadable", "Its date cannot be read."};
const Message<> kImportEntryEdited{
    "import-entry-edited", "It has been edited or damaged since it was exported.", "Export the job again."};
const Message<> kImportSummaryMissing{"import-summary-missing", "It has no summary."};
const Message<> kImportCorrectedInspectionMissing{"import-corrected-inspection-missing",
                                                  "The inspection that it corrects is missing."};
const Message<> kImportRevisionMissing{"import-revision-missing", "Its revision is missing."};
const Message<> kImportInspectionMissing{"import-inspection-missing", "Its inspection is missing."};
const Message<> kImportAmendmentUnknown{"import-amendment-unknown",
                                        "It neither voids an inspection nor names its dials."};
const Message<> kImportResultMissing{"import-result-missing", "It has no result."};
const Message<> kImportPictureUnreadable{"import-picture-unreadable", "Its picture cannot be read."};
const Message<> kImportMemberOrStageUnknown{"import-member-or-stage-unknown",
                                            "Its member or stage is not known."};
const Message<> kImportValueImpossible{"import-value-impossible", "One of its values is impossible."};
const Message<> kImportReleaseNotVerified{"import-release-not-verified",
                                          "It releases a revision that is not verified."};
const Message<> kImportHasNoRevision{"import-has-no-revision", "The job has no revision."};
const Message<> kImportNotAnExport{"import-not-an-export", "This is not an exported job.",
                                   "A job file is added, not imported."};
const Message<> kImportTooNew{"import-too-new", "A newer Cradle exported this job.",
                              "Upgrade Cradle to import it."};
const Message<> kImportUidUnreadable{"import-uid-unreadable", "The job's uid cannot be read."};
const Message<Count> kImportTooLarge{"import-too-large", "The file is larger than the limit of {} MiB."};
const Message<Count, Text, Count> kImportHistoriesDiffer{
    "import-histories-differ",
    "this is job {}, but its {} {} here is not the one in the file. Nothing was imported.",
    "Import it as a copy to keep both histories."};

constexpr const char* kExportFormat = "cradle-job";
constexpr std::int64_t kExportVersion = 4;

/// The entries of a job's history, under the name of each table.
using JobHistory = std::map<std::string, std::vector<Record>>;

bool holds_text(const HistoryTable::Column& column) {
  return column.kind == HistoryTable::Column::Kind::text || column.is_packed();
}

Json exported_entry(const HistoryTable& history, const Record& entry) {
  Json json = Json::object();
  for (const HistoryTable::Column& column : history.columns) {
    json.set(column.name,
             holds_text(column) ? Json(entry.text(column.name)) : Json(entry.whole_or_null(column.name)));
  }
  return json.set("digest", entry.text("digest"));
}

void expect_of_export(bool holds, const Diagnostic& fault) {
  if (!holds) throw InputError(fault);
}

Record imported_entry(const HistoryTable& history, const Json& json, std::size_t number, std::int64_t version,
                      const SheetCheck& check_sheet) {
  Record entry;
  for (const HistoryTable::Column& column : history.columns) {
    const Json value = column.since > version ? Json("") : json[column.name];
    if (holds_text(column)) {
      const std::string text = value.string();
      expect_of_export(is_utf8(text) && text.find('\0') == std::string::npos, kImportTextNotUtf8());
      if (column.kind == HistoryTable::Column::Kind::sheet) check_sheet(text);
      entry.values[column.name] = text;
    } else {
      const bool absent = value.is_null() && column.kind == HistoryTable::Column::Kind::whole_or_null;
      entry.values[column.name] = absent ? Value() : Value(value.integer());
    }
  }
  expect_of_export(entry.whole("number") == static_cast<std::int64_t>(number), kImportEntryOutOfOrder());
  expect_of_export(is_stored_time(entry.text("created_at")), kImportDateUnreadable());
  expect_of_export(json["digest"].string() == entry_digest(history, entry), kImportEntryEdited());
  return entry;
}

/// Holds an entry to the rules under which it would have been made here.
void check_meaning(const HistoryTable& history, const Record& entry, const Json& file) {
  const auto points_into = [&](const std::string& column, const HistoryTable& target) {
    return entry.whole(column) >= 1 && entry.whole(column) <= std::ssize(file[target.table].items());
  };
  if (&history == &revision_history()) {
    facts_from(Json::parse(entry.text("facts")));
    expect_of_export(Json::parse(entry.text("summary")).is_object(), kImportSummaryMissing());
    check_stored_uses(entry.text("uses"));
    expect_of_export(entry.is_null("inspection") || points_into("inspection", inspection_history()),
                     kImportCorrectedInspectionMissing());
    return;
  }
  expect_of_export(points_into("revision", revision_history()), kImportRevisionMissing());
  if (&history != &event_history()) check_stored_history(entry.text("history"));
  if (&history == &amendment_history()) {
    expect_of_export(points_into("inspection", inspection_history()), kImportInspectionMissing());
    expect_of_export(entry.text("action") == "void"
                         ? !entry.text("reason").empty()
                         : entry.text("action") == "cut-to" && !entry.text("history").empty(),
                     kImportAmendmentUnknown());
  } else if (&history == &inspection_history()) {
    measures_from(Json::parse(entry.text("measures")));
    expect_of_export(Json::parse(entry.text("result")).is_object(), kImportResultMissing());
    expect_of_export(entry.text("picture").empty() || Json::parse(entry.text("picture")).is_object(),
                     kImportPictureUnreadable());
    expect_of_export(std::ranges::count(kInspectedMembers, entry.text("member")) > 0 &&
                         std::ranges::count(kInspectedStages, entry.text("stage")) > 0,
                     kImportMemberOrStageUnknown());
  } else if (&history == &set_up_history()) {
    for (const char* column : {"as_set", "first_part"}) {
      const Json values = Json::parse(entry.text(column));
      for (const std::string& key : values.keys())
        expect_of_export(values[key].is_null() || std::abs(values[key].number()) < 1e6,
                         kImportValueImpossible());
    }
  } else if (entry.text("action") == "release") {
    const Json revision = file["revisions"].at(static_cast<std::size_t>(entry.whole("revision") - 1));
    expect_of_export(revision["verified"].integer() != 0, kImportReleaseNotVerified());
  }
}

JobHistory histories_in(const Json& file, const SheetCheck& check_sheet) {
  JobHistory histories;
  for (const HistoryTable* history : all_history_tables()) {
    std::vector<Record>& entries = histories[history->table];
    const std::int64_t version = std::max<std::int64_t>(file["version"].integer(), 1);
    if (history->since > version) continue;
    for (const Json& json : file[history->table].items()) {
      try {
        Record entry = imported_entry(*history, json, entries.size() + 1, version, check_sheet);
        check_meaning(*history, entry, file);
        entries.push_back(std::move(entry));
      } catch (const InputError& error) {
        throw InputError(error.diagnostic().under(fmt::format("{} {}", history->noun, entries.size() + 1)));
      }
    }
  }
  expect_of_export(!histories["revisions"].empty(), kImportHasNoRevision());
  return histories;
}

Json export_file_in(std::string_view bytes) {
  expect_of_export(bytes.size() <= kMostExportBytes, kImportTooLarge(kMostExportBytes >> 20));
  const std::string text = decode_text(bytes);
  const Diagnostic foreign = kImportNotAnExport();
  expect_of_export(trimmed(text).starts_with('{'), foreign);
  Json file = Json::parse(text);
  expect_of_export(file["format"].is_string() && file["format"].string() == kExportFormat, foreign);
  expect_of_export(file["version"].integer() <= kExportVersion, kImportTooNew());
  return file;
}

std::int64_t merge_history(Connection& database, const HistoryTable& history, std::int64_t job,
                           const std::vector<Record>& entries, const std::string& source) {
  const std::vector<Record> here =
      database.rows(fmt::format("SELECT digest FROM {} WHERE job = ? ORDER BY number", history.table), {job});
  std::int64_t added = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i >= here.size()) {
      append_entry(database, history, job, entries[i]);
      ++added;
    } else if (here[i].text("digest") != entry_digest(history, entries[i])) {
      throw Conflict(kImportHistoriesDiffer(job, history.noun, static_cast<Count>(i + 1)).at(source));
    }
  }
  return added;
}

}  // namespace

std::string export_job(Connection& database, std::int64_t job) {
  Json file = Json::object().set("format", kExportFormat).set("version", kExportVersion);
  database.read([&] {
    file.set("name", listing_of(database, job).facts.name);
    file.set("uid", database.rows("SELECT uid FROM jobs WHERE id = ?", {job}).at(0).text("uid"));
    for (const HistoryTable* history : all_history_tables()) {
      Json entries = Json::array();
      const std::int64_t count = entry_count(database, *history, job);
      for (std::int64_t number = 1; number <= count; ++number) {
        entries.add(exported_entry(*history, load_entry(database, *history, job, number)));
      }
      file.set(history->table, entries);
    }
  });
  return file.dump() + "\n";
}

Imported import_job(Connection& database, std::string_view bytes, const std::string& source, bool as_copy,
                    const SheetCheck& check_sheet, const std::function<void(std::int64_t)>& link_machines) {
  std::string uid;
  JobHistory histories;
  try {
    const Json file = export_file_in(bytes);
    uid = as_copy ? random_hex(16) : file["uid"].string();
    expect_of_export(uid.size() == 32 && uid.find_first_not_of("0123456789abcdef") == std::string::npos,
                     kImportUidUnreadable());
    histories = histories_in(file, check_sheet);
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().at(source));
  }

  Imported imported;
  database.write([&] {
    imported.is_new = database.run("INSERT OR IGNORE INTO jobs (uid) VALUES (?)", {uid}) > 0;
    imported.job = database.whole("SELECT id FROM jobs WHERE uid = ?", {uid});
    for (const HistoryTable* history : all_history_tables()) {
      imported.entries_added +=
          merge_history(database, *history, imported.job, histories[history->table], source);
    }
    queue_rechecks(database, imported.job, 1);
    relist_job_anew(database, imported.job);
    if (link_machines) {
      link_machines(imported.job);
      relist(database, imported.job);
    }
    count_change(database);
    imported.revision = listing_of(database, imported.job).revision;
  });
  return imported;
}

}  // namespace cradle

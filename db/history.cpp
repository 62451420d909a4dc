#include "db/history.h"

#include <fmt/core.h>
#include <zlib.h>

#include "core/digest.h"
#include "core/error.h"

namespace cradle {
namespace {

const Message<Count, Text, Count> kHistoryEntryUnknown{"history-entry-unknown", "Job {} has no {} {}."};
const Message<Text, Count, Count> kHistoryDigestWrong{"history-digest-wrong",
                                                      "{} {} of job {} is not as it was written"};

using ColumnKind = HistoryTable::Column::Kind;

Blob packed(const std::string& text) {
  uLongf size = compressBound(text.size());
  std::string bytes(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(bytes.data()), &size, reinterpret_cast<const Bytef*>(text.data()),
               text.size()) != Z_OK) {
    throw std::bad_alloc();
  }
  bytes.resize(size);
  return {bytes};
}

/// Damaged bytes give a text that fails the digest.
std::string unpacked(const std::string& bytes) {
  constexpr uLongf kMostBytes = 1UL << 28;
  if (bytes.empty()) return {};
  for (uLongf room = 16 * bytes.size() + 64; room < kMostBytes; room *= 4) {
    std::string text(room, '\0');
    uLongf size = room;
    const int outcome = uncompress(reinterpret_cast<Bytef*>(text.data()), &size,
                                   reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    if (outcome == Z_BUF_ERROR) continue;
    text.resize(size);
    return text;
  }
  return {};
}

}  // namespace

const HistoryTable& revision_history() {
  static const HistoryTable history{"revisions",
                                    "revision",
                                    {{"number", ColumnKind::whole},
                                     {"created_at"},
                                     {"author"},
                                     {"reason"},
                                     {"program_version"},
                                     {"verified", ColumnKind::whole},
                                     {"inspection", ColumnKind::whole_or_null},
                                     {"machine_name"},
                                     {"facts"},
                                     {"job_text"},
                                     {"pinned_text"},
                                     {"machine_text"},
                                     {"summary"},
                                     {"summary_sheet", ColumnKind::sheet},
                                     {"blank_sheet", ColumnKind::sheet},
                                     {.name = "uses", .since = 4}}};
  return history;
}

const HistoryTable& inspection_history() {
  static const HistoryTable history{"inspections",
                                    "inspection",
                                    {{"number", ColumnKind::whole},
                                     {"revision", ColumnKind::whole},
                                     {"created_at"},
                                     {"author"},
                                     {"program_version"},
                                     {"member"},
                                     {"serial"},
                                     {"machine_name"},
                                     {"scan_name"},
                                     {"scan_sha256"},
                                     {"passed", ColumnKind::whole},
                                     {"measures"},
                                     {"corrected_text"},
                                     {"result"},
                                     {"sheet", ColumnKind::sheet},
                                     {"correction_sheet", ColumnKind::sheet},
                                     {.name = "stage", .since = 2},
                                     {.name = "lot", .since = 2},
                                     {.name = "picture", .kind = ColumnKind::picture, .since = 3},
                                     {.name = "history", .since = 4}}};
  return history;
}

const HistoryTable& event_history() {
  static const HistoryTable history{"events",
                                    "event",
                                    {{"number", ColumnKind::whole},
                                     {"revision", ColumnKind::whole},
                                     {"created_at"},
                                     {"author"},
                                     {"action"}}};
  return history;
}

const HistoryTable& set_up_history() {
  static const HistoryTable history{.table = "set_ups",
                                    .noun = "set-up",
                                    .columns = {{"number", ColumnKind::whole},
                                                {"revision", ColumnKind::whole},
                                                {"created_at"},
                                                {"author"},
                                                {"cut"},
                                                {"machine_name"},
                                                {"as_set"},
                                                {"first_part"},
                                                {"note"},
                                                {.name = "history", .since = 4}},
                                    .since = 2};
  return history;
}

const HistoryTable& amendment_history() {
  static const HistoryTable history{.table = "amendments",
                                    .noun = "amendment",
                                    .columns = {{"number", ColumnKind::whole},
                                                {"revision", ColumnKind::whole},
                                                {"created_at"},
                                                {"author"},
                                                {"inspection", ColumnKind::whole},
                                                {"action"},
                                                {"reason"},
                                                {"history"}},
                                    .since = 4};
  return history;
}

std::array<const HistoryTable*, 5> all_history_tables() {
  return {&revision_history(), &inspection_history(), &event_history(), &set_up_history(),
          &amendment_history()};
}

std::string entry_digest(const HistoryTable& history, const Record& entry) {
  Sha256 sum;
  for (const HistoryTable::Column& column : history.columns) {
    // Empty values are left out, so a column added by a later version leaves old digests true.
    const std::string text = entry.text(column.name);
    if (!text.empty()) sum.add(fmt::format("{} {}\n", column.name, text.size())).add(text);
  }
  return sum.hex();
}

std::int64_t entry_count(Connection& database, const HistoryTable& history, std::int64_t job) {
  return database.whole(fmt::format("SELECT max(number) FROM {} WHERE job = ?", history.table), {job});
}

std::int64_t append_entry(Connection& database, const HistoryTable& history, std::int64_t job, Record entry) {
  const std::int64_t number = entry_count(database, history, job) + 1;
  entry.values["job"] = job;
  entry.values["number"] = number;
  entry.values["digest"] = entry_digest(history, entry);
  for (const HistoryTable::Column& column : history.columns) {
    if (column.is_packed()) entry.values[column.name] = packed(entry.text(column.name));
  }
  database.put("INSERT", history.table, entry);
  return number;
}

Record load_entry(Connection& database, const HistoryTable& history, std::int64_t job, std::int64_t number) {
  std::optional<Record> entry = database.row(
      fmt::format("SELECT * FROM {} WHERE job = ? AND number = ?", history.table), {job, number});
  if (!entry) throw NotFound(kHistoryEntryUnknown(job, history.noun, number));
  for (const HistoryTable::Column& column : history.columns) {
    if (column.is_packed()) entry->values[column.name] = unpacked(entry->text(column.name));
  }
  if (entry->text("digest") != entry_digest(history, *entry)) {
    database.damaged(kHistoryDigestWrong(history.noun, number, job));
  }
  return std::move(*entry);
}

}  // namespace cradle

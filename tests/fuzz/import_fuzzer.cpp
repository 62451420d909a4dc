// Fuzzes job import. Its seed is seeds/export.json.

#include <cstdint>
#include <cstdlib>
#include <filesystem>

#include "core/digest.h"
#include "core/error.h"
#include "db/catalogue.h"
#include "db/history.h"
#include "db/schema/database.h"
#include "shop/jobs/history.h"
#include "shop/jobs/transfer.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

/// A new database, made by copying an empty one.
std::string fresh_database() {
  static const struct Folder {
    std::filesystem::path path = std::filesystem::temp_directory_path() / ("cradle-fuzz-" + random_hex(8));
    Folder() { Database{path / "empty.db"}; }
    ~Folder() { std::filesystem::remove_all(path); }
  } folder;
  std::filesystem::copy_file(folder.path / "empty.db", folder.path / "fuzz.db",
                             std::filesystem::copy_options::overwrite_existing);
  return folder.path / "fuzz.db";
}

/// A fuzzer cannot guess a SHA-256, but anyone who writes a file can work it out.
std::string with_true_digests(const std::string& text) {
  Json file = Json::parse(text);
  for (const HistoryTable* history : all_history_tables()) {
    Json entries = Json::array();
    for (Json entry : file[history->table].items()) {
      Record record;
      for (const HistoryTable::Column& column : history->columns) {
        const Json value = entry[column.name];
        if (value.is_string()) record.values[column.name] = value.string();
        if (!value.is_string())
          record.values[column.name] = value.is_null() ? Value() : Value(value.integer());
      }
      entries.add(entry.set("digest", entry_digest(*history, record)));
    }
    file.set(history->table, entries);
  }
  return file.dump(0);
}

/// Whatever is imported must be sound, and print.
void import_and_use(const std::string& text) {
  Shop shop(fresh_database());
  try {
    const std::int64_t job = import_job(shop, text, "fuzz").job;
    if (!shop.use([&](Connection& database) { return listed_truly(database, job); })) std::abort();
    const auto print = [](const Report& report) {
      for (const Format format : {Format::text, Format::json, Format::csv, Format::html})
        render(report, format);
    };
    print(summary_sheet_of(load_revision(shop, {job})));
    print(history_report(history_of(shop, job)));
  } catch (const InputError&) {
  }
}

}  // namespace
}  // namespace cradle

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string text(reinterpret_cast<const char*>(data), size);
  try {
    text = cradle::with_true_digests(text);
  } catch (const cradle::InputError&) {
    // It goes in as it is.
  }
  cradle::import_and_use(text);
  return 0;
}

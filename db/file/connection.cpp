#include "db/file/connection.h"

#include <Poco/Data/LOB.h>
#include <Poco/Data/RecordSet.h>
#include <Poco/Data/SQLite/Connector.h>
#include <Poco/Data/SQLite/Utility.h>
#include <Poco/Data/Session.h>
#include <Poco/URI.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include <charconv>
#include <chrono>
#include <filesystem>
#include <thread>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<> kDatabaseCannotOpen{"database-cannot-open", "the database cannot be opened.",
                                    "Check that you may read it and write in its folder."};
const Message<> kDatabaseKeepsChanging{"database-keeps-changing",
                                       "the database keeps changing while it is read.",
                                       "Try again, or as a user who may write to it."};
const Message<Count, Count> kDatabaseVersionChanged{
    "database-version-changed",
    "another Cradle has changed this database to schema version {}, and this program opened it at {}. "
    "Nothing was changed.",
    "Start this program again, upgraded if need be."};
const Message<Diagnostic> kDatabaseDamaged{"database-damaged",
                                           "the database is damaged ({}). Nothing was changed.",
                                           "Keep the file, have it checked, and go back to a backup."};
const Message<> kDatabasePagesBroken{"database-pages-broken", "SQLite cannot follow its pages"};
const Message<> kDatabaseUnrecognised{
    "database-unrecognised",
    "this is not a Cradle database, or its first page is damaged. It was left untouched."};
const Message<> kDatabaseDiskFull{"database-disk-full", "the disk is full.",
                                  "Free some space and try again."};
const Message<> kDatabaseDiskFailed{"database-disk-failed",
                                    "the disk cannot be read or written. It may be full."};
const Message<> kDatabaseReadOnly{"database-read-only", "the database is read-only.",
                                  "Check the rights to it and to its folder."};
const Message<> kDatabaseCannotMakeFile{"database-cannot-make-file", "a file cannot be made.",
                                        "Check that you may write in its folder."};
const Message<Count> kDatabaseBusy{
    "database-busy", "another program has kept the database to itself for {} s.", "Close it and try again."};
const Message<Text> kDatabaseFailed{"database-failed", "the database failed: {}."};
const Message<> kDatabaseUnchanged{"database-unchanged", "Nothing was changed."};

constexpr int kMostWaitSeconds = 120;
constexpr int kTriesASecond = 500;

Diagnostic sqlite_failure(int code, const std::string& detail) {
  switch (code) {
    case SQLITE_NOTADB:
      return kDatabaseUnrecognised();
    case SQLITE_FULL:
      return kDatabaseDiskFull().then(kDatabaseUnchanged());
    case SQLITE_IOERR:
      return kDatabaseDiskFailed().then(kDatabaseUnchanged());
    case SQLITE_READONLY:
      return kDatabaseReadOnly().then(kDatabaseUnchanged());
    case SQLITE_CANTOPEN:
      return kDatabaseCannotMakeFile().then(kDatabaseUnchanged());
    case SQLITE_BUSY:
      return kDatabaseBusy(kMostWaitSeconds).then(kDatabaseUnchanged());
    default:
      return kDatabaseFailed(detail).then(kDatabaseUnchanged());
  }
}

sqlite3* handle_of(const Poco::Data::Session& session) {
  return Poco::Data::SQLite::Utility::dbHandle(session);
}

/// SQLite's own handler waits ever longer, so a busy newcomer starves whoever has waited longest.
int wait_for_turn(void* /*unused*/, int tries) {
  std::this_thread::sleep_for(std::chrono::microseconds(1'000'000 / kTriesASecond));
  return tries < kMostWaitSeconds * kTriesASecond ? 1 : 0;
}

bool has_log(const std::string& file) {
  return access((file + "-wal").c_str(), F_OK) == 0 || access((file + "-journal").c_str(), F_OK) == 0;
}

bool is_unwritable(const std::filesystem::path& file) {
  return access(file.c_str(), F_OK) == 0 &&
         (access(file.c_str(), W_OK) != 0 || access(file.parent_path().c_str(), W_OK) != 0);
}

/// Opens a session. An empty address opens a temporary file.
std::unique_ptr<Poco::Data::Session> session_at(const std::string& address) {
  auto session =
      std::make_unique<Poco::Data::Session>(Poco::Data::SQLite::Connector().createSession(address, 0));
  sqlite3_busy_handler(handle_of(*session), wait_for_turn, nullptr);
  return session;
}

void bind_value(Poco::Data::Statement& statement, const Value& value) {
  using Poco::Data::Keywords::bind;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) {
    statement.addBind(bind(static_cast<Poco::Int64>(*whole)));
  } else if (const auto* number = std::get_if<double>(&value)) {
    statement.addBind(bind(*number));
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    statement.addBind(Poco::Data::Keywords::useRef(*text));
  } else if (const auto* blob = std::get_if<Blob>(&value)) {
    statement.addBind(bind(
        Poco::Data::BLOB(reinterpret_cast<const unsigned char*>(blob->bytes.data()), blob->bytes.size())));
  } else {
    statement.addBind(bind(Poco::Nullable<std::string>()));
  }
}

Value value_of(const Poco::Dynamic::Var& cell) {
  if (cell.isEmpty()) return {};
  if (cell.isInteger()) return static_cast<std::int64_t>(cell.convert<Poco::Int64>());
  if (cell.isNumeric()) return cell.convert<double>();
  if (cell.type() != typeid(Poco::Data::BLOB)) return cell.convert<std::string>();
  const auto& blob = cell.extract<Poco::Data::BLOB>();
  return Blob{std::string(blob.begin(), blob.end())};
}

template <typename Number>
Number number_in(const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<Number>(*whole);
  if (const auto* real = std::get_if<double>(&value)) return static_cast<Number>(*real);
  Number number = 0;
  if (const auto* text = std::get_if<std::string>(&value)) {
    std::from_chars(text->data(), text->data() + text->size(), number);
  }
  return number;
}

}  // namespace

bool Record::is_null(const std::string& column) const { return values.at(column).index() == 0; }

std::string Record::text(const std::string& column) const {
  const Value& value = values.at(column);
  if (const auto* words = std::get_if<std::string>(&value)) return *words;
  if (const auto* blob = std::get_if<Blob>(&value)) return blob->bytes;
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return is_null(column) ? "" : std::to_string(whole(column));
}

std::int64_t Record::whole(const std::string& column) const {
  return number_in<std::int64_t>(values.at(column));
}

double Record::number(const std::string& column) const { return number_in<double>(values.at(column)); }

std::optional<std::int64_t> Record::whole_or_null(const std::string& column) const {
  return is_null(column) ? std::nullopt : std::optional(whole(column));
}

void until_undisturbed(const std::function<void()>& work) {
  constexpr int kMostTries = 20;
  for (int tries = 1;; ++tries) {
    try {
      work();
      return;
    } catch (const Overtaken&) {
      if (tries == kMostTries) throw;
    }
  }
}

// The stamp comes first: a writer that has gone by the time its log is looked for has changed the file.
Connection::Connection(std::string path)
    : path_(std::move(path)),
      file_(real_path(path_)),
      stamp_(stamp_of_file(file_)),
      had_log_(has_log(file_)),
      as_it_lies_(!had_log_ && is_unwritable(file_)) {
  std::string address = "file:";
  Poco::URI::encode(file_, "?#", address);
  try {
    session_ = session_at(as_it_lies_ ? address + "?mode=ro&immutable=1" : address);
  } catch (const Poco::Exception&) {
    throw SystemError(kDatabaseCannotOpen().at(path_));
  }
}

Connection::~Connection() = default;

bool Connection::read_only() const {
  return refuses_writes_ || sqlite3_db_readonly(handle_of(*session_), "main") == 1;
}

void Connection::require_writable() const {
  if (read_only()) fail(SQLITE_READONLY, "");
}

void Connection::require_undisturbed() const {
  if (!as_it_lies_ || (!has_log(file_) && stamp_of_file(file_) == stamp_)) return;
  throw Overtaken(kDatabaseKeepsChanging().at(path_));
}

void Connection::require_same_version() {
  if (!version_) return;
  const std::int64_t version = whole("PRAGMA user_version");
  if (version == *version_) return;
  throw SystemError(kDatabaseVersionChanged(version, *version_).at(path_));
}

void Connection::damaged(const Diagnostic& what) const {
  require_undisturbed();
  throw Damaged(kDatabaseDamaged(what).at(path_));
}

void Connection::fail(const std::string& detail) const {
  fail(sqlite3_errcode(handle_of(*session_)), detail);
}

void Connection::fail(int code, const std::string& detail) const {
  require_undisturbed();
  if (code == SQLITE_CORRUPT) damaged(kDatabasePagesBroken());
  throw SystemError(sqlite_failure(code, detail).at(path_));
}

std::vector<Record> Connection::rows(const std::string& sql, const std::vector<Value>& values) {
  Poco::Data::Statement statement(*session_);
  try {
    statement << sql;
    for (const Value& value : values) bind_value(statement, value);
    statement.execute();
    require_undisturbed();
    if (statement.columnsExtracted() == 0) return {};
    const Poco::Data::RecordSet found(statement);
    std::vector<Record> records(statement.rowsExtracted());
    for (std::size_t column = 0; column < found.columnCount(); ++column) {
      for (std::size_t i = 0; i < records.size(); ++i) {
        records[i].values[found.columnName(column)] = value_of(found.value(column, i, false));
      }
    }
    return records;
  } catch (const Poco::Exception& error) {
    fail(error.message());
  }
}

std::optional<Record> Connection::row(const std::string& sql, const std::vector<Value>& values) {
  std::vector<Record> found = rows(sql, values);
  return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

std::int64_t Connection::whole(const std::string& sql, const std::vector<Value>& values) {
  const std::optional<Record> found = row(sql, values);
  return found ? number_in<std::int64_t>(found->values.begin()->second) : 0;
}

std::int64_t Connection::run(const std::string& sql, const std::vector<Value>& values) {
  rows(sql, values);
  return sqlite3_changes64(handle_of(*session_));
}

void Connection::put(const std::string& verb, const std::string& table, const Record& record) {
  std::vector<std::string> columns;
  std::vector<Value> values;
  for (const auto& [column, value] : record.values) {
    columns.push_back(column);
    values.push_back(value);
  }
  const std::vector<std::string> marks(values.size(), "?");
  run(fmt::format("{} INTO {} ({}) VALUES ({})", verb, table, joined(columns, ","), joined(marks, ",")),
      values);
}

void Connection::script(const std::string& sql) {
  if (sqlite3_exec(handle_of(*session_), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
    fail(sqlite3_errmsg(handle_of(*session_)));
  }
}

void Connection::transact(const char* begin, const std::function<void()>& work) {
  sqlite3* handle = handle_of(*session_);
  const bool nested = sqlite3_get_autocommit(handle) == 0;
  script(nested ? "SAVEPOINT part" : begin);
  try {
    work();
    script(nested ? "RELEASE part" : "COMMIT");
  } catch (...) {
    // This fails, harmlessly, where SQLite has already rolled back.
    sqlite3_exec(handle, nested ? "ROLLBACK TO part; RELEASE part" : "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

// A transaction that began as a reader cannot wait for the write lock, so a writer takes it at once.
void Connection::write(const std::function<void()>& work) {
  require_writable();
  transact("BEGIN IMMEDIATE", [&] {
    require_same_version();
    work();
  });
}

void Connection::read(const std::function<void()>& work) { transact("BEGIN", work); }

void Connection::use_log() {
  // This one statement does not call the busy handler when two programs make the same new file.
  sqlite3* handle = handle_of(*session_);
  for (int tries = 0;; ++tries) {
    const int code = sqlite3_exec(handle, "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr);
    if (code == SQLITE_OK) return;
    if (code != SQLITE_BUSY || wait_for_turn(nullptr, tries) == 0) fail(sqlite3_errmsg(handle));
  }
}

void Connection::leave_untouched() {
  if (had_log_) sqlite3_db_config(handle_of(*session_), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Connection::turn_to_private_copy() {
  std::unique_ptr<Poco::Data::Session> copy = session_at("");
  sqlite3_backup* pages = sqlite3_backup_init(handle_of(*copy), "main", handle_of(*session_), "main");
  const int code = pages == nullptr ? SQLITE_NOMEM : sqlite3_backup_step(pages, -1);
  sqlite3_backup_finish(pages);
  if (code != SQLITE_DONE) fail(code & 0xFF, "no temporary copy could be made");
  require_undisturbed();
  session_ = std::move(copy);
  as_it_lies_ = false;
}

void Connection::refuse_writes() {
  script("PRAGMA query_only = ON");
  refuses_writes_ = true;
}

}  // namespace cradle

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

#include "core/text.h"
#include "db/errors.h"

namespace cradle {
namespace {

constexpr int kMostWaitSeconds = 120;
constexpr int kTriesASecond = 500;

sqlite3* handle_of(const Poco::Data::Session& session) {
  return Poco::Data::SQLite::Utility::dbHandle(session);
}

/// SQLite's own handler waits ever longer, so a busy newcomer starves whoever has waited longest.
int wait_for_turn(void* /*unused*/, int tries) {
  std::this_thread::sleep_for(std::chrono::microseconds(1'000'000 / kTriesASecond));
  return tries < kMostWaitSeconds * kTriesASecond ? 1 : 0;
}

/// Reading a file that has a log makes side files with the reader's rights, which would later lock its
/// owner out, and cannot be made at all on read-only media. So an idle, unwritable file is read as it lies.
std::string address_of(const std::string& path, bool has_log) {
  const std::filesystem::path file = std::filesystem::absolute(path);
  std::string address = "file:";
  Poco::URI::encode(file.lexically_normal().string(), "?#", address);
  const bool unwritable = access(file.c_str(), W_OK) != 0 || access(file.parent_path().c_str(), W_OK) != 0;
  const bool as_it_lies = access(file.c_str(), F_OK) == 0 && unwritable && !has_log;
  return as_it_lies ? address + "?mode=ro&immutable=1" : address;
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

Connection::Connection(std::string path)
    : path_(std::move(path)), had_log_(access((path_ + "-wal").c_str(), F_OK) == 0) {
  try {
    session_ = std::make_unique<Poco::Data::Session>(
        Poco::Data::SQLite::Connector().createSession(address_of(path_, had_log_), 0));
  } catch (const Poco::Exception&) {
    throw SystemError(fmt::format(
        "{}: the database cannot be opened. Check that you may read it and write in its folder.", path_));
  }
  sqlite3_busy_handler(handle_of(*session_), wait_for_turn, nullptr);
}

Connection::~Connection() = default;

bool Connection::read_only() const { return sqlite3_db_readonly(handle_of(*session_), "main") == 1; }

void Connection::damaged(const std::string& what) const {
  throw Damaged(
      fmt::format("{}: the database is damaged ({}). Nothing was changed. Keep the file, run cradle job "
                  "check on it, and go back to a backup.",
                  path_, what));
}

void Connection::fail(const std::string& detail) const {
  const int code = sqlite3_errcode(handle_of(*session_));
  if (code == SQLITE_CORRUPT) damaged("SQLite cannot follow its pages");
  if (code == SQLITE_NOTADB) {
    throw SystemError(fmt::format(
        "{}: this is not a Cradle database, or its first page is damaged. It was left untouched.", path_));
  }
  std::string cause = "the database failed: " + detail;
  if (code == SQLITE_FULL) cause = "the disk is full. Free some space and try again";
  if (code == SQLITE_IOERR) cause = "the disk cannot be read or written. It may be full";
  if (code == SQLITE_READONLY) cause = "the database is read-only. Check the rights to it and to its folder";
  if (code == SQLITE_CANTOPEN) cause = "a file cannot be made. Check that you may write in its folder";
  if (code == SQLITE_BUSY) {
    cause = fmt::format("another program has kept the database to itself for {} s. Close it and try again",
                        kMostWaitSeconds);
  }
  throw SystemError(fmt::format("{}: {}. Nothing was changed.", path_, cause));
}

std::vector<Record> Connection::rows(const std::string& sql, const std::vector<Value>& values) {
  Poco::Data::Statement statement(*session_);
  try {
    statement << sql;
    for (const Value& value : values) bind_value(statement, value);
    statement.execute();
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
void Connection::write(const std::function<void()>& work) { transact("BEGIN IMMEDIATE", work); }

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

}  // namespace cradle

#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/error.h"
#include "core/files.h"

namespace Poco::Data {
class Session;
}

namespace cradle {

struct Blob {
  std::string bytes;
  bool operator==(const Blob&) const = default;
};

using Value = std::variant<std::monostate, std::int64_t, double, std::string, Blob>;

template <typename Held>
Value or_null(const std::optional<Held>& held) {
  return held ? Value(*held) : Value();
}

/// One row, by column name. SQLite gives a computed column no type, so numbers are also read from text.
struct Record {
  std::map<std::string, Value> values;

  [[nodiscard]] bool is_null(const std::string& column) const;
  /// Null reads as empty or zero.
  [[nodiscard]] std::string text(const std::string& column) const;
  [[nodiscard]] std::int64_t whole(const std::string& column) const;
  [[nodiscard]] double number(const std::string& column) const;
  [[nodiscard]] std::optional<std::int64_t> whole_or_null(const std::string& column) const;
};

/// A file that was being read with no lock has changed, so what was read may be stale or torn.
class Overtaken : public SystemError {
 public:
  using SystemError::SystemError;
};

/// Runs `work`, which opens its own connection, and runs it again whenever it throws Overtaken.
void until_undisturbed(const std::function<void()>& work);

/// An SQLite file, through Poco Data, for one thread at a time. Every failure is a SystemError that names
/// the file and the cause. Users' text goes only in `values`, never in `sql`.
///
/// To read a file in write-ahead mode SQLite makes side files with the reader's rights. Those would lock its
/// owner out, and cannot be made at all on read-only media. So a file that this user cannot write, and that
/// nobody has open, is read as it lies, with no lock. Each statement then throws Overtaken if that has ceased
/// to be safe.
class Connection {
 public:
  explicit Connection(std::string path);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  /// The path as it was given, for messages.
  [[nodiscard]] const std::string& path() const { return path_; }
  /// The path with its links followed. SQLite's side files lie beside this file.
  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] bool read_only() const;
  void require_writable() const;
  /// Throws if another program has changed the schema's version since `keep_to_version`. Every write checks
  /// this.
  void require_same_version();

  std::vector<Record> rows(const std::string& sql, const std::vector<Value>& values = {});
  std::optional<Record> row(const std::string& sql, const std::vector<Value>& values = {});
  /// The only value of the first row, or zero.
  std::int64_t whole(const std::string& sql, const std::vector<Value>& values = {});
  /// Returns how many rows changed.
  std::int64_t run(const std::string& sql, const std::vector<Value>& values = {});
  /// Stores one row. `verb` is "INSERT" or "REPLACE".
  void put(const std::string& verb, const std::string& table, const Record& record);
  /// Runs any number of statements, which take no values.
  void script(const std::string& sql);

  /// Does all of `work` or none of it, after waiting for other writers. The change is on disk when this
  /// returns.
  void write(const std::function<void()>& work);
  /// Lets `work` see the file as it was at one moment.
  void read(const std::function<void()>& work);

  /// Throws Damaged. `what` is a phrase that says what is wrong.
  [[noreturn]] void damaged(const Diagnostic& what) const;

 protected:
  /// Turns on the write-ahead log, with which readers and a writer do not wait for each other.
  void use_log();
  /// Keeps SQLite from folding another program's log into the file when the connection closes.
  void leave_untouched();
  /// Switches the connection to a page-for-page copy of the file. The copy is deleted with the connection.
  void turn_to_private_copy();
  void refuse_writes();
  void keep_to_version(std::int64_t version) { version_ = version; }

 private:
  void transact(const char* begin, const std::function<void()>& work);
  void require_undisturbed() const;
  [[noreturn]] void fail(int code, const std::string& detail) const;
  [[noreturn]] void fail(const std::string& detail) const;

  std::string path_;
  std::string file_;
  FileStamp stamp_;
  bool had_log_ = false;
  bool as_it_lies_ = false;
  bool refuses_writes_ = false;
  std::optional<std::int64_t> version_;
  std::unique_ptr<Poco::Data::Session> session_;
};

}  // namespace cradle

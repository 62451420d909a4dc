#pragma once

// The list of every key of a job file, with how each is read and written.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "jobs/job.h"
#include "jobs/toml/document.h"

namespace cradle {

/// One key of the job file. The reader, the writer and the service's form all walk the list of these.
struct JobKey {
  /// `lines` is text of several lines, or a list of them. `gears` is text or a list of four numbers. `list`
  /// is a list that Cradle writes.
  enum class Kind { text, lines, choice, number, gears, length, angle, range, list };

  /// The key with its tables: "design.offset".
  std::string key;
  std::string label;
  std::string help;
  Kind kind = Kind::text;
  bool required = false;
  std::vector<std::string> choices;
  /// Keys that may be given in place of this required one.
  std::vector<std::string> stand_ins;
  /// Sets the job's value from text as people type it, in the job's units. Throws InputError.
  std::function<void(Job&, const std::string&)> read;
  /// Text that reads back as the job's value. It is empty if the job has no value.
  std::function<std::optional<std::string>(const Job&)> print;
  /// Whether Cradle calculates a value that the job leaves out. The origin of such a value is recorded.
  bool is_calculable = false;

  [[nodiscard]] bool is_text() const { return kind == Kind::text || kind == Kind::lines; }
  [[nodiscard]] std::string table() const {
    return key.substr(0, key.find('.') == std::string::npos ? 0 : key.rfind('.'));
  }
  [[nodiscard]] std::string word() const { return key.substr(key.rfind('.') + 1); }
};

/// The text that a job file gives for `key`, as `read` takes it. Throws InputError for a list in place of one
/// value.
std::optional<std::string> typed_for(const JobKey& key, const Document& document);

/// The key's printed value as it stands in a job file.
std::string written_value(const JobKey& key, const std::string& value);

/// A job file's keys and values, not yet read as a job.
Document job_document(std::string_view bytes, const std::string& source_name);

/// Every key, in the order of a file, table by table. `units` comes before any length.
const std::vector<JobKey>& job_keys();

/// The key with this name, or null if there is none.
const JobKey* key_named(const std::string& name);

}  // namespace cradle

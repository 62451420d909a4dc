#pragma once

// The means of building the list of job keys, shared by job_keys.cpp and load_keys.cpp.

#include <fmt/core.h>

#include <algorithm>

#include "core/reading.h"
#include "core/text.h"
#include "core/words.h"
#include "jobs/files/job_keys.h"
#include "jobs/toml/document.h"
#include "jobs/values/sheet_lines.h"
#include "machines/change_gears.h"

namespace cradle {

using KeyKind = JobKey::Kind;

// How each type of value is read and printed. Printing keeps every digit that matters.

inline void read_into(int& value, const std::string& typed, Units /*units*/) { value = read_whole(typed); }
inline void read_into(double& value, const std::string& typed, Units /*units*/) {
  value = read_number(typed);
}
inline void read_into(Length& value, const std::string& typed, Units units) {
  value = read_length(typed, units);
}
inline void read_into(Angle& value, const std::string& typed, Units /*units*/) { value = read_angle(typed); }
template <typename Value>
void read_into(std::optional<Value>& value, const std::string& typed, Units units) {
  read_into(value.emplace(), typed, units);
}

inline std::optional<std::string> print_value(double value, Units /*units*/) { return exact_number(value); }
inline std::optional<std::string> print_value(Length value, Units units) {
  return print_decimals(in_mm(value) / (units == Units::inch ? kInch : 1), 0, 10);
}
inline std::optional<std::string> print_value(Angle value, Units /*units*/) {
  const long long minutes = std::llround(in_degrees(value) * 60);
  if (minutes % 60 == 0 || std::abs(in_degrees(value) * 60 - static_cast<double>(minutes)) > 1e-9)
    return exact_number(in_degrees(value));
  return fmt::format("{}{}D {}M", minutes < 0 ? "-" : "", std::abs(minutes) / 60, std::abs(minutes) % 60);
}
inline std::optional<std::string> print_value(const LengthRange& range, Units units) {
  if (range.least == -range.most) return print_value(range.most, units);
  return fmt::format("[{}, {}]", *print_value(range.least, units), *print_value(range.most, units));
}
template <typename Value>
std::optional<std::string> print_value(const std::optional<Value>& value, Units units) {
  return value ? print_value(*value, units) : std::nullopt;
}

template <typename Value>
constexpr KeyKind kind_of_value() {
  if (std::is_same_v<Value, std::optional<LengthRange>>) return KeyKind::range;
  if (std::is_convertible_v<Value, std::optional<Length>>) return KeyKind::length;
  return std::is_convertible_v<Value, std::optional<Angle>> ? KeyKind::angle : KeyKind::number;
}

/// Throws InputError for text that is too long or holds a null character, and for a blank name.
void check_job_text(const std::string& typed, std::size_t most_characters, bool is_name);

/// Builds the list. A `Part` finds a struct within a job, and a member pointer finds the value within that.
class KeyList {
 public:
  template <typename Struct>
  using Part = std::function<Struct&(Job&)>;

  void enter(std::string table) { table_ = std::move(table); }
  void required() { keys_.back().required = true; }
  /// Runs `add`, and marks each key that it adds as one that Cradle can calculate.
  void calculable(const std::function<void()>& add) {
    const std::size_t first = keys_.size();
    add();
    for (std::size_t i = first; i < keys_.size(); ++i) keys_[i].is_calculable = true;
  }
  JobKey& last() { return keys_.back(); }
  std::vector<JobKey> take() { return std::move(keys_); }

  void text(std::string Job::*value, const char* word, const char* label, std::size_t most_characters) {
    JobKey& key = add(word, label, "", KeyKind::text);
    key.read = [=](Job& job, const std::string& typed) {
      check_job_text(typed, most_characters, value == &Job::name);
      job.*value = typed;
    };
    key.print = [=](const Job& job) {
      return (job.*value).empty() ? std::nullopt : std::optional(job.*value);
    };
  }

  template <typename Struct, typename Value>
  void value(const Part<Struct>& part, Value Struct::*member, const char* word, const char* label,
             const char* help) {
    value(part, member, word, label, help, [](const std::string& typed, Units units) {
      Value read{};
      read_into(read, typed, units);
      return read;
    });
  }

  /// Adds a value that has a reader of its own.
  template <typename Struct, typename Value, typename Reader>
  void value(const Part<Struct>& part, Value Struct::*member, const char* word, const char* label,
             const char* help, Reader reader) {
    JobKey& key = add(word, label, help, kind_of_value<Value>());
    key.read = [=](Job& job, const std::string& typed) {
      part(job).*member = reader(typed, job.request.units);
    };
    key.print = [=](const Job& job) { return print_value(view(part, job).*member, job.request.units); };
  }

  /// Adds a number that is kept in one unit, whatever it is read and printed in.
  template <typename Struct, typename Reader, typename Printer>
  void quantity(const Part<Struct>& part, std::optional<double> Struct::*member, const char* word,
                const char* label, const char* help, Reader reader, Printer printer) {
    value(part, member, word, label, help, reader);
    last().print = [=](const Job& job) {
      const std::optional<double>& given = view(part, job).*member;
      return given ? std::optional(printer(*given, job.request.units)) : std::nullopt;
    };
  }

  /// Adds a key that may be given in place of the required `key`. A written file has `key` instead.
  void stand_in(const std::string& key, const char* word, const char* label, const char* help,
                std::function<void(Job&, const std::string&)> read) {
    JobKey& added = add(word, label, help, KeyKind::number);
    added.read = std::move(read);
    added.print = [](const Job& /*job*/) { return std::optional<std::string>(); };
    std::ranges::find(keys_, key, &JobKey::key)->stand_ins.push_back(added.key);
  }

  /// `choices` are in the order of the enumeration.
  template <typename Struct, typename Choice>
  void choice(const Part<Struct>& part, Choice Struct::*member, const char* word, const char* label,
              const char* help, const std::vector<std::string_view>& choices) {
    JobKey& key = add(word, label, help, KeyKind::choice);
    for (const std::string_view words : choices) key.choices.push_back(split(words, '|').front());
    key.read = [=](Job& job, const std::string& typed) {
      part(job).*member = static_cast<Choice>(read_choice(typed, choices));
    };
    key.print = [=, usual = key.choices](const Job& job) {
      return usual[static_cast<std::size_t>(view(part, job).*member)];
    };
  }

  void settings(const Part<Setup>& part, const std::function<bool(const SettingInfo&)>& wanted,
                const char* help) {
    for (const SettingInfo& info : all_settings()) {
      if (!wanted(info)) continue;
      const KeyKind kind = info.is_angle()                          ? KeyKind::angle
                           : info.kind == SettingInfo::Kind::length ? KeyKind::length
                                                                    : KeyKind::number;
      const DirectionWords words = direction_words(info.direction);
      JobKey& key = add(
          info.key, info.label,
          words.positive.empty() ? help : fmt::format("{} or {}. {}", words.positive, words.negative, help),
          kind);
      key.read = [=](Job& job, const std::string& typed) {
        part(job).set(info.setting, read_setting(info.setting, typed, job.request.units));
      };
      key.print = [=](const Job& job) -> std::optional<std::string> {
        const Setup& setup = view(part, job);
        if (!setup.has(info.setting)) return std::nullopt;
        const double value = setup.value(info.setting);
        if (kind == KeyKind::number) return exact_number(value);
        if (kind == KeyKind::angle) return print_value(radians(value), job.request.units);
        if (words.positive.empty() || value == 0) return print_value(mm(value), job.request.units);
        return fmt::format("{} {}", value < 0 ? words.negative : words.positive,
                           *print_value(mm(std::abs(value)), job.request.units));
      };
    }
  }

  /// Adds the forms in which an old sheet gives the ratio of roll.
  void typed_ratio(const Part<Setup>& part) {
    const Part<Setup::TypedRatio> ratio = [=](Job& job) -> Setup::TypedRatio& {
      return part(job).typed_ratio;
    };
    value(ratio, &Setup::TypedRatio::decimal, "decimal_ratio", "Decimal ratio",
          "In place of the ratio of roll.");
    JobKey& key =
        add("ratio_gears", "Ratio gears", "In place of the ratio of roll, as 43/61 x 55/71.", KeyKind::gears);
    key.read = [=](Job& job, const std::string& typed) { ratio(job).gears = read_change_gears(typed); };
    key.print = [=](const Job& job) {
      const std::optional<ChangeGears>& gears = view(ratio, job).gears;
      return gears ? std::optional(replaced(print_gears(*gears), "×", "x")) : std::nullopt;
    };
  }

  void shop_lines(const Part<SetupRequest>& part) {
    JobKey& key = add("lines", "Lines of your own",
                      "For this cut's sheet, one to a line, such as Arbor: A-17.", KeyKind::lines);
    key.read = [=](Job& job, const std::string& typed) { part(job).lines = read_shop_lines(typed); };
    key.print = [=](const Job& job) {
      const std::vector<ShopLine>& lines = view(part, job).lines;
      return lines.empty() ? std::nullopt : std::optional(print_shop_lines(lines));
    };
  }

  /// Adds a line of text, which is left out when it is empty.
  void label(const Part<std::string>& part, const char* word, const char* label, const char* help) {
    JobKey& key = add(word, label, help, KeyKind::text);
    key.read = [=](Job& job, const std::string& typed) { part(job) = one_line(typed, word); };
    key.print = [=](const Job& job) {
      return view(part, job).empty() ? std::nullopt : std::optional(view(part, job));
    };
  }

  /// Adds a value that is read and printed by these two functions. `print` gives nothing for a value that is
  /// left out.
  template <typename Value, typename Read, typename Print>
  void written(const Part<Value>& part, const std::string& word, const char* label, const char* help,
               Read read, Print print, KeyKind kind = KeyKind::text) {
    JobKey& key = add(word, label, help, kind);
    key.read = [=](Job& job, const std::string& typed) { part(job) = read(typed); };
    key.print = [=](const Job& job) {
      const std::string text = print(view(part, job));
      return text.empty() ? std::nullopt : std::optional(text);
    };
  }

 private:
  /// The cast is safe, since a Part only finds its struct and changes nothing.
  template <typename Struct>
  static const Struct& view(const Part<Struct>& part, const Job& job) {
    return part(const_cast<Job&>(job));
  }

  JobKey& add(std::string_view word, std::string_view label, std::string_view help, KeyKind kind) {
    return keys_.emplace_back(JobKey{table_ + (table_.empty() ? "" : ".") + std::string(word),
                                     std::string(label), std::string(help), kind});
  }

  std::string table_;
  std::vector<JobKey> keys_;
};

/// Adds the tables of the load, the material and the crowning.
void add_load_keys(KeyList& keys);

}  // namespace cradle

#pragma once

// Reads the TOML files that people write, and gives each error the line of its key.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.h"
#include "core/printing.h"
#include "core/units.h"
#include "jobs/source.h"

namespace cradle {

/// A TOML file as people save it, flattened to dotted keys in lower case: "design.offset".
///
/// Readers return nothing for a key that is absent. They throw InputError with the file, the line and the
/// cause. A number may also be a string, as people type it.
class Document {
 public:
  /// `known` lists every key that may appear; another is refused, with the nearest suggested. The keys under
  /// `open_tables` are left for their reader to check. Such a table may be repeated, as [[table]], and its
  /// keys are then numbered: "table.1.key".
  Document(std::string_view bytes, const std::string& source_name, const std::vector<std::string>& known,
           const std::vector<std::string>& open_tables = {});

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] bool has(const std::string& key) const { return values_.contains(key); }
  [[nodiscard]] bool is_list(const std::string& key) const { return has(key) && values_.at(key).is_list; }
  /// The keys of the values under a table, in its subtables too, without the table's own name.
  [[nodiscard]] std::vector<std::string> keys_under(const std::string& table) const;

  /// Throws InputError with this key, at its line.
  [[noreturn]] void refuse(const std::string& key, const Diagnostic& fault) const;
  void require(const std::string& key) const;

  /// A single value of any type, as text.
  [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
  /// A value exactly as it was typed. Use this for a name, where a bare 4711.10 is not the number 4711.1.
  [[nodiscard]] std::optional<std::string> verbatim(const std::string& key) const;
  /// A single value, or a list as "[a, b]".
  [[nodiscard]] std::optional<std::string> text_or_list(const std::string& key) const;
  /// The items of a list, each as text.
  [[nodiscard]] std::optional<std::vector<std::string>> list(const std::string& key) const;

  /// Reads the key's text with `reader`. An InputError from the reader is given the key's line.
  template <typename Reader>
  auto read(const std::string& key, Reader reader) const -> std::optional<decltype(reader(key))> {
    const std::optional<std::string> typed = text(key);
    if (!typed) return std::nullopt;
    return at_key(key, [&] { return reader(*typed); });
  }

  /// Runs `action`, and gives any InputError that it throws the key's name and line.
  template <typename Action>
  auto at_key(const std::string& key, Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      // An error that has its place came from this class, and names the key already.
      const Diagnostic& fault = error.diagnostic();
      refuse(key, fault.place.empty() ? fault.under(Key(key)) : fault);
    }
  }

  [[nodiscard]] std::optional<double> number(const std::string& key) const;
  [[nodiscard]] std::optional<Length> length(const std::string& key, Units units = Units::mm) const;
  [[nodiscard]] std::optional<Angle> angle(const std::string& key) const;

 private:
  struct Value {
    std::vector<std::string> items;
    bool is_list = false;
    std::string verbatim;
  };

  Source source_;
  std::map<std::string, Value> values_;
};

/// The index of the choice that `text` names, in any letter case. Each choice is its usual word, then any
/// others that mean the same, separated by "|". Throws InputError.
std::size_t read_choice(std::string_view text, const std::vector<std::string_view>& choices);
/// The words for each unit, in the order of `Units`.
inline const std::vector<std::string_view> kUnitChoices{
    "mm|millimetre|millimetres|millimeter|millimeters|metric", "inch|in|inches"};
/// The words for each Hand, for `read_choice`.
inline const std::vector<std::string_view> kHandChoices{"left|lh|l|left-hand|l.h.",
                                                        "right|rh|r|right-hand|r.h."};

/// Prints a number for a file, with every digit that matters.
inline std::string exact_number(double value) { return print_decimals(value, 0, 12); }
Units read_units(std::string_view text);
/// The word that a file or a form uses for the units: "mm" or "inch".
const char* units_word(Units units);
int read_whole(std::string_view text);

/// Text as a TOML string, in quotes.
std::string toml_string(std::string_view text);
/// Text as a TOML value: a plain number stays bare, and anything else gets quotes.
std::string toml_value_of(const std::string& text);

/// The bytes of a file of examples/, which are compiled into the program. Empty for an unknown name.
std::string_view example_file(std::string_view name);

}  // namespace cradle

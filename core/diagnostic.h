#pragma once

// A diagnostic is something that Cradle has to tell its user: an error, a warning or the finding of a check.
// It keeps its quantities as numbers, and becomes a sentence only when it is shown. So the same diagnostic
// reads in millimetres or inches, and names an option on the command line but a field on a page.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/printing.h"
#include "core/units.h"

namespace cradle {

/// A length of some micrometres, such as a deviation from a flank. It reads "12.7 µm" or "0.00050 in".
struct FineLength {
  FineLength(Length value = {}, bool shows_plus = false) : length(value), with_sign(shows_plus) {}
  Length length;
  bool with_sign;
};

struct Area {
  double square_mm = 0;
};

/// A key or a table of a job or vehicle file, such as "design.offset". A page names its field instead.
struct Key {
  Key(std::string name = {}) : key(std::move(name)) {}
  Key(std::string_view name) : key(name) {}
  Key(const char* name) : key(name) {}
  std::string key;
};

/// A name, or text that the user typed. It is printed as it is.
using Text = std::string_view;
using Count = std::int64_t;

struct Argument;

/// How one front end words diagnostics for one user. The default names no command, option or page.
struct Wording {
  /// Lengths are in these units, unless the diagnostic has those of its job.
  Units units = Units::mm;
  FineUnit fine_unit = FineUnit::micrometres;
  /// The front end's own remedy for a code, if it has one. It takes the same arguments as the message.
  std::function<std::optional<std::string_view>(std::string_view code)> remedy_for;
  /// What the front end calls a key. Left empty, a key is printed as a file has it.
  std::function<std::string(const std::string& key)> name_of_key;
  /// The words stand on a sheet or a page, beside tables of deviations. Where those are in micrometres, an
  /// inch job's sentence gives its deviations in both units.
  bool is_beside_tables = false;
};

/// A Message with its arguments. A default one is empty: it is false, and is worded as nothing.
struct Diagnostic {
  /// Identifies the message to programs, as in "offset-too-large". Wording may change, but a code does not.
  std::string code;
  /// The message's patterns: what is wrong, and what to do next.
  std::string cause;
  std::string remedy;
  std::vector<Argument> arguments;
  /// The values or tables at fault, likeliest first. Geometry knows nothing of files, so its caller turns a
  /// key into a line number or a form's field.
  std::vector<std::string> keys;
  /// The file, and perhaps the line, as in "axle.toml:31".
  std::string place;
  /// What the diagnostic is about, outermost first. Each is printed with a colon before the cause.
  std::vector<Argument> subjects;
  /// Further sentences, printed after the remedy.
  std::vector<Diagnostic> notes;
  /// The units of the job that it concerns, once those are known.
  std::optional<Units> units;

  // These are defined out of line, since a thousand call sites would otherwise each compile their own.
  Diagnostic();
  Diagnostic(const Diagnostic& other);
  Diagnostic(Diagnostic&& other) noexcept;
  Diagnostic& operator=(const Diagnostic& other);
  Diagnostic& operator=(Diagnostic&& other) noexcept;
  ~Diagnostic();

  explicit operator bool() const { return !cause.empty(); }
  /// Whether both are the same message, with quantities that agree to the digits that are shown.
  bool operator==(const Diagnostic& other) const;

  /// The first of the keys, or an empty string.
  [[nodiscard]] std::string key() const { return keys.empty() ? "" : keys.front(); }

  // Each of these returns a changed copy.
  /// Makes this the only key at fault.
  [[nodiscard]] Diagnostic about(const std::string& at_fault) const;
  /// Gives it a place, unless it has one.
  [[nodiscard]] Diagnostic at(const std::string& file_and_line) const;
  /// Gives it a job's units, unless it has some.
  [[nodiscard]] Diagnostic in(Units of_job) const;
  /// Puts a label or a Key before its other subjects.
  [[nodiscard]] Diagnostic under(const Argument& subject) const;
  /// Adds a note. An empty note is dropped, and a note to an empty diagnostic takes its place.
  [[nodiscard]] Diagnostic then(const Diagnostic& note) const;
  /// Keeps only the cause, for a list that has no room for the rest.
  [[nodiscard]] Diagnostic cause_only() const;

  /// The whole diagnostic as one paragraph.
  [[nodiscard]] std::string worded(const Wording& wording = {}) const;
  /// The diagnostic as an error is shown, with the remedy and each note on a line of their own.
  [[nodiscard]] std::string worded_in_lines(const Wording& wording = {}) const;
};

using Diagnostics = std::vector<Diagnostic>;

using ArgumentValue =
    std::variant<std::string, Count, double, Length, FineLength, Area, Angle, Key, Diagnostic>;

/// One typed value of a diagnostic.
struct Argument {
  Argument(Text text);
  Argument(const std::string& text);
  Argument(const char* text);
  Argument(Count count);
  Argument(double number);
  Argument(Length length);
  Argument(FineLength length);
  Argument(Area area);
  Argument(Angle angle);
  Argument(const Key& key);
  Argument(const Diagnostic& phrase);
  Argument(const Argument& other);
  Argument(Argument&& other) noexcept;
  Argument& operator=(const Argument& other);
  ~Argument();

  ArgumentValue value;
};

/// What every Message has, whatever its arguments. Constructing one enters it in `all_messages`.
class MessageText {
 public:
  MessageText(const MessageText&) = delete;
  MessageText& operator=(const MessageText&) = delete;

  [[nodiscard]] std::string_view code() const { return code_; }
  /// The message with an example of each argument, for the list of messages and its test.
  [[nodiscard]] Diagnostic example() const;

 protected:
  /// `kinds` has the letter of each argument's type, from `kArgumentKind`.
  MessageText(const char* kinds, const char* code, const char* cause, const char* remedy);
  [[nodiscard]] Diagnostic with(std::initializer_list<Argument> arguments) const;

 private:
  const char* kinds_;
  const char* code_;
  const char* cause_;
  const char* remedy_;
};

/// A letter for each type that an argument may have. Any other type fails to compile.
template <typename Type>
extern const char kArgumentKind;
template <>
inline constexpr char kArgumentKind<Text> = 't';
template <>
inline constexpr char kArgumentKind<Count> = 'c';
template <>
inline constexpr char kArgumentKind<double> = 'd';
template <>
inline constexpr char kArgumentKind<Length> = 'l';
template <>
inline constexpr char kArgumentKind<FineLength> = 'f';
template <>
inline constexpr char kArgumentKind<Area> = 's';
template <>
inline constexpr char kArgumentKind<Angle> = 'a';
template <>
inline constexpr char kArgumentKind<Key> = 'k';
template <>
inline constexpr char kArgumentKind<Diagnostic> = 'p';

/// The one place where something is worded. Define each at namespace scope, and call it for a Diagnostic:
///
///   const Message<Key, Angle> kTiltOutOfReach{"tilt-out-of-reach", "{} needs {} of cutter tilt.",
///                                             "Leave `machine_root_angle` out of {0}."};
///   throw InputError(kTiltOutOfReach(table, tilt), table);
///
/// The cause and the remedy are fmt patterns over the same arguments, so the remedy numbers those that it
/// uses. A quantity is printed with its unit. A word between backticks is a Key. A phrase that becomes the
/// argument of another message is a Message too.
template <typename... Types>
class Message : public MessageText {
 public:
  Message(const char* code, const char* cause, const char* remedy = "")
      : MessageText(kKinds, code, cause, remedy) {}

  [[nodiscard]] Diagnostic operator()(const Types&... values) const { return with({Argument(values)...}); }

 private:
  static constexpr char kKinds[] = {kArgumentKind<Types>..., '\0'};
};

/// Every message of the program, in the order of their codes.
std::vector<const MessageText*> all_messages();

/// One phrase made of several, as in "a, b and c". `last` stands before the last item, if it is given.
Diagnostic listed(const std::vector<Argument>& items, Text separator, Text last = {});
Diagnostic listed(const Diagnostics& items, Text separator, Text last = {});

/// The first diagnostic with the others as its notes. Empty if there are none.
Diagnostic in_one(const Diagnostics& sentences);

/// A sentence that was stored as text, and is shown as it was stored. New wording must be a Message.
Diagnostic stored_sentence(Text text);

Diagnostics in_units(Diagnostics diagnostics, Units of_job);
std::vector<std::string> worded(const Diagnostics& diagnostics, const Wording& wording = {});

/// Adds `more` at the end, leaving out any that is empty.
void append(Diagnostics& diagnostics, const Diagnostics& more);

}  // namespace cradle

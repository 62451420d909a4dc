#pragma once

// A command with its options, and the arguments that the user typed for it.

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.h"
#include "core/units.h"

namespace cradle {

enum ExitCode { kDone = 0, kNotMet = 1, kWrongInput = 2, kSystemFailed = 3 };

struct Option {
  /// "--member", "-o,--output", or a positional argument in capitals: "JOB".
  std::string name;
  /// What the help shows as the option's value, such as "FILE". It is empty for a flag or a positional
  /// argument.
  std::string value;
  std::string help;
  bool required = false;
  bool repeats = false;
};

/// What the user typed, by each option's last name: "--output", "JOB".
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values) : values_(std::move(values)) {}

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;

  /// Passes the option's text to `reader`, and puts the option's name before any InputError.
  template <typename Reader>
  auto read(const std::string& name, Reader reader) const -> std::optional<decltype(reader(name))> {
    if (!has(name)) return std::nullopt;
    try {
      return reader(*text(name));
    } catch (const InputError& error) {
      throw InputError(error.diagnostic().under(name).about(""));
    }
  }

  [[nodiscard]] std::optional<Length> length(const std::string& name, Units units = Units::mm) const;
  [[nodiscard]] std::optional<Angle> angle(const std::string& name) const;
  [[nodiscard]] std::optional<double> number(const std::string& name) const;
  [[nodiscard]] std::optional<long long> whole(const std::string& name, long long least,
                                               long long most) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

/// Commands are data, so that only main.cpp compiles CLI11, and the help, the manual page and the shell
/// completion come from one description.
struct Command {
  /// "summary", or "job add" for a command within a group. A group itself has no `run`.
  std::string name;
  std::string help;
  std::vector<Option> options;
  std::function<ExitCode(const Arguments&)> run;
};

/// Defining a CommandEntry at namespace scope adds its command to the program.
struct CommandEntry {
  explicit CommandEntry(Command command);
};

/// The commands sorted by name, so that a group comes before its commands.
std::vector<Command> all_commands();

/// Joins several lists of options into one.
std::vector<Option> options_of(const std::vector<std::vector<Option>>& lists);

}  // namespace cradle

#pragma once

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
  /// What the help shows as its value, such as "FILE". Empty for a flag or a positional argument.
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

  /// The option's text through `reader`, with the option's name put before any InputError.
  template <typename Reader>
  auto read(const std::string& name, Reader reader) const -> std::optional<decltype(reader(name))> {
    if (!has(name)) return std::nullopt;
    try {
      return reader(*text(name));
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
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

/// Each command's file defines one of these.
struct CommandEntry {
  explicit CommandEntry(Command command);
};

/// Sorted by name, so a group comes before its commands.
std::vector<Command> all_commands();

/// Several lists of options as one.
std::vector<Option> options_of(const std::vector<std::vector<Option>>& lists);

}  // namespace cradle

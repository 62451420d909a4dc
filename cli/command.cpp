#include "cli/command.h"

#include <algorithm>

#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text, Count, Count> kOptionNotWholeInRange{"option-not-whole-in-range",
                                                         "{} must be a whole number from {} to {}."};

std::vector<Command>& entered_commands() {
  static std::vector<Command> commands;
  return commands;
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return values_.at(name).back();
}

std::optional<Length> Arguments::length(const std::string& name, Units units) const {
  return read(name, [&](const std::string& typed) { return read_length(typed, units); });
}

std::optional<Angle> Arguments::angle(const std::string& name) const { return read(name, read_angle); }

std::optional<double> Arguments::number(const std::string& name) const { return read(name, read_number); }

std::optional<long long> Arguments::whole(const std::string& name, long long least, long long most) const {
  return read(name, [&](const std::string& typed) {
    const double value = read_number(typed);
    if (value != std::floor(value) || value < static_cast<double>(least) ||
        value > static_cast<double>(most)) {
      throw InputError(kOptionNotWholeInRange(in_quotes(typed), least, most));
    }
    return static_cast<long long>(value);
  });
}

CommandEntry::CommandEntry(Command command) { entered_commands().push_back(std::move(command)); }

std::vector<Command> all_commands() {
  std::vector<Command> commands = entered_commands();
  std::sort(commands.begin(), commands.end(),
            [](const Command& a, const Command& b) { return a.name < b.name; });
  return commands;
}

std::vector<Option> options_of(const std::vector<std::vector<Option>>& lists) {
  std::vector<Option> options;
  for (const std::vector<Option>& list : lists) options.insert(options.end(), list.begin(), list.end());
  return options;
}

}  // namespace cradle

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <set>

#include "cli/command.h"
#include "cli/database_option.h"
#include "cli/output.h"
#include "cli/overwriting.h"
#include "cli/user_wording.h"
#include "core/text.h"
#include "core/version.h"
#include "scans/formats/cut_short.h"

namespace cradle {
namespace {

const Message<Text, Text> kCommandUnknown{"command-unknown", "{} is not a command.", "Try cradle {1}."};

/// CLI11 compares every option with every other, so only the command that was typed is given its options.
CLI::App* add_command(CLI::App& program, const Command& command, const std::set<std::string>& typed) {
  const std::vector<std::string> words = split(command.name, ' ');
  CLI::App* parent = words.size() == 1 ? &program : program.get_subcommand(words.front());
  CLI::App* parser = parent->add_subcommand(words.back(), command.help);
  if (!command.run) parser->require_subcommand(1);
  if (!typed.contains(words.back())) return parser;
  for (const Option& option : command.options) {
    const bool flag = option.value.empty() && option.name.starts_with('-');
    CLI::Option* added = flag ? parser->add_flag(option.name, option.help)
                              : parser->add_option(option.name, CLI::callback_t(), option.help);
    added->type_name(option.value)->required(option.required);
    if (option.repeats) added->take_all();
    if (option.repeats && !option.name.starts_with('-')) added->expected(1, -1)->allow_extra_args();
  }
  return parser;
}

Arguments arguments_of(const CLI::App& parser, const Command& command) {
  std::map<std::string, std::vector<std::string>> values;
  for (const Option& option : command.options) {
    const std::string name = split(option.name, ',').back();
    if (parser.count(name) > 0) values[name] = parser.get_option(name)->results();
  }
  return Arguments(std::move(values));
}

std::string first_word_of(const Command& command) { return command.name.substr(0, command.name.find(' ')); }

void refuse_unknown_command(const std::string& word, const std::vector<Command>& commands) {
  std::vector<std::string> names(commands.size());
  std::ranges::transform(commands, names.begin(), first_word_of);
  if (word.starts_with('-') || std::ranges::count(names, lower_case(word)) > 0) return;
  const std::string nearest = nearest_word(word, names);
  throw InputError(kCommandUnknown(in_quotes(word), nearest.empty() ? "--help" : nearest));
}

int run(std::vector<std::string> words) {
  CLI::App program(
      "Setting summaries and inspection for hypoid and bevel gears cut on Gleason cradle machines.",
      "cradle");
  program.set_version_flag("--version", "cradle " + std::string(program_version()));
  program.option_defaults()->ignore_case();
  program.ignore_case()->require_subcommand(1);

  if (!words.empty() && lower_case(words.front()) == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  std::vector<Command> commands = all_commands();
  if (!words.empty()) refuse_unknown_command(words.front(), commands);
  std::set<std::string> typed;
  for (const std::string& word : words) typed.insert(lower_case(word));
  // CLI11 compares every command with every other, so it is given only those that it may parse or list.
  const bool may_list = words.empty() || words.front().starts_with('-');
  std::erase_if(commands, [&](const Command& command) {
    const std::string first = first_word_of(command);
    return !typed.contains(first) && !(may_list && first == command.name);
  });
  std::vector<CLI::App*> parsers;
  parsers.reserve(commands.size());
  for (const Command& command : commands) parsers.push_back(add_command(program, command, typed));
  try {
    program.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    if (words.size() <= 1 && error.get_name() == "RequiredError") std::cerr << program.help();
    return program.exit(error) == 0 ? kDone : kWrongInput;
  }
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (!commands[i].run || !parsers[i]->parsed()) continue;
    const Arguments arguments = arguments_of(*parsers[i], commands[i]);
    use_preferences_in(database_if_any(arguments));
    refuse_overwriting(arguments);
    return commands[i].run(arguments);
  }
  return kWrongInput;
}

}  // namespace
}  // namespace cradle

int main(int count, char** words) {
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is reported like a full disk
  cradle::exit_when_scan_is_cut_short(cradle::kWrongInput);
  try {
    return cradle::run({words + 1, words + count});
  } catch (const cradle::InputError& error) {
    cradle::print_error(error.diagnostic());
    return cradle::kWrongInput;
  } catch (const std::exception& error) {
    cradle::print_error(cradle::diagnostic_of(error));
  }
  return cradle::kSystemFailed;
}

#include <fmt/core.h>

#include "cli/output.h"
#include "core/text.h"
#include "core/version.h"
#include "jobs/toml/document.h"
#include "service/field_names.h"
#include "shop/wording.h"

namespace cradle {
namespace {

const Message<> kManualHasNoJson{"manual-has-no-json", "--format json is only for the list of messages.",
                                 "Try cradle manual messages --format json."};

std::string roff(const std::string& text) {
  return "\\&" + replaced(replaced(text, "\\", "\\e"), "-", "\\-");
}

std::string man_section(const Command& command) {
  std::string usage = "cradle " + command.name;
  std::string options;
  for (const Option& option : command.options) {
    const std::string words =
        replaced(option.name, ",", ", ") + (option.value.empty() ? "" : " " + option.value);
    if (option.required || !option.name.starts_with('-'))
      usage += option.required ? " " + words : " [" + words + "]";
    options += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(words), roff(option.help));
  }
  return fmt::format(".SS {}\n{}.\n{}", roff(usage), roff(command.help), options);
}

std::string man_page() {
  std::string page = fmt::format(
      ".TH CRADLE 1 \"\" \"Cradle {}\"\n.SH NAME\ncradle \\- setting summaries and inspection for hypoid "
      "gears cut on the Gleason No. 116\n"
      ".SH SYNOPSIS\n.B cradle\n.I command\n.RI [ options ]\n.SH DESCRIPTION\n"
      "Cradle turns a designed blank into a verified setting summary, keeps jobs in a database, compares "
      "scans of cut parts with "
      "the flanks, and says which dials to move.\nResults go to standard output; warnings and progress go to "
      "standard error.\n.SH COMMANDS\n",
      program_version());
  for (const Command& command : all_commands()) {
    if (command.run) page += man_section(command);
  }
  return page +
         ".SH EXIT STATUS\n.TP\n0\nDone.\n.TP\n1\nDone and reported, but the verification or the tolerance "
         "is not met.\n"
         ".TP\n2\nThe input or the call is wrong.\n.TP\n3\nThe disk or the database failed.\n"
         ".SH ENVIRONMENT\n.TP\n.B CRADLE_DB\nThe database file, where \\-\\-db is not given.\n"
         ".SH SEE ALSO\nThe manual in share/doc/cradle and the examples in share/cradle, under the "
         "installation prefix.\n";
}

std::string bash_completion() {
  std::map<std::string, std::vector<std::string>> commands_after;
  std::string cases;
  for (const Command& command : all_commands()) {
    const std::vector<std::string> words = split(command.name, ' ');
    commands_after[words.size() == 1 ? "" : words.front()].push_back(words.back());
    if (!command.run) continue;
    std::vector<std::string> flags{"--help"};
    for (const Option& option : command.options) {
      if (!option.name.starts_with('-')) continue;
      flags.push_back(split(option.name, ',').back());
      if (option.value.find('|') == std::string::npos) continue;
      cases += fmt::format("    '{} '*'{} ') words='{}' ;;\n", command.name, flags.back(),
                           replaced(option.value, "|", " "));
    }
    cases +=
        fmt::format("    '{} '*) [[ $word == -* ]] && words='{}' ;;\n", command.name, joined(flags, " "));
  }
  for (const auto& [group, names] : commands_after)
    cases += fmt::format("    '{} ') words='{}' ;;\n", group, joined(names, " "));
  return fmt::format(R"(# Bash completion for cradle. Where it offers no word, the shell offers files.
_cradle() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _cradle cradle
)",
                     cases);
}

Json message_entry(const MessageText& message) {
  const Diagnostic example = message.example();
  Json arguments = Json::array();
  for (const Argument& argument : example.arguments)
    arguments.add(listed(std::vector{argument}, "").worded());
  Json entry = Json::object()
                   .set("code", message.code())
                   .set("cause", example.cause)
                   .set("remedy", example.remedy)
                   .set("arguments", arguments);
  const auto add_words = [&](const char* key, FrontEnd front_end, Units units, FineUnit fine_unit) {
    Wording wording = wording_for(front_end, units, fine_unit);
    if (front_end == FrontEnd::pages) wording.name_of_key = field_name_of;
    entry.set(key, example.worded(wording));
  };
  add_words("command_line", FrontEnd::command_line, Units::mm, FineUnit::micrometres);
  add_words("command_line_inch", FrontEnd::command_line, Units::inch, FineUnit::tenths);
  add_words("pages", FrontEnd::pages, Units::mm, FineUnit::micrometres);
  add_words("pages_inch", FrontEnd::pages, Units::inch, FineUnit::tenths);
  return entry;
}

/// Every message with an example of its words. The list is the same in every shop.
std::string message_list(bool as_json) {
  Json entries = Json::array();
  std::string text;
  for (const MessageText* message : all_messages()) {
    if (as_json) {
      entries.add(message_entry(*message));
    } else {
      text += fmt::format("{}\n    {}\n", message->code(),
                          message->example().worded(wording_for(FrontEnd::command_line)));
    }
  }
  return as_json ? Json::object().set("messages", entries).dump() + "\n" : text;
}

ExitCode run_manual(const Arguments& arguments) {
  const auto choice = [&](const char* option, const std::vector<std::string_view>& words) {
    return words[arguments.read(option, [&](const std::string& typed) { return read_choice(typed, words); })
                     .value_or(0)];
  };
  const std::string_view kind = choice("KIND", {"man", "bash", "messages"});
  const bool as_json = choice("--format", {"text", "json"}) == "json";
  if (as_json && kind != "messages") throw InputError(kManualHasNoJson());
  write_output(arguments, kind == "messages" ? message_list(as_json)
                          : kind == "bash"   ? bash_completion()
                                             : man_page());
  return kDone;
}

const CommandEntry kManualEntry(
    {"manual",
     "Print the manual page, the shell completion, or every message with its code",
     {{"KIND", "", "man (the default), bash or messages"},
      {"--format", "text|json", "For the messages (default text)"},
      output_file_option()},
     run_manual});

}  // namespace
}  // namespace cradle

#include <fmt/core.h>

#include "cli/output.h"
#include "core/text.h"
#include "core/version.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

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

ExitCode run_manual(const Arguments& arguments) {
  const bool bash = arguments.read("KIND", [](const std::string& typed) {
    return read_choice(typed, {"man", "bash"});
  }) == 1;
  write_output(arguments, bash ? bash_completion() : man_page());
  return kDone;
}

const CommandEntry kManualEntry({"manual",
                                 "Print the manual page or the shell completion",
                                 {{"KIND", "", "man (the default) or bash"}, output_file_option()},
                                 run_manual});

}  // namespace
}  // namespace cradle

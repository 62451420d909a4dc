#include "cli/database_option.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/admin/accounts.h"
#include "shop/stored/machines.h"

namespace cradle {

Option database_option() {
  return {"--db", "FILE", "The database (default: CRADLE_DB, else ~/.local/share/cradle/cradle.db)"};
}

std::string database_path(const Arguments& arguments) {
  return arguments.has("--db") ? *arguments.text("--db") : default_database_path();
}

std::string database_if_any(const Arguments& arguments) {
  try {
    return database_path(arguments);
  } catch (const InputError&) {
    return "";
  }
}

bool is_stored_job(const std::string& argument) { return argument.starts_with('@'); }

Option reference_option() { return {"ID", "", "A stored job: @12, or @12.3 for its revision 3", true}; }

JobReference reference_of(const Arguments& arguments) { return read_job_reference(*arguments.text("ID")); }

std::vector<Option> machine_options() {
  return {{"--machine", "FILE|NAME",
           "A machine file, a stored machine, or 116, 16 or basic (default: the job's, else 116)"},
          {"--gear-machine", "FILE|NAME", "Like --machine, for the gear alone"},
          {"--pinion-machine", "FILE|NAME", "Like --machine, for the pinion alone"}};
}

MachineChoice chosen_machines(const Arguments& arguments) {
  MachineChoice choice;
  if (const auto both = arguments.text("--machine")) choice = machine_named(arguments, *both);
  for (const Member member : kMembers) {
    if (const auto own = arguments.text(fmt::format("--{}-machine", name_of(member))))
      choice[member] = machine_named(arguments, *own);
  }
  return choice;
}

bool is_machine_file(const std::string& name) {
  std::error_code missing;
  return (std::filesystem::exists(name, missing) && !std::filesystem::is_directory(name, missing)) ||
         lower_case(name).ends_with(".toml");
}

NamedMachine machine_named(const Arguments& arguments, const std::string& name) {
  if (is_machine_file(name)) return machine_from_file(read_file(name), name);
  Shop shop(database_if_any(arguments));
  return load_machine(shop, name);
}

MachineLookup machines_beside(const Arguments& arguments, const std::string& job_path) {
  return [&arguments, folder = std::filesystem::path(job_path).parent_path()](const std::string& name) {
    const std::string path = folder / name;
    return machine_named(arguments, is_machine_file(path) ? path : name);
  };
}

std::string option_for_key(const std::string& key) { return "--" + replaced(key, "_", "-"); }

std::function<std::string(const std::string&)> typed_by_key(const Arguments& arguments) {
  return [&arguments](const std::string& key) { return arguments.text(option_for_key(key)).value_or(""); };
}

Option author_option() { return {"--author", "NAME", "Who made the change (default: your login name)"}; }

Option reason_option() { return {"-m,--reason", "TEXT", "Why, for the job's history"}; }

Option tester_option() {
  return {"--withdraw-tester", "", "Go on even if this undoes a correction from the tester"};
}

Authorship authorship_of(const Arguments& arguments) {
  return {.author = arguments.text("--author").value_or(local_user()),
          .reason = arguments.text("--reason").value_or(""),
          .withdraws_tester = arguments.has("--withdraw-tester")};
}

std::vector<Option> answer_options() {
  return {database_option(), {"--format", "text|json", "Default: text"}, output_file_option()};
}

std::vector<Option> change_options() { return options_of({{author_option()}, answer_options()}); }

void write_answer(const Arguments& arguments, const Json& json, const std::string& line) {
  write_output(arguments, (output_format(arguments) == Format::json ? json.dump() : line) + "\n");
}

}  // namespace cradle

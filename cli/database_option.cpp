#include "cli/database_option.h"

#include <filesystem>

#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/calculate.h"
#include "shop/upkeep/accounts.h"
#include "shop/upkeep/machines.h"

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

std::optional<NamedMachine> named_machine(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("--machine");
  if (!name) return std::nullopt;
  std::error_code missing;
  const bool is_file =
      std::filesystem::exists(*name, missing) && !std::filesystem::is_directory(*name, missing);
  if (is_file || lower_case(*name).ends_with(".toml")) return machine_from_file(read_file(*name), *name);
  if (!std::filesystem::exists(database_path(arguments), missing)) {
    throw InputError(*name + ": there is no such machine file, and no machine has been stored yet.");
  }
  Shop shop(database_path(arguments));
  return load_machine(shop, *name);
}

Option author_option() { return {"--author", "NAME", "Who made the change (default: your login name)"}; }

Option reason_option() { return {"-m,--reason", "TEXT", "Why, for the job's history"}; }

Authorship authorship_of(const Arguments& arguments) {
  return {.author = arguments.text("--author").value_or(local_user()),
          .reason = arguments.text("--reason").value_or("")};
}

std::vector<Option> answer_options() {
  return {database_option(), {"--format", "text|json", "Default: text"}, output_file_option()};
}

std::vector<Option> change_options() { return options_of({{author_option()}, answer_options()}); }

void write_answer(const Arguments& arguments, const Json& json, const std::string& line) {
  write_output(arguments, (output_format(arguments) == Format::json ? json.dump() : line) + "\n");
}

}  // namespace cradle

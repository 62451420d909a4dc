#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"

namespace cradle {

// What the commands that use the database have in common.

Option database_option();
/// From --db, else the default.
std::string database_path(const Arguments& arguments);

/// For a command that needs the database only for a stored job, and so must run where there can be none.
std::string database_if_any(const Arguments& arguments);

/// Whether a JOB argument such as "@12" means a stored job. A file of such a name is given as ./@12.
bool is_stored_job(const std::string& argument);

/// The positional argument ID: "@12" or "@12.3".
Option reference_option();
JobReference reference_of(const Arguments& arguments);

/// --machine, --gear-machine and --pinion-machine.
std::vector<Option> machine_options();
MachineChoice chosen_machines(const Arguments& arguments);

/// Whether this names a machine file, and not a stored or built-in machine.
bool is_machine_file(const std::string& name);
NamedMachine machine_named(const Arguments& arguments, const std::string& name);
/// For the names in a job file. A file is looked for beside that one.
MachineLookup machines_beside(const Arguments& arguments, const std::string& job_path);

/// "--point-diameter" for the key "point_diameter", and what was typed for each key.
std::string option_for_key(const std::string& key);
std::function<std::string(const std::string&)> typed_by_key(const Arguments& arguments);

Option author_option();
Option reason_option();
Option tester_option();
Authorship authorship_of(const Arguments& arguments);

/// --db, --format and -o for a command whose answer is one line, or JSON.
std::vector<Option> answer_options();
/// The same and --author.
std::vector<Option> change_options();
void write_answer(const Arguments& arguments, const Json& json, const std::string& line);

}  // namespace cradle

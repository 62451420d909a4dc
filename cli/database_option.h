#pragma once

// The options and answers that the commands which use the database have in common.

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"

namespace cradle {

Option database_option();
/// The path from --db, or else the default.
std::string database_path(const Arguments& arguments);

/// Like `database_path`, but empty where there is no default path. It is for a command that can also run
/// without a database.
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
/// Looks up the machines that a job file names. A machine file is looked for beside the job file.
MachineLookup machines_beside(const Arguments& arguments, const std::string& job_path);

/// The option for a key: "--point-diameter" for "point_diameter".
std::string option_for_key(const std::string& key);
/// A function that gives what was typed for a key's option.
std::function<std::string(const std::string&)> typed_by_key(const Arguments& arguments);

Option author_option();
Option reason_option();
Option tester_option();
Authorship authorship_of(const Arguments& arguments);

/// --db, --format and -o for a command whose answer is one line, or JSON.
std::vector<Option> answer_options();
/// `answer_options` and --author.
std::vector<Option> change_options();
void write_answer(const Arguments& arguments, const Json& json, const std::string& line);

}  // namespace cradle

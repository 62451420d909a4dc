#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/calculate.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

ExitCode run_machine_add(const Arguments& arguments) {
  const std::string path = *arguments.text("FILE");
  const NamedMachine machine =
      machine_from_file(read_file(path), path, arguments.text("--name").value_or(""));
  Shop shop(database_path(arguments));
  store_machine(shop, machine, authorship_of(arguments).author, arguments.has("--replace"));
  write_answer(arguments, Json::object().set("name", machine.name),
               "Stored the machine " + in_quotes(machine.name));
  return kDone;
}

ExitCode run_machine_list(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_report(arguments, machines_report(all_machines(shop)));
  return kDone;
}

ExitCode run_machine_show(const Arguments& arguments) {
  if (!arguments.has("NAME")) {
    write_output(arguments, built_in_machine().text);
    return kDone;
  }
  Shop shop(database_path(arguments));
  write_output(arguments, load_machine(shop, *arguments.text("NAME")).text);
  return kDone;
}

ExitCode run_machine_remove(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  remove_machine(shop, *arguments.text("NAME"));
  return kDone;
}

const CommandEntry kMachineGroup({"machine", "Keep the shop's machines by name, for --machine NAME"});
const CommandEntry kMachineAdd({"machine add", "Store a machine file",
                                options_of({{{"FILE", "", "A machine file", true},
                                             {"--name", "NAME", "Default: the name in the file"},
                                             {"--replace", "", "Replace a machine of this name"}},
                                            change_options()}),
                                run_machine_add});
const CommandEntry kMachineList({"machine list", "List the stored machines",
                                 options_of({{database_option()}, output_options()}), run_machine_list});
const CommandEntry kMachineShow(
    {"machine show",
     "Print a stored machine's file",
     {{"NAME", "", "Default: the built-in No. 116"}, database_option(), output_file_option()},
     run_machine_show});
const CommandEntry kMachineRemove({"machine remove",
                                   "Remove a stored machine. Revisions keep their own copy",
                                   {{"NAME", "", "The machine", true}, database_option()},
                                   run_machine_remove});

}  // namespace
}  // namespace cradle

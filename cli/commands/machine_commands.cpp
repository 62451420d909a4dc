#include <fmt/core.h>

#include <algorithm>

#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "shop/machines/choose_machine.h"
#include "shop/machines/confirm_machine.h"
#include "shop/machines/edit_machine.h"
#include "shop/machines/learn_machine.h"
#include "shop/stored/machines.h"
#include "summaries/sheets/records/learning_report.h"
#include "summaries/sheets/records/shop_lists.h"

namespace cradle {
namespace {

const Message<Text> kConfirmedInFile{"confirmed-in-file",
                                     "What is settled is entered in {}, under [confirmed]."};
const Message<Text> kConfirmedInStoredMachine{
    "confirmed-in-stored-machine", "What is settled is entered in the stored machine {0}.",
    "Jobs take it with --machine {0}; stored revisions keep their own copy until they are revised."};
const Message<> kForgetWithSave{"forget-with-save", "--forget cannot go with --save.",
                                "Leave one of them out."};

ExitCode run_machine_add(const Arguments& arguments) {
  const std::string path = *arguments.text("FILE");
  const NamedMachine machine =
      machine_from_file(read_file(path), path, arguments.text("--name").value_or(""));
  Shop shop(database_path(arguments));
  print_warnings(store_machine(shop, machine, authorship_of(arguments).author, arguments.has("--replace")));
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

ExitCode run_machine_which(const Arguments& arguments) {
  const OpenJob open = load_job(arguments);
  Shop shop(database_if_any(arguments));
  const std::vector<MachineVerdict> verdicts = which_machines(shop, open);
  write_report(arguments, machine_verdicts_report(open.job, verdicts));
  const auto has_a_machine = [&](Member member) {
    return std::ranges::any_of(verdicts, [&](const MachineVerdict& verdict) {
      return verdict.member == member && verdict.can_cut != false;
    });
  };
  return std::ranges::all_of(kMembers, has_a_machine) ? kDone : kNotMet;
}

/// Saves the confirmed machine, and returns a sentence that says where.
Diagnostic save_confirmed(const Arguments& arguments, const std::string& name, NamedMachine machine) {
  if (is_machine_file(name)) {
    write_file(name, machine.text);
    return kConfirmedInFile(name);
  }
  // A built-in machine is stored under the name that was typed, so that this name finds the stored one from
  // now on.
  if (const Machine* built_in = built_in_machine_named(name);
      built_in != nullptr && built_in->name == machine.name)
    machine.name = name;
  Shop shop(database_path(arguments));
  print_warnings(store_machine(shop, machine, authorship_of(arguments).author, true));
  return kConfirmedInStoredMachine(in_quotes(machine.name));
}

ExitCode run_machine_confirm(const Arguments& arguments) {
  output_format(arguments);
  const std::string name = *arguments.text("NAME");
  const NamedMachine machine = machine_named(arguments, name);
  Shop shop(database_if_any(arguments));
  const std::vector<std::string> sheets = arguments.all("SHEETS");
  std::vector<Job> jobs = sheets.empty() ? old_summaries_for(shop, machine) : std::vector<Job>();
  for (const std::string& sheet : sheets)
    jobs.push_back(is_stored_job(sheet) ? first_typed(shop, read_job_reference(sheet).job)
                                        : read_job_file(sheet));

  const auto [confirmation, confirmed] =
      confirm_machine(machine, jobs, machines_beside(arguments, sheets.empty() ? "" : sheets.front()));
  const bool saves =
      arguments.has("--save") && std::ranges::any_of(confirmation.findings, &ConventionFinding::settled);
  write_report(arguments, confirmation_report(confirmation, saves ? save_confirmed(arguments, name, confirmed)
                                                                  : Diagnostic()));
  if (!confirmation.failure) return kDone;
  print_message(confirmation.failure);
  return kNotMet;
}

NamedMachine shops_machine(const Arguments& arguments, Shop& shop) {
  const std::string typed = arguments.text("NAME").value();
  return is_machine_file(typed) ? machine_named(arguments, typed) : machine_of_shop(shop, typed);
}

ExitCode run_machine_rename(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const std::string name = arguments.text("NEW").value();
  rename_machine(shop, arguments.text("NAME").value(), name, authorship_of(arguments).author);
  const std::string stored = load_machine(shop, name).name;
  write_answer(arguments, Json::object().set("name", stored),
               "The machine is now named " + in_quotes(stored));
  return kDone;
}

ExitCode run_machine_repaired(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const NamedMachine machine = shops_machine(arguments, shop);
  const Authorship made = authorship_of(arguments);
  record_repair(shop, machine, arguments.text("--since").value_or(""), made.reason, made.author);
  write_answer(arguments, Json::object().set("machine", machine.name),
               fmt::format("Recorded. The stored sheets for {} are out of date, and what its earlier parts "
                           "showed no longer counts.",
                           machine.name));
  return kDone;
}

ExitCode run_machine_learn(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const NamedMachine machine = shops_machine(arguments, shop);
  if (arguments.has("--forget")) {
    if (arguments.has("--save")) throw InputError(kForgetWithSave());
    const bool has_changed = forget_standing_error(shop, machine, authorship_of(arguments).author);
    write_answer(
        arguments, Json::object().set("machine", machine.name).set("new_period", has_changed),
        std::string("New sheets for this machine have no standing correction. ") +
            (has_changed ? "Its parts show that it has changed, so its stored sheets are out of date."
                         : "If it has been repaired, record that with cradle machine repaired."));
    return kDone;
  }
  MachineStudy study = study_machine(shop, machine, arguments.text("--since").value_or(""));
  if (arguments.has("--save")) save_standing_error(shop, study, authorship_of(arguments).author);
  write_report(arguments, learning_report(study));
  return study.is_conclusive() ? kDone : kNotMet;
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
const CommandEntry kMachineShow({"machine show",
                                 "Print a machine's file",
                                 {{"NAME", "",
                                   "A stored machine, or 116, 16 or basic (default: the built-in No. 116)"},
                                  database_option(),
                                  output_file_option()},
                                 run_machine_show});
const CommandEntry kMachineWhich({"machine which", "Say which of the shop's machines can cut a job",
                                  options_of({job_options(), output_options()}), run_machine_which});
const CommandEntry kMachineConfirm(
    {"machine confirm", "Settle a machine's dial conventions from old summaries that cut good parts",
     options_of(
         {{{"NAME", "", "A machine file, a stored machine, or 116 or 16", true},
           {"SHEETS", "",
            "Job files or stored jobs (default: the machine's stored jobs that were typed with settings)",
            false, true},
           {"--save", "", "Enter what is settled in the machine"},
           author_option(),
           database_option()},
          output_options()}),
     run_machine_confirm});
const CommandEntry kMachineLearn(
    {"machine learn", "Estimate a machine's standing error from the parts that were cut on it",
     options_of({{{"NAME", "", "A stored machine, a machine file, or 116, 16 or basic", true},
                  {"--save", "", "Cancel it on new sheets"},
                  {"--since", "2026-01-01", "Only inspections from this day on, as after a repair"},
                  {"--forget", "", "Take the saved correction out of force"},
                  author_option(),
                  database_option()},
                 output_options()}),
     run_machine_learn});
const CommandEntry kMachineRename(
    {"machine rename", "Give a stored machine another name. It keeps its parts and corrections",
     options_of({{{"NAME", "", "The machine", true}, {"NEW", "", "Its new name", true}}, change_options()}),
     run_machine_rename});
const CommandEntry kMachineRepaired(
    {"machine repaired",
     "Record a repair or a crash, after which earlier parts and corrections no longer count",
     options_of({{{"NAME", "", "A stored machine, a machine file, or 116, 16 or basic", true},
                  {"--since", "2026-01-01", "The first whole day after the repair (default: from now)"},
                  {"-m,--reason", "TEXT", "What was done"}},
                 change_options()}),
     run_machine_repaired});
const CommandEntry kMachineRemove({"machine remove",
                                   "Remove a stored machine. Its sheets still print, and are out of date",
                                   {{"NAME", "", "The machine", true}, database_option()},
                                   run_machine_remove});

}  // namespace
}  // namespace cradle

#include "core/files.h"
#include "service/routes.h"
#include "shop/machines/edit_machine.h"
#include "shop/machines/learn_machine.h"
#include "shop/stored/machines.h"
#include "summaries/sheets/records/learning_report.h"
#include "summaries/sheets/records/shop_lists.h"

namespace cradle {
namespace {

Response machines_response(Call& call, const Diagnostics& warnings = {}) {
  return json_response(
      machines_report(all_machines(call.shop())).data.set("warnings", sentences_json(warnings)));
}

Response get_machines(Call& call) { return machines_response(call); }

Response get_machine(Call& call) {
  const NamedMachine machine = load_machine(call.shop(), call.parts["name"]);
  return Response{200, "application/toml", machine.text}.named(machine.name, "toml");
}

Response put_machine(Call& call) {
  const NamedMachine machine =
      machine_from_file(call.request.body(kMostTextFileBytes), "machine file", call.parts["name"]);
  return machines_response(call, store_machine(call.shop(), machine, call.author(), true));
}

Response delete_machine(Call& call) {
  remove_machine(call.shop(), call.parts["name"]);
  return get_machines(call);
}

Response post_rename(Call& call) {
  rename_machine(call.shop(), call.parts["name"], call.query["to"], call.author());
  return get_machines(call);
}

Response post_repair(Call& call) {
  record_repair(call.shop(), machine_of_shop(call.shop(), call.parts["name"]), call.query["since"],
                call.query["reason"], call.author());
  return get_machines(call);
}

template <bool kSaves>
Response learn_of_machine(Call& call) {
  MachineStudy study = study_machine(call.shop(), call.parts["name"], call.query["since"]);
  if (kSaves) save_standing_error(call.shop(), study, call.author());
  return report_response(call, learning_report(study), study.machine + " standing error");
}

Response delete_standing_error(Call& call) {
  forget_standing_error(call.shop(), machine_of_shop(call.shop(), call.parts["name"]), call.author());
  return learn_of_machine<false>(call);
}

}  // namespace

Routes machine_api_routes() {
  const std::vector<Parameter> of_study = {{"since", "Only inspections from this day on, such as 2026-01-31"},
                                           format_parameter(),
                                           paper_parameter()};
  const char* error = "/api/machines/{name}/standing-error";
  return {
      {"GET", "/api/machines", Role::viewer, get_machines, "List the stored machines", "Machines"},
      {"GET", "/api/machines/{name}", Role::viewer, get_machine, "A machine's file", "Toml"},
      {"PUT",
       "/api/machines/{name}",
       Role::engineer,
       put_machine,
       "Store or replace a machine",
       "Machines",
       {},
       "application/toml"},
      {"DELETE", "/api/machines/{name}", Role::engineer, delete_machine,
       "Remove a machine. Its sheets still print, and are out of date", "Machines"},
      {"POST",
       "/api/machines/{name}/rename",
       Role::engineer,
       post_rename,
       "Give it another name. It keeps its parts and corrections",
       "Machines",
       {{.name = "to", .help = "The new name", .required = true}}},
      {"POST",
       "/api/machines/{name}/repairs",
       Role::engineer,
       post_repair,
       "Record a repair, after which earlier parts and corrections no longer count",
       "Machines",
       {{"since", "The first whole day after the repair. Default: from now"}, {"reason", "What was done"}}},
      {"GET", error, Role::viewer, learn_of_machine<false>,
       "The machine's standing error, from the parts that were cut on it", "Learning", of_study},
      {"POST", error, Role::engineer, learn_of_machine<true>,
       "Find the standing error, and put it in force for new sheets if the parts support it", "Learning",
       of_study},
      {"DELETE", error, Role::engineer, delete_standing_error, "Take the standing correction out of force",
       "Learning"}};
}

}  // namespace cradle

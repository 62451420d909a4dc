#include "core/files.h"
#include "service/routes.h"
#include "shop/calculate.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

Response get_machines(Call& call) { return json_response(machines_report(all_machines(call.shop())).data); }

Response get_machine(Call& call) {
  const NamedMachine machine = load_machine(call.shop(), call.parts["name"]);
  return Response{200, "application/toml", machine.text}.named(machine.name, "toml");
}

Response put_machine(Call& call) {
  const NamedMachine machine =
      machine_from_file(call.request.body(kMostTextFileBytes), "machine file", call.parts["name"]);
  store_machine(call.shop(), machine, call.author(), true);
  return get_machines(call);
}

Response delete_machine(Call& call) {
  remove_machine(call.shop(), call.parts["name"]);
  return get_machines(call);
}

}  // namespace

Routes machine_api_routes() {
  return {{"GET", "/api/machines", Role::viewer, get_machines, "List the stored machines", "Machines"},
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
           "Remove a machine. Revisions keep their own copy", "Machines"}};
}

}  // namespace cradle

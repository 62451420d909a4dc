#include "core/times.h"
#include "jobs/files/document.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

Html stored_machines(Call& call) {
  std::vector<std::vector<Html>> rows;
  for (const auto& [machine, changed_at, author] : all_machines(call.shop())) {
    rows.push_back({html(R"(<a href="/machines?name={}">{}</a>)", url_text(machine.name), machine.name),
                    html("{}", shown_time(changed_at)), html("{}", author)});
  }
  if (rows.empty())
    return html("<p>None is stored, so jobs use the built-in No. 116, whose limits are unconfirmed.</p>");
  return data_table("Machines", headings({"Name", "Changed", "By"}), rows);
}

Response machines_page(Call& call, Form& form) {
  const std::string editing = form.typed["editing"];
  const Html name =
      editing.empty() ? form.fields({{"name", "Name", "As the shop calls it", "", {}, true}}) : Html();
  const Html text = form.field({.key = "text", .label = "Machine file", .type = "textarea"});
  const Html buttons =
      html(R"(<div class="actions"><button class="primary">Save the machine</button>{}</div>)",
           only_if(!editing.empty(), html(R"(<button name="remove" value="yes">Remove it</button>)")));
  const Html editor =
      html(R"(<form class="card code" method="post" action="/machines"><h2>{}</h2>{}{}{}{}{}</form>)",
           editing.empty() ? "Add a machine" : editing, form.problem(), form.hidden("editing"), name, text,
           only_if(call.may(Role::engineer), buttons));
  return page(
      call, "Machines",
      html("<h1>Machines</h1>{}<p>A revision keeps its own copy of its machine, so a change here alters no "
           "stored sheet.</p>{}",
           stored_machines(call), only_if(call.may(Role::engineer) || !editing.empty(), editor)),
      form.status());
}

Response show_machines_page(Call& call) {
  const std::string name = call.query["name"];
  const NamedMachine machine = chosen_machine(call.shop(), name)
                                   .value_or(NamedMachine{.text = std::string(example_file("machine.toml"))});
  Form form({{"editing", machine.name}, {"text", machine.text}});
  return machines_page(call, form);
}

Response change_machine_from_page(Call& call) {
  Form form(call.form().values);
  const std::string editing = form.typed["editing"];
  const bool done = form.attempt([&] {
    if (form.typed.flag("remove")) return remove_machine(call.shop(), editing);
    const std::string name = editing.empty() ? form.typed["name"] : editing;
    store_machine(call.shop(), machine_from_file(form.typed["text"], "machine file", name), call.author(),
                  !editing.empty());
  });
  return done ? redirect_to("/machines") : machines_page(call, form);
}

}  // namespace

Routes machine_page_routes() {
  return {{"GET", "/machines", Role::viewer, show_machines_page},
          {"POST", "/machines", Role::engineer, change_machine_from_page}};
}

}  // namespace cradle

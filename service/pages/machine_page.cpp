#include "core/times.h"
#include "jobs/files/document.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/reports/learning_report.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

Html standing_error_link(const std::string& machine, const char* label) {
  return html(R"(<a href="/machines/standing-error?name={}">{}</a>)", url_text(machine), label);
}

Html stored_machines(Call& call) {
  std::vector<std::vector<Html>> rows;
  for (const auto& [machine, changed_at, author] : all_machines(call.shop())) {
    rows.push_back({html(R"(<a href="/machines?name={}">{}</a>)", url_text(machine.name), machine.name),
                    html("{}", shown_time(changed_at)), html("{}", author),
                    standing_error_link(machine.name, "Standing error")});
  }
  const Html built_in = html(
      "<p>{}</p>", standing_error_link(built_in_machine().name, "Standing error of the built-in No. 116"));
  if (rows.empty())
    return html("<p>None is stored, so jobs use the built-in No. 116, whose limits are unconfirmed.</p>") +
           built_in;
  return data_table("Machines", headings({"Name", "Changed", "By", "Its parts"}), rows) + built_in;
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

Response standing_error_page(Call& call, bool changes) {
  Form form(call.query.values);
  const std::string name = form.typed["name"];
  const std::string since = query_of({{{"since", form.typed["since"]}}});
  const std::string url =
      "/machines/standing-error" + query_of({{{"name", name}, {"since", form.typed["since"]}}});
  Html result;
  form.attempt([&] {
    const bool forgets = form.typed.flag("forget");
    if (changes && forgets) forget_standing_error(call.shop(), name, call.author());
    MachineStudy study = study_machine(call.shop(), name, form.typed["since"]);
    if (changes && !forgets) save_standing_error(call.shop(), study, call.author());
    const Html actions = only_if(study.learning.verdict == Learning::Verdict::learned && study.saved.empty(),
                                 post_button(url, "Cancel this error on new sheets", true)) +
                         only_if(!study.in_force_since.empty(),
                                 post_button(url + "&forget=yes", "Take the correction out of force"));
    result = html(R"(<div class="card">{}</div>)", blocks_of(learning_report(study).pages.front())) +
             print_actions(fmt::format("/api/machines/{}/standing-error{}",
                                       replaced(url_text(name), "+", "%20"), since),
                           only_if(call.may(Role::engineer), actions));
  });
  const Html inputs = form.fields(
      {{.key = "since", .label = "Only parts since", .help = "Such as the day of a repair", .type = "date"}});
  return page(
      call, "Standing error",
      html(
          R"(<h1>Standing error of {}</h1>{}{}<form class="card screen" action="/machines/standing-error">{}{}<div class="actions"><button>Show it</button></div></form>)",
          name, form.problem(), result, form.hidden("name"), inputs),
      form.status());
}

}  // namespace

Routes machine_page_routes() {
  return {{"GET", "/machines", Role::viewer, show_machines_page},
          {"POST", "/machines", Role::engineer, change_machine_from_page},
          {"GET", "/machines/standing-error", Role::viewer,
           [](Call& call) { return standing_error_page(call, false); }},
          {"POST", "/machines/standing-error", Role::engineer,
           [](Call& call) { return standing_error_page(call, true); }}};
}

}  // namespace cradle

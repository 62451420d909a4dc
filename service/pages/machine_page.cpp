#include "core/times.h"
#include "jobs/toml/document.h"
#include "service/field_names.h"
#include "service/pages/forms/form.h"
#include "service/pages/forms/machine_fields.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/machines/edit_machine.h"
#include "shop/machines/learn_machine.h"
#include "shop/stored/machines.h"
#include "summaries/sheets/records/learning_report.h"

namespace cradle {
namespace {

Html standing_error_link(const std::string& machine, const char* label) {
  return html(R"(<a href="/machines/standing-error?name={}">{}</a>)", url_text(machine), label);
}

Html stored_machines(Call& call) {
  std::vector<std::vector<Html>> rows;
  for (const StoredMachine& stored : all_machines(call.shop())) {
    const NamedMachine& machine = stored.machine;
    rows.push_back({html(R"(<a href="/machines?name={}">{}</a>)", url_text(machine.name), machine.name),
                    html("{}", shown_time(stored.changed_at)), html("{}", stored.author),
                    standing_error_link(machine.name, "Standing error")});
  }
  const Html built_in = html(
      "<p>{}</p>", standing_error_link(built_in_machine().name, "Standing error of the built-in No. 116"));
  if (rows.empty())
    return html("<p>None is stored, so jobs use the built-in No. 116, whose limits are unconfirmed.</p>") +
           built_in;
  return data_table("Machines", headings({"Name", "Changed", "By", "Its parts"}), rows) + built_in;
}

/// An editor for the machine's file itself, for users who keep comments in it.
Html machine_file_editor(Form& form, const Html& save) {
  const Html text = form.field({.key = "text", .label = "Machine file", .type = "textarea"});
  return fold(
      "Or as a machine file, with its comments",
      html(R"(<form class="code" method="post" action="/machines">{}{}<div class="actions">{}</div></form>)",
           form.hidden("editing"), text, save),
      form.typed.flag("as_text"));
}

Html renaming_form(Form& form) {
  const Html field = form.field({.key = "new_name",
                                 .label = "New name",
                                 .help = "It keeps its parts and corrections.",
                                 .required = true});
  return fold("Rename it",
              html(R"(<form method="post" action="/machines/rename">{}<div class="fields">{}</div>)"
                   R"(<div class="actions"><button>Rename</button></div></form>)",
                   form.hidden("editing"), field),
              form.at_fault("new_name"));
}

Html repair_form(Form& form, const std::string& machine) {
  const Html fields =
      form.fields({{.key = "reason", .label = "What was done"},
                   {.key = "repaired", .label = "On", .help = "Left empty: just now", .type = "date"}});
  return fold(
      "Record a repair or a crash",
      html(
          R"(<form method="post" action="/machines/repaired{}"><p>Its stored sheets go out of date, and what its earlier parts )"
          R"(showed no longer counts.</p>{}<div class="actions"><button data-confirm="Record it? This cannot be taken back.">)"
          R"(Record it</button></div></form>)",
          query_of({{{"name", machine}}}), fields),
      false);
}

Response machines_page(Call& call, Form& form) {
  const std::string editing = form.typed["editing"];
  const bool engineer = call.may(Role::engineer);
  Html fields =
      editing.empty() ? form.fields({{"name", "Name", "As the shop calls it", "", {}, true}}) : Html();
  fields += machine_fields(form);
  const Html buttons = html(
      R"(<div class="actions sticky"><button class="primary">Save the machine</button>{}</div>)",
      only_if(
          !editing.empty(),
          html(
              R"(<button name="remove" value="yes" data-confirm="Remove this machine? Its stored sheets go out of date.">Remove it</button>)")));
  const Html file = machine_file_editor(form, only_if(engineer, html("<button>Save the file</button>")));
  const Html admin_forms =
      only_if(engineer && !editing.empty(), renaming_form(form) + repair_form(form, editing));
  const Html editor =
      html(R"(<h2>{}</h2>{}{}<form class="machine" method="post" action="/machines">{}{}{}</form>{})",
           editing.empty() ? "Add a machine" : editing, form.problem(), admin_forms, form.hidden("editing"),
           fields, only_if(engineer, buttons), file);
  return page(call, "Machines",
              html("<h1>Machines</h1>{}<p>A revision keeps its own copy of its machine, so a change here "
                   "alters no stored sheet. One that would no longer be right is marked out of date.</p>{}",
                   stored_machines(call), only_if(engineer || !editing.empty(), editor)),
              form.status());
}

/// The values of the form and the text of the file, for a stored machine or a new one.
Fields machine_as_typed(Call& call, const std::string& name) {
  const std::optional<NamedMachine> machine = chosen_machine(call.shop(), name);
  Fields typed =
      machine ? fields_of_machine(machine->text) : Fields{{{"units", units_word(call.preferences().units)}}};
  typed.values["editing"] = machine ? machine->name : "";
  typed.values["text"] =
      machine ? machine->text : fmt::format("name = \"\"\nunits = \"{}\"\n", typed["units"]);
  return typed;
}

Response show_machines_page(Call& call) {
  Form form(call.wording(), machine_as_typed(call, call.query["name"]));
  return machines_page(call, form);
}

Response change_machine_from_page(Call& call) {
  Form form(call.wording(), call.form());
  const std::string editing = form.typed["editing"];
  const bool as_text = form.typed.has("text");
  Fields stored;
  const bool done = form.attempt([&] {
    if (form.typed.flag("remove")) return remove_machine(call.shop(), editing);
    stored = machine_as_typed(call, editing);
    const std::string name = editing.empty() ? form.typed["name"] : editing;
    std::string text = as_text ? form.typed["text"] : machine_text_of(form.typed, name);
    // A form that was not changed gives back the file that it came from, comments and all.
    if (!as_text && !editing.empty() && text == machine_text_of(stored, name)) text = stored["text"];
    store_machine(call.shop(), machine_from_file(text, as_text ? "machine file" : kFormSource, name),
                  call.author(), !editing.empty());
  });
  if (done) return redirect_to("/machines");
  if (as_text) form.typed.values.merge(stored.values);
  form.typed.values.insert({{"text", stored["text"]}, {"as_text", as_text ? "yes" : ""}});
  return machines_page(call, form);
}

Response rename_from_page(Call& call) {
  const Fields typed = call.form();
  Form form(call.wording(), machine_as_typed(call, typed["editing"]));
  form.typed.values["new_name"] = typed["new_name"];
  const bool done = form.attempt([&] {
    try {
      rename_machine(call.shop(), typed["editing"], typed["new_name"], call.author());
    } catch (const Conflict& conflict) {
      throw Conflict(conflict.diagnostic(), "new_name");
    }
  });
  return done ? redirect_to("/machines") : machines_page(call, form);
}

Response record_repair_from_page(Call& call) {
  const Fields typed = call.form();
  const NamedMachine machine = machine_of_shop(call.shop(), call.query["name"]);
  record_repair(call.shop(), machine, typed["repaired"], typed["reason"], call.author());
  return redirect_to("/");
}

Response standing_error_page(Call& call, bool changes) {
  Form form(call.wording(), call.query);
  const std::string name = form.typed["name"];
  const std::string since = query_of({{{"since", form.typed["since"]}}});
  const std::string url =
      "/machines/standing-error" + query_of({{{"name", name}, {"since", form.typed["since"]}}});
  Html result;
  form.attempt([&] {
    const bool forgets = form.typed.flag("forget");
    if (changes && forgets)
      forget_standing_error(call.shop(), machine_of_shop(call.shop(), name), call.author());
    MachineStudy study = study_machine(call.shop(), name, form.typed["since"]);
    if (changes && !forgets) save_standing_error(call.shop(), study, call.author());
    const bool is_learned = study.learning.verdict == Learning::Verdict::learned;
    const Html actions =
        only_if(
            !study.saved && (is_learned || !study.learning.steps.empty()),
            post_button(url, is_learned ? "Cancel this error on new sheets" : "Record that it has changed",
                        true)) +
        only_if(!study.in_force_since.empty(),
                post_button(url + "&forget=yes", "Take the correction out of force"));
    result = blocks_of(call, learning_report(study).pages.front().blocks) +
             print_actions(fmt::format("/api/machines/{}/standing-error{}",
                                       replaced(url_text(name), "+", "%20"), since),
                           only_if(call.may(Role::engineer), actions)) +
             only_if(call.may(Role::engineer),
                     html(R"(<div class="screen">{}</div>)", repair_form(form, study.machine)));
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
          {"POST", "/machines/rename", Role::engineer, rename_from_page},
          {"POST", "/machines/repaired", Role::engineer, record_repair_from_page},
          {"GET", "/machines/standing-error", Role::viewer,
           [](Call& call) { return standing_error_page(call, false); }},
          {"POST", "/machines/standing-error", Role::engineer,
           [](Call& call) { return standing_error_page(call, true); }}};
}

}  // namespace cradle

#include <algorithm>

#include "core/files.h"
#include "core/printing.h"
#include "core/words.h"
#include "service/field_names.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/cutters/crib.h"
#include "summaries/sheets/records/crib_report.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

const Message<> kCribFileNotChosen{"crib-file-not-chosen", "Choose a CSV file of up to 1 MiB."};

Html cutter_uses(const std::vector<CutterUse>& uses) {
  constexpr std::size_t kMostShown = 12;
  Html links;
  for (std::size_t i = 0; i < std::min(uses.size(), kMostShown); ++i)
    links += html(R"(<small><a href="/jobs/{0}">@{0} {1}</a>, {2}</small>)", uses[i].job, uses[i].job_name,
                  info_of(uses[i].cut).title);
  return uses.size() > kMostShown ? links + html("<small>and {} more</small>", uses.size() - kMostShown)
                                  : links;
}

Html stored_cutters(const std::vector<ListedCutter>& cutters, Units units) {
  if (cutters.empty()) return html("<p>The crib is empty.</p>");
  const Table table = crib_table(cutters, units);
  std::vector<std::vector<Html>> rows;
  for (std::size_t i = 0; i < cutters.size(); ++i) {
    std::vector<Html>& row = rows.emplace_back();
    for (const std::string& cell : table.rows[i]) row.push_back(html("{}", cell));
    row.front() = html(R"(<a href="/cutters?edit={}#name">{}</a>)", url_text(cutters[i].cutter.name),
                       cutters[i].cutter.name);
    row.back() = cutter_uses(cutters[i].uses);
  }
  const bool inch = units == Units::inch;
  return data_table("Cutters", headings(table.heading), rows) +
         html(
             R"(<div class="actions"><span>Lengths in {}.</span><a href="/cutters?show={}">Show {}</a><a href="/api/cutters?format=csv&amp;excel=true">Download as CSV</a></div>)",
             inch ? "inches" : "mm", inch ? "mm" : "inch", inch ? "mm" : "inches");
}

Html cutter_editor(Form& form) {
  std::vector<Field> fields;
  for (const CutterField& field : cutter_fields())
    fields.push_back(
        {.key = field.key,
         .label = field.label,
         .help = field.help,
         .choices = field.choices,
         .required = field.key == "name" || field.key == "diameter" || field.key == "edge_radius"});
  fields.insert(fields.begin() + 1, {.key = "units",
                                     .label = "Units",
                                     .help = "For a length that is typed without a unit",
                                     .placeholder = "mm",
                                     .choices = {"", "inch"}});
  const std::string editing = form.typed["editing"];
  return html(
      R"(<form class="card" method="post" action="/cutters"><h2>{}</h2>{}{}<div class="actions"><button class="primary">Save the cutter</button>{}</div></form>)",
      editing.empty() ? "Add a cutter" : editing, form.hidden("editing"), form.fields(fields),
      only_if(
          !editing.empty(),
          html(
              R"(<button name="remove" value="yes" data-confirm="Remove this cutter from the crib?">Remove it</button>)")));
}

Html crib_importer(Form& form) {
  return html(
      R"(<form class="card" method="post" action="/cutters/import" enctype="multipart/form-data"><h2>Import a spreadsheet</h2>{}<div class="actions"><button>Import</button></div></form>)",
      form.fields(
          {{.key = "file",
            .label = "CSV file",
            .help =
                "Headed name, diameter, point_width, outside_blade_angle, inside_blade_angle and edge_radius",
            .type = "file"},
           {.key = "file_units",
            .label = "Its units",
            .help = "For a length that is typed without a unit",
            .placeholder = "mm, or as headed",
            .choices = {"", "inch"}},
           {.key = "replace", .label = "Replace cutters of the same names", .type = "checkbox"}}));
}

Response cutters_page(Call& call, Form& form, const Html& notices = {}) {
  if (call.preferences().units == Units::inch) {
    form.typed.values.emplace("file_units", "inch");
    if (!form.typed.has("editing") || call.request.method != "POST")
      form.typed.values.emplace("units", "inch");
  }
  const Html forms = call.may(Role::engineer) ? cutter_editor(form) + crib_importer(form) : Html();
  return page(call, "Cutters",
              html("<h1>Cutters</h1>{}{}{}{}", form.problem(), notices,
                   stored_cutters(cutters_with_uses(call.shop()),
                                  call.query.read("show", read_units).value_or(call.preferences().units)),
                   forms),
              form.status());
}

Response show_cutters_page(Call& call) {
  Form form(call.wording());
  for (const CribCutter& cutter :
       call.query.has("edit") ? all_cutters(call.shop()) : std::vector<CribCutter>()) {
    if (folded(cutter.name) != folded(call.query["edit"])) continue;
    const Json values = cutter_json(cutter);
    for (const std::string& key : values.keys()) form.typed.values[key] = csv_cell(values[key]);
    for (const CutterField& field : cutter_fields()) {
      const auto* length = std::get_if<std::optional<Length> CribCutter::*>(&field.value);
      if (length != nullptr && cutter.**length && call.preferences().units == Units::inch)
        form.typed.values[field.key] = print_decimals(in_mm((cutter.**length).value()) / kInch, 3, 10);
    }
    form.typed.values["editing"] = cutter.name;
  }
  return cutters_page(call, form);
}

Response change_cutter_from_page(Call& call) {
  Form form(call.wording(), call.form());
  const std::string editing = form.typed["editing"];
  const bool done = form.attempt([&] {
    if (form.typed.flag("remove")) return remove_cutter(call.shop(), editing);
    const CribCutter cutter = read_cutter([&](const std::string& key) { return form.typed[key]; },
                                          form.typed.read("units", read_units));
    // A cutter that is saved under another name is a new cutter, and replaces none.
    store_cutters(call.shop(), {cutter}, call.author(), folded(cutter.name) == folded(editing));
  });
  return done ? redirect_to("/cutters") : cutters_page(call, form);
}

Response import_cutters_from_page(Call& call) {
  Form form(call.wording(), call.form());
  Html notices;
  form.attempt([&] {
    if (form.typed["file"].empty() || form.typed["file"].size() > kMostTextFileBytes)
      throw InputError(kCribFileNotChosen(), "file");
    const CribFile file =
        read_crib(form.typed["file"], form.typed["file.filename"], form.typed.read("file_units", read_units));
    const CribImport done = import_cutters(call.shop(), file, call.author(), form.typed.flag("replace"));
    notices = html(R"(<p class="notice" role="status">{}</p>)", done.in_words());
    for (const Diagnostic& warning : file.warnings)
      notices += html(R"(<p class="notice">{}</p>)", fault_in_words(warning, call.wording()));
  });
  return cutters_page(call, form, notices);
}

}  // namespace

Routes cutter_page_routes() {
  return {{"GET", "/cutters", Role::viewer, show_cutters_page},
          {"POST", "/cutters", Role::engineer, change_cutter_from_page},
          {"POST", "/cutters/import", Role::engineer, import_cutters_from_page}};
}

}  // namespace cradle

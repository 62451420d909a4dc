#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "shop/cutters/crib.h"
#include "summaries/sheets/records/crib_report.h"

namespace cradle {
namespace {

Option crib_units_option() {
  return {"--units", "mm|inch", "For a length that is typed without a unit (default mm)"};
}
Option crib_replace_option() { return {"--replace", "", "Replace a cutter of the same name"}; }

ExitCode run_cutter_add(const Arguments& arguments) {
  output_format(arguments);
  const CribCutter cutter = read_cutter(
      [&](const std::string& key) {
        return key == "name" ? arguments.text("CUTTER").value_or("") : typed_by_key(arguments)(key);
      },
      arguments.read("--units", read_units));
  Shop shop(database_path(arguments));
  store_cutters(shop, {cutter}, authorship_of(arguments).author, arguments.has("--replace"));
  write_answer(arguments, cutter_json(cutter), "Stored the cutter " + in_quotes(cutter.name));
  return kDone;
}

ExitCode run_cutter_import(const Arguments& arguments) {
  output_format(arguments);
  const std::string path = arguments.text("FILE").value();
  const CribFile file = read_crib(read_file(path), path, arguments.read("--units", read_units));
  Shop shop(database_path(arguments));
  const CribImport done =
      import_cutters(shop, file, authorship_of(arguments).author, arguments.has("--replace"));
  print_warnings(done.warnings);
  write_answer(arguments, done.json(), done.in_words());
  return kDone;
}

ExitCode run_cutter_list(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_report(arguments, crib_report(cutters_with_uses(shop),
                                      arguments.read("--units", read_units).value_or(list_units(arguments))));
  return kDone;
}

ExitCode run_cutter_remove(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const std::string name = arguments.text("CUTTER").value();
  remove_cutter(shop, name);
  fmt::print("Removed {}. Revisions that use it keep its name and values.\n", in_quotes(name));
  return kDone;
}

std::vector<Option> cutter_add_options() {
  std::vector<Option> options{{"CUTTER", "", "Its name", true}};
  for (const CutterField& field : cutter_fields()) {
    constexpr std::array kValues{"TEXT", "LENGTH", "ANGLE"};
    if (field.key != "name")
      options.push_back({option_for_key(field.key),
                         field.choices.empty() ? kValues.at(field.value.index()) : joined(field.choices, "|"),
                         field.help});
  }
  return options_of({options, {crib_units_option(), crib_replace_option()}, change_options()});
}

const CommandEntry kCutterGroup({"cutter", "Keep the shop's cutters, for summary --from-crib"});
const CommandEntry kCutterAdd({"cutter add", "Store one cutter", cutter_add_options(), run_cutter_add});
const CommandEntry kCutterImport(
    {"cutter import", "Store the cutters of a spreadsheet, all or none",
     options_of(
         {{{"FILE", "",
            "CSV headed name, diameter, point_width, outside_blade_angle, inside_blade_angle, edge_radius",
            true},
           crib_units_option(),
           crib_replace_option()},
          change_options()}),
     run_cutter_import});
const CommandEntry kCutterList(
    {"cutter list", "List the cutters, and the jobs that use each",
     options_of({{{"--units", "mm|inch",
                   "Show lengths in these (default: the shop's, but mm in JSON and CSV)"},
                  database_option()},
                 output_options()}),
     run_cutter_list});
const CommandEntry kCutterRemove({"cutter remove",
                                  "Remove a cutter. Revisions keep its name and values",
                                  {{"CUTTER", "", "Its name", true}, database_option()},
                                  run_cutter_remove});

}  // namespace
}  // namespace cradle

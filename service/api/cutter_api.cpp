#include "core/files.h"
#include "jobs/toml/document.h"
#include "service/routes.h"
#include "shop/cutters/crib.h"
#include "summaries/sheets/records/crib_report.h"

namespace cradle {
namespace {

Response get_cutters(Call& call) {
  return report_response(call,
                         crib_report(cutters_with_uses(call.shop()),
                                     call.query.read("units", read_units).value_or(call.list_units())),
                         "cutters");
}

Response post_cutters(Call& call) {
  const CribFile file =
      read_crib(call.request.body(kMostTextFileBytes), "spreadsheet", call.query.read("units", read_units));
  return json_response(import_cutters(call.shop(), file, call.author(), call.query.flag("replace")).json(),
                       201);
}

Response put_cutter(Call& call) {
  const CribCutter cutter = read_cutter(
      [&](const std::string& key) { return key == "name" ? call.parts["name"] : call.query[key]; },
      call.query.read("units", read_units));
  store_cutters(call.shop(), {cutter}, call.author(), true);
  return json_response(cutter_json(cutter));
}

Response delete_cutter(Call& call) {
  remove_cutter(call.shop(), call.parts["name"]);
  return get_cutters(call);
}

}  // namespace

Routes cutter_api_routes() {
  const Parameter units{"units",
                        "The units of a length that is typed without one, or of a list. Default: mm, or the "
                        "shop's in a list as text, HTML or PDF",
                        "string",
                        {"mm", "inch"}};
  std::vector<Parameter> of_cutter = {units};
  for (const CutterField& field : cutter_fields()) {
    if (field.key != "name") of_cutter.push_back({field.key, field.help, "string", field.choices});
  }
  const std::vector<Parameter> of_list = {units, format_parameter(), paper_parameter()};
  const std::vector<Parameter> of_import = {units,
                                            {"replace", "Replace cutters of the same names", "boolean"}};
  return {{"GET", "/api/cutters", Role::viewer, get_cutters, "The crib, and the jobs that use each cutter",
           "Cutters", of_list},
          {"POST", "/api/cutters", Role::engineer, post_cutters,
           "Store the cutters of a spreadsheet, all or none", "ImportedCutters", of_import, "text/csv", 201},
          {"PUT", "/api/cutters/{name}", Role::engineer, put_cutter, "Store or replace a cutter", "Cutter",
           of_cutter},
          {"DELETE", "/api/cutters/{name}", Role::engineer, delete_cutter,
           "Remove a cutter. Revisions keep its name and values", "Cutters"}};
}

}  // namespace cradle

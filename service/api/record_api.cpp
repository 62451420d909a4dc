#include <fmt/core.h>

#include "core/text.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/admin/preferences.h"
#include "shop/opening/measured_parts.h"
#include "shop/parts/certificate.h"
#include "shop/parts/repeatability.h"
#include "shop/stored/find_inspections.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/inspections_report.h"

namespace cradle {
namespace {

const Message<> kNoPreferenceGiven{"no-preference-given",
                                   "Add the parameter name, units, deviations, address or uncertainty."};

Response get_all_inspections(Call& call) {
  const std::string format = lower_case(trimmed(call.query["format"]));
  const InspectionQuery query = read_inspection_query([&](const std::string& key) { return call.query[key]; },
                                                      format == "dfq" || format == "csv");
  const FoundInspections found = find_inspections(call.shop(), query);
  if (format != "dfq") return report_response(call, inspections_report(query, found), "inspections");
  Diagnostics cut_short;
  return Response{200, "application/octet-stream", dfq_text(found, cut_short)}.named("inspections", "dfq");
}

Response get_difference(Call& call) {
  const auto given = [&](const char* key) {
    return call.query.read(key, [](const std::string& typed) { return read_inspection_reference(typed); })
        .value();
  };
  return report_response(call, compare_inspections(call.shop(), given("first"), given("second")),
                         "difference");
}

Response get_certificate(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  return report_response(call, certificate_of(call.shop(), inspection),
                         fmt::format("certificate {}-{}", inspection.part.job, inspection.number));
}

Response get_repeatability(Call& call) {
  return report_response(call, repeatability_of(call.shop(), {call.part("id"), call.part("number")}, false),
                         "repeatability");
}

Response post_repeatability(Call& call) {
  return json_response(repeatability_of(call.shop(), {call.part("id"), call.part("number")}, true).data);
}

Response get_set_ups(Call& call) {
  Json set_ups = Json::array();
  for (const SetUpRecord& set_up : set_ups_of(call.shop(), call.part("id"))) set_ups.add(set_up_json(set_up));
  return json_response(Json::object().set("set_ups", set_ups));
}

Response post_set_up(Call& call) {
  return json_response(
      set_up_json(record_set_up(call.shop(), open_revision(call.revision()), set_up_entry(call, call.query))),
      201);
}

Response get_shop(Call& call) { return json_response(call.preferences().json()); }

Response put_shop(Call& call) {
  if (call.query.values.empty()) throw InputError(kNoPreferenceGiven(), "name");
  return json_response(set_preferences(call.shop(), call.query.values).json());
}

std::vector<Parameter> inspection_filter_parameters() {
  std::vector<Parameter> parameters = {format_parameter(), paper_parameter()};
  parameters.front().choices.emplace_back("dfq");
  for (const auto& field : inspection_fields())
    parameters.push_back({field.key, field.help, field.example == "N" ? "integer" : "string", field.choices});
  return parameters;
}

}  // namespace

Routes record_api_routes() {
  const auto required = [](const char* name, const char* help) {
    return Parameter{.name = name, .help = help, .required = true};
  };
  const std::vector<Parameter> of_set_up = {
      revision_parameter(),
      required("cut", "Such as gear, pinion.concave or pinion.roughing"),
      {"set",
       "The dials that were not set as the sheet has them: sliding_base=WITH 20.25; tilt_angle=60D 21M"},
      {"as_sheet", "Every other dial was set as the sheet has it, whatever the last record says", "boolean"},
      {"machine", "Default: the revision's"},
      {"thickness", "The first part's chordal thickness"},
      {"depth", "Its whole depth at the heel"},
      {"note", "Anything else"}};
  const std::vector<Parameter> of_difference = {
      required("first", "An inspection: 12/3 is inspection 3 of job 12"), required("second", "Another"),
      format_parameter(), paper_parameter()};
  const std::vector<Parameter> of_sheet = {format_parameter(), paper_parameter()};
  const std::vector<Parameter> of_shop = {
      {"name", "The shop's name, as certificates carry it"},
      {"units",
       "The units of lists, of messages that concern no job, and of new jobs on the pages",
       "string",
       {"mm", "inch"}},
      {"deviations",
       "The unit of deviations on pages, on paper and in messages",
       "string",
       {"micrometres", "ten-thousandths"}},
      {"address", "The address at which tablets reach the service, for the sheets' QR codes"},
      {"uncertainty", "The uncertainty of the shop's scanner, as an RMS, such as 3 um"}};
  return {
      {"GET", "/api/inspections", Role::viewer, get_all_inspections,
       "Find or export the inspections of all jobs, latest first", "FoundInspections",
       inspection_filter_parameters()},
      {"GET", "/api/inspections/difference", Role::viewer, get_difference, "The second part less the first",
       "Difference", of_difference},
      {"GET", "/api/jobs/{id}/inspections/{number}/certificate", Role::viewer, get_certificate,
       "A certificate for the customer", "Certificate", of_sheet},
      {"GET", "/api/jobs/{id}/inspections/{number}/repeatability", Role::viewer, get_repeatability,
       "How far the scans of this inspection's part differ", "Repeatability", of_sheet},
      {"POST", "/api/jobs/{id}/inspections/{number}/repeatability", Role::engineer, post_repeatability,
       "Keep that as the uncertainty of the shop's scanner", "Repeatability"},
      {"GET", "/api/jobs/{id}/set-ups", Role::viewer, get_set_ups, "A job's set-up records", "SetUps"},
      {"POST", "/api/jobs/{id}/set-ups", Role::inspector, post_set_up, "Record a set-up", "SetUpRecord",
       of_set_up, "", 201},
      {"GET", "/api/shop", Role::viewer, get_shop, "The shop's name and preferences", "Shop"},
      {"PUT", "/api/shop", Role::engineer, put_shop, "Set the preferences that are given", "Shop", of_shop}};
}

}  // namespace cradle

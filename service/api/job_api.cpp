#include <fmt/core.h>

#include "core/files.h"
#include "core/text.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/filters.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/history.h"
#include "shop/jobs/refresh.h"
#include "shop/jobs/release.h"
#include "shop/jobs/save.h"
#include "shop/jobs/set_up.h"
#include "shop/jobs/transfer.h"
#include "shop/stored/find_jobs.h"
#include "shop/stored/machines.h"
#include "shop/stored/out_of_date.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

Response get_jobs(Call& call) {
  JobQuery query = query_of_call(call);
  if (trimmed(call.query["units"]).empty()) query.units = call.list_units();
  return report_response(call, list_report(query, find_jobs(call.shop(), query)), "jobs");
}

Calculation posted_calculation(Call& call, const Revision* base) {
  const JobFile file{.bytes = call.request.body(kMostTextFileBytes),
                     .source = "job file",
                     .machine = chosen_machine(call.shop(), call.query["machine"]),
                     .afresh = call.query.flag("afresh")};
  return calculate_revision(call.shop(), file, base);
}

Response post_job(Call& call) {
  return saved_response(
      save_job(call.shop(), posted_calculation(call, nullptr), call.made(call.query["reason"])));
}

Response post_revision(Call& call) {
  const Revision base = load_revision(call.shop(), {call.part("id"), call.query.count("base")});
  const Calculation calculation = posted_calculation(call, &base);
  return saved_response(
      save_revision(call.shop(), base.reference(), calculation, call.made(call.query["reason"])),
      calculation.notices);
}

Response post_refresh(Call& call) {
  const Revision saved =
      refresh_job(call.shop(), call.reference(), chosen_machine(call.shop(), call.query["machine"]),
                  call.made(call.query["reason"]));
  return saved_response(saved, saved.notices);
}

Response post_claim(Call& call) {
  claim_machine(call.shop(), call.part("id"), call.query["theirs"],
                load_machine(call.shop(), call.query["machine"]));
  return json_response(standing_json(call.revision()));
}

Response get_out_of_date(Call& call) {
  const OutOfDateSheets found = out_of_date_sheets(call.shop(), kMostJobsAPage);
  Json sheets = Json::array();
  for (const Revision& sheet : found.sheets) {
    sheets.add(Json::object()
                   .set("id", sheet.job.id)
                   .set("revision", sheet.number)
                   .set("name", sheet.job.facts.name)
                   .set("out_of_date", sentences_json(sheet.out_of_date)));
  }
  return json_response(Json::object().set("sheets", sheets).set("more", found.more));
}

Response post_preview(Call& call) {
  return report_response(call, preview_of(posted_calculation(call, nullptr)), "preview");
}

Response get_job(Call& call) {
  const Revision revision = call.revision();
  return report_response(call, revision_report(revision, units_of(revision)), "job " + call.parts["id"]);
}

Response get_job_file(Call& call) {
  const Revision revision = call.revision();
  const auto text = call.query.read("kind", [&](const std::string& kind) { return file_of(revision, kind); });
  return Response{200, "application/toml", text.value_or(revision.job_text)}.named(
      fmt::format("job {} r{} {} {}", revision.job.id, revision.number, call.query["kind"],
                  revision.facts.name),
      "toml");
}

Response get_setup(Call& call) {
  const Revision revision = call.revision();
  Json cuts = Json::array();
  for (const PrintedColumn& cut : set_up(call.shop(), revision).cuts) {
    Json dials = Json::array();
    for (const PrintedValue& dial : cut.values) {
      dials.add(Json::object().set("group", dial.group).set("label", dial.label).set("value", dial.value));
    }
    cuts.add(Json::object()
                 .set("title", cut.title)
                 .set("table", info_of(cut.cut.value()).table)
                 .set("dials", dials));
  }
  return json_response(standing_json(revision).set("cuts", cuts));
}

Response get_history(Call& call) {
  return report_response(call, history_report(history_of(call.shop(), call.part("id"))),
                         "job " + call.parts["id"] + " history");
}

Response post_release(Call& call) {
  return json_response(standing_json(release_revision(call.shop(), call.reference(), call.author())));
}

template <bool kArchived>
Response post_archive(Call& call) {
  return json_response(standing_json(set_archived(call.shop(), call.part("id"), kArchived, call.author())));
}

Response get_export(Call& call) {
  const Listing job = listing_of(call.shop(), call.part("id"));
  return Response{200, "application/json", export_job(call.shop(), job.id)}.named(
      fmt::format("job {} {}", job.id, job.facts.name), "json");
}

Response post_import(Call& call) {
  const bool as_copy = call.query.flag("copy");
  const Imported imported = import_job(call.shop(), call.request.body(kMostExportBytes), "export", as_copy);
  return json_response(imported_json(imported), 201)
      .with("Location", fmt::format("/api/jobs/{}", imported.job));
}

Response post_examples(Call& call) {
  add_examples(call.shop(), call.author());
  return json_response(list_report({}, find_jobs(call.shop(), {})).data, 201);
}

std::vector<Parameter> filter_parameters() {
  std::vector<Parameter> parameters = {
      format_parameter(), {"near", "Proven jobs only, nearest first to this stored job: 12 or 12.3"}};
  for (const QueryField& field : query_fields()) {
    const char* type = field.example.empty() ? "boolean" : (field.example == "N" ? "integer" : "string");
    parameters.push_back({field.key, field.help, type, field.choices});
  }
  return parameters;
}

}  // namespace

Routes job_api_routes() {
  const std::vector<Parameter> of_sheet = {revision_parameter(), format_parameter(), paper_parameter()};
  const Parameter base{"base",
                       "The revision that the change starts from. If it is not the latest, the answer is 409",
                       "integer",
                       {},
                       true};
  const Parameter kind{"kind",
                       "As typed (default), with every setting given, or the machine",
                       "string",
                       {"job", "pinned", "machine"}};
  const char* toml = "application/toml";
  return {
      {"GET", "/api/jobs", Role::viewer, get_jobs, "Find jobs", "Jobs", filter_parameters()},
      {"POST",
       "/api/jobs",
       Role::engineer,
       post_job,
       "Calculate a job file and store it",
       "Standing",
       {machine_parameter(), reason_parameter()},
       toml,
       201},
      {"GET", "/api/jobs/{id}", Role::viewer, get_job, "A revision: who, when and why", "Revision", of_sheet},
      {"GET", "/api/jobs/{id}/summary", Role::viewer,
       [](Call& call) { return stored_sheet_response(call, "summary", summary_sheet_of); },
       "The stored setting summary", "Summary", of_sheet},
      {"GET", "/api/jobs/{id}/blank", Role::viewer,
       [](Call& call) { return stored_sheet_response(call, "blank", blank_sheet_of); },
       "The stored dimension sheet", "Blank", of_sheet},
      {"GET",
       "/api/jobs/{id}/setup",
       Role::viewer,
       get_setup,
       "Each cut's dials, as the sheet prints them",
       "Setup",
       {revision_parameter()}},
      {"GET",
       "/api/jobs/{id}/file",
       Role::viewer,
       get_job_file,
       "One of a revision's files",
       "Toml",
       {revision_parameter(), kind}},
      {"GET",
       "/api/jobs/{id}/history",
       Role::viewer,
       get_history,
       "Revisions with what changed, and inspections",
       "History",
       {format_parameter(), paper_parameter()}},
      {"POST",
       "/api/jobs/{id}/revisions",
       Role::engineer,
       post_revision,
       "Store a job file as the next revision",
       "Standing",
       {base,
        machine_parameter(),
        reason_parameter(),
        withdraw_tester_parameter(),
        {"afresh", "Calculate again what the revision before had calculated", "boolean"}},
       toml,
       201},
      {"POST",
       "/api/jobs/{id}/refresh",
       Role::engineer,
       post_refresh,
       "Make the new revision of a job whose sheet is out of date",
       "Standing",
       {revision_parameter(), machine_parameter(), reason_parameter(), withdraw_tester_parameter()},
       "",
       201},
      {"POST",
       "/api/jobs/{id}/claim",
       Role::engineer,
       post_claim,
       "Say that an imported job's machine is one of the shop's own",
       "Standing",
       {{.name = "machine", .help = "The shop's machine", .required = true},
        {"theirs", "Its name in the job, if the job has several"}}},
      {"GET", "/api/out-of-date", Role::viewer, get_out_of_date, "The sheets to cut that are out of date",
       "OutOfDate"},
      {"POST",
       "/api/jobs/{id}/release",
       Role::engineer,
       post_release,
       "Release a verified revision",
       "Standing",
       {revision_parameter()}},
      {"POST", "/api/jobs/{id}/archive", Role::engineer, post_archive<true>, "Put a job out of use",
       "Standing"},
      {"POST", "/api/jobs/{id}/restore", Role::engineer, post_archive<false>, "Bring an archived job back",
       "Standing"},
      {"GET", "/api/jobs/{id}/export", Role::viewer, get_export, "A job with its whole history", "Export"},
      {"POST",
       "/api/import",
       Role::engineer,
       post_import,
       "Store an exported job, or add to it what is new",
       "Imported",
       {{"copy", "Make a separate job even if this one is here", "boolean"}},
       "application/json",
       201},
      {"POST",
       "/api/preview",
       Role::engineer,
       post_preview,
       "Calculate a job file without storing it",
       "Summary",
       {machine_parameter(), format_parameter(), paper_parameter()},
       toml},
      {"POST",
       "/api/examples",
       Role::engineer,
       post_examples,
       "Load the examples into an empty database",
       "Jobs",
       {},
       "",
       201}};
}

}  // namespace cradle

#include <fmt/core.h>

#include "core/reading.h"
#include "core/words.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_tolerance.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/parts/amend.h"
#include "shop/parts/correct.h"
#include "shop/parts/inspect.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

const Message<> kSprayParameterNegative{"spray-parameter-negative", "it cannot be negative."};

Member member_of_call(Call& call) { return *call.query.read("member", member_named); }

std::optional<Length> tolerance_of_call(Call& call, const Job& job) {
  return call.query.read("tolerance",
                         [&](const std::string& typed) { return read_tolerance(typed, job.request.units); });
}

/// The revision that a new part is taken to have been cut to.
OpenJob revision_of_part(Call& call) {
  JobReference reference = call.reference();
  if (!reference.revision)
    reference.revision =
        usual_revision(call.shop(), listing_of(call.shop(), reference.job), member_of_call(call));
  return open_revision(load_revision(call.shop(), reference));
}

/// Keeps the scan with the revision and the dials that the inspection settled on, since only those align its
/// points in the same way again.
void keep_scan(Site& site, const std::shared_ptr<PostedScan>& scan, const InspectionOutcome& outcome) {
  scan->open = outcome.cut_to;
  scan->order.request = outcome.request;
  site.scans.keep(outcome.record.value(), scan, site.options.most_upload_bytes);
}

Response get_limits(Call& call) {
  const OpenJob open = revision_of_part(call);
  return json_response(limits_for(open, member_of_call(call), tolerance_of_call(call, open.job)));
}

/// Reads everything but the body, so that a wrong call is refused before a long upload.
std::shared_ptr<PostedScan> scan_of_call(Call& call) {
  const Fields& query = call.query;
  auto scan = std::make_shared<PostedScan>();
  scan->open = revision_of_part(call);
  scan->order.claim = claim_of(query);
  const auto length = [&](const std::string& typed) {
    const Length value = read_length(typed, scan->open.job.request.units);
    if (value < mm(0)) throw InputError(kSprayParameterNegative());
    return value;
  };
  const auto label = [&](const char* key, const std::string& otherwise) {
    const std::string text = one_line(query[key], key);
    return text.empty() ? otherwise : text;
  };
  InspectionRequest& request = scan->order.request;
  request.member = member_of_call(call);
  request.reading = {label("name", "uploaded scan"), label("columns", "")};
  const auto read_kind = [](const std::string& typed) { return read_choice(typed, {"scan", "deviations"}); };
  request.deviations = query.read("kind", read_kind).value_or(0) == 1;
  request.mode = query.read("align", align_mode_named).value_or(request.mode);
  request.units = query.read("scan_units", scan_units_named);
  request.tolerance = tolerance_of_call(call, scan->open.job);
  request.stage = query.read("stage", stage_named);
  request.deviations_from_target = query.read("deviations_from", counts_from_target);
  request.spray = query.read("spray", length).value_or(request.spray);
  const Units units = scan->open.job.request.units;
  request.probe_radius =
      query.read("probe_radius", [&](const std::string& typed) { return read_probe_radius(typed, units); });
  request.temperature = query.read("temperature", read_temperature).value_or(request.temperature);
  request.scanner =
      query.read("uncertainty", [&](const std::string& typed) { return read_uncertainty(typed, units); });
  scan->order.label = {.serial = query["serial"],
                       .machine = query["machine"],
                       .scan_name = request.reading.name,
                       .author = call.author(),
                       .lot = query["lot"]};
  check_order(call.shop(), scan->open, scan->order);
  return scan;
}

void compare_in_background(Site& site, const std::shared_ptr<PostedScan>& scan, const std::string& task) {
  try {
    const InspectionOutcome outcome =
        inspect_part(site.shop, scan->open, scan->order, [&](std::string_view stage, double share) {
          site.tasks.update(task, [&](ScanTask& state) {
            state.stage = stage;
            state.fraction = share;
          });
        });
    keep_scan(site, scan, outcome);
    site.tasks.update(task, [&](ScanTask& state) {
      state.inspection = outcome.record.value().number;
      state.was_on_record = outcome.was_on_record;
    });
  } catch (const std::exception&) {
    site.tasks.update(task, [](ScanTask& state) { state.failure = std::current_exception(); });
  }
}

Json task_json(const Call& call, const ScanTask& task) {
  const bool waiting = task.stage.empty();
  Json json = Json::object()
                  .set("id", task.job)
                  .set("task", task.id)
                  .set("state", task.inspection ? "done" : (waiting ? "waiting" : "running"))
                  .set("stage", waiting ? "Waiting its turn" : task.stage)
                  .set("fraction", task.inspection ? 1 : task.fraction)
                  .set("inspection", task.inspection)
                  .set("was_on_record", task.was_on_record);
  try {
    if (task.failure) std::rethrow_exception(task.failure);
  } catch (const std::exception& error) {
    json.set("state", "failed").set("problem", problem_json(call, error));
  }
  return json;
}

InspectionRecord inspection_of_call(Call& call) {
  return load_inspection(call.shop(), call.part("id"), call.part("number"));
}

Response post_scan(Call& call) {
  Site& site = call.site;
  const std::shared_ptr<PostedScan> scan = scan_of_call(call);
  const bool wait = call.query.read("wait", read_yes_or_no).value_or(true);
  WorkQueue::Place place = site.comparisons.reserve();
  scan->upload.emplace(call.request, site.options.upload_folder, site.options.most_upload_bytes);
  scan->order.request.scan_path = scan->upload->path();

  if (!wait) {
    const std::string task = site.tasks.add(call.part("id"));
    site.comparisons.start(std::move(place),
                           [&site, scan, task] { compare_in_background(site, scan, task); });
    return json_response(task_json(call, site.tasks.find(task)), 202).with("Location", "/api/tasks/" + task);
  }
  const InspectionOutcome outcome =
      inspect_part(site.shop, scan->open, scan->order, {},
                   [&](const std::function<void()>& work) { site.comparisons.run(work, std::move(place)); });
  keep_scan(site, scan, outcome);
  return json_response(outcome.findings.sheet.data, 201)
      .with("Location",
            fmt::format("/api/jobs/{}/inspections/{}", call.part("id"), outcome.record.value().number));
}

Response post_correction(Call& call) {
  return saved_response(
      save_correction(call.shop(), inspection_of_call(call), call.made(call.query["reason"])));
}

Response post_void(Call& call) {
  const Diagnostics notes =
      void_inspection(call.shop(), {call.part("id"), call.part("number")}, call.made(call.query["reason"]));
  return json_response(inspection_json(inspection_of_call(call)).set("warnings", sentences_json(notes)));
}

Response post_cut_to(Call& call) {
  return json_response(
      inspection_json(name_dials(call.shop(), inspection_of_call(call), call.query.count("revision").value(),
                                 claim_of(call.query), call.author())));
}

Response get_inspections(Call& call) {
  Json inspections = Json::array();
  for (const InspectionRecord& each : inspections_of(call.shop(), call.part("id"))) {
    inspections.add(inspection_json(each));
  }
  return json_response(Json::object().set("inspections", inspections));
}

template <Report Findings::*kSheet>
Response get_inspection_sheet(Call& call) {
  const char* kind = kSheet == &Findings::sheet ? "inspection" : "correction";
  return report_response(call, load_findings(call.shop(), inspection_of_call(call)).*kSheet,
                         fmt::format("job {} {} {}", call.part("id"), kind, call.part("number")));
}

}  // namespace

Routes inspection_api_routes() {
  const Parameter member{"member", "Which member was measured", "string", {"pinion", "gear"}, true};
  const Parameter revision{
      "revision",
      "The revision that the part was cut to, unless its serial number or scan is on record. Default: the "
      "last that was set up, else the released one, else the latest",
      "integer"};
  const Parameter tolerance{
      "tolerance", "The form tolerance. Default: the job's, or 0.02 mm. A bare length is in the job's units"};
  const Parameter dials{"dials",
                        "The part was cut to the sheet as it stands, or with no correction in it",
                        "string",
                        {"printed", "uncorrected"}};
  const Parameter after_repair{"cut_after_repair",
                               "It was cut since the machine's last repair, from a sheet that is older",
                               "boolean"};
  const Parameter confirm_part{"confirm_part", "It is this job's part, however far it is from the design",
                               "boolean"};
  const std::vector<Parameter> of_scan = {
      member,
      revision,
      dials,
      after_repair,
      confirm_part,
      {"deviations_from",
       "The flanks that a table of deviations counts from. Default: design",
       "string",
       {"design", "target"}},
      {"kind",
       "What the body holds. Probed points are a scan. Default: scan",
       "string",
       {"scan", "deviations"}},
      {"serial", "The part's serial number"},
      {"stage", "Needed where the job allows for heat treatment", "string", {"soft", "hard", "lapped"}},
      {"lot", "The part's lot"},
      {"machine", "The machine that cut it. Default: the revision's"},
      {"name", "The scan's file name"},
      {"align", "Default: datum", "string", {"datum", "best-fit", "none"}},
      {"scan_units",
       "Default: what a table's heading states, or mm",
       "string",
       {"mm", "inch", "m", "cm", "um"}},
      {"columns", "A table's measured columns, by number or heading: 5,6,7. Default: found"},
      tolerance,
      {"spray", "The thickness of matting spray. Default: none"},
      {"probe_radius", "The points are the centres of a ball of this radius. Default: the file's own"},
      {"temperature", "The part's temperature, in °C or with an F. Default: 20"},
      {"uncertainty", "The scanner's uncertainty, as an RMS. Default: the shop's, or 3 um"},
      {"wait", "With false, the answer is 202 at once, with a task to poll", "boolean"}};
  const std::vector<Parameter> of_sheet = {format_parameter(), paper_parameter()};
  return {
      {"POST", "/api/jobs/{id}/scans", Role::inspector, post_scan, "Compare a scan and record the inspection",
       "Comparison", of_scan, "application/octet-stream", 201, "Task"},
      {"GET",
       "/api/jobs/{id}/limits",
       Role::viewer,
       get_limits,
       "The limits that a part would be judged against",
       "Limits",
       {member, revision, tolerance}},
      {"GET", "/api/tasks/{task}", Role::viewer,
       [](Call& call) { return json_response(task_json(call, call.site.tasks.find(call.parts["task"]))); },
       "The progress of a comparison", "Task"},
      {"GET", "/api/jobs/{id}/inspections", Role::viewer, get_inspections, "A job's inspections",
       "Inspections"},
      {"GET", "/api/jobs/{id}/inspections/{number}", Role::viewer, get_inspection_sheet<&Findings::sheet>,
       "An inspection's report", "Comparison", of_sheet},
      {"GET", "/api/jobs/{id}/inspections/{number}/correction", Role::viewer,
       get_inspection_sheet<&Findings::correction_sheet>, "The correction that it proposed", "Correction",
       of_sheet},
      {"POST",
       "/api/jobs/{id}/inspections/{number}/correction",
       Role::engineer,
       post_correction,
       "Save that correction as the next revision",
       "Standing",
       {reason_parameter(), withdraw_tester_parameter()},
       "",
       201},
      {"POST",
       "/api/jobs/{id}/inspections/{number}/void",
       Role::engineer,
       post_void,
       "Take an inspection out of every mean, export and correction",
       "Inspection",
       {{.name = "reason", .help = "Why", .required = true}}},
      {"POST",
       "/api/jobs/{id}/inspections/{number}/cut-to",
       Role::inspector,
       post_cut_to,
       "Name the revision that cut a part whose dials or job are in doubt",
       "Inspection",
       {{.name = "revision", .help = "The revision that it was cut to", .type = "integer", .required = true},
        dials,
        after_repair,
        confirm_part}}};
}

}  // namespace cradle

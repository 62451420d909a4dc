#include <fmt/core.h>

#include "core/reading.h"
#include "core/words.h"
#include "db/calculation.h"
#include "jobs/files/typed_tolerance.h"
#include "service/http/upload.h"
#include "service/operations.h"
#include "service/routes.h"
#include "summaries/json/inspection_json.h"
#include "summaries/sheets/inspection/correction_report.h"
#include "summaries/sheets/inspection/inspection_report.h"

namespace cradle {
namespace {

/// All that a comparison needs. It outlives the request when the client does not wait.
struct PostedScan {
  Job job;
  Machine machine;
  InspectionRequest request;
  InspectedPart part;
  std::optional<Upload> upload;
};

Member member_of_call(Call& call) {
  return static_cast<Member>(*call.query.read("member", [](const std::string& typed) {
    return read_choice(typed, {"pinion", "gear|ring"});
  }));
}

std::optional<Length> tolerance_of_call(Call& call, const Job& job) {
  return call.query.read("tolerance",
                         [&](const std::string& typed) { return read_tolerance(typed, job.request.units); });
}

Response get_limits(Call& call) {
  const Job job = pinned_job_of(call.revision());
  const Member member = member_of_call(call);
  const Blank blank = blank_of(job);
  const std::optional<Length> form = tolerance_of_call(call, job);
  const PartLimits limits = limits_of(tolerances_with(job, member, form), blank, member, job.request.units);
  Json warnings = Json::array();
  if (const auto doubt = doubt_of_form_tolerance(limits, blank, job.request.units)) warnings.add(*doubt);
  return json_response(Json::object().set("limits", limits_json(limits)).set("warnings", warnings));
}

/// Reads everything but the body, so that a wrong call is refused before a long upload.
std::shared_ptr<PostedScan> scan_of_call(Call& call) {
  const Fields& query = call.query;
  const Revision revision = call.revision();
  require_in_use(revision.job);
  auto scan = std::make_shared<PostedScan>();
  scan->job = pinned_job_of(revision);
  scan->machine = machine_of(revision.machine);
  const auto length = [&](const std::string& typed) {
    const Length value = read_length(typed, scan->job.request.units);
    if (value < mm(0)) throw InputError("it cannot be negative.");
    return value;
  };
  const auto label = [&](const char* key, const std::string& otherwise) {
    const std::string text = one_line(query[key], key);
    return text.empty() ? otherwise : text;
  };
  InspectionRequest& request = scan->request;
  request.member = member_of_call(call);
  request.reading = {label("name", "uploaded scan"), label("columns", "")};
  const auto read_kind = [](const std::string& typed) { return read_choice(typed, {"scan", "deviations"}); };
  request.deviations = query.read("kind", read_kind).value_or(0) == 1;
  request.mode = query.read("align", align_mode_named).value_or(request.mode);
  request.units = query.read("scan_units", scan_units_named);
  request.tolerance = tolerance_of_call(call, scan->job);
  request.spray = query.read("spray", length).value_or(request.spray);
  scan->part = {revision.job.id,
                revision.number,
                std::string(name_of(request.member)),
                label("serial", ""),
                label("machine", revision.machine.name),
                request.reading.name,
                "",
                call.author()};
  return scan;
}

Findings findings_of_scan(const PostedScan& scan, const Progress& progress) {
  const Inspection inspection = inspect_scan(scan.job, scan.machine, scan.request, progress);
  Findings findings{inspection_report(scan.job, inspection)};
  progress("Finding the correction", 0.5);
  try {
    const JobCorrection correction = correct_job(scan.job, inspection);
    findings.correction_sheet = correction_report(scan.job, inspection, correction);
    if (correction.has_changes()) findings.corrected_text = job_text(correction.job);
  } catch (const InputError& error) {
    // The inspection stands without it.
    findings.correction_sheet = {.title = scan.job.name,
                                 .pages = {{"Correction", {Note{error.what(), true}}}},
                                 .data = Json::object().set("failures", Json::array().add(error.what()))};
  }
  return findings;
}

void compare_in_background(Site& site, const PostedScan& scan, const std::string& task) {
  try {
    const Findings findings = findings_of_scan(scan, [&](std::string_view stage, double share) {
      site.tasks.update(task, [&](ScanTask& state) {
        state.stage = stage;
        state.fraction = share;
      });
    });
    const std::int64_t number = record_inspection(*site.databases.borrow(), scan.part, findings);
    site.tasks.update(task, [&](ScanTask& state) { state.inspection = number; });
  } catch (const std::exception&) {
    site.tasks.update(task, [](ScanTask& state) { state.failure = std::current_exception(); });
  }
}

Json task_json(const ScanTask& task) {
  const bool waiting = task.stage.empty();
  Json json = Json::object()
                  .set("id", task.job)
                  .set("task", task.id)
                  .set("state", task.inspection ? "done" : (waiting ? "waiting" : "running"))
                  .set("stage", waiting ? "Waiting its turn" : task.stage)
                  .set("fraction", task.inspection ? 1 : task.fraction)
                  .set("inspection", task.inspection);
  try {
    if (task.failure) std::rethrow_exception(task.failure);
  } catch (const std::exception& error) {
    json.set("state", "failed").set("problem", problem_json(error));
  }
  return json;
}

Findings stored_findings(Call& call, std::int64_t number) {
  return load_findings(call.database(), load_inspection(call.database(), call.part("id"), number));
}

Response post_scan(Call& call) {
  Site& site = call.site;
  const std::shared_ptr<PostedScan> scan = scan_of_call(call);
  const bool wait = call.query.read("wait", read_yes_or_no).value_or(true);
  WorkQueue::Place place = site.comparisons.reserve();
  scan->upload.emplace(call.request, site.options.upload_folder, site.options.most_upload_bytes);
  scan->request.scan_path = scan->upload->path();
  scan->part.scan_sha256 = scan->upload->sha256();

  if (!wait) {
    const std::string task = site.tasks.add(scan->part.job);
    site.comparisons.start(std::move(place),
                           [&site, scan, task] { compare_in_background(site, *scan, task); });
    return json_response(task_json(site.tasks.find(task)), 202).with("Location", "/api/tasks/" + task);
  }
  const Findings findings = site.comparisons.run(
      [&] { return findings_of_scan(*scan, [](std::string_view, double) {}); }, std::move(place));
  const std::int64_t number = record_inspection(call.database(), scan->part, findings);
  const InspectionRecord recorded = load_inspection(call.database(), scan->part.job, number);
  return json_response(marked_with_part(findings.sheet, recorded).data, 201)
      .with("Location", fmt::format("/api/jobs/{}/inspections/{}", scan->part.job, number));
}

Response get_inspections(Call& call) {
  Json inspections = Json::array();
  for (const InspectionRecord& each :
       inspections_of(call.database(), listing_of(call.database(), call.part("id")).id)) {
    inspections.add(inspection_json(each));
  }
  return json_response(Json::object().set("inspections", inspections));
}

template <Report Findings::*kSheet>
Response get_inspection_sheet(Call& call) {
  const char* kind = kSheet == &Findings::sheet ? "inspection" : "correction";
  return report_response(call, stored_findings(call, call.part("number")).*kSheet,
                         fmt::format("job {} {} {}", call.part("id"), kind, call.part("number")));
}

}  // namespace

Routes inspection_api_routes() {
  const Parameter member{"member", "Which member was measured", "string", {"pinion", "gear"}, true};
  const Parameter revision{"revision", "The revision that the part was cut to. Default: the latest",
                           "integer"};
  const Parameter tolerance{
      "tolerance", "Of the form. Default: the job's, or 0.02 mm. A bare length is in the job's units"};
  const std::vector<Parameter> of_scan = {
      member,
      revision,
      {"kind",
       "What the body holds. Probed points are a scan. Default: scan",
       "string",
       {"scan", "deviations"}},
      {"serial", "The part's serial number"},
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
      {"wait", "With false, the answer is 202 at once, with a task to ask after", "boolean"}};
  const std::vector<Parameter> of_sheet = {format_parameter(), paper_parameter()};
  return {
      {"POST", "/api/jobs/{id}/scans", Role::inspector, post_scan, "Compare a scan and record the inspection",
       "Comparison", of_scan, "application/octet-stream", 201},
      {"GET",
       "/api/jobs/{id}/limits",
       Role::viewer,
       get_limits,
       "The limits that a part would be judged against",
       "Limits",
       {member, revision, tolerance}},
      {"GET", "/api/tasks/{task}", Role::viewer,
       [](Call& call) { return json_response(task_json(call.site.tasks.find(call.parts["task"]))); },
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
       [](Call& call) { return saved_response(call, save_correction(call, call.query["reason"])); },
       "Save that correction as the next revision",
       "Standing",
       {reason_parameter()},
       "",
       201}};
}

}  // namespace cradle

#include "core/printing.h"
#include "scans/measurement/limits.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/correct.h"
#include "shop/inspect.h"
#include "shop/upkeep/machines.h"

namespace cradle {
namespace {

/// In the unit that the field is labelled with, so that typing what it shows changes nothing.
std::string usual_form_tolerance(const Job& job) {
  const auto text = [&](Member member) {
    const double form = in_mm(job.tolerances_of(member).form.value_or(kDefaultFormTolerance));
    return print_decimals(form / (job.request.units == Units::inch ? kInch : 1), 2, 5);
  };
  return text(Member::pinion) == text(Member::gear)
             ? text(Member::pinion)
             : fmt::format("pinion {}, gear {}", text(Member::pinion), text(Member::gear));
}

Html scan_form(Call& call, const Revision& revision) {
  const Job job = pinned_job_of(revision);
  const std::string unit(unit_name(job.request.units));
  const std::uint64_t most_bytes = call.site.options.most_upload_bytes;
  Form form(Fields().values);
  form.typed.values["revision"] = std::to_string(revision.number);
  const Html part =
      form.field({"member", "Member", "", "", {"pinion", "gear"}}) + form.field({"serial", "Serial number"}) +
      form.field({"stage", "Stage", "", "not said", {"", "soft", "hard", "lapped"}}) +
      form.field({"lot", "Lot"}) +
      machine_field(
          form, call.shop(), "Cut on",
          revision.machine.name +
              (machines_of(revision.machine).gear.name == revision.machine.name ? "" : ", or the gear's"));
  const Html options = form.fields(
      {{"kind", "The file holds", "Probed points count as a scan.", "", {"scan", "deviations"}},
       {"tolerance",
        "Form tolerance",
        "At every node of the grid. Another unit may be typed, as in 20 um.",
        usual_form_tolerance(job),
        {},
        false,
        "text",
        unit},
       {"align", "Align on", "A best fit hides part of a setting error.", "", {"datum", "best-fit", "none"}},
       {"scan_units", "The scan's units", "", "mm, or as headed", {"", "mm", "inch", "m", "cm", "um"}},
       {"columns", "Columns of x, y and z", "Of a table, by number or heading, such as 5,6,7.", "found"},
       {"spray", "Matting spray", "Its thickness, such as 3 um.", "none", {}, false, "text", unit}});
  return html(
      R"(<form class="card" data-scans="/api/jobs/{}/scans" data-limits="/api/jobs/{}/limits" )"
      R"(data-most-bytes="{}" data-limit="{}">)"
      R"(<h2>Inspect a part that was cut to revision {}</h2>{}<div class="fields">{}</div>)"
      R"(<label class="drop">Drop a scan here, or choose one<input type="file" id="scan">)"
      R"(<small>STL, PLY, OBJ, G3D or a table, up to {}</small></label><details><summary>Options</summary>{}</details>)"
      R"(<p class="problem" role="alert" hidden></p><progress aria-label="Progress" hidden></progress>)"
      R"(<div class="actions"><button class="primary">Compare</button><span role="status"></span></div>)"
      "<noscript>Sending a scan needs JavaScript.</noscript></form>",
      revision.job.id, revision.job.id, most_bytes, size_in_words(most_bytes), revision.number,
      form.hidden("revision"), part, size_in_words(most_bytes), options);
}

Response show_inspect_page(Call& call) {
  const Revision revision = call.revision();
  const bool can_inspect = call.may(Role::inspector) && revision.job.status != "archived";
  const std::vector<InspectionRecord> inspections = inspections_of(call.shop(), revision.job.id);
  Html tasks;
  for (const ProposalTask& task : proposal_tasks()) {
    if (!task.parameters.empty())
      tasks += html(R"(<a class="button" href="{}">{}</a>)", job_url(revision, "/" + task.path), task.title);
  }
  return job_page(
      call, revision, "/inspect",
      only_if(can_inspect, scan_form(call, revision)) + inspection_list(inspections) +
          only_if(!inspections.empty(),
                  html(R"(<div class="actions">{}<a href="/inspections?job={}">Filter or export</a></div>)",
                       tasks, revision.job.id)));
}

Html inspection_verdict(const InspectionRecord& inspection) {
  const std::optional<double> largest = inspection.measures.largest_deviation_um;
  return html(R"(<p class="verdict screen{}">{}: {} {}{}</p>)", inspection.passed ? " passed" : "",
              inspection.passed ? "✓ Passed" : "✗ Failed", inspection.part.member, inspection.part.serial,
              largest ? fmt::format(" · largest deviation {} µm", print_number(*largest, 1)) : "");
}

/// The one button that saves the correction, or why there is none.
Html correction_offer(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                      const Findings& findings) {
  if (inspection.corrected_in) {
    return html(
        R"(<span>The correction was saved as <a href="/jobs/{0}/setup?revision={1}">revision {1}</a>.</span>)",
        revision.job.id, *inspection.corrected_in);
  }
  if (findings.corrected_text.empty()) return html("<span>There is no correction to save.</span>");
  if (revision.number != revision.job.revision) {
    return html(
        R"(<span>The job has been revised since. If the {} is still set as it was, )"
        R"(<a href="/jobs/{}/inspect">send the scan again</a> to correct the latest revision.</span>)",
        inspection.part.member, revision.job.id);
  }
  if (!call.may(Role::engineer))
    return html("<span>An engineer can save the correction as a revision.</span>");
  return post_button(fmt::format("/jobs/{}/inspections/{}/correction", revision.job.id, inspection.number),
                     fmt::format("Save the correction as revision {}", revision.number + 1),
                     !inspection.passed);
}

Response show_inspection_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const Revision revision = load_revision(call.shop(), {inspection.part.job, inspection.part.revision});
  const Findings findings = load_findings(call.shop(), inspection);
  const std::string api_url = "/api" + call.request.path;
  const Html offer = correction_offer(call, revision, inspection, findings);
  // The correction comes before the many pages of single teeth.
  Report overview = findings.sheet;
  Report teeth = findings.sheet;
  const auto split = static_cast<std::ptrdiff_t>(std::min<std::size_t>(2, overview.pages.size()));
  overview.pages.erase(overview.pages.begin() + split, overview.pages.end());
  teeth.pages.erase(teeth.pages.begin(), teeth.pages.begin() + split);
  const Html correction =
      html(R"(<h2 id="correction" class="screen">Proposed correction</h2><div class="actions">{})"
           R"(<a class="button" href="{}/correction?format=pdf">Correction as PDF</a></div>{})",
           offer, api_url, sheets(findings.correction_sheet));
  return job_page(
      call, revision, "/inspect",
      inspection_verdict(inspection) +
          print_actions(
              api_url,
              html(
                  R"(<a href="#correction">See the proposed correction</a><a href="{0}/certificate">Certificate</a>)"
                  R"(<a href="/jobs/{1}/master?inspection={2}">Adopt as master</a><a href="/inspections/difference?first={1}/{2}">Compare with another</a>)",
                  call.request.path, revision.job.id, inspection.number)) +
          sheets(overview) + correction + sheets(teeth));
}

Response save_correction_from_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  return redirect_to_saved(save_correction(call.shop(), inspection, call.made("")).reference(), "/setup");
}

}  // namespace

Routes inspect_page_routes() {
  return {{"GET", "/jobs/{id}/inspect", Role::viewer, show_inspect_page},
          {"GET", "/jobs/{id}/inspections/{number}", Role::viewer, show_inspection_page},
          {"POST", "/jobs/{id}/inspections/{number}/correction", Role::engineer, save_correction_from_page}};
}

}  // namespace cradle

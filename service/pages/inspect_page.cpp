#include "core/printing.h"
#include "scans/measurement/limits.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/set_up.h"
#include "shop/parts/cut_to.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

/// The job's form tolerance in the unit of the field's label, so that typing what the field shows changes
/// nothing.
std::string usual_form_tolerance(const Job& job) {
  const auto text = [&](Member member) {
    const double form = in_mm(job.tolerances_of(member).form.value_or(kDefaultFormTolerance));
    return print_decimals(form / (job.request.units == Units::inch ? kInch : 1), 2, 5);
  };
  return text(Member::pinion) == text(Member::gear)
             ? text(Member::pinion)
             : fmt::format("pinion {}, gear {}", text(Member::pinion), text(Member::gear));
}

/// The choice of the revision that cut the part. If it is left empty, the revision is found as on the command
/// line. A job with one revision needs no choice.
Html revision_field(Call& call, Form& form, const Listing& job) {
  if (job.revision == 1) return {};
  std::vector<std::string> numbers{""};
  for (std::int64_t number = job.revision; number > 0; --number) numbers.push_back(std::to_string(number));
  const std::int64_t pinion = usual_revision(call.shop(), job, Member::pinion);
  const std::int64_t gear = usual_revision(call.shop(), job, Member::gear);
  return form.field({.key = "revision",
                     .label = "Cut to revision",
                     .help = "A serial number that is on record keeps its own revision.",
                     .placeholder = pinion == gear
                                        ? fmt::format("{}, unless it is on record", pinion)
                                        : fmt::format("{} for a pinion, {} for a gear", pinion, gear),
                     .choices = numbers});
}

Html scan_form(Call& call, const Revision& revision) {
  const Job job = pinned_job_of(revision);
  const std::string unit(unit_name(job.request.units));
  const std::uint64_t most_bytes = call.site.options.most_upload_bytes;
  Form form(call.wording());

  const Html part = form.field({"member", "Member", "", "", {"pinion", "gear"}}) +
                    form.field({"serial", "Serial number"}) +
                    form.field({"stage", "Stage", "", "not said", {"", "soft", "hard", "lapped"}}) +
                    form.field({"lot", "Lot"}) + revision_field(call, form, revision.job) +
                    machine_field(form, call.shop(), "Cut on", "the revision's machine");
  const Html options = form.fields(
      {{"kind", "The file holds", "Probed points count as a scan.", "", {"scan", "deviations"}},
       {"deviations_from", "Deviations count from", "", "the design", {"", "design", "target"}},
       {"tolerance",
        "Form tolerance",
        "At every node of the grid. Another unit may be typed, as in 20 um or 0.0008 in.",
        usual_form_tolerance(job),
        {},
        false,
        "text",
        unit},
       {"align", "Align on", "A best fit hides part of a setting error.", "", {"datum", "best-fit", "none"}},
       {"scan_units", "The scan's units", "", "mm, or as headed", {"", "mm", "inch", "m", "cm", "um"}},
       {"columns", "Columns of x, y and z", "For a table. Give their numbers or headings, such as 5,6,7.",
        "found"},
       {"spray", "Matting spray", "Its thickness, such as 3 um.", "none", {}, false, "text", unit},
       {"temperature",
        "The part's temperature",
        "Steel is scaled back to 20 °C. For Fahrenheit, type 79 F.",
        "20",
        {},
        false,
        "text",
        "°C"},
       {"probe_radius",
        "Probe radius",
        "Give it if the points are the centres of the probe's ball.",
        "the file's own",
        {},
        false,
        "text",
        unit}});
  return html(
      R"(<form class="card" data-scans="/api/jobs/{}/scans" data-limits="/api/jobs/{}/limits" )"
      R"(data-most-bytes="{}" data-limit="{}">)"
      R"(<h2>Inspect a part</h2><div class="fields">{}</div>)"
      R"(<label class="drop">Drop a scan here, or choose one<input type="file" id="scan">)"
      R"(<small>STL, PLY, OBJ, G3D or a table, up to {}</small></label><details><summary>Options</summary>{}</details>)"
      R"(<p class="problem" role="alert" hidden></p><progress aria-label="Progress" hidden></progress>)"
      R"(<div class="actions"><button class="primary">Compare</button><span role="status"></span></div>)"
      "<noscript>Sending a scan needs JavaScript.</noscript></form>",
      revision.job.id, revision.job.id, most_bytes, size_in_words(most_bytes), part,
      size_in_words(most_bytes), options);
}

Response show_inspect_page(Call& call) {
  const Revision revision = revision_to_cut(call.shop(), call.reference());
  const bool can_inspect = call.may(Role::inspector) && revision.job.status != "archived";
  const std::vector<InspectionRecord> inspections = inspections_of(call.shop(), revision.job.id);

  Html tasks;
  for (const ProposalTask& task : proposal_tasks()) {
    if (task.is_from_inspections)
      tasks += link_button(fmt::format("/jobs/{}/{}", revision.job.id, task.path), task.title);
  }
  return job_page(
      call, revision, "/inspect",
      only_if(can_inspect, scan_form(call, revision)) + inspection_list(call, inspections) +
          only_if(!inspections.empty(),
                  html(R"(<div class="actions">{}<a href="/inspections?job={}">Filter or export</a></div>)",
                       tasks, revision.job.id)));
}

}  // namespace

Routes inspect_page_routes() { return {{"GET", "/jobs/{id}/inspect", Role::viewer, show_inspect_page}}; }

}  // namespace cradle

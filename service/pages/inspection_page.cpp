#include <algorithm>

#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/parts/amend.h"
#include "shop/parts/correct.h"
#include "shop/parts/repeatability.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machine_periods.h"
#include "summaries/json/characteristics.h"

namespace cradle {
namespace {

const Message<> kCutRevisionNotChosen{"cut-revision-not-chosen",
                                      "Choose the revision that the part was cut to."};

/// The one button that saves the correction, or why there is none.
Html correction_offer(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                      const Findings& findings) {
  if (inspection.corrected_in) {
    return html(
        R"(<span>The correction was saved as <a href="/jobs/{0}/setup?revision={1}&amp;member={2}">revision {1}</a>.</span>)",
        revision.job.id, *inspection.corrected_in, inspection.part.member);
  }
  if (!inspection.voided.empty()) return {};
  // Once the part's dials have been named, its correction is calculated again, and the stored one does not
  // tell whether there is any.
  if (findings.corrected_text.empty() && inspection.named_dials.empty())
    return html("<span>There is no correction to save.</span>");
  if (!call.may(Role::engineer))
    return html("<span>An engineer can save the correction as a revision.</span>");
  return post_button(fmt::format("/jobs/{}/inspections/{}/correction", revision.job.id, inspection.number),
                     fmt::format("Save the correction as revision {}", revision.job.revision + 1),
                     !inspection.passed);
}

/// Asks which dials cut a part that fits others better, or when it was cut if its sheet is older than a
/// repair.
Html question_about_part(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                         const StoredInspection& found) {
  const InspectedPart& part = inspection.part;
  if (!inspection.voided.empty() || !call.may(Role::inspector)) return {};
  const bool may_be_another = part.warning && found.other_job;
  const std::string url = call.request.path + "/cut-to";
  if (may_be_another && !found.dials_warning) {
    return html(
        R"(<div class="card screen"><h2>Is this the job's own part?</h2><p>{}</p><div class="actions">{}</div></div>)",
        sentence(call, part.warning),
        post_button(fmt::format("{}?revision={}&confirm_part=yes", url, inspection.cut_to),
                    "It is this job's part"));
  }
  if (part.warning) {
    Form form(call.wording());
    std::vector<std::string> numbers{""};
    for (std::int64_t number = revision.job.revision; number > 0; --number)
      numbers.push_back(std::to_string(number));
    return html(
        R"(<form class="card screen" method="post" action="{}"><h2>Which dials cut this part?</h2><p>{}</p>{})"
        R"(<div class="actions"><button class="primary">{}</button></div></form>)",
        url + (may_be_another ? "?confirm_part=yes" : ""), sentence(call, part.warning),
        form.fields({{.key = "revision",
                      .label = "Revision",
                      .placeholder = "choose one",
                      .choices = numbers,
                      .required = true},
                     {.key = "dials",
                      .label = "Its dials",
                      .placeholder = "as they were set up",
                      .choices = {"", "printed", "uncorrected"}}}),
        may_be_another ? "It is this job's part, cut so" : "Record that");
  }
  const MachinePeriod period = present_period(call.shop(), {.name = part.machine, .id = part.machine_id});
  // A part that was inspected before the change was cut before it too.
  if (part.machine_id.empty() || part.cut_at >= period.since ||
      inspection.created_at < time_of(period.recorded_at))
    return {};
  return html(
      R"(<div class="card screen"><p>{} {} on {}, and this part's sheet is older. So the part is taken to be older too, )"
      R"(and nothing is corrected or learned from it.</p><div class="actions">{}</div></div>)",
      part.machine, period.reason, shown_day(period.since),
      post_button(fmt::format("{}?revision={}&cut_after_repair=yes", url, inspection.cut_to),
                  "It was cut since"));
}

Html voiding_form(const Call& call, const InspectionRecord& inspection) {
  if (!inspection.voided.empty() || !call.may(Role::engineer)) return {};
  Form form(call.wording());
  return html(
      R"(<div class="screen">{}</div>)",
      fold(
          "Void this inspection",
          html(
              R"(<form method="post" action="{}/void"><p>It stays in the history, and no longer counts in means, exports or )"
              R"(corrections. A standing correction that rests on it is learned again without it.</p>{}<div class="actions"><button>Void it</button></div></form>)",
              call.request.path, form.fields({{.key = "reason", .label = "Why", .required = true}})),
          false));
}

/// What follows the verdict. A part that failed only for its pitch or its thickness has those checks named,
/// and not its small deviation of form.
std::string headline_of(const InspectionRecord& inspection, FineUnit unit) {
  const std::vector<PartCheckKind> failed = StoredChecks(inspection).failed();
  if (!failed.empty() && std::ranges::count(failed, PartCheckKind::form) == 0) {
    std::vector<std::string> names;
    names.reserve(failed.size());
    for (const PartCheckKind kind : failed)
      names.push_back(replaced(std::string(info_of(kind).key), "_", " "));
    return " · " + joined(names, ", ");
  }
  const std::optional<double> largest = measures_shown(inspection).largest_deviation_um;
  return largest ? " · largest deviation " + print_deviation(mm(*largest * kMicron), Units::mm, unit) : "";
}

Lead inspection_lead(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                     const RecordedFindings& findings) {
  const StoredInspection& found = findings.inspection;
  const StoredCorrection& correction = findings.correction;
  Lead said{
      .kind = inspection.passed ? Lead::Kind::good : Lead::Kind::bad,
      .verdict = fmt::format("{}: {} {}{}", inspection.passed ? "Passed" : "Failed", inspection.part.member,
                             inspection.part.serial, headline_of(inspection, call.preferences().deviations)),
      .reasons = sentences(call, found.failures),
      .warnings = found.warnings};
  if (!inspection.voided.empty())
    return {.kind = Lead::Kind::open, .verdict = "Void", .reasons = {html("{}", inspection.voided)}};
  // A question about the part has a card of its own until it is answered, so its warning is not repeated
  // here. Only an inspector sees that card.
  std::erase(said.warnings, found.dials_warning);
  if (call.may(Role::inspector) || !inspection.part.warning) std::erase(said.warnings, found.other_job);
  if (!found.not_measured.empty())
    said.reasons.push_back(html("Not measured: {}.", joined(found.not_measured, "; ")));
  std::vector<std::string> near;
  for (const Characteristic& line : characteristics_of(inspection)) {
    if (line.is_near_limit) near.push_back(lower_case(line.label));
  }
  if (!near.empty())
    said.reasons.push_back(
        html("Nearer to its limit than the scanner's uncertainty: {}.", joined(near, "; ")));
  if (inspection.passed) {
    said.next_step = link_button(call.request.path + "/certificate", "Certificate", true) +
                     link_button(job_url(revision, "/inspect"), "Inspect the next part");
    return said;
  }
  if (!correction.expected_to_fail.empty())
    said.reasons.push_back(
        html("The correction does not mend: {}.", joined(correction.expected_to_fail, ", ")));
  if (!found.dials_warning && !found.other_job && inspection.named_dials.empty()) {
    append(said.warnings, correction.failures);
    append(said.warnings, correction.cautions);
  }
  said.next_step = correction_offer(call, revision, inspection, findings) +
                   html(R"(<a href="#correction">{}</a>)",
                        findings.corrected_text.empty() ? "See why" : "See the proposed correction");
  return said;
}

Html scanned_part(Call& call, const Revision& revision, const InspectionRecord& inspection,
                  const Findings& findings) {
  const std::string api_url = "/api" + call.request.path;
  const Html points = html(R"(<a href="{}/points">The aligned points, PLY in mm</a>)", api_url);
  const Html files =
      html(R"(<div class="actions">{}{}</div>)", only_if(call.site.scans.find(inspection) != nullptr, points),
           solid_links(revision));
  return findings.picture.empty() ? files : view_in_3d(call, "part", api_url + "/picture", files);
}

bool was_scanned_again(Call& call, const InspectionRecord& inspection) {
  return inspection.voided.empty() && scans_of_same_part(call.shop(), inspection).size() > 1;
}

Response show_inspection_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const Revision revision = load_revision(call.shop(), {inspection.part.job, inspection.part.revision});
  const RecordedFindings findings = load_findings(call.shop(), inspection);
  const std::string api_url = "/api" + call.request.path;
  // The correction comes straight after the verdict's page, and is no part of the printed inspection.
  Report verdict = findings.sheet;
  Report detail = findings.sheet;
  verdict.pages.resize(std::min<std::size_t>(1, verdict.pages.size()));
  detail.pages.erase(detail.pages.begin(), detail.pages.begin() + std::ssize(verdict.pages));
  const Html correction =
      html(R"(<div class="screen" id="correction">{}<div class="actions">{}{}</div></div>)",
           sheets(call, findings.correction_sheet), correction_offer(call, revision, inspection, findings),
           link_button(api_url + "/correction?format=pdf", "Correction as PDF"));
  const Html more = html(
      R"(<div class="actions">{0}<a href="/jobs/{1}/master?inspection={2}">Adopt as master</a>)"
      R"(<a href="/inspections/difference?first={1}/{2}">Compare with another</a>{3}</div>)",
      only_if(!inspection.passed, html(R"(<a href="{}/certificate">Certificate</a>)", call.request.path)),
      revision.job.id, inspection.number,
      only_if(was_scanned_again(call, inspection),
              html(R"(<a href="{}/repeatability">Repeatability</a>)", call.request.path)));
  const Html first =
      only_if(call.query.flag("on_record"),
              html(R"(<p class="notice screen">That scan was on record already, so it has made no )"
                   "second record. To have it judged afresh, void this inspection and send it again.</p>")) +
      lead(call, inspection_lead(call, revision, inspection, findings)) +
      question_about_part(call, revision, inspection, findings.inspection) + print_actions(api_url) + more +
      voiding_form(call, inspection);
  return job_page(call, revision, "/inspect",
                  html(R"(<div class="beside"><div>{}</div>{}</div>)", first,
                       scanned_part(call, revision, inspection, findings)) +
                      sheets(call, verdict) + correction +
                      only_if(!detail.pages.empty(), sheets(call, detail)));
}

Response save_correction_from_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  return redirect_to_set_up(save_correction(call.shop(), inspection, call.made("")).reference(),
                            inspection.part.member);
}

Response void_from_page(Call& call) {
  void_inspection(call.shop(), {call.part("id"), call.part("number")}, call.made(call.form()["reason"]));
  return redirect_to(fmt::format("/jobs/{}/inspections/{}", call.part("id"), call.part("number")));
}

Response name_dials_from_page(Call& call) {
  Fields typed = call.form();
  typed.values.insert(call.query.values.begin(), call.query.values.end());
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const std::optional<std::int64_t> revision = typed.count("revision");
  if (!revision) throw InputError(kCutRevisionNotChosen(), "revision");
  name_dials(call.shop(), inspection, *revision, claim_of(typed), call.author());
  return redirect_to(fmt::format("/jobs/{}/inspections/{}", call.part("id"), call.part("number")));
}

}  // namespace

Routes inspection_page_routes() {
  return {{"GET", "/jobs/{id}/inspections/{number}", Role::viewer, show_inspection_page},
          {"POST", "/jobs/{id}/inspections/{number}/correction", Role::engineer, save_correction_from_page},
          {"POST", "/jobs/{id}/inspections/{number}/void", Role::engineer, void_from_page},
          {"POST", "/jobs/{id}/inspections/{number}/cut-to", Role::inspector, name_dials_from_page}};
}

}  // namespace cradle

#include <algorithm>

#include "core/printing.h"
#include "core/text.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/correct.h"
#include "shop/inspect.h"

namespace cradle {
namespace {

/// The one button that saves the correction, or why there is none.
Html correction_offer(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                      const Findings& findings) {
  if (inspection.corrected_in) {
    return html(
        R"(<span>The correction was saved as <a href="/jobs/{0}/setup?revision={1}&amp;member={2}">revision {1}</a>.</span>)",
        revision.job.id, *inspection.corrected_in, inspection.part.member);
  }
  if (findings.corrected_text.empty()) return html("<span>There is no correction to save.</span>");
  if (revision.number != revision.job.revision) {
    return html(
        R"(<span>The job has been revised since. If the {} is still set as it was, )"
        R"(<a href="/jobs/{}/inspect?revision={}">send the scan again</a> to correct the latest revision.</span>)",
        inspection.part.member, revision.job.id, revision.job.revision);
  }
  if (!call.may(Role::engineer))
    return html("<span>An engineer can save the correction as a revision.</span>");
  return post_button(fmt::format("/jobs/{}/inspections/{}/correction", revision.job.id, inspection.number),
                     fmt::format("Save the correction as revision {}", revision.number + 1),
                     !inspection.passed);
}

/// A small deviation of form must not head a part that failed for its pitch or its thickness.
std::string headline_of(const InspectionRecord& inspection, const Json& found, Units units) {
  std::vector<std::string> failed;
  // The first release stored no checks.
  const Json checks = found["checks"].is_null() ? Json::array() : found["checks"];
  for (const Json& check : checks.items()) {
    if (!check["passed"].is_null() && !check["passed"].boolean())
      failed.push_back(replaced(check["name"].string(), "_", " "));
  }
  if (!failed.empty() && std::ranges::count(failed, "form") == 0) return " · " + joined(failed, ", ");
  const std::optional<double> largest = inspection.measures.largest_deviation_um;
  return largest ? " · largest deviation " + print_fine(mm(*largest * kMicron), units) : "";
}

Lead inspection_lead(const Call& call, const Revision& revision, const InspectionRecord& inspection,
                     const Findings& findings) {
  const Json& found = findings.sheet.data;
  const Json& correction = findings.correction_sheet.data;
  const Units units = call.preferences().deviations == FineUnit::tenths ? Units::inch : Units::mm;
  Lead said{
      .kind = inspection.passed ? Lead::Kind::good : Lead::Kind::bad,
      .verdict = fmt::format("{}: {} {}{}", inspection.passed ? "Passed" : "Failed", inspection.part.member,
                             inspection.part.serial, headline_of(inspection, found, units)),
      .warnings = found["warnings"].strings()};
  for (const std::string& failure : found["failures"].strings())
    said.reasons.push_back(sentence(call, failure));
  if (const std::vector<std::string> unseen = found["not_measured"].strings(); !unseen.empty())
    said.reasons.push_back(html("Not measured: {}.", joined(unseen, "; ")));
  if (inspection.passed) {
    said.next_step = link_button(call.request.path + "/certificate", "Certificate", true) +
                     link_button(job_url(revision, "/inspect"), "Inspect the next part");
    return said;
  }
  if (const std::vector<std::string> unmet = correction["expected_to_fail"].strings(); !unmet.empty())
    said.reasons.push_back(html("The correction does not mend: {}.", joined(unmet, ", ")));
  for (const char* key : {"failures", "cautions"}) {
    for (std::string& caution : correction[key].strings()) said.warnings.push_back(std::move(caution));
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

Response show_inspection_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const Revision revision = load_revision(call.shop(), {inspection.part.job, inspection.part.revision});
  const Findings findings = load_findings(call.shop(), inspection);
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
      R"(<a href="/inspections/difference?first={1}/{2}">Compare with another</a></div>)",
      only_if(!inspection.passed, html(R"(<a href="{}/certificate">Certificate</a>)", call.request.path)),
      revision.job.id, inspection.number);
  const Html first =
      lead(call, inspection_lead(call, revision, inspection, findings)) + print_actions(api_url) + more;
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

}  // namespace

Routes inspection_page_routes() {
  return {{"GET", "/jobs/{id}/inspections/{number}", Role::viewer, show_inspection_page},
          {"POST", "/jobs/{id}/inspections/{number}/correction", Role::engineer, save_correction_from_page}};
}

}  // namespace cradle

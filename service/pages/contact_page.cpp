// The page that shows the tooth contact, with any assembly errors.

#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/parameters.h"
#include "service/routes.h"

namespace cradle {
namespace {

Lead contact_lead(const ContactOutcome& outcome) {
  const bool verified = outcome.summary.verification.passed();
  Lead said{.warnings = outcome.warnings};
  if (!outcome.meshes) {
    said.kind = Lead::Kind::bad;
    said.verdict = "The pair does not mesh as it should";
  } else if (!outcome.warnings.empty()) {
    said.verdict = "The pair meshes, with warnings";
  } else {
    said.kind = verified ? Lead::Kind::good : Lead::Kind::open;
    said.verdict = "The pair meshes, and both patterns have their centers on the tooth";
  }
  for (const Side side : kSides) {
    const auto& contact = outcome.study.contact.sides[side];
    if (!contact || contact->edges.empty()) continue;
    std::vector<std::string> edges;
    for (const Edge edge : contact->edges) edges.push_back(replaced(std::string(name_of(edge)), "_", " "));
    said.reasons.push_back(html("With no load, part of the {} side's cycle runs on an edge: {}.",
                                mesh_name(side), joined(edges, " and ")));
  }
  if (!verified) said.reasons.push_back(html("This revision's settings are not verified."));
  return said;
}

Response show_contact_page(Call& call) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  const Units units = open.job.request.units;
  Form form(call.wording(), call.query);
  form.typed.values["revision"] = std::to_string(revision.number);
  Html verdict;
  Html result;
  form.attempt([&] {
    const ContactOutcome outcome = show_contact(call.shop(), open, assembly_of_call(call, units));
    verdict = lead(call, contact_lead(outcome));
    result = print_actions(fmt::format("/api/jobs/{}/contact", revision.job.id) +
                           query_of_parameters(call, revision, assembly_parameters())) +
             sheets(call, outcome.sheet);
  });
  const bool asked = form.is_any_typed(assembly_parameters());
  const Html inputs = form.fields(fields_for(assembly_parameters(), units, "0"));
  return job_page(
      call, revision, "/contact",
      html(R"({}{}<details class="screen"{}><summary>With assembly errors</summary><form>{}{})"
           R"(<div class="actions"><button>Show the contact</button></div></form></details>{})",
           form.problem(), verdict, only_if(asked, html(" open")), form.hidden("revision"), inputs, result),
      form.status());
}

}  // namespace

Routes contact_page_routes() { return {{"GET", "/jobs/{id}/contact", Role::viewer, show_contact_page}}; }

}  // namespace cradle

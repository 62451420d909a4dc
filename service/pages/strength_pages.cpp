// The pages for the rating and for the contact under load.

#include "jobs/values/typed_quantity.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"

namespace cradle {
namespace {

/// Links to the other two pages about a load, which carry the torque that was typed.
Html load_links(const Call& call, const Revision& revision, const std::string& here) {
  Html links;
  for (const auto& [path, label] : {std::pair{"/rating", "Rating"},
                                    {"/loaded-contact", "Contact under load"},
                                    {"/crowning", "Propose a crowning"}}) {
    // An empty torque would start a crowning before its form is seen.
    const bool is_typed = !trimmed(call.query["torque"]).empty();
    const std::string query = query_of_parameters(
        call, revision, is_typed ? std::vector{torque_parameter()} : std::vector<TypedParameter>());
    if (here != path) links += link_button(fmt::format("/jobs/{}{}{}", revision.job.id, path, query), label);
  }
  return links;
}

struct LoadPage {
  std::string path;
  std::string title;
  std::string button;
  /// The API's URL from after /api/jobs/{id} up to the query's first key.
  std::string api_path;
  std::vector<TypedParameter> parameters;
  /// Whether the job itself gives enough to start with.
  bool is_ready = false;
  std::function<std::pair<Lead, Report>()> calculate;
};

Response show_load_page(Call& call, const OpenJob& open, const LoadPage& asked) {
  const Revision& revision = open.stored.value();
  Form form(call.wording(), call.query);
  form.typed.values["revision"] = std::to_string(revision.number);
  Html verdict;
  Html result;
  if (asked.is_ready || form.typed.has(asked.parameters.back().key)) {
    form.attempt([&] {
      auto [said, sheet] = asked.calculate();
      said.next_step = load_links(call, revision, asked.path);
      verdict = lead(call, said);
      result = print_actions(fmt::format("/api/jobs/{}{}{}", revision.job.id, asked.api_path,
                                         query_of_parameters(call, revision, asked.parameters).substr(1))) +
               sheets(call, sheet);
    });
  }
  std::vector<Field> fields = fields_for(asked.parameters, open.job.request.units);
  for (Field& field : fields) {
    const LoadRequest& own = open.job.load;
    if (field.key == "torque" && own.torque)
      field.placeholder = print_torque(*own.torque, open.job.request.units);
    if (field.key == "rpm" && own.rpm) field.placeholder = print_decimals(*own.rpm, 0, 1);
  }
  const Html inputs = form.fields(fields);
  const Html ask = html(
      R"(<form class="card screen"><h2>{}</h2><p>A load typed here is not saved. To keep it, or to give the )"
      R"(material, revise the job and open Load and material.</p>{}{}<div class="actions"><button class="primary">{}</button>{}</div></form>)",
      asked.title, form.hidden("revision"), inputs, asked.button,
      only_if(result.markup.empty(), load_links(call, revision, asked.path)));
  return job_page(call, revision, asked.path, form.problem() + verdict + ask + result, form.status());
}

Lead rating_lead(const RatingOutcome& outcome, const Call& call) {
  const JobRating& rated = outcome.rated;
  const double pitting = rated.weakest(&MemberRating::pitting_safety).safety;
  const double bending = rated.weakest(&MemberRating::bending_safety).safety;
  Lead said{.verdict = fmt::format("Least safety: {} against pitting, {} against bending",
                                   print_safety(pitting), print_safety(bending)),
            .reasons = sentences(call, rated.failures),
            .warnings = rated.warnings};
  if (!rated.in_scope()) said.verdict = "Not rated: this case lies outside the method";
  if (rated.passed() == true && outcome.summary.verification.passed()) said.kind = Lead::Kind::good;
  if (rated.passed() == false) said.kind = Lead::Kind::bad;
  if (!outcome.summary.verification.passed())
    said.reasons.push_back(html("This revision's settings are not verified."));
  return said;
}

Response show_rating_page(Call& call) {
  const OpenJob open = open_revision(call.revision());
  return show_load_page(call, open,
                        {.path = "/rating",
                         .title = "Rating after ISO 10300",
                         .button = "Rate it",
                         .api_path = "/rating?",
                         .parameters = rating_parameters(),
                         .is_ready = open.job.load.torque && open.job.load.rpm,
                         .calculate = [&] {
                           const RatingOutcome outcome =
                               rate(call.shop(), open, load_of_call(call, open.job.request.units));
                           return std::pair(rating_lead(outcome, call), outcome.sheet);
                         }});
}

Lead loaded_lead(const ContactOutcome& outcome) {
  Lead said{.kind = Lead::Kind::bad,
            .verdict = "The pair does not mesh as it should",
            .warnings = outcome.warnings};
  if (!outcome.summary.verification.passed())
    said.reasons.push_back(html("This revision's settings are not verified."));
  if (!outcome.meshes) return said;
  double peak = 0;
  bool on_edges = false;
  for (const Side side : kSides) {
    const auto& loaded = outcome.loaded.value().sides[side];
    if (!loaded) continue;
    peak = std::max(peak, loaded->full().peak.pressure);
    on_edges = on_edges || !loaded->full().edges.empty();
  }
  // Only the rating can say whether a pressure is too high, so this verdict is never shown as good.
  said.kind = Lead::Kind::open;
  said.verdict = fmt::format("Peak pressure {}, {}", print_stress(peak, outcome.summary.units),
                             on_edges ? "and the load reaches an edge" : "clear of the edges");
  return said;
}

Response show_loaded_contact_page(Call& call) {
  const OpenJob open = open_revision(call.revision());
  const Units units = open.job.request.units;
  std::vector<TypedParameter> parameters = assembly_parameters();
  parameters.insert(parameters.begin(), torque_parameter());
  return show_load_page(call, open,
                        {.path = "/loaded-contact",
                         .title = "Contact under load",
                         .button = "Show the contact",
                         .api_path = "/contact?loaded=true&",
                         .parameters = parameters,
                         .is_ready = open.job.load.torque || !trimmed(call.query["torque"]).empty(),
                         .calculate = [&] {
                           const ContactOutcome outcome =
                               show_contact(call.shop(), open, assembly_of_call(call, units), {}, {},
                                            ContactLoad{.torque = load_of_call(call, units).torque});
                           return std::pair(loaded_lead(outcome), outcome.sheet);
                         }});
}

}  // namespace

Routes strength_page_routes() {
  return {{"GET", "/jobs/{id}/rating", Role::viewer, show_rating_page},
          {"GET", "/jobs/{id}/loaded-contact", Role::viewer, show_loaded_contact_page}};
}

}  // namespace cradle

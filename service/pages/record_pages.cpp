// The pages for the inspections of all jobs, the difference between two, a certificate, and a scanner's
// repeatability.

#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/opening/measured_parts.h"
#include "shop/parts/certificate.h"
#include "shop/parts/repeatability.h"
#include "shop/stored/find_inspections.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

constexpr std::int64_t kMostInspectionsShown = 500;

Html found_inspections(Call& call) {
  InspectionQuery query = read_inspection_query([&](const std::string& key) { return call.query[key]; });
  query.limit = std::min(query.limit, kMostInspectionsShown);
  const FoundInspections found = find_inspections(call.shop(), query);
  if (found.inspections.empty()) return html(R"(<p role="status">No inspection matches.</p>)");
  Fields filters;
  for (const auto& field : inspection_fields()) {
    if (field.example != "N") filters.values[field.key] = call.query[field.key];
  }
  const auto link = [&](const char* path, const Fields& more, const char* label) {
    Fields all = filters;
    all.values.insert(more.values.begin(), more.values.end());
    return link_button(path + query_of(all), label);
  };
  const auto turn = [&](std::int64_t to, const char* label) {
    return link("/inspections", {{{"page", std::to_string(to)}, {"limit", call.query["limit"]}}}, label);
  };
  std::vector<std::vector<Html>> rows;
  for (const FoundInspection& each : found.inspections) {
    std::vector<Html>& row = rows.emplace_back(inspection_cells(call, each));
    row.insert(row.begin() + 1, html(R"(<a href="/jobs/{}/inspect">{}</a><small>{}</small>)", each.part.job,
                                     each.job_name, each.part_number));
  }
  Row heading = inspection_headings(call);
  heading.insert(heading.begin() + 1, "Job");

  const std::vector<InspectionRecord> in_order(found.inspections.rbegin(), found.inspections.rend());
  return data_table("Inspections", headings(heading), rows) +
         html(R"(<div class="actions">{}{}{}{}</div>{})",
              only_if(query.page > 1, turn(query.page - 1, "Previous page")),
              only_if(found.more, turn(query.page + 1, "Next page")),
              link("/api/inspections", {{{"format", "csv"}, {"excel", "true"}}}, "All as CSV"),
              link("/api/inspections", {{{"format", "dfq"}}}, "All as Q-DAS DFQ"),
              blocks_of(call, inspection_trend(in_order)));
}

Html inspection_filters(Form& form) {
  std::vector<Field> fields;
  for (const auto& filter : inspection_fields()) {
    if (filter.example == "N") continue;
    Field& field =
        fields.emplace_back(Field{.key = filter.key, .label = filter.label, .choices = filter.choices});
    if (!field.choices.empty()) field.choices.insert(field.choices.begin(), "");
    field.placeholder = "any";
    if (filter.key == "since" || filter.key == "until") field.type = "date";
  }
  const Html search = html(
      R"(<form role="search">{}<div class="actions"><button class="primary">Find</button>{}</div></form>)",
      form.fields(fields), link_button("/inspections", "Clear"));
  return fold("Filters", search, !form.typed.values.empty());
}

Html difference_form(Form& form) {
  return html(
      R"(<form class="card screen" action="/inspections/difference"><h2>Compare two inspections</h2>{}<div class="actions"><button>Show the difference</button></div></form>)",
      form.fields({{.key = "first", .label = "First", .placeholder = "such as @12/3", .required = true},
                   {.key = "second", .label = "Second", .placeholder = "such as @12/4", .required = true}}));
}

Response show_inspections_page(Call& call) {
  Form form(call.wording(), call.query);
  Html results;
  form.attempt([&] { results = found_inspections(call); });
  const Html filters = inspection_filters(form);
  return page(call, "Inspections",
              html("<h1>Inspections</h1>{}{}{}{}", form.problem(), filters, results, difference_form(form)),
              form.status());
}

Response show_difference_page(Call& call) {
  Form form(call.wording(), call.query);
  std::array<InspectionReference, 2> both;
  Html result;
  form.take("first", form.typed.has("second"),
            [&](const std::string& typed) { both[0] = read_inspection_reference(typed); });
  if (form.take("second", form.typed.has("second"),
                [&](const std::string& typed) { both[1] = read_inspection_reference(typed, both[0].job); }) &&
      form.status() == 200) {
    form.attempt([&] {
      result = print_actions(fmt::format("/api/inspections/difference?first={}/{}&second={}/{}", both[0].job,
                                         both[0].number, both[1].job, both[1].number)) +
               sheets(call, compare_inspections(call.shop(), both[0], both[1]));
    });
  }
  const Html inputs = difference_form(form);
  return page(call, "Compare two inspections",
              html(R"(<h1 class="screen">Inspections</h1>{}{}{})", form.problem(), result, inputs),
              form.status());
}

Response show_certificate_page(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const Report certificate = certificate_of(call.shop(), inspection);
  return page(call, "Certificate",
              html(R"(<h1 class="screen">{}</h1>)", certificate.title) +
                  print_actions("/api" + call.request.path,
                                html(R"(<a href="/jobs/{}/inspections/{}">Back to the inspection</a>)",
                                     inspection.part.job, inspection.number)) +
                  sheets(call, certificate));
}

Response show_repeatability_page(Call& call) {
  const InspectionReference one{call.part("id"), call.part("number")};
  const Report report = repeatability_of(call.shop(), one, false);
  const Html save =
      only_if(call.may(Role::engineer), post_button(call.request.path, "Save as the scanner's uncertainty"));
  return page(call, "Repeatability",
              html(R"(<h1 class="screen">Repeatability</h1>)") +
                  print_actions("/api" + call.request.path,
                                save + html(R"(<a href="/jobs/{}/inspections/{}">Back to the inspection</a>)",
                                            one.job, one.number)) +
                  sheets(call, report));
}

Response save_repeatability_from_page(Call& call) {
  repeatability_of(call.shop(), {call.part("id"), call.part("number")}, true);
  return redirect_to("/shop?saved=yes");
}

}  // namespace

Routes record_page_routes() {
  return {{"GET", "/inspections", Role::viewer, show_inspections_page},

          {"GET", "/inspections/difference", Role::viewer, show_difference_page},
          {"GET", "/jobs/{id}/inspections/{number}/certificate", Role::viewer, show_certificate_page},
          {"GET", "/jobs/{id}/inspections/{number}/repeatability", Role::viewer, show_repeatability_page},
          {"POST", "/jobs/{id}/inspections/{number}/repeatability", Role::engineer,
           save_repeatability_from_page}};
}

}  // namespace cradle

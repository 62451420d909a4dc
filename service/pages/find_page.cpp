#include "core/printing.h"
#include "core/times.h"
#include "service/pages/attention_cards.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/filters.h"
#include "shop/jobs/save.h"
#include "shop/stored/find_jobs.h"
#include "summaries/sheets/records/list_report.h"

namespace cradle {
namespace {

constexpr std::int64_t kMostJobsShown = 500;

Field filter_field(const QueryField& filter) {
  Field field{filter.key, filter.label, "", "e.g. " + filter.example, filter.choices};
  if (filter.key == "units") return field;
  if (filter.key == "machine") field.placeholder = "any";
  if (filter.is_length) field = {.key = filter.key, .label = filter.label, .unit = kLengthUnit};
  if (!field.choices.empty()) {
    field.choices.insert(field.choices.begin(), "");
    field.placeholder = filter.key == "status" ? "not archived" : "either";
  }
  if (filter.example.empty()) field.type = "checkbox";
  return field;
}

Html search_form(Form& form) {
  std::vector<Field> filters;
  bool filtered = false;
  for (const QueryField& filter : query_fields()) {
    if (filter.key == "search" || filter.key == "sort" || filter.key == "limit" || filter.key == "page")
      continue;
    const bool given = !form.typed[filter.key].empty();
    const bool of_other_units = filter.key == (form.typed["units"] == "inch" ? "module" : "diametral_pitch");
    if (given || !of_other_units) filters.push_back(filter_field(filter));
    filtered = filtered || (given && filter.key != "units");
  }
  return html(
      R"(<form action="/" role="search"><div class="search">{}<button class="primary">Find</button></div>)"
      R"(<details{}><summary>Filters</summary>{}<p class="soft">A range is written 4:5. A length )"
      R"(may carry its own unit, as in 9 in.</p><div class="actions"><button>Apply</button>)"
      R"(<a class="button" href="/">Clear</a></div></details>{}{}</form>)",
      form.field({"search", "Search", "", "Name, part number, customer or notes"}),
      only_if(filtered, html(" open")), form.fields(filters), form.hidden("sort"), form.hidden("near"));
}

std::string url_with(Fields query, const std::string& key, const std::string& value, const char* path = "/") {
  query.values.erase("page");
  query.values[key] = value;
  return path + query_of(query);
}

Html sorting_heading(const Fields& typed, const JobQuery& query) {
  Html heading;
  for (const auto& [label, key] : {std::pair<const char*, std::string>{"Job", "name"},
                                   {"Customer", "customer"},
                                   {"Teeth", "teeth"},
                                   {"Ratio", "ratio"},
                                   {query.units == Units::inch ? "Dia. in" : "Dia. mm", "diameter"},
                                   {"Offset", "offset"},
                                   {"Status", "status"},
                                   {"Revised", "revised"}}) {
    const bool current = query.sort == key && !query.near;
    const Html link = html(R"(<a href="{}">{}{}</a>)",
                           url_with(typed, "sort", current && !query.descending ? "-" + key : key), label,
                           current ? (query.descending ? " ▼" : " ▲") : "");
    heading += html(R"(<th scope="col">{}</th>)", query.near ? html("{}", label) : link);
  }
  return heading;
}

std::vector<Html> found_row(const Listing& job, Units units) {
  const JobFacts& facts = job.facts;
  const double module = in_mm(facts.gear_pitch_diameter) / facts.gear_teeth;
  return {html(R"(<a href="/jobs/{0}">{1}</a><small>@{0}.{2} {3}</small>)", job.id, facts.name, job.revision,
               facts.part_number),
          html("{}", facts.customer),
          html("{}x{}<small>{}</small>", facts.pinion_teeth, facts.gear_teeth, facts.pinion_hand),
          html("{}", print_number(static_cast<double>(facts.gear_teeth) / facts.pinion_teeth, 2)),
          html("{}<small>{}</small>", print_length(facts.gear_pitch_diameter, units),
               units == Units::inch ? print_number(kInch / module, 2) + " DP"
                                    : "module " + print_number(module, 2)),
          html("{}", print_length(facts.offset, units)),
          badge(job.verified ? job.status : "failed", status_in_words(job)) +
              only_if(job.last_inspection == "failed",
                      badge("failed", job.last_pinion == job.last_gear ? "both failed inspection"
                                                                       : last_verdict(job) + " inspection")),
          html("<time>{}</time>", shown_day(job.revised_at))};
}

Html found_jobs(const Fields& typed, const JobQuery& query, const FoundJobs& found) {
  const Html nearness =
      only_if(query.near.has_value(),
              html(R"(<p class="notice">Proven jobs, nearest first to {}. <a href="/">All jobs</a></p>)",
                   query.near ? query.near->name : ""));
  if (found.jobs.empty()) return nearness + html(R"(<p role="status">No job matches.</p>)");
  std::vector<std::vector<Html>> rows;
  rows.reserve(found.jobs.size());
  for (const Listing& job : found.jobs) rows.push_back(found_row(job, query.units));
  const auto turn = [&](std::int64_t to, const char* label) {
    return link_button(url_with(typed, "page", std::to_string(to)), label);
  };
  Fields everything{{{"limit", std::to_string(kMostJobsAPage)}, {"near", typed["near"]}, {"excel", "true"}}};
  for (const QueryField& filter : query_fields()) everything.values.emplace(filter.key, typed[filter.key]);
  return nearness + data_table("Jobs", sorting_heading(typed, query), rows) +
         html(R"(<div class="actions">{}{}<a href="{}">Download as CSV</a></div>)",
              only_if(query.page > 1, turn(query.page - 1, "Previous page")),
              only_if(found.more, turn(query.page + 1, "Next page")),
              url_with(everything, "format", "csv", "/api/jobs"));
}

Response show_empty_shop(const Call& call) {
  const Html offer = html(R"(<div class="actions">{}<a class="button" href="/jobs/new">New job</a></div>)",
                          post_button("/examples", "Load the examples", true));
  return page(
      call, "Find a job",
      html(R"(<h1>Find a job</h1><div class="card"><p>There are no jobs yet.</p>{}</div>)",
           call.may(Role::engineer) ? offer : html("<p>An engineer can add one, or load the examples.</p>")));
}

Response show_find_page(Call& call) {
  if (!has_jobs(call.shop())) return show_empty_shop(call);
  const bool is_first_page = call.query.values.empty() || call.query.flag("out_of_date");
  // A link from before the shop chose inches has bare lengths in millimetres.
  const bool has_lengths = std::ranges::any_of(query_fields(), [&](const QueryField& filter) {
    return filter.is_length && !call.query[filter.key].empty();
  });
  if (!has_lengths && call.preferences().units == Units::inch) call.query.values.emplace("units", "inch");
  Form form(call.wording(), call.query);
  Html results;
  form.attempt([&] {
    JobQuery query = query_of_call(call);
    query.limit = std::min(query.limit, kMostJobsShown);
    results = found_jobs(call.query, query, find_jobs(call.shop(), query));
  });
  const Html search = search_form(form);
  return page(call, "Find a job",
              html("<h1>Find a job</h1>{}{}{}{}", form.problem(), search,
                   is_first_page ? attention_cards(call) : Html(), results),
              form.status());
}

}  // namespace

Routes find_page_routes() {
  return {{"GET", "/", Role::viewer, show_find_page}, {"POST", "/examples", Role::engineer, [](Call& call) {
                                                         add_examples(call.shop(), call.author());
                                                         return redirect_to("/");
                                                       }}};
}

}  // namespace cradle

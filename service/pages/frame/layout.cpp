#include "service/pages/frame/layout.h"

#include <algorithm>

#include "core/printing.h"
#include "core/text.h"
#include "core/times.h"
#include "core/version.h"
#include "service/field_names.h"
#include "shop/stored/machines.h"
#include "summaries/json/characteristics.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

Html menu_link(const std::string& url, const std::string& label, bool current) {
  return html(R"(<a href="{}"{}>{}</a>)", url, only_if(current, html(R"( aria-current="page")")), label);
}

Html main_menu(const Call& call) {
  if (!call.user) return {};
  const auto link = [&](const std::string& url, const std::string& label) {
    return menu_link(url, label, call.request.path == url);
  };
  const Html account =
      html(R"(<form method="post" action="/logout"><span>{} ({})</span> <button>Log out</button></form>)",
           call.user->name, role_name(call.user->role));
  return html(
      R"(<button type="button" class="menu" aria-expanded="false" hidden>Menu</button><nav aria-label="Main">{}</nav>{})",
      link("/", "Find a job") +
          only_if(call.may(Role::engineer), link("/jobs/new", "New job") + link("/recover", "From a part") +
                                                link("/size", "Size an axle")) +
          link("/inspections", "Inspections") + link("/cutters", "Cutters") + link("/machines", "Machines") +
          link("/shop", "Shop"),
      only_if(call.needs_login, account));
}

Html read_only_notice() {
  return html(
      R"(<p class="notice screen">The service may only read its database, so nothing can be saved. Tell whoever )"
      "looks after it.</p>");
}

Html job_tabs(const Call& call, const Revision& revision, const std::string& current) {
  struct Tab {
    const char* path;
    const char* label;
    Role role;
  };
  // The Set up and Inspect pages open on the released revision. Another revision is kept only in going from
  // one of them to the other, since a part that was cut to a draft must be inspected against that draft.
  const auto is_floor_page = [](std::string_view path) {
    return path.ends_with("/setup") || path.ends_with("/inspect");
  };
  const auto url_of = [&](const char* path) {
    return is_floor_page(path) && !is_floor_page(call.request.path)
               ? fmt::format("/jobs/{}{}", revision.job.id, path)
               : job_url(revision, path);
  };
  const std::string lit = current == "/loaded-contact" || current == "/crowning" ? "/rating" : current;
  Html tabs;
  for (const Tab& tab : {Tab{"", "Summary", Role::viewer},
                         {"/setup", "Set up", Role::viewer},
                         {"/blank", "Blank", Role::viewer},
                         {"/contact", "Contact", Role::viewer},
                         {"/rating", "Load", Role::viewer},
                         {"/mate", "Mate", Role::engineer},
                         {"/inspect", "Inspect", Role::viewer},
                         {"/tester", "Tester", Role::viewer},
                         {"/history", "History", Role::viewer},
                         {"/revise", "Revise", Role::engineer}}) {
    if (call.may(tab.role)) tabs += menu_link(url_of(tab.path), tab.label, lit == tab.path);
  }
  return html(R"(<nav class="tabs" aria-label="Job">{}</nav>)", tabs);
}

/// A notice that another revision is the one to cut, or is newer than the one that is shown.
Html other_revisions(const Revision& revision, const std::string& tab) {
  const auto link = [&](std::int64_t number) {
    return html(R"(<a href="/jobs/{0}{1}?revision={2}">revision {2}</a>)", revision.job.id, tab, number);
  };
  const std::int64_t released = revision.job.released_revision.value_or(revision.number);
  Html notice;
  if (released != revision.number) notice += html("The released one is {}. ", link(released));
  if (revision.job.revision != revision.number && revision.job.revision != released) {
    notice += html("There is a newer draft, {}.", link(revision.job.revision));
  }
  return only_if(!notice.markup.empty(),
                 html(R"(<p class="notice">This is revision {}. {}</p>)", revision.number, notice));
}

}  // namespace

Response page(const Call& call, const std::string& title, const Html& main, int status) {
  return {status, "text/html; charset=utf-8",
          html(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>{} - Cradle</title><link rel="icon" href="/cradle.svg"><link rel="stylesheet" href="/cradle.css">
<script src="/cradle.js" defer></script></head>
<body><a class="skip" href="#main">Skip to the content</a>
<header class="top"><a class="brand" href="/">Cradle</a>{}</header>
<main id="main">
{}
</main>
<footer class="bottom">Cradle {} · <a href="/api/openapi.json">API</a></footer></body></html>
)",
               title, main_menu(call), only_if(call.read_only, read_only_notice()) + main, program_version())
              .markup};
}

Response error_page(const Call& call, int status, const Diagnostic& error) {
  return page(call, status_title(status),
              html(R"(<h1>{}</h1>{}<p><a href="/">Find a job</a></p>)", status_title(status),
                   alert(error, call.wording())),
              status);
}

Response question_page(const Call& call, const Question& question) {
  Fields agreed = call.query;
  agreed.values[question.key()] = "yes";
  const std::string back = call.parts.has("id") ? "/jobs/" + call.parts["id"] : "/";
  return page(call, "Are you sure?",
              html(R"(<h1>Are you sure?</h1>{}<div class="actions">{}{}</div>)",
                   alert(question.diagnostic(), call.wording()), link_button(back, "No, keep it", true),
                   post_button(call.request.path + query_of(agreed), "Yes, undo it and save")),
              409);
}

std::string job_url(const Revision& revision, const std::string& tab) {
  return fmt::format("/jobs/{}{}?revision={}", revision.job.id, tab, revision.number);
}

Response redirect_to_saved(const JobReference& saved) {
  return redirect_to(fmt::format("/jobs/{}?revision={}", saved.job, saved.revision.value_or(1)));
}

Response redirect_to_set_up(const JobReference& saved, std::string_view member) {
  return redirect_to(
      fmt::format("/jobs/{}/setup?revision={}&member={}", saved.job, saved.revision.value_or(1), member));
}

Response job_page(const Call& call, const Revision& revision, const std::string& tab, const Html& main,
                  int status) {
  const JobFacts& facts = revision.facts;
  std::vector<std::string> identity = {fmt::format("Job {}, revision {}", revision.job.id, revision.number),
                                       fmt::format("{} x {}", facts.pinion_teeth, facts.gear_teeth),
                                       facts.part_number, facts.customer,
                                       machines_of(revision.machine).names()};
  std::erase(identity, "");
  const Html badges = badge(revision.status(), revision.status()) +
                      only_if(!revision.is_verified_today(), badge("failed", "not verified")) +
                      only_if(revision.job.status == "archived", badge("archived", "archived"));
  const Html head =
      html(R"(<div class="job-head"><h1>{}</h1><p>{}{}</p>{}{}</div>)", facts.name, badges,
           joined(identity, " · "), job_tabs(call, revision, tab), other_revisions(revision, tab));
  return page(call, facts.name, head + main, status);
}

Html alert(const Diagnostic& fault, const Wording& wording) {
  return html(R"(<p class="problem" role="alert">{}</p>)", fault_in_words(fault, wording));
}

Html badge(const std::string& status, const std::string& words) {
  return only_if(!words.empty(), html(R"(<span class="badge {}">{}</span> )", status, words));
}

Html data_table(const std::string& caption, const Html& heading, const std::vector<std::vector<Html>>& rows) {
  Html body;
  for (const std::vector<Html>& row : rows) {
    body += html(R"(<tr><th scope="row">{}</th>)", row.front());
    for (std::size_t i = 1; i < row.size(); ++i) body += html("<td>{}</td>", row[i]);
    body += html("</tr>\n");
  }
  return html(R"(<div class="scroll"><table class="data" aria-label="{}"><thead><tr>{}</tr></thead>)"
              "<tbody>\n{}</tbody></table></div>",
              caption, heading, body);
}

Html headings(const Row& labels) {
  Html cells;
  for (const std::string& label : labels) cells += html(R"(<th scope="col">{}</th>)", label);
  return cells;
}

Row inspection_headings(const Call& call) {
  Row heading = {"When", "Part", "Verdict"};
  for (const char* name : {"Concave, ", "Convex, ", "Thickness, ", "Runout, "})
    heading.push_back(read_in(call.preferences().deviations, with_fine_unit(name)));
  return heading;
}

std::vector<Html> inspection_cells(const Call& call, const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  const char* verdict = inspection.verdict();
  std::vector<std::string> details = {part.stage,
                                      part.lot.empty() ? "" : "lot " + part.lot,
                                      fmt::format("revision {}", inspection.cut_to),
                                      part.machine,
                                      part.warning ? "in doubt" : "",
                                      inspection.is_repeated ? "measured again" : ""};
  std::erase(details, "");
  std::vector<Html> cells = {
      html(R"(<a href="/jobs/{0}/inspections/{1}">Inspection {1}</a><small>{2}, {3}</small>)", part.job,
           inspection.number, inspection.name(), shown_time(inspection.created_at)),
      html("{} {}<small>{}</small>", part.member, part.serial, joined(details, ", ")),
      badge(verdict, verdict)};
  const std::vector<Characteristic> lines = characteristics_of(inspection);
  for (const std::string key : {"concave_form", "convex_form", "thickness", "runout"}) {
    const std::optional<double> found = characteristic_keyed(lines, key).found;
    cells.push_back(
        html("{}", found ? read_in(call.preferences().deviations,
                                   (key == "runout" ? fine_number : fine_signed)(*found / kMicron, 1))
                         : "not measured"));
  }
  return cells;
}

Html inspection_list(const Call& call, const std::vector<InspectionRecord>& inspections) {
  if (inspections.empty()) return html("<h2>Inspections</h2><p>None yet.</p>");
  std::vector<std::vector<Html>> rows;
  std::transform(inspections.rbegin(), inspections.rend(), std::back_inserter(rows),
                 [&](const InspectionRecord& inspection) { return inspection_cells(call, inspection); });
  return html("<h2>Inspections</h2>{}{}",
              data_table("Inspections", headings(inspection_headings(call)), rows),
              blocks_of(call, inspection_trend(inspections)));
}

Html link_button(const std::string& url, const std::string& label, bool primary) {
  return html(R"(<a class="button{}" href="{}">{}</a>)", primary ? " primary" : "", url, label);
}

Html post_button(const std::string& url, const std::string& label, bool primary) {
  return html(R"(<form method="post" action="{}"><button{}>{}</button></form>)", url,
              only_if(primary, html(R"( class="primary")")), label);
}

}  // namespace cradle

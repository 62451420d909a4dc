#include "core/times.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/history.h"
#include "shop/jobs/release.h"
#include "shop/jobs/save.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

Html revision_card(const Call& call, const RevisionStep& step) {
  const Revision& revision = step.revision;
  const std::int64_t inspection = revision.made.inspection.value_or(0);
  const bool can_return = call.may(Role::engineer) && revision.number < revision.job.revision &&
                          revision.job.status != "archived";
  const Html way_back =
      post_button(job_url(revision, "/return") + fmt::format("&base={}", revision.job.revision),
                  fmt::format("Go back to this, as revision {}", revision.job.revision + 1));
  return html(
      R"(<section class="card"><h2><a href="{}">Revision {}</a> {}{}</h2><p>{} by {}. {}{}</p>{}{}</section>)",
      job_url(revision), revision.number, badge(revision.status(), revision.status()),
      only_if(!revision.is_verified_today(), badge("failed", "not verified")),
      shown_time(revision.created_at), revision.made.author, revision.made.reason,
      only_if(inspection > 0, html(R"( <a href="/jobs/{0}/inspections/{1}">See the inspection</a>)",
                                   revision.job.id, inspection)),
      only_if(revision.number > 1, blocks_of(call, {changes_table("", step.changes)})),
      only_if(can_return, html(R"(<div class="actions">{}</div>)", way_back)));
}

Response show_history_page(Call& call) {
  const Revision shown = call.revision();
  const History history = history_of(call.shop(), shown.job.id);
  Html main;
  for (std::size_t i = history.revisions.size(); i-- > 0;) main += revision_card(call, history.revisions[i]);
  main += inspection_list(call, history.inspections);
  if (!history.set_ups.empty()) main += blocks_of(call, {set_ups_table(history.set_ups, history.units)});
  if (!history.events.empty()) main += blocks_of(call, {events_table(history.events)});
  const bool archived = shown.job.status == "archived";
  const Html archive_button = post_button(job_url(shown, archived ? "/restore" : "/archive"),
                                          archived ? "Restore this job" : "Archive this job");
  main += html(
      R"(<div class="actions"><a class="button" href="/api/jobs/{0}/history?format=pdf">History as PDF</a>)"
      R"(<a class="button" href="/api/jobs/{0}/export">Export with history</a>{1}</div>)",
      shown.job.id, only_if(call.may(Role::engineer), archive_button));
  return job_page(call, shown, "/history", main);
}

Response return_to_revision(Call& call) {
  const JobReference base{.job = call.part("id"), .revision = call.query.count("base")};
  return redirect_to_saved(go_back(call.shop(), call.revision(), base, call.author()).reference());
}

template <bool kArchived>
Response archive_from_page(Call& call) {
  set_archived(call.shop(), call.part("id"), kArchived, call.author());
  return redirect_to(job_url(call.revision(), "/history"));
}

}  // namespace

Routes history_page_routes() {
  return {{"GET", "/jobs/{id}/history", Role::viewer, show_history_page},
          {"POST", "/jobs/{id}/return", Role::engineer, return_to_revision},
          {"POST", "/jobs/{id}/archive", Role::engineer, archive_from_page<true>},
          {"POST", "/jobs/{id}/restore", Role::engineer, archive_from_page<false>}};
}

}  // namespace cradle

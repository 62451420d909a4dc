// The pages that show a revision's stored sheets, under a verdict on whether they may be cut from.

#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/objections.h"
#include "shop/jobs/release.h"
#include "shop/machines/choose_machine.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

Html stored_sheet_markup(Call& call, const Revision& revision, const std::string& kind,
                         Report (*sheet)(const Revision&)) {
  call.query.values["revision"] = std::to_string(revision.number);
  return {cached_for_revision(call, kind + " page",
                              [&](const Revision& same) { return sheets(call, sheet(same)).markup; })};
}

Html warnings_of(Call& call, const Revision& revision) {
  // These warnings quote the stored job file, so they keep its keys.
  Wording wording = call.wording();
  wording.name_of_key = nullptr;
  Html alerts;
  for (const Diagnostic& warning : warnings_about(call.shop(), revision)) alerts += alert(warning, wording);
  return alerts;
}

/// Says whether the revision is the one to cut. A sheet's QR code adds ?sheet=, and whoever scans it is told
/// whether that paper is current.
Lead standing_of(const Call& call, const Revision& revision) {
  const Listing& job = revision.job;
  const bool by_paper = call.query.has("sheet");
  const std::string outdated = by_paper ? "Your paper is out of date. " : "";
  const Html set_up =
      link_button(fmt::format("/jobs/{}/setup", job.id), "Set up the released revision", true);
  if (by_paper && call.query["sheet"] != paper_mark(revision)) {
    return {.kind = Lead::Kind::bad,
            .verdict = "Your paper is not of this revision. Do not cut from it.",
            .reasons = {html("It was printed from another database, or before a backup was put back.")}};
  }
  if (job.status == "archived")
    return {.kind = Lead::Kind::bad, .verdict = outdated + "The job is archived. Do not cut it."};
  if (!revision.fails_today.empty() && job.released_revision <= revision.number) {
    return {.kind = Lead::Kind::bad,
            .verdict = "This sheet fails today's checks. Do not cut from it.",
            .reasons = sentences(call, failure_diagnostics(revision.fails_today)),
            .next_step = only_if(call.may(Role::engineer),
                                 link_button(fmt::format("/jobs/{}/revise", job.id), "Revise it", true))};
  }
  if (!revision.out_of_date.empty() && job.released_revision <= revision.number) {
    return {.kind = Lead::Kind::bad,
            .verdict = fmt::format("{} out of date. Do not cut from it.",
                                   by_paper ? "Your paper is" : "This sheet is"),
            .reasons = sentences(call, revision.out_of_date),
            .next_step = refresh_offer(call, revision)};
  }
  if (revision.status() == "released") {
    return {.kind = Lead::Kind::good,
            .verdict = fmt::format("{}Revision {} is released, and is the one to cut",
                                   by_paper ? "Your paper is current. " : "", revision.number),
            .next_step = set_up};
  }
  if (job.released_revision > revision.number) {
    return {.kind = Lead::Kind::bad,
            .verdict = fmt::format("{}Superseded: cut revision {}.", outdated, *job.released_revision),
            .next_step = set_up};
  }
  const bool engineer = call.may(Role::engineer);
  if (!revision.verified) {
    return {.kind = Lead::Kind::bad,
            .verdict = "Not verified. Do not cut from this revision.",
            .next_step = only_if(engineer, link_button(job_url(revision, "/revise"), "Revise it", true))};
  }
  const bool latest = revision.number == job.revision;
  return {.kind = latest ? Lead::Kind::open : Lead::Kind::bad,
          .verdict = !latest
                         ? fmt::format("{}A draft that revision {} has superseded.", outdated, job.revision)
                     : by_paper ? "Your paper is of a verified draft, which is not released"
                                : "A verified draft, not yet released",
          .next_step = only_if(engineer && can_release(revision),
                               link_button(job_url(revision, "/release"),
                                           fmt::format("Release revision {}", revision.number), latest)) +
                       link_button(job_url(revision, "/setup"), "Try this draft on the machine")};
}

Response show_summary_page(Call& call) {
  const Revision revision = call.revision();
  const Objections objections = objections_to(revision);
  Lead said = standing_of(call, revision);
  for (const Diagnostic& failure : objections.failures) said.reasons.push_back(sentence(call, failure));
  said.warnings = objections.warnings;
  const Html alerts = warnings_of(call, revision);
  if (!alerts.markup.empty()) {
    said.reasons.push_back(html("Read the warnings below before you cut."));
    if (said.kind == Lead::Kind::good) said.kind = Lead::Kind::open;
  }
  const Html more = html(
      R"(<div class="actions"><a href="/api{}">Job file</a><a href="/?near={}.{}">Similar proven jobs</a><a href="{}">Which machines can cut it</a>)"
      R"(<a href="{}">Choose cutters from the crib</a>{}</div>)",
      job_url(revision, "/file"), revision.job.id, revision.number, job_url(revision, "/machines"),
      job_url(revision, "/crib"),
      only_if(StoredSummary(revision).has_own_correction,
              html(R"(<a href="{}">Withdraw a correction</a>)", job_url(revision, "/withdrawal"))));
  const Html first = lead(call, said) + alerts + print_actions("/api" + job_url(revision, "/summary")) + more;
  const Html pair = view_in_3d(call, "pair", "/api" + job_url(revision, "/view"),
                               html(R"(<div class="actions">{}</div>)", solid_links(revision)));
  return job_page(call, revision, "",
                  html(R"(<div class="beside"><div>{}</div>{}</div>)", first, pair) +
                      stored_sheet_markup(call, revision, "summary", summary_sheet_of));
}

Response show_blank_page(Call& call) {
  const Revision revision = call.revision();
  return job_page(call, revision, "/blank",
                  warnings_of(call, revision) + print_actions("/api" + job_url(revision, "/blank")) +
                      stored_sheet_markup(call, revision, "blank", blank_sheet_of));
}

Response show_job_machines_page(Call& call) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  const Report report = machine_verdicts_report(open.job, which_machines(call.shop(), open));
  return job_page(
      call, revision, "/machines",
      html("<h2>Which machines can cut it</h2>{}<p>To move the job, revise it and choose the machine.</p>",
           blocks_of(call, report.pages.front().blocks)));
}

}  // namespace

Routes job_page_routes() {
  return {{"GET", "/jobs/{id}", Role::viewer, show_summary_page},
          {"GET", "/jobs/{id}/blank", Role::viewer, show_blank_page},
          {"GET", "/jobs/{id}/machines", Role::viewer, show_job_machines_page}};
}

}  // namespace cradle

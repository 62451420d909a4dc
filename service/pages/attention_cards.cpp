#include "service/pages/attention_cards.h"

#include "core/diagnostic_json.h"
#include "core/times.h"
#include "service/pages/frame/layout.h"
#include "service/pages/frame/screen.h"
#include "shop/jobs/attention.h"
#include "shop/stored/out_of_date.h"
#include "shop/stored/recheck.h"

namespace cradle {
namespace {

const Message<> kDriftNotStudied{"drift-not-studied", "Its parts could not be studied."};

Html attention_card(const char* title, const Html& items, const Html& more = {}) {
  return only_if(!items.markup.empty(),
                 html(R"(<section class="card"><h3>{}</h3><ul>{}</ul>{}</section>)", title, items, more));
}

std::string what_followed(const Attention::Failed& failed) {
  if (const auto corrected_in = failed.inspection.corrected_in)
    return fmt::format("Corrected in revision {}, with no part since.", *corrected_in);
  if (failed.latest_revision == failed.inspection.part.revision) return "No correction is saved.";
  return fmt::format("It was cut to revision {}, and the latest is {}.", failed.inspection.part.revision,
                     failed.latest_revision);
}

Html failed_parts(const Attention& attention) {
  Html items;
  for (const Attention::Failed& failed : attention.failed) {
    const FoundInspection& one = failed.inspection;
    items += html(R"(<li><a href="/jobs/{}/inspections/{}">{}, {} {}</a><small>{}. {}</small></li>)",
                  one.part.job, one.number, one.job_name, one.part.member, one.part.serial,
                  shown_day(one.created_at), what_followed(failed));
  }
  return attention_card(
      "Failed parts", items,
      only_if(attention.more_failed, html(R"(<a href="/?failed=on">All jobs with a failed part</a>)")));
}

Html waiting_drafts(const FoundJobs& drafts) {
  Html items;
  for (const Listing& job : drafts.jobs) {
    items += html(
        R"(<li><a href="/jobs/{}">{}, revision {}</a><small>{}. {}{}</small></li>)", job.id, job.facts.name,
        job.revision, shown_day(job.revised_at), job.verified ? "Waits to be released." : "Not verified.",
        job.released_revision ? fmt::format(" Revision {} is still the released one.", *job.released_revision)
                              : "");
  }
  return attention_card("Drafts that wait", items,
                        only_if(drafts.more, html(R"(<a href="/?status=draft">All drafts</a>)")));
}

constexpr std::int64_t kMostListed = 4;
constexpr std::int64_t kMostWhenAskedFor = 1000;

Html failing_released_sheets(Call& call) {
  const bool lists_all = call.query.flag("out_of_date");
  const FailingSheets found = failing_sheets(call.shop(), lists_all ? kMostWhenAskedFor : kMostListed);
  Html items;
  for (const Revision& sheet : found.sheets) {
    items += html(R"(<li><a href="{}">{}, revision {}</a><small>{}</small></li>)", job_url(sheet),
                  sheet.job.facts.name, sheet.number,
                  sentence(call, failure_diagnostics(sheet.fails_today).front()));
  }
  if (found.is_incomplete) items += html("<li>Older released sheets are still being checked.</li>");
  return attention_card(
      "Released sheets that fail today's checks", items,
      only_if(found.more && !lists_all, html(R"(<a href="/?out_of_date=on">All that fail</a>)")));
}

Html outdated_sheets(Call& call) {
  const bool lists_all = call.query.flag("out_of_date");
  const OutOfDateSheets found = out_of_date_sheets(call.shop(), lists_all ? kMostWhenAskedFor : kMostListed);
  Html items;
  for (const Revision& sheet : found.sheets) {
    items += html(R"(<li><a href="{}">{}, revision {}</a><small>{}{}</small></li>)", job_url(sheet),
                  sheet.job.facts.name, sheet.number, sentence(call, in_one(sheet.out_of_date)),
                  sheet.number < sheet.job.revision ? " A later revision waits to be released." : "");
  }
  return attention_card(
      "Sheets that are out of date", items,
      only_if(found.more && !lists_all, html(R"(<a href="/?out_of_date=on">All that are out of date</a>)")));
}

/// A machine is studied again only when it has a new part or a new correction.
Drift cached_drift(Call& call, const InspectedMachine& machine) {
  try {
    const Json kept = Json::parse(call.site.sheets.get("drift " + machine.stamp, [&] {
      const Drift drift = drift_of(call.shop(), machine.name);
      return Json::object()
          .set("finding", stored_diagnostic(drift.finding))
          .set("since", drift.since)
          .dump(0);
    }));
    return {.finding = diagnostic_from(kept["finding"]), .since = kept["since"].string()};
  } catch (const std::runtime_error& error) {
    // The page must still find jobs, so the failure is only shown on the card.
    return {.finding = kDriftNotStudied().then(diagnostic_of(error))};
  }
}

Html drifted_machines(Call& call) {
  Html items;
  for (const InspectedMachine& machine : inspected_machines(call.shop())) {
    const Drift drift = cached_drift(call, machine);
    if (!drift.finding) continue;
    items += html(R"(<li><a href="/machines/standing-error{}">{}</a><small>{}</small></li>)",
                  query_of({{{"name", machine.name}, {"since", drift.since}}}), machine.name,
                  sentence(call, drift.finding));
  }
  return attention_card("Machines that have drifted", items);
}

}  // namespace

Html attention_cards(Call& call) {
  const Attention attention = attention_of(call.shop());
  const Html cards = failing_released_sheets(call) + outdated_sheets(call) + failed_parts(attention) +
                     drifted_machines(call) + waiting_drafts(attention.drafts);
  return only_if(!cards.markup.empty(),
                 html(R"(<h2>Needs attention</h2><div class="attention">{}</div><h2>Jobs</h2>)", cards));
}

}  // namespace cradle

#include "service/pages/attention_cards.h"

#include "core/times.h"
#include "service/pages/screen.h"
#include "shop/floor/attention.h"

namespace cradle {
namespace {

Html attention_card(const char* title, const Html& items, const Html& more = {}) {
  return only_if(!items.markup.empty(),
                 html(R"(<section class="card"><h3>{}</h3><ul>{}</ul>{}</section>)", title, items, more));
}

Html failed_parts(const Attention& attention) {
  Html items;
  for (const FoundInspection& one : attention.failed) {
    items += html(
        R"(<li><a href="/jobs/{}/inspections/{}">{}, {} {}</a><small>{}. {}</small></li>)", one.part.job,
        one.number, one.job_name, one.part.member, one.part.serial, shown_day(one.created_at),
        one.corrected_in ? fmt::format("Corrected in revision {}, with no part since.", *one.corrected_in)
                         : "No correction is saved.");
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
        job.released_revision ? fmt::format(" Revision {} is still the one to cut.", *job.released_revision)
                              : "");
  }
  return attention_card("Drafts that wait", items,
                        only_if(drafts.more, html(R"(<a href="/?status=draft">All drafts</a>)")));
}

Html drifted_machines(Call& call) {
  Html items;
  for (const InspectedMachine& machine : inspected_machines(call.shop())) {
    std::string drift;
    try {
      drift =
          call.site.sheets.get("drift " + machine.stamp, [&] { return drift_of(call.shop(), machine.name); });
    } catch (const std::runtime_error& error) {
      // Jobs must still be found.
      drift = std::string("Its parts could not be studied. ") + error.what();
    }
    if (drift.empty()) continue;
    items += html(R"(<li><a href="/machines/standing-error?name={}">{}</a><small>{}</small></li>)",
                  url_text(machine.name), machine.name, sentence(call, drift));
  }
  return attention_card("Machines that have drifted", items);
}

}  // namespace

Html attention_cards(Call& call) {
  const Attention attention = attention_of(call.shop());
  const Html cards = failed_parts(attention) + drifted_machines(call) + waiting_drafts(attention.drafts);
  return only_if(!cards.markup.empty(),
                 html(R"(<h2>Needs attention</h2><div class="attention">{}</div><h2>Jobs</h2>)", cards));
}

}  // namespace cradle

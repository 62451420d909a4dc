#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/baselines.h"
#include "shop/jobs/set_up.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

const Message<Count> kCutNumberUnknown{"cut-number-unknown", "This revision has no cut {}."};

Html dial_row(const PrintedValue& dial, const std::vector<Baseline>& baselines) {
  Html was;
  for (const Baseline& baseline : baselines) {
    const auto change = std::ranges::find(baseline.changes, dial.label, &PrintedChange::label);
    if (change == baseline.changes.end()) continue;
    was += html("<small><strong>CHANGED</strong> from {}{}</small>",
                change->before.empty() ? "nothing" : change->before,
                baselines.size() > 1 ? fmt::format(" in revision {}", baseline.revision) : "");
  }
  return html(
      R"(<li{}><label><input type="checkbox"><span>{}</span><span class="value"><b>{}</b>{}</span></label></li>)"
      "\n",
      only_if(!was.markup.empty(), html(R"( class="changed")")), dial.label, dial.value, was);
}

Html dial_list(const PrintedColumn& cut, const std::vector<Baseline>& baselines) {
  Html groups;
  for (auto dial = cut.values.begin(); dial != cut.values.end();) {
    const std::string group = dial->group;
    Html rows;
    for (; dial != cut.values.end() && dial->group == group; ++dial) rows += dial_row(*dial, baselines);
    groups += html("<h3>{}</h3><ul>{}</ul>", group, rows);
  }
  return html(R"(<div class="dials">{}</div>)", groups);
}

bool has_changes(const std::vector<Baseline>& baselines) {
  return std::ranges::any_of(baselines, [](const Baseline& baseline) { return !baseline.changes.empty(); });
}

/// Says what has changed from each baseline. It names any dial that this revision no longer has, since that
/// dial is not in the list but must still be reset.
Html changes_in_words(const std::vector<Baseline>& baselines) {
  Html lines;
  for (const Baseline& baseline : baselines) {
    std::vector<std::string> gone;
    for (const PrintedChange& change : baseline.changes) {
      if (change.after.empty()) gone.push_back(change.label + " " + change.before);
    }
    const std::size_t marked = baseline.changes.size() - gone.size();
    lines += html("<p>Changed from {}: {}.{}</p>", baseline.in_words(),
                  marked > 0 ? fmt::format("{} {}, marked below", marked, marked == 1 ? "value" : "values")
                  : gone.empty() ? "nothing"
                                 : "no value below",
                  only_if(!gone.empty(), html(" <strong>No longer set:</strong> {}.", joined(gone, "; "))));
  }
  return lines;
}

/// The index of the cut to show. It is that of ?cut=, or else the first in the order of cutting. With
/// ?member=, that member's finishing cuts come first, and among them those that have changed.
std::size_t chosen_cut(const Call& call, const SetUp& dials,
                       const std::vector<std::vector<Baseline>>& baselines) {
  if (const auto number = call.query.count("cut")) {
    if (*number > std::ssize(dials.cuts)) throw NotFound(kCutNumberUnknown(*number));
    return static_cast<std::size_t>(*number - 1);
  }
  std::vector<std::size_t> order = dials.cutting_order();
  if (const auto member = call.query.read("member", member_named)) {
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
      const CutInfo& cut = info_of(dials.cuts[i].cut.value());
      return std::tuple(cut.member != *member, cut.is_roughing, !has_changes(baselines[i]));
    });
  }
  return order.front();
}

Html set_up_recording(Call& call, Form& form, const Revision& revision, const PrintedColumn& cut, Units units,
                      const std::string& url) {
  const std::string& table = info_of(cut.cut.value()).table;
  std::vector<SetUpRecord> earlier = set_ups_of(call.shop(), revision.job.id);
  std::erase_if(earlier,
                [&](const SetUpRecord& one) { return one.cut != table || one.revision != revision.number; });
  Html records = only_if(!earlier.empty(), html(R"(<div id="records">{}</div>)",
                                                blocks_of(call, {set_ups_table(earlier, units)})));
  if (!call.may(Role::inspector) || revision.job.status == "archived") return records;
  // A new record amends the last one, so an empty field means the last record's reading.
  const bool has_readings = !earlier.empty() && !earlier.back().as_set.keys().empty();
  const PrintedColumn as_set = has_readings ? with_readings(cut, revision, earlier.back().as_set) : cut;
  std::vector<Field> dials;
  bool any_typed = has_readings;
  for (const PrintedValue& dial : as_set.values) {
    if (dial.key.empty()) continue;
    dials.push_back({.key = dial.key, .label = dial.label, .placeholder = dial.value});
    any_typed = any_typed || !form.typed[dial.key].empty();
  }
  if (has_readings) {
    dials.insert(dials.begin(), {.key = "as_sheet",
                                 .label = "Set anew, as the sheet has it",
                                 .help = "Otherwise the readings of the last record stay.",
                                 .type = "checkbox"});
  }
  form.typed.values["cut"] = table;
  const std::string unit(unit_name(units));
  const Html checks =
      machine_field(form, call.shop(), "Set on", "the revision's machine") +
      form.field({.key = "thickness", .label = "First part's chordal thickness", .unit = unit}) +
      form.field({.key = "depth", .label = "Its whole depth at the heel", .unit = unit}) +
      form.field({.key = "note", .label = "Note"});
  return records +
         html(
             R"(<form class="card screen" method="post" action="{}"><h2>Record this set-up</h2>{}<div class="fields">{}</div>)"
             R"(<details{}><summary>A dial was set otherwise</summary><p>Give its reading. A correction starts from that.</p>{}</details>)"
             R"(<div class="actions"><button class="primary">Record it as set by {}</button></div></form>)",
             url, form.hidden("cut"), checks, only_if(any_typed, html(" open")), form.fields(dials),
             call.author());
}

Response setup_page(Call& call, Form& form) {
  const Revision revision = revision_to_cut(call.shop(), call.reference());
  const std::optional<std::int64_t> since = call.query.count("since");
  const SetUp dials = set_up(call.shop(), revision);
  const std::vector<std::vector<Baseline>> baselines = baselines_of(call.shop(), revision, dials.cuts, since);
  const std::size_t chosen = chosen_cut(call, dials, baselines);
  const PrintedColumn& cut = dials.cuts[chosen];
  const auto url_of = [&](std::size_t index) {
    return job_url(revision, "/setup") + fmt::format("&cut={}", index + 1);
  };

  Html main = html(R"(<div class="paper-code">{}</div>)",
                   Html{svg_qr_code(call.for_reader(linked({}, revision)).url())});
  for (const std::string& stamp : dials.stamps) main += html(R"(<p class="stamp">{}</p>)", stamp);
  for (const Diagnostic& warning : dials.warnings)
    main += html(R"(<p class="stamp">{}</p>)", sentence(call, warning));
  if (!revision.out_of_date.empty())
    main += html(R"(<div class="actions screen">{}</div>)", refresh_offer(call, revision));
  Html menu;
  for (const std::size_t i : dials.cutting_order()) {
    menu += html(R"(<a class="button" href="{}{}"{}>{}{}</a>)", url_of(i),
                 since ? fmt::format("&since={}", *since) : "",
                 only_if(i == chosen, html(R"( aria-current="page")")), dials.cuts[i].title,
                 only_if(has_changes(baselines[i]), html(" (changed)")));
  }
  main += html(R"(<nav class="actions" aria-label="Cuts">{}</nav><h2>{} <span class="soft">{}</span></h2>{})",
               menu, cut.title, dials.units == Units::inch ? "(inches)" : "(mm)",
               changes_in_words(baselines[chosen]));
  std::vector<Block> warnings;
  add_warning_notes(warnings, cut.warnings, dials.units, true);
  main += blocks_of(call, warnings);
  main += html(
      R"(<form data-ticks="{}.{}.{} {}">{}<div class="actions sticky"><strong role="status"></strong>)"
      R"(<button type="reset">Clear the ticks</button></div></form>)",
      revision.job.id, revision.number, chosen + 1, revision.created_at, dial_list(cut, baselines[chosen]));
  main += blocks_of(call, cut.remarks);
  main += set_up_recording(call, form, revision, cut, dials.units, url_of(chosen));
  return job_page(call, revision, "/setup", form.problem() + main, form.status());
}

Response show_setup_page(Call& call) {
  Form form(call.wording());
  return setup_page(call, form);
}

Response record_set_up_from_page(Call& call) {
  Form form(call.wording(), call.form());
  const Revision revision = revision_to_cut(call.shop(), call.reference());
  if (!form.attempt(
          [&] { record_set_up(call.shop(), open_revision(revision), set_up_entry(call, form.typed)); }))
    return setup_page(call, form);
  return redirect_to(
      fmt::format("{}&cut={}#records", job_url(revision, "/setup"), call.query.count("cut").value_or(1)));
}

}  // namespace

Routes setup_page_routes() {
  return {{"GET", "/jobs/{id}/setup", Role::viewer, show_setup_page},
          {"POST", "/jobs/{id}/setup", Role::inspector, record_set_up_from_page}};
}

}  // namespace cradle

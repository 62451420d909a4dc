#include <algorithm>
#include <utility>

#include "core/error.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/reports/history_report.h"
#include "shop/set_up.h"

namespace cradle {
namespace {

Html dial_row(const PrintedValue& dial, const PrintedChange* change) {
  const Html was = change == nullptr ? Html()
                                     : html("<small><strong>CHANGED</strong> from {}</small>",
                                            change->before.empty() ? "nothing" : change->before);
  return html(
      R"(<tr{}><th scope="row"><label><input type="checkbox">{}</label></th><td><b>{}</b>{}</td></tr>)"
      "\n",
      only_if(change != nullptr, html(R"( class="changed")")), dial.label, dial.value, was);
}

Html dial_table(const PrintedColumn& cut, const std::vector<PrintedChange>& changes) {
  Html rows;
  std::string group;
  for (const PrintedValue& dial : cut.values) {
    if (std::exchange(group, dial.group) != dial.group) {
      rows += html(R"(<tr class="group"><th colspan="2">{}</th></tr>)", group);
    }
    const auto change = std::find_if(changes.begin(), changes.end(), [&](const PrintedChange& each) {
      return each.column == cut.title && each.label == dial.label;
    });
    rows += dial_row(dial, change == changes.end() ? nullptr : &*change);
  }
  return html(R"(<table class="dials" aria-label="{}">{}</table>)", cut.title, rows);
}

/// The machine may stand as the last revision had it, or as the one in force does.
Html choice_of_baseline(const std::string& url, const Revision& revision, std::int64_t since) {
  const std::int64_t released = revision.job.released_revision.value_or(0);
  const std::int64_t other = since == released ? revision.number - 1 : released;
  return only_if(other > 0 && other != since && other != revision.number,
                 html(R"( <a href="{0}&amp;since={1}">Compare with revision {1}</a>)", url, other));
}

Html set_up_recording(Call& call, Form& form, const Revision& revision, const PrintedColumn& cut, Units units,
                      const std::string& url) {
  std::vector<SetUpRecord> earlier = set_ups_of(call.shop(), revision.job.id);
  std::erase_if(earlier, [&](const SetUpRecord& one) {
    return one.cut != cut.table || one.revision != revision.number;
  });
  Html records = only_if(!earlier.empty(), html(R"(<div class="card" id="records">{}</div>)",
                                                blocks_of({"", {set_ups_table(earlier, units)}})));
  if (!call.may(Role::inspector) || revision.job.status == "archived") return records;
  std::vector<Field> dials;
  bool any_typed = false;
  for (const PrintedValue& dial : cut.values) {
    if (dial.key.empty()) continue;
    dials.push_back({.key = dial.key, .label = dial.label, .placeholder = dial.value});
    any_typed = any_typed || !form.typed[dial.key].empty();
  }
  form.typed.values["cut"] = cut.table;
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
  const Revision revision = call.revision();
  const std::int64_t since = call.query.count("since").value_or(revision.number - 1);
  const SetUp dials = set_up(call.shop(), revision, since);
  const std::vector<PrintedColumn>& cuts = dials.cuts;
  const std::vector<PrintedChange>& changes = dials.changes;
  const auto chosen = static_cast<std::size_t>(call.query.count("cut").value_or(1));
  if (chosen > cuts.size()) throw NotFound(fmt::format("This revision has no cut {}.", chosen));
  const PrintedColumn& cut = cuts[chosen - 1];
  const auto changed_in = [&](const PrintedColumn& column) {
    return std::count_if(changes.begin(), changes.end(), [&](const PrintedChange& change) {
      return change.column == column.title && !change.after.empty();
    });
  };
  const auto url_of = [&](std::size_t number) {
    return job_url(revision, "/setup") + fmt::format("&cut={}", number);
  };

  Html main;
  for (const std::string& stamp : dials.stamps) main += html(R"(<p class="verdict">{}</p>)", stamp);
  Html menu;
  for (std::size_t i = 1; i <= cuts.size(); ++i) {
    menu += html(R"(<a class="button" href="{}{}"{}>{}{}</a>)", url_of(i),
                 since > 0 ? fmt::format("&since={}", since) : "",
                 only_if(i == chosen, html(R"( aria-current="page")")), cuts[i - 1].title,
                 only_if(changed_in(cuts[i - 1]) > 0, html(" (changed)")));
  }
  main += html(R"(<nav class="actions" aria-label="Cuts">{}</nav><h2>{} <span class="soft">{}</span></h2>)",
               menu, cut.title, dials.units == Units::inch ? "(inches)" : "(mm)");
  if (since > 0) {
    main +=
        html("<p>Changed since revision {}: {}.{}</p>", since,
             changed_in(cut) == 0 ? "nothing"
                                  : fmt::format("{} of {}, marked below", changed_in(cut), cut.values.size()),
             choice_of_baseline(url_of(chosen), revision, since));
  }
  main +=
      html(R"(<form data-ticks="{}.{}.{} {}">{}<div class="actions sticky"><strong role="status"></strong>)"
           R"(<button type="reset">Clear the ticks</button></div></form>)",
           revision.job.id, revision.number, chosen, revision.created_at, dial_table(cut, changes));
  main += html(R"(<div class="card">{}</div>)", blocks_of({"", cut.remarks}));
  main += set_up_recording(call, form, revision, cut, dials.units, url_of(chosen));
  return job_page(call, revision, "/setup", form.problem() + main, form.status());
}

Response show_setup_page(Call& call) {
  Form form(Fields().values);
  return setup_page(call, form);
}

Response record_set_up_from_page(Call& call) {
  Form form(call.form().values);
  const Revision revision = call.revision();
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

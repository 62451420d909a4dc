// The page that finds new pinion settings from what a rolling tester shows.

#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "summaries/json/contact_json.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

Html tester_result(Call& call, const OpenJob& open) {
  const Revision& revision = open.stored.value();
  const Proposal outcome = development_of_call(call, open);
  const std::string query = query_of_parameters(call, revision, tester_parameters());
  const Html save = call.may(Role::engineer)
                        ? post_button(fmt::format("/jobs/{}/tester", revision.job.id) + query,
                                      "Save as a new revision", true)
                        : html("<span>An engineer can save it as a revision.</span>");
  return proposal_lead(call, outcome, save) + sheets(call, stamped_as_proposal(outcome.sheet, revision)) +
         print_actions(fmt::format("/api/jobs/{}/development", revision.job.id) + query);
}

/// The fields of one side. The page's script draws a tooth over each mark's field, with the design's pattern
/// on it.
Html side_on_tester(Form& form, Side side, Units units, const std::optional<Pattern>& designed) {
  const std::string pattern = designed ? pattern_json(*designed).dump(0) : "null";
  Html marks;
  Html shape;
  Html moves;
  for (Field& field : fields_for(tester_parameters(side), units)) {
    if (!field.choices.empty()) field.placeholder = "as it is";
    if (field.key.ends_with("_seen") || field.key.ends_with("_wanted")) {
      marks += html(R"(<div data-tooth="{}" data-pattern="{}">{}</div>)",
                    field.key.ends_with("_seen") ? "seen" : "wanted", pattern, form.field(field));
    } else if (!field.unit.empty()) {
      moves += form.field(field);
    } else if (!field.choices.empty() || !form.typed[field.key].empty()) {
      shape += form.field(field);
    }
  }
  const Html fields = html(
      R"(<div class="teeth">{}</div>)"
      R"(<fieldset><legend>Change its shape</legend><div class="fields">{}</div></fieldset>)"
      R"(<fieldset><legend>Tester moves that centered it</legend><p class="soft">From the true position. )"
      R"(With these, mark the pattern only if it is still off after them.</p><div class="fields">{}</div></fieldset>)",
      marks, shape, moves);
  const bool drive = side == Side::concave;
  return fold(fmt::format("{} side: the gear's {} flank", drive ? "Drive" : "Coast", name_of(opposite(side))),
              fields, drive || form.is_any_typed(tester_parameters(side)));
}

Response tester_page(Call& call, Form& form) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  const Units units = open.job.request.units;
  form.typed.values["revision"] = std::to_string(revision.number);
  Html result;
  if (form.status() == 200 && (form.typed.has("drive_v") || form.is_any_typed(tester_parameters())))
    form.attempt([&] { result = tester_result(call, open); });
  const StoredSummary summary(revision);
  Html inputs;
  for (const Side side : kSides) inputs += side_on_tester(form, side, units, summary.patterns[side]);
  inputs += form.fields(fields_for({target_parameter()}, units));
  return job_page(
      call, revision, "/tester",
      html(
          R"({}{}<form class="screen"><h2>What the tester shows</h2><p>Touch the tooth where the center of the pattern is. The dashed one is the design's. )"
          R"(A side that you leave empty keeps its settings.</p>{}{})"
          R"(<div class="actions sticky"><button class="primary">Find the new settings</button></div></form>)",
          form.problem(), result, form.hidden("revision"), inputs),
      form.status());
}

Response show_tester_page(Call& call) {
  Form form(call.wording(), call.query);
  return tester_page(call, form);
}

Response save_from_tester_page(Call& call) {
  Form form(call.wording(), call.query);
  JobReference saved;
  const bool done = form.attempt([&] {
    const OpenJob open = open_revision(call.revision());
    saved = save_proposal(call.shop(), open, development_of_call(call, open), call.made(call.query["reason"]))
                .reference();
  });
  return done ? redirect_to_set_up(saved, name_of(Member::pinion)) : tester_page(call, form);
}

}  // namespace

Routes tester_page_routes() {
  return {{"GET", "/jobs/{id}/tester", Role::viewer, show_tester_page},
          {"POST", "/jobs/{id}/tester", Role::engineer, save_from_tester_page}};
}

}  // namespace cradle

// The contact under assembly errors, and new settings from a rolling tester's moves.

#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/reports/stamps.h"

namespace cradle {
namespace {

Response show_contact_page(Call& call) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  const Units units = open.job.request.units;
  Form form(call.query.values);
  form.typed.values["revision"] = std::to_string(revision.number);
  Html result;
  form.attempt([&] {
    result = print_actions(fmt::format("/api/jobs/{}/contact", revision.job.id) +
                           query_of_parameters(call, revision, assembly_parameters())) +
             sheets(show_contact(call.shop(), open, assembly_of_call(call, units)).sheet);
  });
  const Html inputs = form.fields(fields_for(assembly_parameters(), units, "0"));
  return job_page(
      call, revision, "/contact",
      html(
          R"({}<form class="card screen">{}{}<div class="actions"><button>Show the contact</button></div></form>{})",
          form.problem(), form.hidden("revision"), inputs, result),
      form.status());
}

Html tester_result(Call& call, const OpenJob& open) {
  const Revision& revision = open.stored.value();
  const Proposal outcome = development_of_call(call, open);
  const std::string query = query_of_parameters(call, revision, tester_parameters());
  const bool can_save = call.may(Role::engineer) && !outcome.job_text.empty();
  const Html save =
      post_button(fmt::format("/jobs/{}/tester", revision.job.id) + query, "Save as a new revision", true);
  return print_actions(fmt::format("/api/jobs/{}/development", revision.job.id) + query,
                       only_if(can_save, save)) +
         sheets(stamped_as_proposal(outcome.sheet, revision));
}

Response tester_page(Call& call, Form& form) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  form.typed.values["revision"] = std::to_string(revision.number);
  Html result;
  if (form.status() == 200 && form.typed.has("drive_v"))
    form.attempt([&] { result = tester_result(call, open); });
  Html inputs;
  for (const Side side : kSides) {
    inputs += html(R"(<fieldset class="card"><legend>On the {} side (pinion {})</legend>{}</fieldset>)",
                   mesh_name(side), name_of(side),
                   form.fields(fields_for(tester_parameters(side), open.job.request.units)));
  }
  inputs += form.fields(fields_for({target_parameter()}, open.job.request.units));
  return job_page(
      call, revision, "/tester",
      html(
          R"({}<form class="screen"><p>Enter the moves, from the true position, that centred the pattern on )"
          R"(the rolling tester. Leave a side empty to keep its settings.</p>{}{})"
          R"(<div class="actions"><button>Find the new settings</button></div></form>{})",
          form.problem(), form.hidden("revision"), inputs, result),
      form.status());
}

Response show_tester_page(Call& call) {
  Form form(call.query.values);
  return tester_page(call, form);
}

Response save_from_tester_page(Call& call) {
  Form form(call.query.values);
  JobReference saved;
  const bool done = form.attempt([&] {
    const OpenJob open = open_revision(call.revision());
    saved = save_proposal(call.shop(), open, development_of_call(call, open), call.made(call.query["reason"]))
                .reference();
  });
  return done ? redirect_to_saved(saved) : tester_page(call, form);
}

}  // namespace

Routes contact_page_routes() {
  return {{"GET", "/jobs/{id}/contact", Role::viewer, show_contact_page},
          {"GET", "/jobs/{id}/tester", Role::viewer, show_tester_page},
          {"POST", "/jobs/{id}/tester", Role::engineer, save_from_tester_page}};
}

}  // namespace cradle

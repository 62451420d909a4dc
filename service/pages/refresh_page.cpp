// The page for a sheet that is out of date, which makes the new revision that takes its place.

#include <fmt/format.h>

#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/pages/frame/screen.h"
#include "service/routes.h"
#include "shop/jobs/refresh.h"
#include "shop/stored/machines.h"

namespace cradle {
namespace {

const Message<> kClaimedMachineNotChosen{"claimed-machine-not-chosen", "Choose the machine."};

Response refresh_page(Call& call, Form& form) {
  const Revision revision = load_revision(call.shop(), {.job = call.part("id")});
  if (revision.out_of_date.empty())
    return job_page(call, revision, "",
                    form.problem() + lead(call, {.verdict = "The latest revision is not out of date"}),
                    form.status());
  const Lead said{.kind = Lead::Kind::bad,
                  .verdict = fmt::format("Revision {} is out of date", revision.number),
                  .reasons = sentences(call, revision.out_of_date)};
  const bool needs_machine = !members_without_machine(call.shop(), revision).empty();
  const Html machine = only_if(needs_machine, machine_field(form, call.shop(), "Machine", "choose one"));
  const bool is_foreign = revision.uses.pinion.id.empty() || revision.uses.gear.id.empty();
  const Html claim = only_if(
      is_foreign,
      html(R"(<button name="do" value="claim">It is that very machine: keep its corrections</button>)"));
  const Html ask = html(
      R"(<form class="card screen" method="post" action="{}"><div class="fields">{}</div>)"
      R"(<div class="actions"><button class="primary" name="do" value="refresh">{}</button>{}</div></form>)",
      job_url(revision, "/refresh"), machine, needs_machine ? "Move the job to it" : "Make the new revision",
      claim);
  return job_page(call, revision, "", form.problem() + lead(call, said) + ask, form.status());
}

Response refresh_from_page(Call& call) {
  Form form(call.wording(), call.form());
  // A question's page sends the call again with no body.
  for (const char* key : {"machine", "do"})
    form.typed.values[key] = call.query.values.emplace(key, form.typed[key]).first->second;
  JobReference saved = call.reference();
  const bool done = form.attempt([&] {
    const std::optional<NamedMachine> machine = chosen_machine(call.shop(), form.typed["machine"]);
    if (form.typed["do"] != "claim") {
      saved = refresh_job(call.shop(), call.reference(), machine, call.made("")).reference();
      return;
    }
    if (!machine) throw InputError(kClaimedMachineNotChosen(), "machine");
    const Revision revision = call.revision();
    saved = revision.reference();
    claim_machine(call.shop(), saved.job,
                  (revision.uses.pinion.id.empty() ? revision.uses.pinion : revision.uses.gear).machine.name,
                  *machine);
  });
  return done ? redirect_to_saved(saved) : refresh_page(call, form);
}

}  // namespace

Html refresh_offer(const Call& call, const Revision& revision) {
  const Listing& job = revision.job;
  if (revision.number < job.revision)
    return link_button(fmt::format("/jobs/{}", job.id), fmt::format("See revision {}", job.revision), true);
  if (!call.may(Role::engineer)) return html("<span>An engineer can make the new revision.</span>");
  const std::string url = job_url(revision, "/refresh");
  return members_without_machine(call.shop(), revision).empty()
             ? post_button(url, "Make the new revision", true)
             : link_button(url, "Choose its machine", true);
}

Routes refresh_page_routes() {
  return {{"GET", "/jobs/{id}/refresh", Role::engineer,
           [](Call& call) {
             Form form(call.wording());
             return refresh_page(call, form);
           }},
          {"POST", "/jobs/{id}/refresh", Role::engineer, refresh_from_page}};
}

}  // namespace cradle

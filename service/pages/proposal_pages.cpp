// The page of each ProposalTask: a master, the change in heat treatment, the mean of several parts, a
// withdrawal, cutters from the crib, and a crowning.

#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

Html proposal_result(Call& call, const OpenJob& open, const ProposalTask& task) {
  const Revision& revision = open.stored.value();
  const Proposal proposal = task.propose(call, open);
  const std::string url = fmt::format("/jobs/{}/{}{}", revision.job.id, task.path,
                                      query_of_parameters(call, revision, task.parameters));
  const Html save = revision.number != revision.job.revision
                        ? html("<span>It can be saved only from the latest revision.</span>")
                    : !call.may(Role::engineer)
                        ? html("<span>An engineer can save it as a revision.</span>")
                        : post_button(url, fmt::format("Save as revision {}", revision.number + 1), true);
  return proposal_lead(call, proposal, save) + print_actions("/api" + url) +
         sheets(call, stamped_as_proposal(proposal.sheet, revision));
}

Response proposal_page(Call& call, const ProposalTask& task, Form& form) {
  const Revision revision = call.revision();
  const OpenJob open = open_revision(revision);
  form.typed.values["revision"] = std::to_string(revision.number);
  const bool asked = task.parameters.empty() || form.typed.has(task.parameters.front().key);
  Html result;
  if (form.status() == 200 && asked) form.attempt([&] { result = proposal_result(call, open, task); });
  const Html inputs = form.fields(fields_for(task.parameters, open.job.request.units));
  const Html ask = only_if(
      !task.parameters.empty(),
      html(R"(<form class="card screen">{}{}<div class="actions"><button>Show it</button></div></form>)",
           form.hidden("revision"), inputs));
  return job_page(call, revision, "/" + task.path,
                  html(R"(<div class="screen"><h2>{}</h2><p>{}.</p></div>{}{}{})", task.title, task.help,
                       form.problem(), result, ask),
                  form.status());
}

Response show_proposal_page(Call& call, const ProposalTask& task) {
  Form form(call.wording(), call.query);
  return proposal_page(call, task, form);
}

Response save_from_proposal_page(Call& call, const ProposalTask& task) {
  Form form(call.wording(), call.query);
  std::optional<Response> saved;
  form.attempt([&] {
    const OpenJob open = open_revision(call.revision());
    const Proposal proposal = task.propose(call, open);
    const JobReference next = save_proposal(call.shop(), open, proposal, call.made("")).reference();
    saved = proposal.member ? redirect_to_set_up(next, name_of(*proposal.member)) : redirect_to_saved(next);
  });
  return saved ? *saved : proposal_page(call, task, form);
}

}  // namespace

Routes proposal_page_routes() {
  Routes routes;
  for (const ProposalTask& task : proposal_tasks()) {
    routes.push_back({"GET", "/jobs/{id}/" + task.path, Role::viewer,
                      [&task](Call& call) { return show_proposal_page(call, task); }});
    routes.push_back({"POST", "/jobs/{id}/" + task.path, Role::engineer,
                      [&task](Call& call) { return save_from_proposal_page(call, task); }});
  }
  return routes;
}

}  // namespace cradle

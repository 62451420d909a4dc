#include "core/files.h"
#include "service/parameters.h"
#include "service/routes.h"
#include "shop/jobs/studies/size.h"
#include "shop/machines/choose_machine.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

Response get_contact(Call& call) {
  const OpenJob open = open_revision(call.revision());
  const Units units = open.job.request.units;
  std::optional<ContactLoad> load;
  if (const auto torque = load_of_call(call, units).torque; torque || call.query.flag("loaded"))
    load = {.torque = torque};
  return report_response(
      call, show_contact(call.shop(), open, assembly_of_call(call, units), {}, {}, load).sheet, "contact");
}

Response get_rating(Call& call) {
  const OpenJob open = open_revision(call.revision());
  return report_response(call, rate(call.shop(), open, load_of_call(call, open.job.request.units)).sheet,
                         "rating");
}

Response get_job_machines(Call& call) {
  const OpenJob open = open_revision(call.revision());
  return report_response(call, machine_verdicts_report(open.job, which_machines(call.shop(), open)),
                         "machines");
}

Response get_proposal(Call& call, const ProposalTask& task) {
  const Revision revision = call.revision();
  return report_response(
      call, stamped_as_proposal(task.propose(call, open_revision(revision)).sheet, revision), task.path);
}

Response post_proposal(Call& call, const ProposalTask& task) {
  const OpenJob open = open_revision(call.revision());
  return saved_response(
      save_proposal(call.shop(), open, task.propose(call, open), call.made(call.query["reason"])));
}

const ProposalTask& development_task() {
  static const ProposalTask task{.path = "development", .propose = development_of_call};
  return task;
}

Response get_development(Call& call) { return get_proposal(call, development_task()); }
Response post_development(Call& call) { return post_proposal(call, development_task()); }

Response post_size(Call& call) {
  const bool wants_job = call.query.flag("job");
  const SizedAxle sized =
      size_for(call.shop(), read_vehicle(call.request.body(kMostTextFileBytes), "vehicle file"),
               wants_job ? Units::mm : call.list_units());
  if (!wants_job) return report_response(call, sized.sheet, sized.vehicle.name);
  return {200, "application/toml", sized.job_file(true)};
}

std::vector<Parameter> described(const std::vector<TypedParameter>& typed, std::vector<Parameter> more) {
  for (const TypedParameter& each : typed) {
    const char* unit = each.unit == kLengthUnit   ? ". A bare length is in the job's units"
                       : each.unit == kTorqueUnit ? ". A bare torque is in N m, or lbf in for an inch job"
                                                  : "";
    more.push_back({.name = each.key,
                    .help = each.label + ": " + each.help + unit,
                    .type = each.is_flag ? "boolean" : "string",
                    .choices = each.choices});
    std::erase(more.back().choices, "");
  }
  return more;
}

}  // namespace

Routes calculation_api_routes() {
  const std::vector<Parameter> of_report = {revision_parameter(), format_parameter(), paper_parameter()};
  const std::vector<TypedParameter> of_load = {
      {"torque", "Pinion torque", "Such as 250 N m. With none, the contact is unloaded", kTorqueUnit},
      {.key = "loaded", .label = "Loaded", .help = "Under the job's own torque", .is_flag = true}};
  Routes routes = {
      {"GET", "/api/jobs/{id}/contact", Role::viewer, get_contact,
       "Tooth contact, with any assembly errors and under any torque", "Contact",
       described(assembly_parameters(), described(of_load, of_report))},
      {"GET", "/api/jobs/{id}/rating", Role::viewer, get_rating,
       "Pitting and bending safety, after ISO 10300", "Rating", described(rating_parameters(), of_report)},
      {"GET", "/api/jobs/{id}/machines", Role::viewer, get_job_machines,
       "Which of the shop's machines can cut each member", "JobMachines", of_report},
      {"GET", "/api/jobs/{id}/development", Role::viewer, get_development,
       "New pinion settings from a rolling tester's moves", "Correction",
       described(tester_parameters(), of_report)},
      {"POST", "/api/jobs/{id}/development", Role::engineer, post_development,
       "Save those settings as the next revision", "Standing",
       described(tester_parameters(), {revision_parameter(), reason_parameter()}), "", 201},
      {"POST",
       "/api/size",
       Role::engineer,
       post_size,
       "Size an axle set from a vehicle file",
       "Sizing",
       {format_parameter(),
        paper_parameter(),
        {"job", "Answer with a job file for the rounded size instead", "boolean"}},
       "application/toml"}};
  for (const ProposalTask& task : proposal_tasks()) {
    const std::string path = "/api/jobs/{id}/" + task.path;
    routes.push_back({"GET", path, Role::viewer, [&task](Call& call) { return get_proposal(call, task); },
                      task.help, task.schema, described(task.parameters, of_report)});
    routes.push_back(
        {"POST", path, Role::engineer, [&task](Call& call) { return post_proposal(call, task); },
         "Save that as the next revision", "Standing",
         described(task.parameters, {revision_parameter(), reason_parameter(), withdraw_tester_parameter()}),
         "", 201});
  }
  return routes;
}

}  // namespace cradle

// The contact under assembly errors, and new settings from a rolling tester's moves.

#include "core/reading.h"
#include "core/text.h"
#include "db/calculation.h"
#include "service/operations.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "summaries/sheets/contact_report.h"
#include "summaries/sheets/development_sheet.h"

namespace cradle {
namespace {

std::vector<Field> assembly_fields(const std::string& unit) {
  return {
      {"offset_error", "Offset error", "Positive for more offset", "0", {}, false, "text", unit},
      {"shaft_angle_error", "Shaft angle error", "Positive for a wider angle", "0", {}, false, "text", "°"},
      {"pinion_axial_error", "Pinion axial error", "Positive toward its back", "0", {}, false, "text", unit},
      {"gear_axial_error", "Gear axial error", "Positive toward its back", "0", {}, false, "text", unit}};
}

std::vector<Field> tester_fields(Side side, const std::string& unit) {
  const std::string mesh(mesh_name(side));
  return {{mesh + "_v", "V", "Plus adds offset", "", {}, false, "text", unit},
          {mesh + "_h", "H", "Plus withdraws the pinion", "", {}, false, "text", unit},
          {mesh + "_g",
           "Gear move",
           "Plus withdraws the gear. Left empty: what keeps the backlash",
           "",
           {},
           false,
           "text",
           unit},
          {mesh + "_pattern", "Move the pattern further",
           "heel, toe, tip, root, longer, shorter, wider, narrower, bias-in or bias-out, in steps: heel=0.5, "
           "longer"}};
}

std::optional<Length> length_in(const Fields& typed, const std::string& key, const Job& job) {
  return typed.read(key, [&](const std::string& text) { return read_length(text, job.request.units); });
}

std::string unit_of_revision(const Revision& revision) {
  return std::string(unit_name(pinned_job_of(revision).request.units));
}

Report contact_of_revision(Call& call, const Revision& revision) {
  const Job job = pinned_job_of(revision);
  const auto error = [&](const char* key) { return length_in(call.query, key, job).value_or(mm(0)); };
  ContactConditions conditions;
  conditions.mounting.errors = {error("offset_error"),
                                call.query.read("shaft_angle_error", read_small_angle).value_or(degrees(0)),
                                error("pinion_axial_error"), error("gear_axial_error")};
  return call.site.calculations.run([&] {
    const Summary summary = summarize(job, machine_of(revision.machine), Cuts::finishing);
    return stamped(contact_report(job, summary, study_contact(summary, conditions)), revision);
  });
}

struct TesterOutcome {
  Report sheet;
  /// Empty where the new settings failed.
  std::string job_text;
  std::string reason;
  std::vector<std::string> failures;
};

TesterOutcome develop_revision(Call& call, const Revision& revision) {
  const Job job = pinned_job_of(revision);
  BySide<DevelopmentRequest> requests;
  for (const Side side : kSides) {
    const std::string mesh(mesh_name(side));
    requests[side] = {length_in(call.query, mesh + "_v", job), length_in(call.query, mesh + "_h", job),
                      length_in(call.query, mesh + "_g", job)};
    if (auto steps = call.query.read(mesh + "_pattern", read_pattern_steps)) requests[side].steps = *steps;
  }
  return call.site.calculations.run([&] {
    const Summary summary = summarize(job, machine_of(revision.machine));
    const JobDevelopment developed = develop_job(job, summary, requests);
    Report sheet = development_sheet(job, summary, developed);
    sheet.identity.push_back(fmt::format("From job {}, revision {}", revision.job.id, revision.number));
    sheet.stamps.emplace_back("PROPOSED - NOT SAVED");
    return TesterOutcome{sheet, developed.failures.empty() ? job_text(developed.job) : "",
                         "From the tester, " + describe(requests, job.request.units), developed.failures};
  });
}

JobReference save_development(Call& call) {
  const Revision base = call.revision();
  const TesterOutcome outcome = develop_revision(call, base);
  if (outcome.job_text.empty()) throw HttpError(422, "Nothing was saved. " + joined(outcome.failures, " "));
  const std::string reason = call.query["reason"];
  return save_calculation(call, calculate_for(call, outcome.job_text, "the developed job", "", &base),
                          reason.empty() ? outcome.reason : reason, &base);
}

/// Only the fields' own values, so that the query also suits the API.
std::string query_of_fields(const Call& call, const Revision& revision, const std::vector<Field>& fields) {
  Fields kept;
  kept.values["revision"] = std::to_string(revision.number);
  for (const Field& field : fields) kept.values[field.key] = call.query[field.key];
  return query_of(kept);
}

std::vector<Field> both_tester_fields() {
  std::vector<Field> fields = tester_fields(Side::concave, kLengthUnit);
  for (const Field& field : tester_fields(Side::convex, kLengthUnit)) fields.push_back(field);
  return fields;
}

Response show_contact_page(Call& call) {
  const Revision revision = call.revision();
  const std::vector<Field> fields = assembly_fields(unit_of_revision(revision));
  Form form(call.query.values);
  form.typed.values["revision"] = std::to_string(revision.number);
  Html result;
  form.attempt([&] {
    result = print_actions(fmt::format("/api/jobs/{}/contact", revision.job.id) +
                           query_of_fields(call, revision, fields)) +
             sheets(contact_of_revision(call, revision));
  });
  const Html inputs = form.fields(fields);
  return job_page(
      call, revision, "/contact",
      html(
          R"({}<form class="card screen">{}{}<div class="actions"><button>Show the contact</button></div></form>{})",
          form.problem(), form.hidden("revision"), inputs, result),
      form.status());
}

Html tester_result(Call& call, const Revision& revision) {
  const TesterOutcome outcome = develop_revision(call, revision);
  const std::string query = query_of_fields(call, revision, both_tester_fields());
  const bool can_save = call.may(Role::engineer) && !outcome.job_text.empty();
  const Html save =
      post_button(fmt::format("/jobs/{}/tester", revision.job.id) + query, "Save as a new revision", true);
  return print_actions(fmt::format("/api/jobs/{}/development", revision.job.id) + query,
                       only_if(can_save, save)) +
         sheets(outcome.sheet);
}

Response tester_page(Call& call, Form& form) {
  const Revision revision = call.revision();
  form.typed.values["revision"] = std::to_string(revision.number);
  Html result;
  if (form.status() == 200 && form.typed.has("drive_v"))
    form.attempt([&] { result = tester_result(call, revision); });
  Html inputs;
  for (const Side side : kSides) {
    inputs +=
        html(R"(<fieldset class="card"><legend>On the {} side (pinion {})</legend>{}</fieldset>)",
             mesh_name(side), name_of(side), form.fields(tester_fields(side, unit_of_revision(revision))));
  }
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
  return form.attempt([&] { saved = save_development(call); }) ? redirect_to_saved(saved)
                                                               : tester_page(call, form);
}

std::vector<Parameter> parameters_of_fields(const std::vector<Field>& fields, std::vector<Parameter> more) {
  for (const Field& field : fields) {
    const char* unit = field.unit == kLengthUnit ? ". A bare length is in the job's units" : "";
    more.push_back({field.key, field.label + ": " + field.help + unit});
  }
  return more;
}

}  // namespace

Routes contact_routes() {
  const std::vector<Parameter> of_report = {revision_parameter(), format_parameter(), paper_parameter()};
  const std::vector<Field> moves = both_tester_fields();
  return {{"GET", "/jobs/{id}/contact", Role::viewer, show_contact_page},
          {"GET", "/jobs/{id}/tester", Role::viewer, show_tester_page},
          {"POST", "/jobs/{id}/tester", Role::engineer, save_from_tester_page},
          {"GET", "/api/jobs/{id}/contact", Role::viewer,
           [](Call& call) {
             return report_response(call, contact_of_revision(call, call.revision()), "contact");
           },
           "Tooth contact, with any assembly errors", "Contact",
           parameters_of_fields(assembly_fields(kLengthUnit), of_report)},
          {"GET", "/api/jobs/{id}/development", Role::viewer,
           [](Call& call) {
             return report_response(call, develop_revision(call, call.revision()).sheet, "development");
           },
           "New pinion settings from a rolling tester's moves", "Correction",
           parameters_of_fields(moves, of_report)},
          {"POST", "/api/jobs/{id}/development", Role::engineer,
           [](Call& call) { return saved_response(call, save_development(call)); },
           "Save those settings as the next revision", "Standing",
           parameters_of_fields(moves, {revision_parameter(), reason_parameter()}), "", 201}};
}

}  // namespace cradle

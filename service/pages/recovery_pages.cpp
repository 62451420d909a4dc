// The pages that turn scans of old parts into a new job, or into a job's pinion for one gear.

#include "jobs/toml/document.h"
#include "service/old_scans.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

Html recovery_fields(Form& form, RecoveryValue::Group group, const std::string& length_unit) {
  using Kind = RecoveryValue::Kind;
  std::vector<Field> fields;
  for (const RecoveryValue& value : recovery_values()) {
    if (value.group != group) continue;
    Field& field = fields.emplace_back(Field{.key = value.key,
                                             .label = value.label,
                                             .help = value.help + ".",
                                             .choices = value.choices,
                                             .required = value.key == "offset",
                                             .type = value.kind == Kind::flag ? "checkbox" : "text",
                                             .unit = value.kind == Kind::length  ? length_unit
                                                     : value.kind == Kind::angle ? "°"
                                                                                 : ""});
    if (!field.choices.empty() && value.key != "units") field.choices.insert(field.choices.begin(), "");
  }
  return form.fields(fields);
}

Html drop_zone(Member member) {
  return html(
      R"(<label class="drop">Drop the {0}'s scan here<input type="file" id="{0}_scan" data-member="{0}">)"
      "<small>With its {1}, in any pose</small></label>",
      name_of(member), member == Member::gear ? "back face and bore" : "shoulder and journal");
}

Html old_scan_form(const Call& call, const std::string& url, const Html& fields, const char* action) {
  const std::uint64_t most_bytes = call.site.options.most_upload_bytes;
  return html(
      R"(<form class="screen" data-old-scans="{}" data-most-bytes="{}" data-limit="{}">{})"
      R"(<p class="problem" role="alert" hidden></p><progress aria-label="Progress" hidden></progress>)"
      R"(<div class="actions"><button class="primary">{}</button><span role="status"></span></div>)"
      R"(<noscript>Sending a scan needs JavaScript.</noscript></form><div id="result" tabindex="-1"></div>)",
      url, most_bytes, size_in_words(most_bytes), fields, action);
}

Response show_recover_page(Call& call) {
  Form form(call.wording());
  form.typed.values["units"] = units_word(call.preferences().units);
  const Html housing = recovery_fields(form, RecoveryValue::Group::housing, kLengthUnit);
  const Html job = recovery_fields(form, RecoveryValue::Group::job, kLengthUnit);
  const Html scan = recovery_fields(form, RecoveryValue::Group::scan, kLengthUnit);
  const Html fields = html(
      R"(<h1>Start from a part</h1><section class="card"><h2>1. The scans</h2><p>With the gear alone you get a new pinion for it; )"
      R"(with the pinion alone, a gear; with both, a copy of each.</p><div class="drops">{}{}</div></section>)"
      R"(<section class="card"><h2>2. What a part cannot tell</h2>{}</section>)"
      R"(<details><summary>The job, its units and its machine</summary>{}<div class="fields">{}</div></details>)"
      "<details><summary>Worn parts, and how to read the scans</summary>{}</details>",
      drop_zone(Member::gear), drop_zone(Member::pinion), housing, job,
      machine_field(form, call.shop(), "Machine", "No. 116"), scan);
  return page(call, "Start from a part", old_scan_form(call, "/recover", fields, "Recover the job"));
}

/// A new pinion always follows the latest revision, so that no draft is lost.
Response show_mate_page(Call& call) {
  const Revision revision = load_revision(call.shop(), {.job = call.part("id")});
  Form form(call.wording());
  form.typed.values["revision"] = std::to_string(revision.number);
  const Html scan = recovery_fields(form, RecoveryValue::Group::scan,
                                    std::string(unit_name(pinned_job_of(revision).request.units)));
  const Html fields = html(
      R"(<section class="card"><h2>Fit the pinion to one gear</h2><p>For a gear that stays in use, distorted or worn as it is.</p>)"
      "{}{}<details><summary>Options</summary>{}</details></section>",
      form.hidden("revision"), drop_zone(Member::gear), scan);
  return job_page(
      call, revision, "/mate",
      old_scan_form(call, fmt::format("/jobs/{}/mate", revision.job.id), fields, "Fit the pinion"));
}

/// The part of the page that shows a result. Its job goes on to the editor, which saves it.
Html old_scan_result(const Call& call, const Proposal& proposal, const std::string& editor,
                     const Html& hidden, const std::string& saving) {
  const bool verified = proposal.failures.empty();
  const Html buttons =
      only_if(verified, html(R"(<button name="do" value="save" class="primary">{}</button>)", saving)) +
      only_if(!proposal.job_text.empty(),
              html(R"(<button name="do" value="preview">Edit it first</button>)"));
  Lead said{.kind = verified ? Lead::Kind::good : Lead::Kind::bad,
            .verdict = verified ? "Verified" : "Not verified",
            .reasons = sentences(call, proposal.failures),
            .warnings = proposal.warnings};
  said.next_step = html(
      R"(<form class="actions" method="post" action="{}"><input type="hidden" name="text" value="{}">)"
      R"(<input type="hidden" name="reason" value="{}">{}{}<button type="button" data-print>Print</button></form>)",
      editor, proposal.job_text, proposal.reason, hidden, buttons);
  return lead(call, said) + sheets(call, proposal.sheet);
}

/// Answers the page's script with the result's markup, or with the problem and its field's key.
Response answer_script(const Call& call, const std::function<Html()>& result) {
  try {
    return json_response(Json::object().set("html", result().markup));
  } catch (const InputError& error) {
    return json_response(problem_json(call, error).set("key", error.key()), status_of(error));
  }
}

Response take_old_scans(Call& call) {
  return answer_script(
      call, [&] { return old_scan_result(call, recovery_of_call(call), "/jobs/new", {}, "Save the job"); });
}

Response take_old_gear(Call& call) {
  return answer_script(call, [&] {
    const Revision revision = call.revision();
    return old_scan_result(
        call, mate_of_call(call, open_revision(revision)), job_url(revision, "/revise"),
        // The result has said what it sets aside.
        html(R"(<input type="hidden" name="base" value="{}"><input type="hidden" name="told" value="all">)",
             revision.number),
        fmt::format("Save as revision {}", revision.number + 1));
  });
}

}  // namespace

Routes recovery_page_routes() {
  return {{"GET", "/recover", Role::engineer, show_recover_page},
          {"POST", "/recover", Role::engineer, take_old_scans},
          {"GET", "/jobs/{id}/mate", Role::engineer, show_mate_page},
          {"POST", "/jobs/{id}/mate", Role::engineer, take_old_gear}};
}

}  // namespace cradle

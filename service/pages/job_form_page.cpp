// The pages that make a new or revised job from the form, from the text of a job file, or from an uploaded
// file.

#include "core/digest.h"
#include "core/error.h"
#include "core/files.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "service/field_names.h"
#include "service/pages/forms/job_fields.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/objections.h"
#include "shop/jobs/save.h"
#include "shop/jobs/set_up.h"
#include "shop/jobs/transfer.h"
#include "shop/stored/find_jobs.h"
#include "shop/stored/machines.h"
#include "summaries/json/stored_summary.h"

namespace cradle {
namespace {

const Message<> kFormKeptAfterConflict{"form-kept-after-conflict", "What you typed is still below."};
const Message<Text> kUploadedJobTooLarge{"uploaded-job-too-large", "A job file may be no larger than {}."};

/// The form, and the revision that it starts from unless the job is new.
struct JobEditor {
  Call& call;
  Form form;
  std::optional<Revision> base;

  [[nodiscard]] bool as_text() const { return form.typed.has("text"); }
  [[nodiscard]] std::string url() const { return base ? job_url(*base, "/revise") : "/jobs/new"; }
  [[nodiscard]] const Revision* base_or_null() const { return base ? &*base : nullptr; }
};

/// A form that was not changed gives back the file that it came from, comments and all.
std::string job_text_in(const JobEditor& editor) {
  if (editor.as_text()) return editor.form.typed["text"];
  std::string text = job_text_of(editor.form.typed);
  try {
    const bool unchanged = editor.base && text == job_text_of(fields_of_job(editor.base->job_text));
    return unchanged ? editor.base->job_text : text;
  } catch (const InputError&) {
    // An earlier release stored a value that is refused today, and this form mends it.
    return text;
  }
}

Html upload_form(const JobEditor& editor) {
  return html(
      R"(<details class="screen"><summary>Or upload a job file{}</summary>)"
      R"(<form class="actions" method="post" action="{}" enctype="multipart/form-data">)"
      R"(<div class="field"><input type="file" id="file" name="file" aria-label="File" required></div>)"
      R"(<button name="do" value="upload">Open the file</button></form></details>)",
      editor.base ? "" : ", or an exported job", editor.url());
}

Html editor_buttons(const JobEditor& editor) {
  const auto button = [](const char* action, const std::string& label, const char* style = "") {
    return html(R"(<button name="do" value="{}" class="{}">{}</button>)", action, style, label);
  };
  // Preview comes first, so that Enter in a field never saves.
  return html(
      R"(<div class="actions sticky">{}</div>)",
      button("preview", "Preview") +
          button("save", editor.base ? "Save as a new revision" : "Save the job", "primary") +
          (editor.as_text() ? button("as-form", "Edit as a form") : button("as-text", "Edit as text")) +
          only_if(editor.base && !editor.as_text(), button("clear", "Clear held settings")));
}

Response editor_page(JobEditor& editor, const Html& preview = {}) {
  Form& form = editor.form;
  const Html job =
      editor.as_text()
          ? html(R"(<div class="card code">{}</div>)",
                 form.field({.key = "text", .label = "Job file", .type = "textarea"}))
          : html(R"(<p class="soft">Only the fields marked * are needed. A value may carry its own unit, )"
                 "as in 9 in or 45D 3M.</p>{}",
                 job_fields(form));
  const std::string usual_machine =
      editor.base ? "as before: " + machines_now(editor.call.shop(), *editor.base).names()
                  : "the one that the job names, else No. 116";
  const Html saving = html(R"(<div class="card fields">{}{}</div>)",
                           machine_field(form, editor.call.shop(), "Machine", usual_machine),
                           form.field({"reason", "Reason", "Kept in the job's history."}));
  const Html main = html(
      R"({}{}<form method="post" action="{}#preview" autocomplete="off">{}<div class="screen">{}{}</div>{}{}</form>)",
      form.problem(), upload_form(editor), editor.url(),
      form.hidden("base") + form.hidden("afresh") + form.hidden("told"), job, saving, preview,
      editor_buttons(editor));
  if (const std::optional<Revision>& base = editor.base) {
    const Html from_earlier = html(
        R"(<p class="problem screen">This starts from revision {}, and would leave out what later ones changed. )"
        R"(<a href="/jobs/{}/revise">Revise the latest</a></p>)",
        base->number, base->job.id);
    return job_page(editor.call, *base, "/revise",
                    only_if(base->number < base->job.revision, from_earlier) + main, form.status());
  }
  return page(editor.call, "New job", html("<h1>New job</h1>{}", main), form.status());
}

Html nearest_proven(Call& call, const JobFacts& facts) {
  Html links;
  for (const Listing& job : find_jobs(call.shop(), {.near = facts, .limit = 3}).jobs) {
    links += html(R"(<li><a href="/jobs/{}" target="_blank">{}</a>, {} x {}, {}</li>)", job.id,
                  job.facts.name, job.facts.pinion_teeth, job.facts.gear_teeth,
                  print_with_unit(job.facts.gear_pitch_diameter, call.preferences().units));
  }
  return only_if(!links.markup.empty(), html("<p>The nearest proven jobs:</p><ul>{}</ul>", links));
}

/// Puts each failed check beside the fields that it concerns. Call it before the form is laid out.
void mark_failures(JobEditor& editor, const Objections& objections) {
  if (editor.as_text()) return;
  for (const Diagnostic& failure : objections.failures) {
    for (const std::string& key : failure.keys) editor.form.mark(key, failure);
  }
}

Lead preview_lead(JobEditor& editor, const Calculation& calculation) {
  const Objections objections = objections_to(calculation);
  Lead said{.kind = calculation.verified ? Lead::Kind::good : Lead::Kind::bad,
            .verdict = calculation.verified ? "The settings are verified"
                                            : "Not verified. It can be saved, but not released.",
            .warnings = objections.warnings};
  append(said.warnings, calculation.notices);
  append(said.warnings, {calculation.undoes_tester});
  for (const Diagnostic& failure : objections.failures) {
    said.reasons.push_back(sentence(editor.call, failure));
    if (!editor.as_text() && !failure.keys.empty())
      said.reasons.back() += html(R"( <a href="#{}">Go to it</a>)", failure.key());
  }
  mark_failures(editor, objections);
  return said;
}

/// The preview of a calculation. If a save has stopped here, `losses` are what it would set aside or undo.
Html preview_markup(JobEditor& editor, const Calculation& calculation, const Diagnostics& losses) {
  Lead said = preview_lead(editor, calculation);
  if (!losses.empty()) {
    said.kind = Lead::Kind::open;
    said.verdict = "Not saved yet. Read this, and save again if it is meant.";
    for (const Diagnostic& loss : losses) {
      std::erase(said.warnings, loss);
      said.reasons.push_back(sentence(editor.call, loss));
    }
  }
  const Html context =
      editor.base
          ? blocks_of(editor.call,
                      {changes_table(fmt::format("Dials that change from revision {}", editor.base->number),
                                     changes_between(cuts_of(*editor.base), cuts_of(calculation)))})
          : nearest_proven(editor.call, calculation.facts);
  return html(R"(<h2 id="preview" class="screen">Preview</h2>{}<div class="screen">{}</div>{})",
              lead(editor.call, said), context, sheets(editor.call, preview_of(calculation)));
}

JobReference save_from_editor(JobEditor& editor, const Calculation& calculation) {
  Form& form = editor.form;
  Authorship made = editor.call.made(form.typed["reason"]);
  made.withdraws_tester = true;  // The preview has already asked.
  if (!editor.base) return save_job(editor.call.shop(), calculation, made).reference();
  const JobReference follows{.job = editor.base->job.id,
                             .revision = form.typed.count("base").value_or(editor.base->number)};
  try {
    return save_revision(editor.call.shop(), follows, calculation, made).reference();
  } catch (const Conflict& conflict) {
    throw Conflict(conflict.diagnostic().then(kFormKeptAfterConflict()).about(""));
  }
}

Response calculate_from_editor(JobEditor& editor, bool save) {
  Form& form = editor.form;
  if (!editor.as_text() && !check_job_fields(form)) return editor_page(editor);
  Html preview;
  std::optional<JobReference> saved;
  form.attempt([&] {
    const JobFile file{.bytes = job_text_in(editor),
                       .source = editor.as_text() ? "job file" : kFormSource,
                       .machine = chosen_machine(editor.call.shop(), form.typed["machine"]),
                       .afresh = form.typed.flag("afresh")};
    const Calculation calculation = calculate_revision(editor.call.shop(), file, editor.base_or_null());
    // What a revision sets aside or undoes is shown first, and it is saved only if the user asks again after
    // that.
    Diagnostics losses = StoredSummary(calculation).set_aside;
    append(losses, {calculation.undoes_tester});
    const std::string told = Sha256().add(joined(worded(losses), "\n")).hex().substr(0, 12);
    const bool must_tell = !losses.empty() && form.typed["told"] != told && form.typed["told"] != "all";
    if (save && !must_tell) {
      saved = save_from_editor(editor, calculation);
      return;
    }
    form.typed.values["told"] = told;
    preview = preview_markup(editor, calculation, save ? losses : Diagnostics());
  });
  return saved ? redirect_to_saved(*saved) : editor_page(editor, preview);
}

Response open_uploaded_file(JobEditor& editor) {
  Form& form = editor.form;
  std::optional<Imported> imported;
  const bool read = form.attempt([&] {
    const std::string text = decode_text(form.typed["file"]);
    if (!editor.base && trimmed(text).starts_with('{')) {
      imported = import_job(editor.call.shop(), text, form.typed["file.filename"]);
    } else if (text.size() > kMostTextFileBytes) {
      throw HttpError(413, kUploadedJobTooLarge(size_in_words(kMostTextFileBytes)));
    } else {
      form.typed.values["text"] = text;
    }
  });
  if (imported) return redirect_to_saved({imported->job, imported->revision});
  return read ? calculate_from_editor(editor, false) : editor_page(editor);
}

void turn_into_form(Fields& typed) {
  Fields fields = fields_of_job(typed["text"]);
  typed.values.erase("text");
  typed.values.merge(fields.values);
}

JobEditor editor_of(Call& call, const Fields& typed) {
  std::optional<Revision> base = call.parts.has("id") ? std::optional(call.revision()) : std::nullopt;
  return {call, Form(call.wording(), typed), std::move(base)};
}

Response show_job_form(Call& call) {
  JobEditor editor = editor_of(call, {});
  if (editor.base) {
    // The base is the latest revision, even if the form starts from an earlier one. So only a revision that
    // is saved from now on is a conflict.
    editor.form.typed.values = {{"text", editor.base->job_text},
                                {"base", std::to_string(editor.base->job.revision)}};
    editor.form.attempt([&] { turn_into_form(editor.form.typed); });
    mark_failures(editor, objections_to(*editor.base));
  } else {
    editor.form.typed.values["units"] = units_word(call.preferences().units);
  }
  return editor_page(editor);
}

Response take_job_form(Call& call) {
  const bool has_file = call.request.headers["content-type"].starts_with("multipart/");
  JobEditor editor = editor_of(call, call.request.form(has_file ? kMostExportBytes : kMostFormBytes));
  Fields& typed = editor.form.typed;
  const std::string action = typed["do"];
  if (action == "upload") return open_uploaded_file(editor);
  if (action == "as-text") {
    const std::string text = job_text_in(editor);
    typed.values["text"] = text;
  } else if (action == "as-form") {
    editor.form.attempt([&] { turn_into_form(typed); });
  } else if (action == "clear") {
    clear_held_settings(typed);
  } else {
    return calculate_from_editor(editor, action == "save");
  }
  return editor_page(editor);
}

}  // namespace

Routes job_form_routes() {
  return {{"GET", "/jobs/new", Role::engineer, show_job_form},
          {"POST", "/jobs/new", Role::engineer, take_job_form},
          {"GET", "/jobs/{id}/revise", Role::engineer, show_job_form},
          {"POST", "/jobs/{id}/revise", Role::engineer, take_job_form}};
}

}  // namespace cradle

#include "service/pages/forms/job_fields.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "jobs/files/record_tables.h"
#include "jobs/values/typed_tolerance.h"
#include "service/field_names.h"
#include "service/pages/forms/cut_grids.h"
#include "settings/cut_kind.h"

namespace cradle {
namespace {

bool is_setting_table(const std::string& table) {
  return table.ends_with(".settings") || table.ends_with(".corrected");
}

/// Hands out each of the job's keys once, so that a key which no grid has still gets a field.
class JobSections {
 public:
  explicit JobSections(Form& form) : form_(form) {}

  FormSection grids(const std::vector<FieldGrid>& grids) {
    FormSection section;
    for (const FieldGrid& grid : grids) {
      section += section_of(form_, grid);
      for (const FieldGrid::Line& line : grid.lines) {
        for (const std::optional<Field>& cell : line.cells) placed_.insert(cell ? cell->key : "");
      }
    }
    return section;
  }

  FormSection table(const std::string& table) {
    std::vector<Field> fields;
    for (const JobKey& key : job_keys()) {
      if (key.table() == table && placed_.insert(key.key).second) fields.push_back(field_of_key(key));
    }
    return section_of(form_, fields);
  }

  /// A fold for each table whose name has this start, with the fields that have not been placed yet.
  FormSection tables(const std::string& start) {
    FormSection section;
    for (const JobKey& key : job_keys()) {
      if (key.key.starts_with(start) && !placed_.contains(key.key))
        section += table(key.table()).folded(title_of_table(key.table()));
    }
    return section;
  }

 private:
  Form& form_;
  std::set<std::string> placed_;
};

Html every_cut_line() { return all_lines_switch("Show every line: blade forms, basic settings, motions"); }

std::string toml_value(const JobKey& key, const std::string& value) {
  if (key.is_text()) return toml_string(value);
  const bool is_plain_list = value.starts_with('[') && value.ends_with(']') &&
                             value.find_first_not_of("0123456789.-, na", 1) == value.size() - 1;
  if (key.kind == JobKey::Kind::list && is_plain_list && key.word() != "inspections") return value;
  const std::vector<std::string> ends = listed_ends(value);
  if (key.kind != JobKey::Kind::range || ends.size() != 2) return toml_number(value);
  return fmt::format("[{}, {}]", toml_number(ends[0]), toml_number(ends[1]));
}

}  // namespace

Fields fields_of_job(const std::string& job_text) {
  const Document document = job_document(job_text, "job file");
  const Job job = read_job(job_text, "job file");
  Fields typed;
  for (const JobKey& key : job_keys()) {
    if (!document.has(key.key) && key.key != "units") continue;
    // What was calculated for another design has been left out.
    if (document.has(key.key) && !job.source.typed.contains(key.key)) continue;
    // A list can show only the usual word for a choice.
    typed.values[key.key] = (key.choices.empty() ? typed_for(key, document) : key.print(job)).value_or("");
  }
  // The records and origins have no fields, and are carried along unchanged.
  typed.values["records"] = records_text(job) + origins_text(job);
  return typed;
}

bool check_job_fields(Form& form) {
  Job job;
  for (const JobKey& key : job_keys()) {
    const auto is_given = [&](const std::string& other) { return form.is_given(other); };
    form.take(key.key, key.required && std::ranges::none_of(key.stand_ins, is_given),
              [&](const std::string& typed) { key.read(job, typed); });
  }
  return form.status() == 200;
}

std::string job_text_of(const Fields& typed) {
  std::string text;
  std::string table;
  for (const JobKey& key : job_keys()) {
    const std::string value(trimmed(typed[key.key]));
    if (value.empty()) continue;
    if (std::exchange(table, key.table()) != key.table()) text += fmt::format("\n[{}]\n", table);
    text += fmt::format("{} = {}\n", key.word(), toml_value(key, value));
  }
  return text + replaced(typed["records"], "\r", "");
}

void clear_held_settings(Fields& typed) {
  typed.values["afresh"] = "yes";
  for (const JobKey& key : job_keys()) {
    const std::optional<CutKind> cut = cut_with_table(key.table());
    const bool follows_design = key.word() == "point_diameter" ||
                                (key.word() == "cutter" && cut != CutKind::gear) ||
                                key.table().ends_with(".master") || key.table().ends_with(".measured") ||
                                (cut && info_of(*cut).is_roughing) || cut == CutKind::pinion_completing;
    if (is_setting_table(key.table()) ||
        (follows_design && key.word() != "stock_allowance" && key.word() != "lines")) {
      typed.values.erase(key.key);
    }
  }
}

Html job_fields(Form& form) {
  JobSections sections(form);
  Html all = form.hidden("records");
  for (const auto& [table, title] : {std::pair{"", "Job"}, {"design", "Design"}})
    all += html(R"(<section class="card"><h2>{}</h2>{}</section>)", title, sections.table(table).markup);
  all += sections.table("depth").folded("Tooth depth").markup;

  FormSection paper{
      html("<p>Type what the paper has, in its words: 357D 0M, WITH 20.20, MD -1.13. A value that you give "
           "is held, and one that you leave out is calculated.</p>{}",
           every_cut_line())};
  paper += sections.grids(summary_grids());
  all += paper.folded("An old summary: cutters and settings", paper.given > 0).markup;
  all += sections.table("gear").folded("Gear body").markup;
  all += sections.table("pinion").folded("Pinion body").markup;

  FormSection contact{
      html("<p>The center runs from 0 at the toe to 1 at the heel. Crowning is the gap at the ends, or at "
           "root and tip.</p>")};
  contact += sections.grids({contact_grid()});
  all += contact.folded("Contact").markup;
  FormSection corrections{html("<p>These are set in place of the design's values.</p>{}", every_cut_line())};
  corrections += sections.grids(correction_grids());
  all += corrections.folded("Corrections").markup;
  FormSection tolerances = sections.table("tolerances");
  tolerances += sections.tables("tolerances.");
  FormSection load = sections.table("load");
  load += sections.tables("material.");
  load += sections.tables("crowning.");
  all += load.folded("Load and material").markup;
  all += sections.table("verification").folded("Limits of the verification").markup;
  return all + sections.tables("").folded("Masters and measured parts").markup +
         tolerances.folded("Inspection tolerances").markup;
}

}  // namespace cradle

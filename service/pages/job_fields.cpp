#include "service/pages/job_fields.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/typed_tolerance.h"

namespace cradle {
namespace {

bool is_setting_table(const std::string& table) {
  return table.ends_with(".settings") || table.ends_with(".corrected");
}

std::string title_of_table(const std::string& table) {
  const std::map<std::string, std::string> known = {{"", "Job"},
                                                    {"depth", "Tooth depth"},
                                                    {"gear", "Gear and its cutter"},
                                                    {"pinion", "Pinion body"},
                                                    {"tolerances", "Inspection tolerances"}};
  if (table.starts_with("tolerances.")) return fmt::format("For the {} only", split(table, '.').back());
  if (known.contains(table)) return known.at(table);
  if (table.ends_with(".settings")) return "Machine settings to hold";
  if (table.ends_with(".corrected")) return "Corrections";
  if (table.ends_with(".contact")) return "Contact";
  if (table.ends_with(".master")) return "Master";
  if (table.ends_with(".measured")) return "The part as measured";
  if (table.ends_with(".heat_treatment")) return "Change in heat treatment";
  return upper_case(table.substr(0, 1)) + replaced(table.substr(1), ".", ", ");
}

Field field_of_key(const JobKey& key) {
  Field field{key.key, key.label, key.help, "", key.choices, key.required};
  if (!field.choices.empty()) {
    field.placeholder = key.required ? "choose" : "default";
    field.choices.insert(field.choices.begin(), "");
  }
  if (key.key == "units") field.choices.erase(field.choices.begin());
  if (key.key == "notes" || key.kind == JobKey::Kind::lines) field.type = "textarea";
  if (key.kind == JobKey::Kind::length || key.kind == JobKey::Kind::range) field.unit = kLengthUnit;
  if (key.kind == JobKey::Kind::angle) field.unit = "°";
  return field;
}

struct FormSection {
  Html markup;
  int given = 0;
  bool at_fault = false;
};

FormSection section_of_table(Form& form, const std::string& table) {
  FormSection section{.at_fault = form.at_fault(table)};
  std::vector<Field> fields;
  for (const JobKey& key : job_keys()) {
    if (key.table() != table) continue;
    fields.push_back(field_of_key(key));
    section.given += form.typed[key.key].empty() ? 0 : 1;
    section.at_fault = section.at_fault || form.at_fault(key.key);
  }
  section.markup = form.fields(fields);
  return section;
}

Html folded_section(const std::string& table, const FormSection& section) {
  return html(R"(<details{}><summary>{} <span class="soft">{}</span></summary>{}</details>)",
              only_if(section.at_fault, html(" open")), title_of_table(table),
              section.given == 0 ? "" : fmt::format("({} given)", section.given), section.markup);
}

/// Left bare only where TOML would read it as just this number.
std::string toml_number(const std::string& value) {
  double number = 0;
  std::from_chars(value.data(), value.data() + value.size(), number);
  return fmt::format("{}", number) == value ? value : toml_string(value);
}

std::string toml_value(const JobKey& key, const std::string& value) {
  if (key.is_text()) return toml_string(value);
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
    // A list can show only the usual word for a choice.
    typed.values[key.key] = (key.choices.empty() ? typed_for(key, document) : key.print(job)).value_or("");
  }
  return typed;
}

bool check_job_fields(Form& form) {
  Job job;
  for (const JobKey& key : job_keys()) {
    const auto is_given = [&](const std::string& other) { return !trimmed(form.typed[other]).empty(); };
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
  return text;
}

void clear_held_settings(Fields& typed) {
  for (const JobKey& key : job_keys()) {
    const bool follows_design = key.word() == "point_diameter" ||
                                (key.word() == "cutter" && key.table() != "gear") ||
                                key.table().ends_with(".master") || key.table().ends_with(".measured") ||
                                key.table().ends_with(".roughing") || key.table() == "pinion.completing";
    if (is_setting_table(key.table()) ||
        (follows_design && key.word() != "stock_allowance" && key.word() != "lines")) {
      typed.values.erase(key.key);
    }
  }
}

Html job_fields(Form& form) {
  std::vector<std::string> tables;
  for (const JobKey& key : job_keys()) {
    if (std::find(tables.begin(), tables.end(), key.table()) == tables.end()) tables.push_back(key.table());
  }
  const auto is_inner = [](const std::string& table) {
    return is_setting_table(table) || table.ends_with(".contact") || table.ends_with(".master") ||
           table.ends_with(".measured") || table.ends_with(".heat_treatment") ||
           table.starts_with("tolerances.");
  };
  Html all;
  for (const std::string& table : tables) {
    if (is_inner(table)) continue;
    FormSection section = section_of_table(form, table);
    for (const std::string& inner : tables) {
      if (!is_inner(inner) || inner.substr(0, inner.rfind('.')) != table) continue;
      const FormSection part = section_of_table(form, inner);
      section = {section.markup + folded_section(inner, part), section.given + part.given,
                 section.at_fault || part.at_fault};
    }
    const bool always_open = table.empty() || table == "design";
    all += always_open ? html(R"(<section class="card"><h2>{}</h2>{}</section>)", title_of_table(table),
                              section.markup)
                       : folded_section(table, section);
  }
  return all;
}

}  // namespace cradle

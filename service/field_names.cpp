#include "service/field_names.h"

#include <fmt/core.h>

#include <map>

#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/vehicle_file.h"

namespace cradle {
namespace {

/// Where a table is on the form: "Pinion, convex" for pinion.convex.settings. The result is empty where a
/// field's label is enough.
std::string place_on_form(const std::string& table) {
  if (std::string title = title_of_table(table); title != table) return title;
  std::vector<std::string> parts = split(table, '.');
  for (const char* idle : {"", "design", "depth", "settings"}) std::erase(parts, idle);
  return parts.empty() ? "" : capitalised(joined(parts, ", "));
}

/// The form's name for each key and table. A word without a dot, an underscore or brackets already reads
/// plainly, and is left out.
std::map<std::string, std::string> names_of_keys() {
  std::map<std::string, std::string> names{
      {"[factors]", "“Strength factors”"},         {"[bounds]", "“Bounds on the design”"},
      {"[tolerances]", "“Inspection tolerances”"}, {"[depth]", "“Tooth depth”"},
      {"[load]", "“Load and material”"},           {"[verification]", "“Limits of the verification”"}};
  const auto add_word = [&](const std::string& word, const std::string& label) {
    const std::string plain = replaced(word, "_", " ");
    if (plain != word) names.emplace(word, plain == lower_case(label) ? plain : "“" + label + "”");
  };
  for (const JobKey& key : job_keys()) {
    add_word(key.word(), key.label);
    const std::string place = place_on_form(key.table());
    if (!key.table().empty())
      names.emplace(key.key, fmt::format("“{}{}{}”", place, place.empty() ? "" : ": ", key.label));
    if (key.table().find('.') == std::string::npos) continue;
    for (const std::string& table : {key.table(), "[" + key.table() + "]"})
      names.emplace(table, "“" + place + "”");
  }
  for (const VehicleKey& key : vehicle_keys()) add_word(key.key.substr(key.key.find('.') + 1), key.label);
  return names;
}

}  // namespace

std::string title_of_table(const std::string& table) {
  const std::string member = table.starts_with("gear") || table.ends_with("gear") ? "gear" : "pinion";
  if (table == "material") return "Material";
  if (table == "crowning") return "For a proposed crowning";
  if (table.starts_with("material.")) return fmt::format("The {}'s own material", member);
  if (table.starts_with("tolerances.")) return fmt::format("For the {} only", member);
  if (table.ends_with(".master")) return fmt::format("The {}'s master", member);
  if (table.ends_with(".as_proven")) return fmt::format("The {} as its proven summary cuts it", member);
  if (table.ends_with(".measured")) return fmt::format("The {} as measured", member);
  if (table.ends_with(".heat_treatment")) return fmt::format("The {}'s change in heat treatment", member);
  return table;
}

std::string field_name_of(const std::string& key) {
  static const std::map<std::string, std::string> names = names_of_keys();
  const auto name = names.find(key);
  return name == names.end() ? key : name->second;
}

Diagnostic without_form_place(Diagnostic diagnostic) {
  if (diagnostic.place.substr(0, diagnostic.place.find(':')) == kFormSource) diagnostic.place.clear();
  for (Diagnostic& note : diagnostic.notes) note = without_form_place(note);
  return diagnostic;
}

std::string fault_in_words(const Diagnostic& fault, Wording wording) {
  const Diagnostic shown = without_form_place(fault);
  if (!shown.place.empty()) wording.name_of_key = nullptr;
  return shown.worded_in_lines(wording);
}

}  // namespace cradle

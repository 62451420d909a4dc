#include "service/field_names.h"

#include <fmt/core.h>

#include <cctype>
#include <map>

#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/vehicle_file.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

/// "Pinion, convex" for pinion.convex.settings. Empty where a label needs no more.
std::string place_on_form(const std::string& table) {
  if (std::string title = title_of_table(table); title != table) return title;
  std::vector<std::string> parts = split(table, '.');
  for (const char* idle : {"", "design", "depth", "settings"}) std::erase(parts, idle);
  return parts.empty() ? "" : capitalised(joined(parts, ", "));
}

/// Only what cannot be an ordinary word: each has a dot, an underscore or brackets.
std::map<std::string, std::string> names_of_keys() {
  std::map<std::string, std::string> names{{"[factors]", "“Strength factors”"},
                                           {"[bounds]", "“Bounds on the design”"},
                                           {"[tolerances]", "“Inspection tolerances”"}};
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

/// A file's name that holds a key is one word, and so no key.
bool is_within_word(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
         std::string_view("_.-/\\[]").find(letter) != std::string_view::npos;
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

std::string with_field_names(const std::string& text) {
  static const std::map<std::string, std::string> names = names_of_keys();
  std::string said;
  for (std::size_t from = 0, to = 0; from < text.size(); from = to) {
    const std::size_t closing = text[from] == '"' ? text.find('"', from + 1) : std::string::npos;
    while (to < text.size() && is_within_word(text[to])) ++to;
    if (to > from + 1 && text[to - 1] == '.') --to;
    to = closing == std::string::npos ? std::max(to, from + 1) : closing + 1;
    const std::string word = text.substr(from, to - from);
    const auto name = names.find(word);
    said += name == names.end() ? word : name->second;
  }
  return said;
}

}  // namespace cradle

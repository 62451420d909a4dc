#include "jobs/files/origins.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "blanks/design_mark.h"
#include "core/digest.h"
#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "settings/cut_kind.h"

namespace cradle {
namespace {

const Message<Text> kOriginKeyUnknown{"origin-key-unknown", "{} is not a known key.",
                                      "[origin] lists values under calculated, recovered or not_known."};

constexpr std::array kListedOrigins{std::pair{Origin::calculated, "origin.calculated"},
                                    std::pair{Origin::recovered, "origin.recovered"},
                                    std::pair{Origin::not_known, "origin.not_known"}};

bool is_contact_key(const std::string& key) { return key.find(".contact.") != std::string::npos; }

std::string contact_mark(const Job& job) {
  Sha256 sum;
  for (const JobKey& key : job_keys()) {
    if (is_contact_key(key.key)) sum.add(key.key + key.print(job).value_or(""));
  }
  return sum.hex().substr(0, 8);
}

Origin origin_of(const Job& job, const JobKey& key, const std::string& value) {
  const auto read = job.origins.find(key.key);
  if (read != job.origins.end() && read->second.value == value) return read->second.origin;
  return key.is_calculable ? Origin::calculated : Origin::typed;
}

}  // namespace

void read_origins(const Document& document, Job& job, Origin otherwise) {
  for (const JobKey& key : job_keys()) {
    const std::optional<std::string> value = document.has(key.key) ? key.print(job) : std::nullopt;
    if (value) job.origins[key.key] = {key.is_calculable ? otherwise : Origin::typed, *value};
  }
  std::vector<std::string> unread = document.keys_under("origin");
  std::erase(unread, "design");
  std::erase(unread, "contact");
  for (const auto& [origin, table] : kListedOrigins) {
    for (const std::string& name : document.keys_under(table)) {
      const JobKey* key = key_named(name);
      if (key == nullptr) continue;
      const std::string listed = fmt::format("{}.{}", table, name);
      std::erase(unread, listed.substr(listed.find('.') + 1));
      const std::optional<std::string> written = document.text_or_list(listed);
      const auto read = job.origins.find(name);
      if (read != job.origins.end() &&
          (written == read->second.value || written == typed_for(*key, document)))
        read->second.origin = origin;
    }
  }
  if (!unread.empty()) {
    const std::string key = "origin." + unread.front();
    document.refuse(key, kOriginKeyUnknown(in_quotes(key)));
  }
  note_typed_settings(job);
}

std::set<std::string> outdated_keys(const Document& document, const Job& job) {
  const auto differs = [&](const char* key, const auto& mark) {
    return document.has(key) && document.verbatim(key) != mark();
  };
  const bool design_differs = differs("origin.design", [&] { return design_mark(job.request.design); });
  const bool contact_differs = differs("origin.contact", [&] { return contact_mark(job); });
  std::set<std::string> keys;
  for (const auto& [key, read] : job.origins) {
    // A cutter from the crib is still there to cut another pattern with.
    const std::string table = key.substr(0, key.rfind('.'));
    const bool follows_contact =
        key.starts_with("pinion.") && !is_contact_key(key) && !job.origins.contains(table + ".cutter");
    if (read.origin == Origin::calculated && (design_differs || (contact_differs && follows_contact)))
      keys.insert(key);
  }
  return keys;
}

Origin origin_of(const Job& job, const std::string& key) {
  const JobKey& found = *key_named(key);
  return origin_of(job, found, found.print(job).value_or(""));
}

void set_origin(Job& job, const std::string& key, Origin origin) {
  if (const std::optional<std::string> value = key_named(key)->print(job))
    job.origins[key] = {origin, *value};
}

void note_typed_settings(Job& job) {
  for (const CutInfo& cut : all_cuts()) {
    SetupRequest& setup = job.request.setup(cut.kind);
    setup.typed = setup.of_unknown_origin = setup.recovered = {};
    const auto values_of = [&](const std::string& key) -> Setup* {
      if (key_named(key) == nullptr || !job.origins.contains(key)) return nullptr;
      const Origin origin = origin_of(job, key);
      return origin == Origin::typed       ? &setup.typed
             : origin == Origin::not_known ? &setup.of_unknown_origin
             : origin == Origin::recovered ? &setup.recovered
                                           : nullptr;
    };
    for (const Setting setting : setup.held.settings()) {
      if (Setup* values = values_of(key_of(cut.kind, setting)))
        values->set(setting, setup.held.value(setting));
    }
    for (const char* word : {".settings.decimal_ratio", ".settings.ratio_gears"}) {
      if (Setup* values = values_of(cut.table + word)) values->typed_ratio = setup.held.typed_ratio;
    }
  }
}

std::string origins_text(const Job& job) {
  std::map<Origin, std::string> lines;
  for (const JobKey& key : job_keys()) {
    if (const std::optional<std::string> value = key.print(job))
      lines[origin_of(job, key, *value)] +=
          fmt::format("{} = {}\n", toml_string(key.key), written_value(key, *value));
  }
  std::string text;
  for (const auto& [origin, table] : kListedOrigins) {
    if (lines.contains(origin)) text += fmt::format("\n[{}]\n{}", table, lines[origin]);
  }
  if (text.empty()) return "";
  return fmt::format(
      "\n# Where the values above came from. One that is not listed, or that you change, counts as typed.\n"
      "[origin]\ndesign = {}\ncontact = {}\n{}",
      toml_string(design_mark(job.request.design)), toml_string(contact_mark(job)), text);
}

}  // namespace cradle

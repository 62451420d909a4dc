#include "workflows/summary/mend.h"

#include "core/error.h"
#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "settings/calculating/summarize.h"

namespace cradle {

std::optional<std::vector<CheckIdentity>> failing_checks(const Job& job, const Machines& machines) {
  try {
    blank_of(job);
    const Summary summary = summarize(job.request, machines, Cuts::finishing);
    std::vector<CheckIdentity> failing;
    for (const Check& check : summary.verification.checks) {
      if (!check.passed && check.cause() != FailureCause::machine)
        failing.push_back({check.kind, check.subject});
    }
    return failing;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void type_into(Job& job, const std::string& key, const std::string& text) {
  Design& design = job.request.design;
  // If the job gives a module in place of the diameter, the diameter must follow that module and the gear's
  // teeth.
  std::string module_key;
  for (const std::string& stand_in : key_named("design.gear_pitch_diameter")->stand_ins) {
    if (job.source.typed.contains(stand_in) && !job.source.typed.contains("design.gear_pitch_diameter"))
      module_key = stand_in;
  }
  if (key == module_key) design.gear_pitch_diameter = mm(0);
  key_named(key)->read(job, text);
  if (key == "design.gear_teeth" && !module_key.empty())
    type_into(job, module_key, job.source.typed.at(module_key));
  for (const auto& [defaulted, value] : kDefaultedKeys) {
    if (key == defaulted) design.left_out.*value = false;
  }
  if (key.starts_with("design.") || key.starts_with("depth.")) job.request.kept.reset();
}

std::optional<Job> with_typed(Job job, const std::string& key, const std::string& text) {
  try {
    type_into(job, key, text);
    return job;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string typed_text(const Job& job, const std::string& key) {
  const auto origin = job.origins.find(key);
  const auto typed = job.source.typed.find(key);
  const bool is_cradles = origin != job.origins.end() && (origin_of(job, key) == Origin::calculated ||
                                                          origin_of(job, key) == Origin::recovered);
  if (is_cradles) return "";
  if (typed != job.source.typed.end()) return std::string(trimmed(typed->second));
  return origin == job.origins.end() ? "" : origin->second.value;
}

}  // namespace cradle

#include "service/operations.h"

#include <fmt/core.h>

#include "db/calculation.h"
#include "db/errors.h"
#include "db/filters.h"
#include "db/history.h"

namespace cradle {

JobQuery query_of_call(Call& call) {
  JobQuery query = read_query([&](const std::string& key) { return call.query[key]; });
  if (const auto near = call.query.read("near", read_job_reference)) {
    query.near = load_revision(call.database(), *near).facts;
  }
  return query;
}

Calculation calculate_for(Call& call, const std::string& job_bytes, const std::string& source,
                          const std::string& machine, const Revision* base) {
  const NamedMachine chosen =
      chosen_machine(call.database(), machine, base == nullptr ? built_in_machine() : base->machine);
  return call.site.calculations.run([&] { return calculate_revision(job_bytes, source, chosen); });
}

JobReference save_calculation(Call& call, const Calculation& calculation, const std::string& reason,
                              const Revision* base, std::optional<std::int64_t> inspection) {
  const Authorship made{call.author(), reason, inspection};
  if (base == nullptr) return {add_job(call.database(), calculation, made), 1};
  return {base->job.id, revise_job(call.database(), base->job.id, base->number, calculation, made)};
}

Response saved_response(Call& call, const JobReference& saved) {
  const Revision revision = load_revision(call.database(), saved);
  return json_response(standing_json(revision), 201)
      .with("Location", fmt::format("/api/jobs/{}?revision={}", saved.job, revision.number));
}

Report preview_of(const Calculation& calculation) {
  Report preview = calculation.summary_sheet;
  const std::vector<Page>& blank = calculation.blank_sheet.pages;
  preview.pages.insert(preview.pages.begin(), blank.begin(), blank.end());
  preview.stamps.emplace_back("PREVIEW - NOT SAVED");
  return preview;
}

JobReference save_correction(Call& call, const std::string& reason) {
  const InspectionRecord inspection = load_inspection(call.database(), call.part("id"), call.part("number"));
  const std::string text = load_findings(call.database(), inspection).corrected_text;
  if (text.empty()) {
    throw Conflict(
        fmt::format("Inspection {} proposes no correction. Its page says why.", inspection.number));
  }
  const Revision base = load_revision(call.database(), {inspection.part.job, inspection.part.revision});
  return save_calculation(call, calculate_for(call, text, "the correction", "", &base),
                          reason.empty() ? correction_reason(inspection.part, inspection.number) : reason,
                          &base, inspection.number);
}

void add_examples(Call& call) {
  const auto require_empty = [&] {
    if (has_jobs(call.database())) throw Conflict("The examples are only loaded into an empty database.");
  };
  require_empty();
  const std::vector<Calculation> examples = call.site.calculations.run(calculate_examples);
  call.database().write([&] {
    require_empty();
    for (const Calculation& example : examples) save_calculation(call, example, "Example");
  });
}

}  // namespace cradle

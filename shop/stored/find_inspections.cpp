#include "shop/stored/find_inspections.h"

#include "core/times.h"
#include "core/words.h"
#include "db/inspection_list.h"
#include "jobs/toml/document.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

const std::vector<FilterField<InspectionQuery>>& inspection_fields() {
  using Typed = const std::string&;
  using Query = InspectionQuery;
  static const std::vector<FilterField<Query>> fields = {
      {"job", "Job", "@12", "Of this job",
       [](Query& query, Typed typed) { query.job = read_job_reference(typed).job; }},
      {"since", "Since", "2026-01-01", "Inspected on or after this day",
       [](Query& query, Typed typed) { query.from = start_of_day(typed); }},
      {"until", "Until", "2026-12-31", "Inspected on or before this day",
       [](Query& query, Typed typed) { query.before = start_of_day(typed, 1); }},
      {"machine", "Cut on", "NAME", "The machine that cut the part",
       [](Query& query, Typed typed) { query.machine = one_line(typed, "machine"); }},
      {"member",
       "Member",
       "pinion|gear",
       "Which member",
       [](Query& query, Typed typed) { query.member = name_of(member_named(typed)); },
       {"pinion", "gear"}},
      {"verdict",
       "Verdict",
       "passed|failed",
       "Which verdict",
       [](Query& query, Typed typed) {
         query.passed = read_choice(typed, {"passed|pass", "failed|fail"}) == 0;
       },
       {"passed", "failed"}},
      {"stage",
       "Stage",
       "soft|hard|lapped",
       "Which stage",
       [](Query& query, Typed typed) { query.stage = name_of(stage_named(typed)); },
       {"soft", "hard", "lapped"}},
      {"lot", "Lot", "TEXT", "The whole lot, in any case",
       [](Query& query, Typed typed) { query.lot = one_line(typed, "lot"); }},
      {"serial", "Serial number", "TEXT", "The whole serial number, in any case",
       [](Query& query, Typed typed) { query.serial = one_line(typed, "serial"); }},
      {"limit", "Inspections a page", "N", "Inspections on a page (default 50, and all for CSV or DFQ)",
       [](Query& query, Typed typed) { query.limit = typed_count(typed, kMostInspectionsAPage); }},
      {"page", "Page", "N", "Which page (default 1)",
       [](Query& query, Typed typed) { query.page = typed_count(typed, 1'000'000); }}};
  return fields;
}

InspectionQuery read_inspection_query(const std::function<std::string(const std::string&)>& typed,
                                      bool for_export) {
  InspectionQuery query;
  if (for_export) query.limit = kMostInspectionsAPage;
  query.only_those_that_count = for_export;
  return read_filters(inspection_fields(), typed, query);
}

FoundInspections find_inspections(Shop& shop, const InspectionQuery& query) {
  return shop.use([&](Connection& database) { return find_inspections(database, query); });
}

}  // namespace cradle

#include <gmock/gmock.h>

#include "core/text.h"
#include "jobs/toml/document.h"
#include "shop/jobs/save.h"
#include "shop/parts/inspect.h"
#include "shop/stored/revisions.h"
#include "summaries/json/whole_diagnostics.h"
#include "summaries/render/stored_sheet.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string without_whole_diagnostics(const std::string& stored) {
  return Json::parse(stored).set(kWholeDiagnosticsKey, Json()).dump(0);
}

TEST(StoredMessages, ASummaryKeepsItsCodesAndAnOldOneItsWords) {
  // The sliding base is 2 mm off, so the summary fails its checks.
  Calculation calculation =
      calculated(replaced(std::string(example_file("axle-8x43-proven.toml")), "WITH 20.2", "WITH 22.2"));
  const StoredSummary stored(calculation);
  ASSERT_FALSE(stored.failures.empty());
  const Json shown = sheet_from(calculation.summary_sheet).data;
  EXPECT_TRUE(shown[kWholeDiagnosticsKey].is_null());
  EXPECT_EQ(shown["diagnostics"].at(0)["code"].string(), stored.failures.front().detail.code);
  EXPECT_NE(stored.failures.front().code, "");

  calculation.summary = without_whole_diagnostics(calculation.summary);
  const StoredSummary old(calculation);
  EXPECT_EQ(old.failures.front().detail.code, "stored-sentence");
  EXPECT_EQ(worded(failure_diagnostics(old.failures)), worded(failure_diagnostics(stored.failures)));
  EXPECT_EQ(worded(old.warnings), worded(stored.warnings));
}

TEST(StoredMessages, AnInspectionKeepsItsCodesAndAnOldOneItsWords) {
  ScratchDatabase store;
  const OpenJob open = open_revision(
      save_job(store.shop, calculated(std::string(example_file("axle-8x43.toml"))), {"engineer"}));
  const std::string scan = pinion_scan_of(open, {read_setting_error("eccentric_angle=20'", Units::mm)});
  const InspectionOutcome outcome =
      inspect_part(store.shop, open,
                   {.request = {.scan_path = store.folder.write("scan.ply", scan)}, .label = PartLabel()});
  const InspectionRecord& record = outcome.record.value();
  const RecordedFindings findings = load_findings(store.shop, record);
  ASSERT_FALSE(findings.inspection.failures.empty());
  EXPECT_EQ(findings.sheet.data["diagnostics"].at(0)["code"].string(),
            findings.inspection.failures.front().code);
  EXPECT_THAT(StoredChecks(record).failed(), testing::Contains(PartCheckKind::form));
  for (const Report& sheet : {findings.sheet, outcome.findings.sheet})
    EXPECT_THAT(render(sheet, Format::json), Not(HasSubstr(kWholeDiagnosticsKey)));

  InspectionResult result = load_result(store.database, 1, 1);
  result.comparison = without_whole_diagnostics(result.comparison);
  const StoredInspection old(record, result);
  EXPECT_EQ(old.failures.front().code, "stored-sentence");
  EXPECT_EQ(worded(old.failures), worded(findings.inspection.failures));
  EXPECT_EQ(StoredCorrection(result).expected_to_fail, findings.correction.expected_to_fail);
}

}  // namespace
}  // namespace cradle

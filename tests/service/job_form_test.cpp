#include <gmock/gmock.h>

#include "core/text.h"
#include "service/pages/forms/job_fields.h"
#include "tests/db/samples.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct JobForm : testing::Test, RunningService {
  Headers fields = fields_of_job(example_text()).values;

  Reply save(const std::string& path) {
    fields["do"] = "save";
    return client.submit(path, fields);
  }
};

TEST_F(JobForm, TakesTolerancesAndAModuleAndShowsThemAsTyped) {
  fields["design.gear_pitch_diameter"] = "";
  fields["design.module"] = "6.86";
  fields["part_number"] = "4711.10";
  fields["tolerances.thickness"] = "[-0.08, 20 um]";
  fields["tolerances.gear.root"] = "-0,1 to 0,2";
  fields["tolerances.pinion.grade"] = "12";
  const Reply refused = save("/jobs/new");
  EXPECT_THAT(refused.body, AllOf(HasSubstr("is not a grade from 2 to 11"),
                                  HasSubstr("<details open><summary>For the pinion only"),
                                  Not(HasSubstr("This is needed"))));
  fields["tolerances.pinion.grade"] = "7";
  ASSERT_EQ(save("/jobs/new").status, 303);
  EXPECT_THAT(client.get("/api/jobs/1/file").body, HasSubstr("thickness = [-0.08, \"20 um\"]\n"));
  EXPECT_THAT(cradle({"job", "show", "1", "--file", "pinned"}).out,
              AllOf(HasSubstr("gear_pitch_diameter = 294.98\n"), HasSubstr("thickness = [-0.08, 0.02]\n"),
                    HasSubstr("[tolerances.gear]\nroot = [-0.1, 0.2]\n")));
  EXPECT_THAT(client.get("/jobs/1/revise").body,
              AllOf(HasSubstr("value=\"[-0.08, 20 um]\""), HasSubstr("value=\"4711.10\""),
                    HasSubstr("<details><summary>Inspection tolerances")));
}

TEST_F(JobForm, MendsAStoredJobWhoseOwnTextIsRefused) {
  Calculation old = calculated(example_text());
  old.job_text = replaced(old.job_text, "offset = 25.4", "offset = \"25.42/25.38\"");
  old.uses.is_version_1 = true;
  Database store(database);
  add_job(store, old, {"engineer"});
  const Reply sheet = client.get("/jobs/1");
  EXPECT_EQ(sheet.status, 200);
  EXPECT_THAT(sheet.body, HasSubstr("This revision was calculated with design.offset"));
  EXPECT_THAT(client.get("/jobs/1/revise").body,
              AllOf(HasSubstr("their middle, 25.40"), HasSubstr("<textarea")));
  fields["base"] = "1";
  EXPECT_EQ(save("/jobs/1/revise").status, 303);
  EXPECT_THAT(client.get("/jobs/1").body, Not(HasSubstr("was calculated with")));
}

}  // namespace
}  // namespace cradle

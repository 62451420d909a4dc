#include <gmock/gmock.h>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "shop/opening/open_job.h"
#include "shop/stored/revisions.h"
#include "shop/wording.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

TEST(StoredValues, AJobWhoseOwnTextIsRefusedStillOpensPrintsAndTravelsWithAWarning) {
  // As a release that divided the two limits stored it.
  const std::string file(example_file("inch-10x41.toml"));
  Calculation old = calculated(replaced(file, "offset = 1.5", "offset = 1.0026702"));
  old.job_text = replaced(file, "offset = 1.5", "offset = \"1.502/1.498\"");
  old.uses.is_version_1 = true;
  ASSERT_NE(refusal_of([&] { read_job(old.job_text, ""); }), "no error");
  ScratchDatabase here;
  const ScratchDatabase there;
  add_job(here.database, old, {"engineer"});

  const auto run = [](const ScratchDatabase& where, std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--db", where.path});
    Outcome outcome = run_cradle(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << joined(arguments, " ") << "\n" << outcome.err;
    return outcome;
  };
  const std::string exported = here.folder.path("job.json");
  run(here, {"job", "export", "@1", "-o", exported});
  run(there, {"job", "import", exported});
  Report report = summary_sheet_of(load_revision(here.database, {1}));
  report.wording = wording_for(FrontEnd::command_line);
  const std::string stored = render(report, Format::text);
  for (const ScratchDatabase* where : {&std::as_const(here), &there}) {
    const Outcome sheet = run(*where, {"summary", "@1"});
    EXPECT_EQ(sheet.out, stored);
    EXPECT_THAT(
        sheet.err,
        testing::HasSubstr("calculated with design.offset = 1.0026702, but \"1.502/1.498\" is no fraction"));
    EXPECT_EQ(run(*where, {"job", "show", "1", "--file", "job"}).out, old.job_text);
    run(*where, {"blank", "@1"});
    run(*where, {"grid", "@1", "--member", "pinion", "--flank", "both"});
    run(*where, {"job", "history", "@1"});
    run(*where, {"job", "check"});
  }
  run(here, {"job", "revise", "@1.1", here.folder.write("mended.toml", file)});
  EXPECT_THAT(run(here, {"summary", "@1"}).err, testing::Not(testing::HasSubstr("calculated with")));
}

TEST(StoredValues, TolerancesAreKeptWithTheRevision) {
  ScratchDatabase store;
  const std::string text =
      std::string(example_file("axle-8x43.toml")) + "[tolerances.gear]\nthickness = \"-80 to 20 um\"\n";
  add_job(store.database, calculated(text), {"engineer"});
  const Job job = pinned_job_of(load_revision(store.database, {1}));
  EXPECT_NEAR(in_um(job.tolerances_of(Member::gear).thickness.value().least), -80, 1e-6);
  EXPECT_NEAR(in_um(job.tolerances_of(Member::gear).thickness.value().most), 20, 1e-6);
  EXPECT_FALSE(job.tolerances_of(Member::pinion).thickness);
}

}  // namespace
}  // namespace cradle

#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct Output : testing::Test {
  ScratchFolder folder;
  std::string job = source_path("examples/axle-8x43.toml");
};

TEST_F(Output, ANameForStandardOutputAddsToTheLog) {
  const std::string sheet = run_cradle({"blank", job}).out;
  for (const char* name : {"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/dev/fd/7"}) {
    const std::string log = folder.write("log", "yesterday\n");
    const Outcome outcome =
        run_program({"bash", "-c", R"({ "$0" blank "$1" -o "$2" 7>&1 && "$0" new -o "$2" 7>&1; } >> "$3")",
                     cradle_program(), job, name, log});
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_EQ(read_file(log), "yesterday\n" + sheet + run_cradle({"new"}).out) << name;
  }
}

TEST_F(Output, CsvIsMarkedForExcelOnlyWhereAPersonOpensIt) {
  const std::string plain = run_cradle({"blank", job, "--format", "csv"}).out;
  ASSERT_THAT(plain, AllOf(StartsWith("page,section"), HasSubstr("°")));
  const std::string file = folder.path("blank.csv");
  run_cradle({"blank", job, "-o", file});
  EXPECT_EQ(read_file(file), "\xEF\xBB\xBF" + plain);
  run_cradle({"blank", job, "--format", "csv", "-o", file});
  EXPECT_EQ(read_file(file), plain);
  run_cradle({"grid", job, "--member", "gear", "--flank", "convex", "-o", file});
  EXPECT_THAT(read_file(file), StartsWith("column,")) << "plain ASCII needs no mark";
}

TEST_F(Output, LettersThatNoFontHasAreWarnedOfOnTheSheetToo) {
  const auto printed = [&](const std::string& name) {
    const std::string named = folder.write("job.toml", replaced(read_file(job), "8x43 drive axle", name));
    const std::string warnings = run_cradle({"blank", named, "-o", folder.path("blank.pdf")}).err;
    return warnings + run_program({"pdftotext", folder.path("blank.pdf"), "-"}).out;
  };
  // The letter is unassigned in Unicode, so that no computer's fonts have it.
  EXPECT_THAT(printed("Axle \U00050000"),
              AllOf(StartsWith("warning: No installed font has all the letters of \"Axle"),
                    HasSubstr("Boxes stand for")));
  EXPECT_THAT(printed("Ось Müller"), AllOf(HasSubstr("Müller"), testing::Not(HasSubstr("font"))));
}

}  // namespace
}  // namespace cradle

#include "jobs/toml/toml_depth.h"

#include <gmock/gmock.h>

#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "jobs/job.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

std::string times(int count, const std::string& text) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

TEST(TomlDepth, DotsAndBracketsAddUpHoweverTheyAreHidden) {
  const std::string nested =
      "x = [\n" + times(120, "{" + times(990, "a.") + "a = [\n") + times(120, "]}") + "]";
  for (const char* before : {"", "n = '\"'\n", "n = \"\\\"#\" # \"\"\"\n", "n = '''a\\'''\n",
                             "n = \"\"\"a\"\"\"\"\n", "n = “it's”\n"}) {
    EXPECT_THAT(refusal_of([&] { read_job(before + nested, "job"); }),
                testing::HasSubstr("nested more than 64 deep"))
        << before;
  }
  EXPECT_THAT(refusal_of([&] { read_machine(nested, "machine"); }), testing::StartsWith("machine:2: "));
  EXPECT_EQ(line_nested_too_deep("x = [\n" + times(100, "{a.'b'.\"c\" = [\n")), 17U);
  EXPECT_EQ(line_nested_too_deep("\n[" + times(70, "a.") + "a]"), 2U);
}

TEST(TomlDepth, TextAndNumbersAreNoNesting) {
  const std::string marks = times(2000, ".[{");
  EXPECT_EQ(
      line_nested_too_deep("# " + marks + "\na = '" + marks + "'\nb = \"\"\"\n" + marks + "\"\"\"\nc = [" +
                           times(500, "1.5, [2.5], ") + "]\n" + times(500, "d.e = 1\n")),
      0U);
}

}  // namespace
}  // namespace cradle

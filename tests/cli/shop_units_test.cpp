// The command line in a shop that reads inches and ten-thousandths.

#include <filesystem>

#include "core/files.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct InchShop : DatabaseCommands {
  void choose_inches() {
    cradle({"shop", "preferences", "--units", "inch", "--deviations", "ten-thousandths"});
  }

  std::string inch_job = source_path("examples/inch-10x41.toml");
  std::string metric_job = source_path("examples/axle-8x43.toml");
};

TEST_F(InchShop, TextFollowsThePreferencesAndJsonAndCsvDoNot) {
  cradle({"job", "add", metric_job});
  cradle({"cutter", "import", source_path("examples/crib.csv")});
  const auto for_programs = [&] {
    std::string all;
    for (const char* format : {"json", "csv"}) {
      all += cradle({"summary", inch_job, "--format", format}).out;
      all += cradle({"job", "list", "--format", format}).out;
      all += cradle({"cutter", "list", "--format", format}).out;
    }
    return all;
  };
  const std::string before = for_programs();
  EXPECT_THAT(cradle({"summary", inch_job}).out, HasSubstr("µm"));
  EXPECT_THAT(cradle({"job", "list"}).out, HasSubstr("295.00"));

  choose_inches();
  EXPECT_THAT(cradle({"summary", inch_job}).out, AllOf(Not(HasSubstr("µm")), Not(HasSubstr(" mm"))));
  EXPECT_THAT(cradle({"job", "list"}).out, HasSubstr("11.614"));
  EXPECT_THAT(cradle({"job", "list", "--units", "mm"}).out, HasSubstr("295.00"));
  EXPECT_TRUE(for_programs() == before);
}

TEST_F(InchShop, AMetricJobKeepsItsMillimetresInAnError) {
  const std::string wide = folder.write(
      "wide.toml", replaced(read_file(metric_job), "gear_face_width = 41", "gear_face_width = 400"));
  const std::string before = cradle({"summary", wide}, 2).err;
  ASSERT_THAT(before, HasSubstr(" mm"));
  choose_inches();
  EXPECT_EQ(cradle({"summary", wide}, 2).err, before);
}

TEST_F(InchShop, ReadingThePreferencesMakesNoDatabaseAndHidesNoError) {
  const std::string vehicle = source_path("examples/vehicle-4x4.toml");
  const std::string text = "This is no database.";
  for (const std::string& file :
       {folder.path("missing.db"), folder.write("empty.db", ""), folder.write("text.db", text)}) {
    SCOPED_TRACE(file);
    const auto run = [&](const char* command, const std::string& argument) {
      return run_program({"env", "CRADLE_DB=" + file, cradle_program(), command, argument});
    };
    EXPECT_EQ(run("size", vehicle).exit_code, 0);
    const Outcome refused = run("scan-info", folder.path("lost.ply"));
    EXPECT_EQ(refused.exit_code, 2);
    EXPECT_THAT(refused.err, AllOf(HasSubstr("lost.ply"), Not(HasSubstr(".db"))));
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path("missing.db")));
  EXPECT_EQ(std::filesystem::file_size(folder.path("empty.db")), 0U);
  EXPECT_EQ(read_file(folder.path("text.db")), text);
}

}  // namespace
}  // namespace cradle

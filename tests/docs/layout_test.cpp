#include <gmock/gmock.h>

#include <filesystem>

#include "tests/support/program.h"

namespace cradle {
namespace {

/// What the build says of a tree with these files, each of which has this one include.
Outcome layout_of(const std::vector<std::string>& sources, const std::string& include) {
  const ScratchFolder root;
  for (const std::string& source : sources) {
    std::filesystem::create_directories(std::filesystem::path(root.path(source)).parent_path());
    root.write(source, "#include " + include + "\n");
  }
  return run_program({"cmake", "-DROOT=" + root.path(), "-P", source_path("cmake/CheckLayout.cmake")});
}

TEST(Layout, TheBuildRefusesEachWrongInclude) {
  const std::vector<std::pair<std::string, std::string>> wrong = {
      {"db/x.cpp", "\"jobs/job.h\""},
      {"jobs/files/x.cpp", "\"workflows/summary/advice.h\""},
      {"shop/stored/x.cpp", "\"shop/parts/inspect.h\""},
      {"settings/x.cpp", "\"settings/finding/setup_fit.h\""},
      {"scans/formats/x.cpp", "\"settings/summary.h\""},
      {"core/x.cpp", "<blanks/blank.h>"},
      {"core/x.cpp", "\"core/../blanks/blank.h\""},
      {"cli/commands/x.cpp", "\"db/revisions.h\""},
      {"service/pages/x.h", "\"db/tables/accounts.h\""},
      {"shop/x.h", "\"db/revisions.h\""},
      {"summaries/render/x.cpp", "\"jobs/job.h\""},
      {"service/http/x.cpp", "\"shop/shop.h\""},
      {"flanks/solids/x.cpp", "\"core/files.h\""},
      {"shop/x.cpp", "<sqlite3.h>"},
      {"summaries/models/x.cpp", "<TopoDS.hxx>"},
      {"cli/x.cpp", "<Poco/Net/Socket.h>"}};
  for (const auto& [source, include] : wrong) {
    const Outcome outcome = layout_of({source}, include);
    EXPECT_NE(outcome.exit_code, 0) << source << " " << include;
    EXPECT_THAT(outcome.err, testing::HasSubstr(source + " may not include"));
  }
  EXPECT_EQ(layout_of({"shop/x.h", "db/x.cpp"}, "\"records/revisions.h\"").exit_code, 0);
}

TEST(Layout, TheBuildRefusesASubfolderThatHasNoLayer) {
  EXPECT_THAT(layout_of({"shop/misc/x.cpp"}, "<vector>").err, testing::HasSubstr("shop/misc/ is not among"));
}

TEST(Layout, TheBuildRefusesAFlatFolder) {
  std::vector<std::string> sources(33);
  for (std::size_t i = 0; i < sources.size(); ++i) sources[i] = "scans/" + std::to_string(i) + ".h";
  EXPECT_THAT(layout_of(sources, "<vector>").err, testing::HasSubstr("scans/ has more than"));
}

}  // namespace
}  // namespace cradle

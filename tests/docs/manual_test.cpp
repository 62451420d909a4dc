#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_keys.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> manual_pages() {
  std::vector<std::string> pages{"README.md"};
  for (const auto& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back("docs/" + entry.path().filename().string());
  }
  std::sort(pages.begin(), pages.end());
  return pages;
}

/// The lines of the page's `sh` blocks. Blocks marked `console` are only for reading.
std::vector<std::string> commands_in(const std::string& page) {
  std::vector<std::string> commands;
  bool inside = false;
  for (const std::string& line : split(replaced(page, "\\\n", " "), '\n')) {
    if (line.starts_with("```")) {
      inside = line == "```sh";
    } else if (inside && !line.empty() && !line.starts_with('#')) {
      commands.push_back(line);
    }
  }
  return commands;
}

class ManualPage : public testing::TestWithParam<std::string> {};

TEST_P(ManualPage, ItsCommandsRunAndItsLinksLeadSomewhere) {
  const std::string page = read_file(source_path(GetParam()));
  const ScratchFolder folder;
  fs::copy(source_path("examples"), folder.path("examples"));
  for (const std::string& command : commands_in(page)) {
    const Outcome outcome =
        run_program({"bash", "-c",
                     R"(cd "$0" && export PATH="$1:$PATH" XDG_DATA_HOME=$0 && unset CRADLE_DB && eval "$2")",
                     folder.path(), fs::path(cradle_program()).parent_path(), command});
    EXPECT_EQ(outcome.exit_code, command.ends_with("# exits 1") ? 1 : 0) << command << "\n" << outcome.err;
  }
  for (std::size_t at = page.find("]("); at != std::string::npos; at = page.find("](", at + 1)) {
    const std::string target = page.substr(at + 2, page.find_first_of("#)", at) - at - 2);
    EXPECT_TRUE(fs::exists(fs::path(source_path(GetParam())).parent_path() / target)) << target;
  }
}

INSTANTIATE_TEST_SUITE_P(Every, ManualPage, testing::ValuesIn(manual_pages()),
                         [](const auto& page) { return replaced(fs::path(page.param).stem(), "-", "_"); });

TEST(Manual, NamesEveryKeyOfTheJobFile) {
  const std::string page = read_file(source_path("docs/job-file.md"));
  for (const JobKey& key : job_keys()) EXPECT_THAT(page, testing::HasSubstr(key.word()));
}

}  // namespace
}  // namespace cradle

#include <gmock/gmock.h>

#include <filesystem>

#include "core/version.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

std::string build_folder() { return std::filesystem::path(cradle_program()).parent_path(); }

std::string output_of(const std::vector<std::string>& command) {
  const Outcome outcome = run_program(command);
  EXPECT_EQ(outcome.exit_code, 0) << command[0] << ": " << outcome.out << outcome.err;
  return outcome.out + outcome.err;
}

std::string completions(const std::string& prefix, const std::string& words) {
  return output_of(
      {"bash", "-c",
       R"(. "$0"; read -ra COMP_WORDS <<<"$1"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _cradle; echo "${COMPREPLY[@]}")",
       prefix + "/share/bash-completion/completions/cradle", words});
}

// One test, because both ways of installing write to the build folder.
TEST(Installed, ByCMakeOrFromThePackageItPrintsAndServesTheExample) {
  const ScratchFolder folder;
  const std::string prefix = folder.path("with space");
  output_of({"cmake", "--install", build_folder(), "--prefix", prefix});
  output_of({source_path("tests/install/try-installed"), prefix});
  EXPECT_THAT(output_of({"man", "--warnings", "-l", prefix + "/share/man/man1/cradle.1.gz"}),
              testing::AllOf(HasSubstr("cradle summary JOB"), testing::Not(HasSubstr("warning:"))));
  EXPECT_EQ(completions(prefix, "cradle su"), "summary\n");
  EXPECT_EQ(completions(prefix, "cradle job rele"), "release\n");
  EXPECT_EQ(completions(prefix, "cradle grid a.toml --fl"), "--flank\n");
  EXPECT_EQ(completions(prefix, "cradle grid a.toml --flank con"), "concave convex\n");

  output_of({"cpack", "--config", build_folder() + "/CPackConfig.cmake", "-B", folder.path(), "-D",
             "CPACK_DEBIAN_UNSPECIFIED_FILE_NAME=cradle.deb", "-D", "CPACK_DEBIAN_STEP_FILE_NAME=step.deb"});
  EXPECT_THAT(output_of({"dpkg-deb", "--field", folder.path("cradle.deb")}),
              testing::AllOf(HasSubstr("libpocodatasqlite"), HasSubstr("libpoconetssl"),
                             HasSubstr("fonts-dejavu-core"), HasSubstr(std::string(program_version())),
                             HasSubstr("Package: cradle\n"), testing::Not(HasSubstr("libocct"))));
  EXPECT_THAT(output_of({"dpkg-deb", "--ctrl-tarfile", folder.path("cradle.deb")}), HasSubstr("./postinst"));
  output_of({"dpkg-deb", "--extract", folder.path("cradle.deb"), folder.path("root")});
  output_of({source_path("tests/install/try-installed"), folder.path("root/usr")});
  EXPECT_THAT(output_of({"dpkg-deb", "--field", folder.path("step.deb")}),
              testing::AllOf(HasSubstr("Package: cradle-step\n"), HasSubstr("libocct-data-exchange")));
  output_of({"dpkg-deb", "--extract", folder.path("step.deb"), folder.path("root")});
  output_of({folder.path("root/usr/bin/cradle"), "solid", source_path("examples/axle-8x43-proven.toml"),
             "--member", "pinion", "-o", folder.path("pinion.step")});
  output_of({"grep", "^ExecStart=/usr/bin/cradle serve",
             folder.path("root/usr/lib/systemd/system/cradle.service")});
  EXPECT_THAT(
      output_of({"cat", folder.path("root/usr/lib/systemd/system/cradle.service")}),
      testing::AllOf(HasSubstr("\nWants=network-online.target"), HasSubstr("\nAfter=network-online.target")));
}

TEST(HttpModule, IsNotNeededAtStartUpAndIsNamedWhenMissing) {
  EXPECT_THAT(output_of({"ldd", cradle_program()}),
              testing::Not(testing::AnyOf(HasSubstr("libPocoNet"), HasSubstr("libssl"))));
  const ScratchFolder folder;
  std::filesystem::create_directory(folder.path("bin"));
  const std::string program = folder.path("bin/cradle");
  std::filesystem::copy(cradle_program(), program);
  EXPECT_THAT(output_of({program, "manual", "messages"}), HasSubstr("cannot-listen"));
  const auto refusal = [&] {
    const Outcome outcome = run_program({program, "serve", "--port", "0", "--db", folder.path("jobs.db")});
    EXPECT_EQ(outcome.exit_code, 3);
    return outcome.err;
  };
  EXPECT_THAT(refusal(), HasSubstr("cradle-http.so, which is not installed"));
  folder.write("bin/cradle-http.so", "not a library");
  EXPECT_THAT(refusal(), HasSubstr("cannot be loaded"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("jobs.db")));
}

}  // namespace
}  // namespace cradle

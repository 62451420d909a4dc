#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "shop/wording.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

/// Every message that the program has, each worded for both front ends and both units.
std::vector<Json> worded_messages() {
  const Outcome outcome = run_cradle({"manual", "messages", "--format", "json"});
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  return Json::parse(outcome.out)["messages"].items();
}

bool has_match(const std::string& text, const std::regex& pattern) { return std::regex_search(text, pattern); }

TEST(Messages, EachHasItsOwnCodeAndUsesEveryArgument) {
  const std::regex kebab_case("^[a-z0-9]+(-[a-z0-9]+)*$");
  const std::regex unnumbered(R"(\{(:[^}]*)?\})");
  std::set<std::string> codes;
  for (const Json& message : worded_messages()) {
    const std::string code = message["code"].string();
    EXPECT_TRUE(has_match(code, kebab_case)) << code;
    EXPECT_TRUE(codes.insert(code).second) << code << " is used twice";
    EXPECT_FALSE(has_match(message["remedy"].string(), unnumbered)) << code;
    const std::string said = message["command_line"].string() + " " + message["pages"].string();
    for (const std::string& argument : message["arguments"].strings())
      EXPECT_THAT(said, testing::HasSubstr(argument)) << code;
  }
  EXPECT_GT(codes.size(), 500U);
  for (const FrontEndRemedy& remedy : front_end_remedies()) {
    EXPECT_TRUE(codes.contains(std::string(remedy.code))) << remedy.code;
    EXPECT_FALSE(has_match(fmt::format("{} {}", remedy.command_line, remedy.pages), unnumbered)) << remedy.code;
  }
}

}  // namespace
}  // namespace cradle

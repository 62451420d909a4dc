#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "core/json.h"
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

bool has_match(const std::string& text, const std::regex& pattern) {
  return std::regex_search(text, pattern);
}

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
    EXPECT_FALSE(has_match(fmt::format("{} {}", remedy.command_line, remedy.pages), unnumbered))
        << remedy.code;
  }
}

TEST(Messages, AnInchShopReadsInches) {
  // These speak of the numbers in a file that is metric whatever the job is.
  const std::set<std::string> of_metric_files{"deviations-too-small", "metric-step-out-of-range",
                                              "tabled-deviation-too-large"};
  const std::regex example_to_type("\"[^\"]*\"");
  const std::regex metric("([0-9]|TEXT_.) ?(mm|µm)");
  const std::regex angle_like_inches("(°|[0-9]') in\\b");
  for (const Json& message : worded_messages()) {
    const std::string code = message["code"].string();
    for (const char* wording : {"command_line_inch", "pages_inch"}) {
      const std::string words = std::regex_replace(message[wording].string(), example_to_type, "");
      EXPECT_EQ(has_match(words, metric), of_metric_files.contains(code)) << code << ": " << words;
      EXPECT_FALSE(has_match(words, angle_like_inches)) << code << ": " << words;
    }
  }
}

TEST(Messages, OnlyAFrontEndNamesACommandOrAnOption) {
  const std::regex command(
      "--[a-z]|cradle "
      "(blank|compare|contact|correct|cutter|develop|grid|job|machine|new|recover|shop|summary|user)\\b");
  // This program has shop/ and all that is below it, and neither front end.
  ASSERT_GT(all_messages().size(), 500U);
  for (const MessageText* message : all_messages()) {
    for (const Wording& wording : {Wording(), wording_for(FrontEnd::pages)})
      EXPECT_FALSE(has_match(message->example().worded(wording), command))
          << message->example().worded(wording);
  }
}

}  // namespace
}  // namespace cradle

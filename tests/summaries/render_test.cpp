#include "summaries/render/render.h"

#include <gmock/gmock.h>

#include "summaries/render/stored_sheet.h"

namespace cradle {
namespace {

TEST(StoredSheet, PrintsAsTheOriginalInEveryTextFormat) {
  const Figure figure{"Plot",
                      80,
                      40,
                      {{{{1.5, 2}, {3, -4.25}}, std::nullopt, 0x123456, 0.4, true, true}},
                      {{{5, 6}, "<toe>", 2.5, Anchor::end, true, kGrey}}};
  const Report report{"Achse \"ü\"",
                      {"AX-1"},
                      {"NOT VERIFIED"},
                      "Foot",
                      {{"Gear",
                        {Table{"T", {"a", "b"}, {{"head"}, {"x", "1"}}, Table::Style::settings},
                         Note{"Mind", true}, Figures{{figure}}, Signatures{{"Set by"}}}}},
                      Json::object().set("angle", 60.35).set("tiny", 1.25e-7).set("list", Json::array())};
  for (const Format format : {Format::text, Format::json, Format::csv, Format::html}) {
    EXPECT_EQ(render(sheet_from(sheet_text(report)), format), render(report, format));
  }
}

TEST(FineLengths, AStoredSheetReadsInEitherUnitAndAnOlderOneKeepsItsOwn) {
  Report report = sheet_from(sheet_text(
      {.pages = {
           {"Part",
            {Table{.heading = {"", with_fine_unit("Found, ")}, .rows = {{"Form", fine_signed(-25.4)}}},
             Table{.heading = {"", "Older, µm"}, .rows = {{"Form", "+12.7"}}},
             Note{"From " + fine_length(mm(-0.0127), Units::mm) + " RMS."}, Note{"An older 12.7 µm."}}}}}));
  EXPECT_THAT(render(report, Format::text),
              testing::AllOf(testing::HasSubstr("Found, µm"), testing::HasSubstr("-25.4")));
  report.wording.fine_unit = FineUnit::tenths;
  const std::string text = render(report, Format::text);
  for (const char* part :
       {"Found, 0.0001 in", "-10.0", "Older, µm", "+12.7", "From -0.00050 in RMS.", "An older 12.7 µm."})
    EXPECT_THAT(text, testing::HasSubstr(part));
}

Diagnostic sample_warning() {
  Diagnostic warning;
  warning.code = "sample";
  warning.cause = "The root is {} high, and the flank is {} out.";
  warning.remedy = "Correct it.";
  warning.arguments = {mm(2.54), FineLength(mm(0.0127))};
  return warning;
}

TEST(StoredSheet, WordsItsDiagnosticsForWhoeverReadsIt) {
  Table table{.style = Table::Style::prose};
  table.add_row({"Root"}, sample_warning(), Units::inch);
  Page page{"Part", {table}};
  add_warning_notes(page.blocks, {sample_warning()}, Units::inch);
  Report report = sheet_from(sheet_text({.identity = {with_fine_unit("Deviations in ")}, .pages = {page}}));
  report.wording = {.fine_unit = FineUnit::tenths, .remedy_for = [](std::string_view code) {
                      return code == "sample" ? std::optional<std::string_view>("Shim it.") : std::nullopt;
                    }};
  const std::string words = "The root is 0.100 in high, and the flank is 0.00050 in out. Shim it.";
  EXPECT_THAT(
      render(report, Format::text),
      testing::AllOf(testing::HasSubstr("Root   " + words), testing::HasSubstr("Warning: " + words),
                     testing::HasSubstr("Deviations in 0.0001 in"), testing::Not(testing::HasSubstr("µm"))));
}

TEST(ReportData, ListsFailuresBeforeWarningsAmongItsDiagnostics) {
  Json data = Json::object();
  set_failures_and_warnings(data, {sample_warning()}, {stored_sentence("Mind the hub.")}, Units::inch);
  EXPECT_THAT(data["failures"].strings(),
              testing::ElementsAre(testing::StartsWith("The root is 0.100 in high")));
  EXPECT_THAT(data["warnings"].strings(), testing::ElementsAre("Mind the hub."));
  ASSERT_EQ(data["diagnostics"].items().size(), 2U);
  EXPECT_EQ(data["diagnostics"].at(0)["code"].string(), "sample");
  EXPECT_EQ(data["diagnostics"].at(1)["message"].string(), "Mind the hub.");
}

TEST(Csv, NoCellStartsAFormulaWhereverASpreadsheetSplits) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a;=1+1", "\"a;'=1+1\""},  {"a\t@SUM(A1)", "\"a\t'@SUM(A1)\""}, {"a\r\n-2+3", "\"a\r\n'-2+3\""},
      {"=1;+B1", "\"'=1;'+B1\""}, {"a; \"=1", "\"a;' \"\"=1\""},       {"\tx", "\"'\tx\""},
      {"-0.25", "-0.25"},         {"toe; -0.25", "\"toe; -0.25\""},    {"a=b; c", "\"a=b; c\""}};
  for (const auto& [cell, written] : cases) EXPECT_EQ(csv_line({"x", cell}), "x," + written + "\r\n");
}

}  // namespace

}  // namespace cradle

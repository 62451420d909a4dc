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
      {.pages = {{"Part",
                  {Table{.heading = {"", with_fine_unit("Found, ")}, .rows = {{"Form", fine_signed(-25.4)}}},
                   Table{.heading = {"", "Older, µm"}, .rows = {{"Form", "+12.7"}}},
                   Note{"From -12.7 µm RMS to 2.0; in µm, or 1,5 µm."}}}}}));
  EXPECT_THAT(render(report, Format::text),
              testing::AllOf(testing::HasSubstr("Found, µm"), testing::HasSubstr("-25.4")));
  report.fine_unit = FineUnit::tenths;
  const std::string text = render(report, Format::text);
  for (const char* part : {"Found, 0.0001 in", "-10.0", "Older, µm", "+12.7",
                           "From -12.7 µm (-0.00050 in) RMS to 2.0; in µm, or 1,5 µm."})
    EXPECT_THAT(text, testing::HasSubstr(part));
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

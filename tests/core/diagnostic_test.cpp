#include "core/diagnostic.h"

#include <gmock/gmock.h>

#include "core/diagnostic_json.h"
#include "core/error.h"
#include "core/spreadsheet.h"

namespace cradle {
namespace {

const Message<Key, Length, FineLength, Angle> kTrialFault{"trial-fault", "{} is {} deep, {} out and at {}.",
                                                          "Give `design.offset`, or leave {0} out."};
const Message<Text, Count, double, Area> kTrialPatch{"trial-patch", "{} has {} patches, {:.1f} % and {}."};
const Message<Diagnostic> kTrialAdvice{"trial-advice", "It verifies with {}."};

Diagnostic trial_fault() { return kTrialFault("gear", inches(0.5), mm(0.0127), degrees(21.25)); }

TEST(Diagnostics, AreWordedInTheReadersUnits) {
  const Diagnostic fault = trial_fault().cause_only();
  EXPECT_EQ(fault.worded(), "gear is 12.70 mm deep, 12.7 µm out and at 21°15'.");
  EXPECT_EQ(fault.worded({Units::inch}), fault.worded({Units::inch, FineUnit::tenths}));
  EXPECT_EQ(fault.worded({.units = Units::inch, .is_beside_tables = true}),
            "gear is 0.500 in deep, 0.00050 in (12.7 µm) out and at 21°15'.");
  EXPECT_EQ(fault.worded({Units::inch, FineUnit::tenths}),
            "gear is 0.500 in deep, 0.00050 in out and at 21°15'.");
  EXPECT_EQ(kTrialPatch("Tooth 3", 2, 1.25 + 0.01, Area{645.16}).worded({Units::inch}),
            "Tooth 3 has 2 patches, 1.3 % and 1.0 in².");
}

TEST(Diagnostics, AJobsUnitsComeBeforeTheShopsAndReachEveryPart) {
  const Diagnostic whole =
      kTrialAdvice(listed({mm(25.4), mm(50.8), "more"}, ", ", " or ")).then(trial_fault());
  EXPECT_THAT(whole.in(Units::inch).in(Units::mm).worded({Units::mm}),
              testing::StartsWith("It verifies with 1.000 in, 2.000 in or more. gear is 0.500 in deep"));
}

TEST(Diagnostics, AFrontEndWordsTheRemedyAndTheKeys) {
  const Wording page{.remedy_for =
                         [](std::string_view code) {
                           return code == "trial-fault"
                                      ? std::optional<std::string_view>("Clear {0} or `units`.")
                                      : std::nullopt;
                         },
                     .name_of_key = [](const std::string& key) { return "<{" + key + "}>"; }};
  const Diagnostic fault = trial_fault().under(Key("pinion")).at("axle.toml:3").at("other.toml");
  EXPECT_EQ(fault.worded_in_lines(),
            "axle.toml:3: pinion: gear is 12.70 mm deep, 12.7 µm out and at 21°15'.\n"
            "Give design.offset, or leave gear out.");
  EXPECT_EQ(fault.worded(page),
            "axle.toml:3: <{pinion}>: <{gear}> is 12.70 mm deep, 12.7 µm out and at 21°15'. "
            "Clear <{gear}> or <{units}>.");
}

TEST(Diagnostics, UsersTextStaysText) {
  const Wording page{.units = Units::inch, .name_of_key = [](const std::string&) { return "FIELD"; }};
  EXPECT_EQ(kTrialPatch("{0} `design.offset` 12.7 µm", 1, 0, {}).worded(page),
            "{0} `design.offset` 12.7 µm has 1 patches, 0.0 % and 0.0 in².");
}

TEST(Diagnostics, AStoredOneReadsTheSameInEveryWording) {
  const Diagnostic whole = trial_fault()
                               .about("gear")
                               .under("Root")
                               .at("axle.toml:3")
                               .then(kTrialAdvice(kTrialPatch("x", 1, 2, Area{3}))
                                         .then(kTrialAdvice(listed({FineLength(mm(0.01), true)}, ""))));
  for (const Diagnostic& one : {whole, whole.in(Units::inch), Diagnostic()}) {
    const Diagnostic read = diagnostic_from(Json::parse(stored_diagnostic(one).dump()));
    EXPECT_EQ(read.code, one.code);
    EXPECT_EQ(read.keys, one.keys);
    for (const Wording& wording : {Wording(), Wording{Units::inch, FineUnit::tenths}})
      EXPECT_EQ(read.worded_in_lines(wording), one.worded_in_lines(wording));
  }
  EXPECT_EQ(diagnostic_from("An old {sentence} of 3 µm.").worded({Units::inch}),
            "An old {sentence} of 3 µm.");
}

TEST(Diagnostics, AreEqualIfTheyAreOneMessageAndShowTheSameDigits) {
  const auto patch = [](double share) { return kTrialPatch("x", 1, share, {}); };
  EXPECT_EQ(patch(1.21), patch(1.24));
  EXPECT_NE(patch(1.21), patch(1.26));
  EXPECT_NE(patch(1.21), stored_sentence(patch(1.21).worded()));
}

TEST(Diagnostics, JsonHasTheCodeAndKeysOfEveryFinding) {
  const Diagnostic both = in_one({{}, kTrialPatch("x", 1, 2, {}), {}, trial_fault().about("gear")});
  const Json first = diagnostics_json({both.in(Units::inch)}, Units::mm).items().at(0);
  EXPECT_EQ(first["code"].string(), "trial-patch");
  const std::vector<Json> notes = first["notes"].items();
  ASSERT_EQ(notes.size(), 1U);
  EXPECT_EQ(notes[0]["code"].string(), "trial-fault");
  EXPECT_THAT(notes[0]["keys"].strings(), testing::ElementsAre("gear"));
  EXPECT_THAT(notes[0]["message"].string(), testing::StartsWith("gear is 0.500 in deep"));
}

TEST(Diagnostics, ADamagedStoredOneIsRefusedOrBounded) {
  for (const char* stored :
       {R"({"code": "x", "cause": "{1}"})", R"({"code": "x", "cause": "{"})", R"({"cause": "x"})",
        R"({"code": "x", "cause": "{}", "arguments": [{"mass": 1}]})"})
    EXPECT_THROW(diagnostic_from(Json::parse(stored)), InputError) << stored;
  const Json wide = Json::parse(R"({"code": "x", "cause": "{:900000}", "arguments": [{"text": "x"}]})");
  EXPECT_LT(diagnostic_from(wide).worded().size(), 100'000U);
}

TEST(JsonValues, ChangingACopyOrAPartLeavesTheOriginal) {
  const Json whole = Json::parse(R"({"b": [1, 2.5], "a": {"c": "µ"}})");
  Json copy = whole;
  Json part = whole["a"];
  copy.set("b", 60.0);
  part.set("c", degrees(60.35));
  EXPECT_EQ(whole.dump(0), R"({"b":[1,2.5],"a":{"c":"µ"}})");
  EXPECT_EQ(copy.set("a", part).dump(0), R"({"b":60,"a":{"c":60.35}})");
}

TEST(JsonValues, AnObjectWithTooManyKeysIsRefused) {
  std::string text = "{";
  for (int key = 0; key <= 10'000; ++key) text += "\"" + std::to_string(key) + "\": 0,";
  text.back() = '}';
  EXPECT_THAT([&] { Json::parse(text); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("10000 keys")));
}

TEST(Spreadsheets, RowsKeepTheirLinesAndNoneIsLostInSilence) {
  const Spreadsheet sheet =
      read_spreadsheet("# note\n a ;9\";\"x;\"\"y\"\"\nz\";;\n\n;;\nb;;c\n\"open;1\nd;2", ';');
  ASSERT_EQ(sheet.rows.size(), 2U);
  EXPECT_THAT(sheet.rows[0].cells, testing::ElementsAre("a", "9\"", "x;\"y\"\nz", "", ""));
  EXPECT_THAT(sheet.rows[1].cells, testing::ElementsAre("b", "", "c"));
  EXPECT_EQ(sheet.rows[0].line, 2U);
  EXPECT_EQ(sheet.rows[1].line, 6U);
  EXPECT_EQ(sheet.unclosed_line, 7U);
}

}  // namespace
}  // namespace cradle

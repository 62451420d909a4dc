#include "core/reading.h"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

TEST(Reading, LengthsAsPeopleTypeThem) {
  for (const char* text : {"38.1", "38,1", " 38.1 MM ", "1.5 in", "1,5in.", "1 1/2\"", "1-1/2 inch", "1½”",
                           "3/2″", "38100 µm", "3.81e1", "+38.1\u00A0mm"}) {
    EXPECT_NEAR(in_mm(read_length(text)), 38.1, 1e-12) << text;
  }
  EXPECT_NEAR(in_mm(read_length(".5", Units::inch)), 12.7, 1e-12);
  EXPECT_NEAR(in_mm(read_length("−2 mm", Units::inch)), -2, 1e-12);
}

TEST(Reading, DirectionWordsGiveTheSign) {
  EXPECT_EQ(in_mm(read_length("WITH 20.20", Units::mm, Direction::with_or_advance)), 20.2);
  EXPECT_EQ(in_mm(read_length("2 mm adv", Units::inch, Direction::with_or_advance)), -2);
  EXPECT_EQ(in_mm(read_length("DN 0.225", Units::inch, Direction::down_or_up)), 0.225 * 25.4);
  EXPECT_EQ(in_mm(read_length("Up.5", Units::mm, Direction::down_or_up)), -0.5);
  EXPECT_EQ(in_mm(read_length("MD - 0.240", Units::mm, Direction::mounting_distance)), -0.24);
}

TEST(Reading, AnglesAsPeopleTypeThem) {
  for (const char* text : {"45.05", "45,05°", "45D 3M", "45d03m", "45°3'", "45º 03’", "45°3′0″", "45:03",
                           "45°3", "45 deg 2 min 59.99999999999 sec", "2703'"}) {
    EXPECT_NEAR(in_degrees(read_angle(text)), 45.05, 1e-12) << text;
  }
  EXPECT_NEAR(in_degrees(read_angle("-0D 30M")), -0.5, 1e-12);
  EXPECT_NEAR(in_radians(read_angle("2 mrad")), 0.002, 1e-15);
}

TEST(Reading, RefusalsNameTheCause) {
  EXPECT_THAT(refusal_of([] { read_length("45 deg"); }), HasSubstr("is an angle"));
  EXPECT_THAT(refusal_of([] { read_length("45D 3M"); }), HasSubstr("is an angle"));
  EXPECT_THAT(refusal_of([] { read_angle("45 mm"); }), HasSubstr("is a length"));
  EXPECT_THAT(refusal_of([] { read_angle("45D 63M"); }), HasSubstr("60 or more"));
  EXPECT_THAT(refusal_of([] { read_length("DOWN 3", Units::mm, Direction::with_or_advance); }),
              HasSubstr("WITH or ADV"));
  EXPECT_THAT(refusal_of([] { read_length("UP -3", Units::mm, Direction::down_or_up); }),
              HasSubstr("ambiguous"));
  EXPECT_THAT(refusal_of([] { read_number("20,050"); }), HasSubstr("ambiguous"));
  EXPECT_THAT(refusal_of([] { read_length("1,500 um"); }), HasSubstr("ambiguous"));
  for (const char* text :
       {"", "nan", "inf", "1e999", "1.2.3", "1/0", "3 4", "--3", "1,234.5", "45.5D 3M", "3M 45D"}) {
    EXPECT_NE(refusal_of([&] { read_length(text); }), "no error") << text;
    EXPECT_NE(refusal_of([&] { read_angle(text); }), "no error") << text;
    EXPECT_NE(refusal_of([&] { read_number(text); }), "no error") << text;
  }
}

TEST(Reading, MinutesMayFollowTheDegreesAfterAnyUsualMark) {
  for (const char* text : {"21D,15M", "21D, 15M", "21D.15M", "21°.15'", "21°,15'", "21°-15'", "21-15",
                           "21 15", "21-15'", "21 15 00", "21 deg., 15 min.", "21¼°", "21-1/4"}) {
    EXPECT_NEAR(in_degrees(read_angle(text)), 21.25, 1e-12) << text;
  }
  EXPECT_NEAR(in_degrees(read_angle("-21°.15'.36\"")), -21.26, 1e-12);
  EXPECT_NEAR(in_degrees(read_angle("1.5'")), 0.025, 1e-12);
  EXPECT_NEAR(in_degrees(read_angle("1.20 arcmin")), 0.02, 1e-12);
}

TEST(Reading, AnglesThatMayMeanTwoThingsAreRefused) {
  EXPECT_THAT(refusal_of([] { read_angle("1.10'"); }), HasSubstr("Write \"1D 10M\" or \"1.1 arcmin\""));
  EXPECT_THAT(refusal_of([] { read_angle("0,38M"); }), HasSubstr("0°38'"));
  for (const char* text : {"21°.15", "21°,15", "21D.5M", "21-5", "20-22.5", "22° 1/2", "21°15'.5"})
    EXPECT_THAT(refusal_of([&] { read_angle(text); }), HasSubstr("two ways")) << text;
  for (const char* text : {"20°-25°", "20-25°", "20 to 25", "21.2-21.3", "21.3/21.2", "46/44"})
    EXPECT_THAT(refusal_of([&] { read_angle(text); }), HasSubstr("two limits")) << text;
  for (const char* text : {"45:", "45:03:", "45D,", "45°-", "15 30\"", "21.15.30", "45 ±1"})
    EXPECT_NE(refusal_of([&] { read_angle(text); }), "no error") << text;
}

TEST(Reading, LimitsAreRefusedWithTheirMiddle) {
  for (const auto& [text, advice] :
       std::vector<std::pair<std::string, std::string>>{{"1.502/1.498", "their middle, 1.500."},
                                                        {"25,42 / 25,38 mm", "their middle, 25.40."},
                                                        {"26/25", "their middle, 25.5."},
                                                        {"40/60 um", "their middle, 50."},
                                                        {"10/30 um", "their middle, 20."},
                                                        {"0/50 um", "their middle, 25."},
                                                        {"6/8 thou", "their middle, 7."},
                                                        {".006-.008", "their middle, 0.007."},
                                                        {".006\" to .009\"", "their middle, 0.0075."},
                                                        {"0.15..0.25", "their middle, 0.20."},
                                                        {"1.1/2", "as in \"1 1/2\""},
                                                        {"1 1.5/2", "only whole numbers"},
                                                        {"11/2 in", "Put a space"},
                                                        {"1.500 ±.002", "has a tolerance"},
                                                        {"1.500 +.002/-0", "has a tolerance"},
                                                        {"1.500 -.002", "has a tolerance"}}) {
    for (const Units units : {Units::mm, Units::inch})
      EXPECT_THAT(refusal_of([&, &typed = text] { read_length(typed, units); }), HasSubstr(advice));
  }
  EXPECT_THAT(refusal_of([] { read_number("5.25/5.24"); }), HasSubstr("their middle, 5.245."));
  EXPECT_THAT(refusal_of([] { read_number("0/5"); }), HasSubstr("two limits"));
  EXPECT_EQ(read_length("5/100 mm"), mm(0.05));
  EXPECT_EQ(read_number("43/8"), 5.375);
  EXPECT_EQ(read_length("31/32", Units::inch), inches(31 / 32.0));
  for (const char* text : {"31/32", "1 3/2", "½5", "1.5½", "DOWN,23", "25.4 minus", "1 in mm"})
    EXPECT_NE(refusal_of([&] { read_length(text, Units::mm, Direction::down_or_up); }), "no error") << text;
}

TEST(Reading, SignsAndPlacesInWords) {
  const auto center_to_back = [](const char* text) {
    return in_mm(read_length(text, Units::mm, Direction::mounting_distance));
  };
  EXPECT_EQ(center_to_back("MD PLUS 2.13"), 2.13);
  EXPECT_EQ(center_to_back("M.D. minus .24"), -0.24);
  EXPECT_EQ(center_to_back(".24 MD MINUS"), -0.24);
  EXPECT_NE(refusal_of([&] { center_to_back("MD PLUS -2"); }), "no error");
  EXPECT_NE(refusal_of([&] { center_to_back("MD PLUS 2 MINUS"); }), "no error");
  EXPECT_EQ(read_length("1.5\" Above Centre", Units::mm, Direction::below_or_above), inches(-1.5));
  EXPECT_NE(refusal_of([] { read_length("1.5 CENTER", Units::mm, Direction::below_or_above); }), "no error");
}

TEST(Printing, CarriesMinutesAndDropsTheSignOfZero) {
  EXPECT_EQ(print_angle(degrees(44.9999)), "45°00'");
  EXPECT_EQ(print_angle(degrees(-0.5)), "-0°30'");
  EXPECT_EQ(print_angle(degrees(74.83), Digits::exact), "74°49'48\"");
  EXPECT_EQ(print_length(mm(-0.001), Units::mm), "0.00");
  EXPECT_EQ(print_length(mm(-1.125), Units::mm, Digits::exact, Direction::mounting_distance), "MD - 1.125");
}

TEST(Printing, WhatIsPrintedReadsBack) {
  EXPECT_TRUE(rc::check([] {
    const int steps = *rc::gen::inRange(-21600, 21600);
    const Direction direction = *rc::gen::element(Direction::none, Direction::down_or_up,
                                                  Direction::with_or_advance, Direction::mounting_distance);
    const std::string length = print_length(inches(steps / 1000.0), Units::inch, Digits::exact, direction);
    RC_ASSERT(std::abs(in_mm(read_length(length, Units::inch, direction)) - steps * 0.0254) < 1e-9);
    RC_ASSERT(std::abs(in_degrees(read_angle(print_angle(degrees(steps / 60.0)))) - steps / 60.0) < 1e-9);
  }));
}

}  // namespace
}  // namespace cradle

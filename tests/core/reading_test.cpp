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

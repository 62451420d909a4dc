#include "settings/correcting/development.h"

#include <gmock/gmock.h>

#include "flanks/contact/contact.h"
#include "flanks/surface/root_line.h"
#include "settings/correcting/proportional_changes.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

GearSet recut(const Summary& summary, Side side, const Setup& setup) {
  BySide<Cut> cuts{summary.set.pinion.flanks.concave.cut(), summary.set.pinion.flanks.convex.cut()};
  cuts[side] = summary.context(Member::pinion).dials.cut(setup, side);
  GearSet set = summary.set;
  set.pinion = cut_apart(set.blank, Member::pinion, cuts, set.pinion.thickness());
  return set;
}

EaseOff ease_off_of(const GearSet& set, Side side, const AssemblyErrors& errors = {}) {
  return ease_off(set.pinion.flanks[side].without_toprem(), set.gear.flanks[opposite(side)], set.gear.face,
                  Assembly(set.blank, errors));
}

double root_height_of(const GearSet& set, Side side) {
  return root_point(set.pinion.flanks[side], set.pinion.face, 0).value().height;
}

/// On the symmetric grid, each term is the projection of the change on that term with its mean removed.
EaseOffTerms terms_between(const EaseOff& before, const EaseOff& after) {
  EaseOffTerms sums{};
  EaseOffTerms norms{};
  for (std::size_t i = 0; i < before.nodes.size(); ++i) {
    const auto [u, v] = before.nodes[i].place;
    const EaseOffTerms basis{u, v, u * u - 0.8 / 3, v * v - 0.32, u * v};
    for (std::size_t term = 0; term < basis.size(); ++term) {
      sums[term] += basis[term] * (after.nodes[i].gap.value() - before.nodes[i].gap.value());
      norms[term] += square(basis[term]);
    }
  }
  for (std::size_t term = 0; term < sums.size(); ++term) sums[term] /= norms[term];
  return sums;
}

void expect_row_holds(const Summary& summary, Side side, const ProportionalChange& row, double times) {
  const cradle::Setup& printed = summary.pinion[side].printed;
  cradle::Setup setup = printed;
  for (const Setting dial : row.change.settings()) {
    const double steps = row.change.value(dial) / summary.machines.pinion.step(dial, summary.units);
    EXPECT_NEAR(steps, std::round(steps), 1e-6) << info_of(dial).key;
    setup.set(dial, setup.value(dial) + times * row.change.value(dial));
  }
  EXPECT_LE(std::abs(row.change.value_or(printed.swivel(), 0)) / kDegree, 5 + 1e-6);
  EXPECT_GE(setup.value_or(printed.tilt(), 0), 0);
  const GearSet changed = recut(summary, side, setup);
  EaseOffTerms terms = terms_between(ease_off_of(summary.set, side), ease_off_of(changed, side));
  // A row's terms count u from the pattern's centre.
  const double centre = std::clamp(2 * ease_off_of(summary.set, side).shape.center - 1, -0.8, 0.8);
  terms[0] += 2 * centre * terms[2];
  terms[1] += centre * terms[4];
  for (std::size_t term = 0; term < terms.size(); ++term)
    EXPECT_NEAR(terms[term], times * row.wanted[term], times * 0.1 * largest_term(row.wanted));
  // Whole steps cannot do better than half a step of the sliding base.
  const double kept = 0.01 + summary.machines.pinion.step(Setting::sliding_base, summary.units) / 2;
  EXPECT_NEAR(root_height_of(changed, side), root_height_of(summary.set, side),
              times == 1 ? kept : times * kMostDepthChange);
}

TEST(ProportionalChanges, EachIsInWholeStepsAndMovesOnlyItsOwnTerm) {
  for (const auto& [name, summary] : kinds_and_jobs()) {
    for (const Side side : kSides) {
      const std::vector<ProportionalChange> rows = proportional_changes(summary, side);
      for (const ProportionalChange& row : rows) {
        SCOPED_TRACE(name + " " + std::string(mesh_name(side)) + " " +
                     std::string(kPatternMoveNames[static_cast<std::size_t>(row.move)]));
        EXPECT_TRUE(row.holds() || row.move > PatternMove::root);
        EXPECT_EQ(row.change.settings().empty(), !row.holds());
        if (row.holds()) expect_row_holds(summary, side, row, 1);
        if (row.scales) expect_row_holds(summary, side, row, 2);
      }
      // A completed pinion's rows must also leave its other flank alone.
      EXPECT_GE(std::ranges::count_if(rows, &ProportionalChange::holds),
                summary.pinion[side].cuts_both() ? 4 : 6)
          << name;
    }
  }
}

TEST(ProportionalChanges, ARowThatCannotBeSetIsLeftOutWithItsReason) {
  using enum ProportionalChange::Verdict;
  const auto verdict_on = [](const Summary& summary, PatternMove move) {
    return proportional_changes(summary, Side::concave)[static_cast<std::size_t>(move)].verdict;
  };
  EXPECT_EQ(verdict_on(kind_named("tests/data/jobbing-15x31-right.toml"), PatternMove::bias_out),
            long_swivel);

  Summary coarse = kind_named("Formate, left hand");
  for (const SettingInfo& info : all_settings())
    coarse.machines.pinion.steps[info.setting] = info.is_angle() ? kDegree : 1;
  EXPECT_EQ(verdict_on(coarse, PatternMove::wider), too_fine);

  Summary stuck = kind_named("Formate, left hand");
  for (const Setting dial : movable_settings(stuck.pinion.concave.printed, {})) {
    const double value = stuck.pinion.concave.printed.value(dial);
    stuck.machines.pinion.limits[std::string(info_of(dial).key)] = {value - 1e-5, value + 1e-5, true};
  }
  EXPECT_EQ(verdict_on(stuck, PatternMove::bias_in), not_alone);
}

TEST(Development, NeverSwingsTheSwivelOfABarelyTiltedCutter) {
  const Summary& summary = kind_named("tests/data/jobbing-15x31-right.toml");
  int refused = 0;
  for (std::size_t move = 0; move < kPatternMoveNames.size(); ++move) {
    const Development found =
        develop(summary, Side::concave, {.steps = {{static_cast<PatternMove>(move), 1}}});
    EXPECT_LE(in_degrees(swivel_turn(summary.pinion.concave.printed, found.setup)), 15.01);
    EXPECT_TRUE(found.holds || found.needs_long_swivel) << kPatternMoveNames[move];
    refused += found.holds ? 0 : 1;
  }
  EXPECT_LE(refused, 2);
}

TEST(Development, MovesThePatternAsItsWordsSay) {
  for (const std::size_t kind : {0, 1}) {
    const Summary& summary = gear_kinds()[kind].second;
    for (const Side side : kSides) {
      const Pattern before = analyse_contact(summary.set).sides[side]->pattern;
      const auto after = [&](PatternMove move) {
        const Development found = develop(summary, side, {.steps = {{move, 1}}});
        EXPECT_TRUE(found.holds);
        return analyse_contact(recut(summary, side, found.setup)).sides[side]->pattern;
      };
      EXPECT_NEAR(after(PatternMove::heel).centre.u - before.centre.u, 0.2, 0.03);
      EXPECT_GT(after(PatternMove::tip).centre.v, before.centre.v + 0.1);
      EXPECT_GT(after(PatternMove::longer).length, before.length + 0.03);
      EXPECT_GT(after(PatternMove::bias_in).bias, before.bias + degrees(8));
      EXPECT_LT(after(PatternMove::narrower).width, before.width + 1e-3);
    }
  }
}

TEST(Development, CancelsAPlantedAssemblyErrorEnteredAsTesterMoves) {
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Side side : kSides) {
      SCOPED_TRACE(name + " " + std::string(mesh_name(side)));
      // The housing is out by these, so the tester shows the right pattern with them taken off again.
      const AssemblyErrors planted{.offset = mm(0.35), .pinion_axial = mm(0.1), .gear_axial = mm(0.05)};
      const Development found =
          develop(summary, side, {-planted.offset, -planted.pinion_axial, -planted.gear_axial});
      const EaseOff designed = ease_off_of(summary.set, side);
      const auto rms_from_design = [&](const GearSet& set) {
        const EaseOff mounted = ease_off_of(set, side, planted);
        EaseOff difference = designed;
        for (std::size_t i = 0; i < designed.nodes.size(); ++i)
          *difference.nodes[i].gap -= mounted.nodes[i].gap.value();
        return in_um(difference.residual({}));
      };
      EXPECT_GT(rms_from_design(summary.set), 6);
      EXPECT_LT(rms_from_design(recut(summary, side, found.setup)), 1);
      EXPECT_TRUE(found.holds);
      const MachineContext context = summary.context(Member::pinion);
      for (const Setting setting : found.setup.settings())
        EXPECT_NEAR(context.nearest_settable(setting, found.setup.value(setting)), found.setup.value(setting),
                    1e-9);
    }
  }
}

TEST(Development, SaysWhenTheFreeDialsCannotDoIt) {
  using enum Setting;
  const Summary& summary = kind_named("Formate, left hand");
  EXPECT_FALSE(develop(summary, Side::concave, {.steps = {{PatternMove::bias_in, 1}}},
                       {tilt_angle, swivel_angle, machine_root_angle, blank_offset, machine_center_to_back})
                   .holds);
  EXPECT_THAT(refusal_of([&] { develop(summary, Side::convex, {.vertical = mm(12)}); }),
              HasSubstr("coast side's V move is 12.00 mm"));
}

// The part is cut to dials that are out, its pattern is marked where it is, and it is cut again.
void expect_marked_patterns_moved(const std::string& name, const Summary& summary) {
  for (const Side side : kSides) {
    SCOPED_TRACE(name + ", " + std::string(mesh_name(side)));
    const auto centre_with = [&](const cradle::Setup& setup) {
      return analyse_contact(recut(summary, side, setup)).sides[side].value().pattern.centre;
    };
    const cradle::Setup& printed = summary.pinion[side].printed;
    const cradle::Setup errors =
        develop(summary, side, {.steps = {{PatternMove::toe, 2}}}).setup.changes_from(printed);
    const FacePlace designed = centre_with(printed);
    const FacePlace seen = centre_with(cradle::Setup(printed).add(errors));
    ASSERT_LT(seen.u, designed.u - 0.25);
    for (const std::optional<FacePlace>& wanted :
         {std::optional<FacePlace>(), {{designed.u + 0.2, designed.v}}}) {
      const Development found = develop(summary, side, {.seen = seen, .wanted = wanted});
      const FacePlace after = centre_with(cradle::Setup(found.setup).add(errors));
      EXPECT_NEAR(after.u, wanted.value_or(designed).u, 0.08);
      EXPECT_NEAR(after.v, designed.v, 0.12);
      EXPECT_TRUE(found.marks_out_of_reach.empty());
    }
  }
}

TEST(MarkedPattern, GoesFromWhereItWasSeenToWhereItIsWanted) {
  for (const char* name : {"Formate, left hand", "generated hypoid"})
    expect_marked_patterns_moved(name, kind_named(name));
}

TEST(MarkedPattern, DISABLED_GoesToWhereItIsWantedInEveryKind) {
  for (const auto& [name, summary] : gear_kinds()) {
    if (!summary.pinion.concave.cuts_both()) expect_marked_patterns_moved(name, summary);
  }
}

TEST(MarkedPattern, AMarkInTheCornerOrAWishAloneIsSaidToBeSo) {
  const Summary& summary = kind_named("Formate, left hand");
  const Development found = develop(summary, Side::concave, {.seen = FacePlace{-0.96, 0.96}});
  EXPECT_EQ(found.marks_out_of_reach.size(), 1U);
}

}  // namespace
}  // namespace cradle

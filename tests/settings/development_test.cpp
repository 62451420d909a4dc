#include "settings/development.h"

#include <gmock/gmock.h>

#include "flanks/contact.h"
#include "flanks/root_line.h"
#include "tests/support/gear_kinds.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::HasSubstr;

GearSet recut(const Summary& summary, Side side, const Setup& setup) {
  BySide<Cut> cuts{summary.set.pinion.flanks.concave.cut(), summary.set.pinion.flanks.convex.cut()};
  cuts[side] = summary.station(Member::pinion).dials.cut(setup, side);
  GearSet set = summary.set;
  set.pinion = cut_apart(set.blank, Member::pinion, cuts, set.pinion.thickness());
  return set;
}

EaseOff ease_off_of(const GearSet& set, Side side, const AssemblyErrors& errors = {}) {
  return ease_off(set.pinion.flanks[side], set.gear.flanks[opposite(side)], set.gear.face,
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

TEST(ProportionalChanges, EachMovesItsOwnTermAndLeavesTheOthers) {
  for (const auto& [name, summary] : gear_kinds()) {
    for (const Side side : kSides) {
      for (const ProportionalChange& one : proportional_changes(summary, side)) {
        const auto index = static_cast<std::size_t>(one.move);
        SCOPED_TRACE(name + " " + std::string(mesh_name(side)) + " " + std::string(kPatternMoveNames[index]));
        cradle::Setup setup = summary.pinion[side].printed;
        for (const Setting dial : one.change.settings())
          setup.set(dial, setup.value(dial) + one.change.value(dial));
        const GearSet changed = recut(summary, side, setup);
        const EaseOffTerms terms = terms_between(ease_off_of(summary.set, side), ease_off_of(changed, side));
        for (std::size_t term = 0; term < terms.size(); ++term)
          EXPECT_NEAR(terms[term], one.wanted[term], 0.1 * std::abs(one.wanted[index / 2]));
        EXPECT_NEAR(root_height_of(changed, side), root_height_of(summary.set, side), 0.01);
        EXPECT_TRUE(one.holds);
        EXPECT_TRUE(one.scales || one.move > PatternMove::toe);
        if (!one.scales) continue;
        for (const Setting dial : one.change.settings())
          setup.set(dial, setup.value(dial) - 0.5 * one.change.value(dial));
        const EaseOffTerms half =
            terms_between(ease_off_of(summary.set, side), ease_off_of(recut(summary, side, setup), side));
        for (std::size_t term = 0; term < half.size(); ++term)
          EXPECT_NEAR(half[term], one.wanted[term] / 2, 0.1 * std::abs(one.wanted[index / 2]));
      }
    }
  }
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
        return in_um(difference.miss({}));
      };
      EXPECT_GT(rms_from_design(summary.set), 6);
      EXPECT_LT(rms_from_design(recut(summary, side, found.setup)), 1);
      EXPECT_TRUE(found.holds);
      const Station station = summary.station(Member::pinion);
      for (const Setting setting : found.setup.settings())
        EXPECT_NEAR(station.nearest_settable(setting, found.setup.value(setting)), found.setup.value(setting),
                    1e-9);
    }
  }
}

TEST(Development, SaysWhenTheFreeDialsCannotDoIt) {
  using enum Setting;
  const Summary& summary = gear_kinds().front().second;
  EXPECT_FALSE(develop(summary, Side::concave, {.steps = {{PatternMove::bias_in, 1}}},
                       {tilt_angle, swivel_angle, machine_root_angle, blank_offset, machine_center_to_back})
                   .holds);
  EXPECT_THAT(refusal_of([&] { develop(summary, Side::convex, {.vertical = mm(12)}); }),
              HasSubstr("coast side's V move is 12.00 mm"));
}

}  // namespace
}  // namespace cradle

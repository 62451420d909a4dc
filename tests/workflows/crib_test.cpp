#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/crib_file.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "settings/finding/edge_radius.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/simulated_shop.h"
#include "workflows/crib/crib_choice.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;

Job crib_example(const std::string& name) { return read_job_file(source_path("examples/" + name)); }

const RankedCut& ranked_cut(const CribChoice& choice, CutKind cut) {
  return *std::ranges::find(choice.cuts, cut, [](const RankedCut& ranked) { return ranked.cut.kind; });
}

/// What a user would get who typed this cutter into the chosen job, for this cut alone, and ran the summary.
/// Empty if that does not verify, or warns of the cutter's fillet.
std::optional<double> typed_in(const CribChoice& choice, const Summary& own, const RankedCut& ranked,
                               const CribCutter& cutter) {
  const CutInfo& cut = ranked.cut;
  const Side side = cut.sides.front();
  const Hand hand = own.set.blank[cut.member].hand;
  if (cutter.hand.value_or(hand) != hand ||
      !std::ranges::all_of(cut.sides, [&](Side any) { return cutter.blade_angle(any).has_value(); }))
    return std::nullopt;
  Request request = choice.job.request;
  const SetupRequest typed{.held = cutter.held(cut.sides, cutter.diameter.value()),
                           .cutter = cutter.named(cut.sides)};
  request.setup(cut.kind) = typed;
  if (cut.kind == CutKind::gear) request.pinion = {};
  try {
    const Summary summary =
        summarize(request, own.machines, ranked.is_roughing() ? Cuts::all : Cuts::finishing);
    const auto is_of_fillet = [&](const std::string& warning) {
      const bool of_cut = std::ranges::any_of(cut.sides, [&](Side any) {
        return warning.starts_with(fmt::format("The {}'s {} flank has", name_of(cut.member), name_of(any)));
      });
      return of_cut && !ranked.is_roughing();
    };
    if (!summary.verification.passed() || std::ranges::any_of(worded(summary.all_warnings()), is_of_fillet))
      return std::nullopt;
    if (cut.kind == CutKind::gear)
      return gear_departure(summary.set.gear, own.set.gear, own.set.blank.mean_normal_module);
    if (!ranked.is_roughing())
      return in_um(summary.verification.mesh[side].ease_off.residual(summary.verification.mesh[side].target));
    const std::optional<Roughing>& roughing = summary.roughing[cut.member];
    if (!roughing) return std::nullopt;
    const Stock& stock = roughing->stock;
    return in_mm(
        std::max(stock.most.concave, stock.most.convex) +
        3.0 * std::max(mm(0), roughing->allowance - std::min(stock.least.concave, stock.least.convex)));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Returns how many cuts had a cutter.
int expect_best_of_every_cutter(const Job& job, int cutters, unsigned seed) {
  const Summary own = summarize(job, gleason_116());
  const std::vector<CribCutter> crib = seeded_crib(own, cutters, seed);
  const CribChoice choice = choose_from_crib(job, gleason_116(), crib);
  EXPECT_TRUE(summarize(read_job(job_text(choice.job), "written"), gleason_116()).verification.passed());
  int chosen = 0;
  for (const RankedCut& ranked : choice.cuts) {
    std::map<std::string, double> scores;
    double best = HUGE_VAL;
    for (const CribCutter& cutter : crib) {
      const auto passed_over = [&](const CutterTrial& trial) {
        return trial.cutter.name == cutter.name && trial.fault.code == "gear-cutter-passed-over";
      };
      if (std::ranges::any_of(ranked.ranking, passed_over)) continue;
      if (const auto score = typed_in(choice, own, ranked, cutter))
        best = std::min(best, scores[cutter.name] = *score);
    }
    // Another gear than the design's will not do, though it verifies.
    if (ranked.cut.kind == CutKind::gear && !ranked.has_cutter() && best > 2) continue;
    EXPECT_EQ(ranked.has_cutter(), !scores.empty())
        << job.name << seed << " " << ranked.cut.table << " " << best;
    if (!ranked.has_cutter()) continue;
    ++chosen;
    const std::string& name = ranked.ranking.front().cutter.name;
    // A gear's rougher that has the finisher's blades takes its settings unfitted.
    EXPECT_NEAR(scores.contains(name) ? scores[name] : HUGE_VAL, best, ranked.is_roughing() ? 0.005 : 1e-6)
        << job.name << seed << " " << ranked.cut.table << " " << name;
  }
  return chosen;
}

TEST(Crib, TheChoiceIsTheBestOfASearchThroughEveryCutter) {
  EXPECT_GE(expect_best_of_every_cutter(crib_example("axle-8x43.toml"), 50, 1), 4);
}

TEST(Crib, DISABLED_TheChoiceIsTheBestForAnotherExample) {
  EXPECT_GE(expect_best_of_every_cutter(crib_example("iso-13x42.toml"), 30, 2), 3);
}

TEST(Crib, DISABLED_TheChoiceIsTheBestOnSeededSets) {
  int cuts = 0;
  int sets = 0;
  for (unsigned seed = 1; seed <= 24; ++seed) {
    const Job job{.name = "Seeded ", .request = {.design = seeded_axle(seed)}};
    if (!summarize(job, gleason_116()).verification.passed()) continue;
    cuts += expect_best_of_every_cutter(job, 80, seed);
    ++sets;
  }
  expect_manual_figure("crib", "axles", sets, "24", Stated::exactly);
  expect_manual_figure("crib", "choices that were compared with the search", cuts, "120", Stated::exactly);
}

struct AxleCrib : testing::Test {
  /// Returns the job's own cutter for one of its sheets.
  static CribCutter cutter_of(const SetupSheet& sheet, const std::string& name) {
    CribCutter cutter{.name = name,
                      .diameter = sheet.design.length(sheet.cuts_both() ? Setting::cutter_diameter
                                                                        : Setting::point_diameter),
                      .edge_radius = sheet.design.length(Setting::edge_radius)};
    if (sheet.cuts_both()) cutter.point_width = sheet.design.length(Setting::point_width);
    for (const Side side : sheet.sides())
      (side == Side::concave ? cutter.outside_blade_angle : cutter.inside_blade_angle) =
          blade_of(sheet.design, side).blade_angle;
    return cutter;
  }
  [[nodiscard]] RankedCut concave_with(const std::vector<CribCutter>& crib) const {
    return ranked_cut(choose_from_crib(job, gleason_116(), crib), CutKind::pinion_concave);
  }

  Job job = crib_example("axle-8x43.toml");
  Summary own = summarize(job, gleason_116());
  CribCutter outside = cutter_of(own.pinion.concave, "OB");
};

TEST_F(AxleCrib, ASpreadBladeCutterFinishesOneFlankOnlyIfItClearsTheOther) {
  const auto spread = [&](double width, double inside_angle) {
    CribCutter cutter = outside;
    cutter.point_width = mm(width);
    cutter.diameter = outside.diameter.value() - mm(width);
    cutter.inside_blade_angle = degrees(inside_angle);
    cutter.edge_radius = mm(0.4);
    return cutter;
  };
  const double slot = in_mm(narrowest_slot(own.set.pinion));
  const CribChoice choice = choose_from_crib(job, gleason_116(), {spread(slot / 2, 20)});
  ASSERT_TRUE(ranked_cut(choice, CutKind::pinion_concave).has_cutter());
  EXPECT_THAT(concave_with({spread(slot + 0.05, 20)}).ranking.front().fault.worded(),
              HasSubstr("into the other flank"));
  EXPECT_THAT(concave_with({spread(slot / 2, 45)}).ranking.front().fault.worded(),
              HasSubstr("into the other flank"))
      << "its point passes, and its edge does not";

  // This checks the choice in a second way: the tooth that both of the cutter's blades would leave is nowhere
  // thinner than the finished one.
  const Summary summary = summarize(choice.job, gleason_116());
  const MachineContext context = summary.context(Member::pinion);
  cradle::Setup both =
      cradle::Setup(summary.pinion.concave.printed).erase(SettingInfo::Group::single_side_cutter);
  const CutMember roughed = context.cut_together(both.set(
      spread(slot / 2, 20).held({Side::concave, Side::convex}, spread(slot / 2, 20).diameter.value())));
  for (const Section& section : context.face.grid()) {
    const auto width = [&](const CutMember& member) {
      return std::abs(member.flanks.convex.at(section).value().angle -
                      member.flanks.concave.at(section).value().angle);
    };
    EXPECT_LT(width(roughed), width(summary.set.pinion));
  }
  Job widened = read_job(job_text(choice.job), "written");
  widened.request.pinion.concave.cutter.spread = mm(slot + 0.3);
  EXPECT_THAT(worded(summarize(widened, gleason_116()).verification.failures()),
              testing::ElementsAre(HasSubstr("Clearance")));
}

TEST_F(AxleCrib, HandUseBladePointAndEdgeRadiusRuleACutterOut) {
  const auto fault_with = [&](const std::function<void(CribCutter&)>& change) {
    CribCutter cutter = outside;
    change(cutter);
    return concave_with({cutter}).ranking.front().fault.worded();
  };
  EXPECT_EQ(fault_with([](CribCutter& cutter) {
              cutter.hand = Hand::left;
              cutter.blade_point = mm(1.2);
            }),
            "");
  EXPECT_THAT(fault_with([](CribCutter& cutter) { cutter.hand = Hand::right; }), HasSubstr("right-hand"));
  EXPECT_THAT(fault_with([](CribCutter& cutter) { cutter.use = CribCutter::Use::roughing; }),
              HasSubstr("roughing"));
  EXPECT_THAT(fault_with([](CribCutter& cutter) { cutter.blade_point = mm(4); }),
              HasSubstr("wider than the slot"));
  EXPECT_THAT(fault_with([](CribCutter& cutter) { cutter.edge_radius = mm(3); }),
              testing::AnyOf(HasSubstr("strike"), HasSubstr("too large")));
}

TEST_F(AxleCrib, ShimsBringACutterWithinReachAndWithoutThemTheOneToBuyIsNamed) {
  CribCutter large = outside;
  large.diameter = outside.diameter.value() + mm(28);
  const RankedCut lacking = concave_with({large});
  EXPECT_FALSE(lacking.has_cutter());
  EXPECT_GT(lacking.nearest.value().score, 2);
  EXPECT_TRUE(lacking.nearest->summary);
  EXPECT_EQ(lacking.to_buy, own.pinion.concave.design.cutter());

  large.least_diameter = outside.diameter.value() + mm(5);
  const RankedCut shimmed = concave_with({large});
  ASSERT_TRUE(shimmed.has_cutter());
  EXPECT_EQ(shimmed.ranking.front().diameter, large.least_diameter);
}

TEST_F(AxleCrib, ARougherWithANarrowPointLeavesMoreStockAllOver) {
  const Roughing wanted = own.roughing.pinion.value();
  CribCutter narrow = cutter_of(wanted.sheet, "R");
  narrow.use = CribCutter::Use::roughing;
  narrow.point_width = narrow.point_width.value() - mm(0.6);
  const RankedCut ranked =
      ranked_cut(choose_from_crib(job, gleason_116(), {narrow}), CutKind::pinion_roughing);
  ASSERT_TRUE(ranked.has_cutter());
  const Stock stock = ranked.ranking.front().summary->roughing.pinion.value().stock;
  const double more = 0.3 * cos(degrees(22.5));
  EXPECT_NEAR(in_mm(stock.least.concave - wanted.stock.least.concave), more, 0.05);
  EXPECT_NEAR(in_mm(stock.most.convex - wanted.stock.most.convex), more, 0.05);
}

TEST_F(AxleCrib, AProvenJobKeepsItsSettingsWhereItsOwnCuttersAreInTheCrib) {
  const Job proven = crib_example("axle-8x43-proven.toml");
  const Summary before = summarize(proven, gleason_116());
  std::vector<CribCutter> crib = {cutter_of(before.gear, "G"), cutter_of(before.pinion.concave, "OB"),
                                  cutter_of(before.pinion.convex, "IB")};
  crib.back().diameter = crib.back().diameter.value() + mm(2);
  const Summary after = summarize(choose_from_crib(proven, gleason_116(), crib).job, gleason_116());
  EXPECT_TRUE(after.verification.passed());
  EXPECT_EQ(after.gear.printed, before.gear.printed);
  EXPECT_EQ(after.pinion.concave.printed, before.pinion.concave.printed);
  EXPECT_EQ(after.pinion.convex.given.cutter.name, "IB");
  EXPECT_NEAR(after.verification.mesh.convex.ease_off.shape.center,
              before.verification.mesh.convex.ease_off.shape.center, 0.02)
      << "another cutter, for the same pattern";
}

TEST(Crib, ChoosesForACompletedPinion) {
  const Job job = crib_example("completed-9x41.toml");
  const Machine& machine = *built_in_machine_named("basic");
  const Summary own = summarize(job, machine);
  std::vector<CribCutter> crib = {AxleCrib::cutter_of(own.pinion.concave, "far"),
                                  AxleCrib::cutter_of(own.pinion.concave, "near")};
  crib.front().point_width = crib.front().point_width.value() + mm(1.5);
  const CribChoice choice = choose_from_crib(job, machine, crib);
  EXPECT_EQ(choice.job.request.completing.cutter.name, "near");
  EXPECT_TRUE(summarize(choice.job, machine).verification.passed());
}

const std::string kCribHeading =
    "name,diameter,point_width,outside_blade_angle,inside_blade_angle,edge_radius";

TEST(CribFile, SpreadsheetsAsPeopleSaveThemGiveTheCleanCutters) {
  const auto cutters = [](const std::string& text, std::optional<Units> units = {}) {
    Json all = Json::array();
    for (const CribCutter& cutter : read_crib(text, "crib.csv", units).cutters) all.add(cutter_json(cutter));
    return all.dump();
  };
  const std::string clean = cutters(kCribHeading + "\nG 9,228.6,2.54,25,20.5,1.27\nOB,228.6,,16,,0\n");
  EXPECT_EQ(cutters("\xEF\xBB\xBF"
                    "Cutters;;\r\n\r\nName;Diameter (mm);Point Width;Outside blade angle;Inside blade "
                    "angle;Edge radius;;\r\nG 9;228,6;2,54;25;20,5;1,27;;\r\n;;;\r\nOB;228,6;-;16;0;0\r\n"),
            clean);
  EXPECT_EQ(cutters(kCribHeading + "\n\"G 9\",\"9\"\"\",0.1\",25°,\"20°30'\",0.05 in\nOB,9\",,16D 0M,,0"),
            clean);
  EXPECT_EQ(
      cutters(replaced(kCribHeading + "\nG 9,9,0.1,25,20.5,0.05\nOB,9,,16,,0\n", ",", "\t"), Units::inch),
      clean);
  EXPECT_EQ(cutters("edge_radius_in,name,diameter [in],point_width "
                    "(in),outside_blade_angle,inside_blade_angle\n0.05,G 9,9,0.1,25,20.5\n0,OB,9,,16\n"),
            clean);
  EXPECT_THAT(worded(read_crib(kCribHeading + ",hnad\nOB,228.6,,16,,0,left\n", "crib.csv").warnings),
              testing::ElementsAre(HasSubstr("hnad")));
}

TEST(CribFile, WhatIsWrongOrUnclearNamesItsLineAndCause) {
  for (const auto& [rows, message] : std::vector<std::pair<std::string, std::string>>{
           {"A,9,,16,,1", "crib.csv:2: diameter: \"9\" is too small for millimetres"},
           {"A,9 in,0.1,25,20,1", "crib.csv:2: point_width: \"0.1\" is too small"},
           {"A,228,,25,20,1", "crib.csv:2: point_width: a cutter with both"},
           {"A,228,2,25,,1", "blade_point"},
           {"A,228,,,,1", "an outside or an inside"},
           {"A,228,,160,,1", "0° to 50°"},
           {"A,228,,16,,", "edge radius"},
           {"A,228,6,,16,,1", "7 values"},
           {"\"A\nB\",228,,16,,1\n\na b,228,,16,,1", "crib.csv:5: \"a b\" is also the name on line 2"},
           {"", "no cutter"}}) {
    const std::string text = fmt::format("{}\n{}", kCribHeading, rows);
    EXPECT_THAT(refusal_of([&] { read_crib(text, "crib.csv"); }), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of([] { read_crib("A,228,,16,,1", "crib.csv"); }), HasSubstr("no line is headed"));
}

}  // namespace
}  // namespace cradle

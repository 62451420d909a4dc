// Every scan here is simulated, at 5 µm of noise.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "flanks/surface/root_line.h"
#include "jobs/files/job_file.h"
#include "scans/robust.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/old_sets.h"
#include "workflows/recovery/clear_tips.h"
#include "workflows/recovery/findings.h"
#include "workflows/summary/job_summary.h"
#include "workflows/summary/remedies.h"

namespace cradle {
namespace {

/// Each kind of result over many sets, with its limit.
class RecoveryResults {
 public:
  void add(const std::string& what, double value, double limit) {
    kinds_[what].limit = limit;
    kinds_[what].values.push_back(value);
    if (judges_each) {
      EXPECT_LE(value, limit) << what;
    }
  }
  void add(const std::string& what, const CopyResidual& residual, double rms) {
    add(what + ", RMS", residual.rms, rms);
    add(what + ", root", residual.root, 350);
    add(what + ", thickness", residual.thickness, 10);
  }
  void add(const std::string& what, const Recovered& found, const OldSet& old) {
    const Design& design = found.summary.set.blank.design;
    const Design& truth = old.set().blank.design;
    EXPECT_EQ(std::tuple(design.pinion_teeth, design.gear_teeth, design.pinion_hand),
              std::tuple(truth.pinion_teeth, truth.gear_teeth, truth.pinion_hand))
        << what;
    if (found.recovery.parts.gear)
      add(what + ", Formate and generated mistaken", design.gear_cut == truth.gear_cut ? 0 : 1, 0.5);
    EXPECT_THAT(found.recovery.job.notes, testing::Not(testing::HasSubstr("cones do not suit"))) << what;
    add(what + ", not verified",
        found.summary.verification.passed() && found.recovery.failures.empty() ? 0 : 1, 0.5);
  }

  /// Expects a row of the manual's table, which gathers these kinds of result.
  void expect_row(const std::vector<std::string>& kinds, const char* median, const char* worst) const {
    std::vector<double> values;
    for (const std::string& what : kinds) {
      const std::vector<double>& more = kinds_.at(what).values;
      values.insert(values.end(), more.begin(), more.end());
    }
    const std::string row = kinds.front() + (kinds.size() > 1 ? " (all three scans)" : "");
    expect_manual_figure("recover", row + ", median, µm", median_of(values), median);
    expect_manual_figure("recover", row + ", worst, µm", quantile_of(values, 1), worst);
  }

  /// The manual has one pinion's root past its limit, whether or not its gear was scanned, and nothing else.
  void expect_only_one_root_past_its_limit() const {
    std::ptrdiff_t others = 0;
    for (const auto& [what, kind] : kinds_) {
      const std::ptrdiff_t past = kind.past_limit();
      if (past > 0) fmt::print("{}: {} of {} are past {:g}\n", what, past, kind.values.size(), kind.limit);
      if (what == "Both, pinion, root" || what == "Pinion, root") {
        expect_manual_figure("recover", what + ", past the limit", past, "1");
      } else {
        others += past;
      }
    }
    expect_manual_figure("recover", "other results past their limits, refusals and failures", others, "0");
  }

  bool judges_each = true;

 private:
  struct Kind {
    double limit = 0;
    std::vector<double> values;

    [[nodiscard]] std::ptrdiff_t past_limit() const {
      return std::ranges::count_if(values, [this](double value) { return !(value <= limit); });
    }
  };
  std::map<std::string, Kind> kinds_;
};

void copy_both(unsigned seed, const OldSet& old, RecoveryResults& results) {
  const GearSet& set = old.set();
  const Recovered found =
      recover_from(old_scan(set.gear, {seed}), old_scan(set.pinion, {seed + 100}), old.housing(true, true));
  results.add("Both", found, old);
  for (const Member member : kMembers) {
    results.add(fmt::format("Both, {}", name_of(member)), copy_residual(found.summary, set[member]), 3);
    const MeanFlanks& mean = found.recovery.parts[member]->mean;
    results.add(
        "Both, wear or breakage seen in a sound part",
        mean.concave.wear + mean.convex.wear + std::ranges::count(mean.teeth, ToothState::broken) > 0 ? 1 : 0,
        0.5);
  }
}

void copy_pinion(unsigned seed, const OldSet& old, RecoveryResults& results) {
  const CutMember& pinion = old.set().pinion;
  const std::array scans{
      std::tuple{"Pinion", OldScan{seed}, 3},
      std::tuple{"Worn pinion", OldScan{.seed = seed, .reshaping = worn({}, seed), .broken_teeth = {1, 2}},
                 5},
      std::tuple{"A third of a pinion", OldScan{.seed = seed, .sector = 1.0 / 3}, 5}};
  for (const auto& [what, scan, rms] : scans) {
    const Recovered found = recover_from({}, old_scan(pinion, scan), old.housing(false, true), old.machine);
    results.add(what, found, old);
    const CopyResidual residual = copy_residual(found.summary, pinion);
    if (rms == 3) results.add(what, residual, rms);
    if (rms == 5) results.add(fmt::format("{}, RMS", what), residual.rms, rms);
  }
}

void mate_gear(unsigned seed, const OldSet& old, RecoveryResults& results) {
  const GearSet& set = old.set();
  const Reshaping distortion = distortion_of(set.gear, seed);
  const std::array scans{
      std::tuple{"Mate", OldScan{.seed = seed, .reshaping = distortion}, 3},
      std::tuple{"Mate of a worn gear",
                 OldScan{.seed = seed, .reshaping = worn(distortion, seed), .broken_teeth = {2, 3}}, 5},
      std::tuple{"Mate from a third", OldScan{.seed = seed, .reshaping = distortion, .sector = 1.0 / 3}, 5}};
  for (const auto& [what, scan, rms] : scans) {
    const Recovered found = recover_from(old_scan(set.gear, scan), {}, old.housing(true, false));
    results.add(what, found, old);
    const MeanFlanks& mean = found.recovery.parts.gear->mean;
    results.add(fmt::format("{}, broken teeth miscounted", what),
                std::abs(std::ranges::count(mean.teeth, ToothState::broken) - std::ssize(scan.broken_teeth)),
                0.5);
    results.add(fmt::format("{}, depth of wear", what),
                std::abs(mean.convex.wear / kMicron - (scan.broken_teeth.empty() ? 0 : 100)), 15);
    const MateResidual customary = mate_residual(found.summary, set, distortion);
    results.add(fmt::format("{}, ease-off", what), customary.rms, rms);
    results.add(fmt::format("{}, backlash", what), std::abs(customary.backlash), 20);

    Job job = read_job(job_text(found.recovery.job), "job");
    for (const Side side : kSides) job.request.contact[side] = contact_kept(old.summary, side);
    results.add(fmt::format("{}, another ease-off", what),
                mate_residual(summarize(job, gleason_116(), Cuts::finishing), set, distortion).rms, rms);
  }
}

using RecoveryTrial = void (*)(unsigned, const OldSet&, RecoveryResults&);

void try_seeds(RecoveryTrial trial, const std::vector<unsigned>& seeds, RecoveryResults& results) {
  for (const unsigned seed : seeds) {
    const OldSet old = old_set(seed);
    SCOPED_TRACE(fmt::format("seed {}, {}", seed, old.kind));
    try {
      trial(seed, old, results);
      results.add("Refused", 0, 0.5);
    } catch (const InputError& error) {
      fmt::print("Seed {}: {}\n", seed, error.what());
      results.add("Refused", 1, 0.5);
    }
  }
}

void expect_within_limits(RecoveryTrial trial, const std::vector<unsigned>& seeds) {
  RecoveryResults results;
  try_seeds(trial, seeds, results);
}

// Between them, these three tests have each of the eight kinds of set and each of the three shapes of wear.
TEST(OldSets, BothMembersAreCopiedOnTheNo116) { expect_within_limits(copy_both, {1, 2, 3, 4}); }
TEST(OldSets, APinionAloneIsCopiedAndGetsAGear) { expect_within_limits(copy_pinion, {6, 7}); }
TEST(OldSets, ADistortedGearGetsItsMate) { expect_within_limits(mate_gear, {0, 5}); }

Recovered from_pinion_of(const OldSet& old, unsigned seed) {
  return recover_from({}, old_scan(old.set().pinion, {seed}), old.housing(false, true), old.machine);
}

// The first rough copy of each of these has another roll, and its blade would be out by 0.1 modules or more.
TEST(OldSets, APinionsEdgeRadiusIsMeasuredWithTheRollOfItsCopy) {
  for (const unsigned seed : {1, 5, 26}) {
    const OldSet old = old_set(seed);
    const Recovered found = from_pinion_of(old, seed);
    for (const Side side : kSides) {
      EXPECT_NEAR(found.summary.pinion[side].design.value(Setting::edge_radius),
                  in_mm(old.set().pinion.flanks[side].cut().blade.edge_radius),
                  0.03 * in_mm(old.set().blank.mean_normal_module))
          << seed;
    }
  }
}

// Another roll cuts the same flank on the two Zerol pinions, with a fillet that the gear's tip would strike.
// The last pinion bears on its tip with a gear of the customary profile.
TEST(OldSets, APinionsCopyRollsWithItsNewGear) {
  for (const unsigned seed : {37, 2037, 2063})
    EXPECT_THAT(worded(from_pinion_of(old_set(seed), seed).summary.verification.failures()),
                testing::IsEmpty())
        << seed;
}

TEST(OldSets, ANewGearGetsTheClearanceThatAnOldPinionsFilletNeeds) {
  constexpr unsigned kSeed = 3581;
  OldSet old = old_set(kSeed);
  // With its own edge radius of 0.2 mm, this fillet is only just clear of a customary tip.
  Flank& convex = old.summary.set.pinion.flanks.convex;
  convex = convex.with_edge_radius(mm(0.3));
  const Recovered found = from_pinion_of(old, kSeed);
  EXPECT_THAT(worded(found.summary.verification.failures()), testing::IsEmpty());
  EXPECT_THAT(worded(found.recovery.warnings),
              testing::Contains(testing::StartsWith("The clearance is more than the customary")));

  RecoveryRequest request = old.housing(false, true);
  request.clearance = mm(0.6);
  const Recovered tight = recover_from({}, old_scan(old.set().pinion, {kSeed}), request, old.machine);
  EXPECT_NEAR(in_mm(tight.summary.set.blank.clearance), 0.6, 0.011);
  // A sharper blade would not change the old pinion, so none is chosen or advised, whoever found its radius.
  for (const Summary& summary :
       {tight.summary, summarize(tight.recovery.job, old.machine, Cuts::finishing)}) {
    EXPECT_THAT(worded(summary.verification.failures()),
                testing::ElementsAre(testing::HasSubstr("convex fillet")));
    EXPECT_TRUE(try_fillet_remedies(tight.recovery.job, summary).empty());
  }
}

TEST(OldSets, ACopyOfAPairGetsASharperBladeIfItsFilletWouldBeStruck) {
  const OldSet old = old_set(13);
  Recovery recovery = recover({old_scan(old.set().pinion, {113}), old_scan(old.set().gear, {13})},
                              old.housing(true, true), gleason_116());
  const auto verifies = [&] {
    return summarize(read_job(job_text(recovery.job), "job"), gleason_116(), Cuts::finishing)
        .verification.passed();
  };
  recovery.job.request.pinion.convex.held.set(Setting::edge_radius, 1.5);
  mark_as_recovered(recovery);
  ASSERT_FALSE(verifies());
  clear_the_tips(recovery, gleason_116(), {});
  EXPECT_TRUE(verifies());
  EXPECT_THAT(worded(recovery.warnings),
              testing::Contains(testing::HasSubstr("With 1.50 mm, the gear's tip would")));
}

TEST(OldSetsSweep, DISABLED_FortyAreWithinEveryLimit) {
  for (const RecoveryTrial trial : {copy_both, copy_pinion, mate_gear})
    expect_within_limits(trial, seeds_from(0, 40));
}

TEST(OldSetsSweep, DISABLED_AHundredMore) {
  RecoveryResults results;
  results.judges_each = false;
  for (const RecoveryTrial trial : {copy_both, copy_pinion, mate_gear})
    try_seeds(trial, seeds_from(2000, 100), results);
  results.expect_row({"Both, gear, RMS"}, "0.1", "1.0");
  results.expect_row({"Both, gear, root"}, "0", "4");
  results.expect_row({"Both, gear, thickness"}, "0.0", "2.3");
  results.expect_row({"Both, pinion, RMS"}, "0.2", "1.2");
  results.expect_row({"Both, pinion, root"}, "29", "410");
  results.expect_row({"Both, pinion, thickness"}, "0.2", "0.9");
  results.expect_row({"Pinion, RMS"}, "0.2", "1.4");
  results.expect_row({"Pinion, root"}, "36", "410");
  results.expect_row({"Pinion, thickness"}, "0.3", "0.8");
  results.expect_row({"Worn pinion, RMS"}, "0.2", "1.3");
  results.expect_row({"A third of a pinion, RMS"}, "0.3", "1.7");
  results.expect_row({"Mate, ease-off"}, "0.6", "1.9");
  results.expect_row({"Mate, another ease-off"}, "0.7", "2.2");
  results.expect_row({"Mate of a worn gear, another ease-off"}, "0.7", "2.4");
  results.expect_row({"Mate from a third, another ease-off"}, "0.8", "2.4");
  results.expect_row({"Mate, backlash", "Mate of a worn gear, backlash", "Mate from a third, backlash"},
                     "0.2", "1.8");
  results.expect_only_one_root_past_its_limit();
}

void expect_uncertainties_to_hold(unsigned sets) {
  std::vector<std::string> outside;
  double values = 0;
  for (unsigned seed = 0; seed < sets; ++seed) {
    const OldSet old = old_set(seed);
    const Member member = seed % 3 == 0 ? Member::pinion : Member::gear;
    const Scan scan = old_scan(old.set()[member], {seed});
    const Recovered found = member == Member::gear
                                ? recover_from(scan, {}, old.housing(true, false))
                                : recover_from({}, scan, old.housing(false, true), old.machine);
    // The findings are listed again with the true set in place of the job's.
    const auto lines_of = [&](const GearSet& set) {
      std::vector<Finding> lines = design_findings(found.recovery, set);
      for (const Finding& line : part_findings(found.recovery, set, member)) lines.push_back(line);
      return lines;
    };
    const std::vector<Finding> lines = lines_of(found.summary.set);
    // A part's own values are those at the job's pitch point, and to the root as it was cut.
    GearSet truth = old.set();

    CutMember& cut = member == Member::gear ? truth.gear : truth.pinion;
    cut.face = found.summary.set[member].face;
    cut.blank = found.summary.set[member].blank;
    std::vector<Finding> truths = lines_of(truth);
    const auto bottom = [&](double u) {
      const auto root = [&](Side side) {
        return root_point(cut.flanks[side], cut.face, u, BladeTip::rounded).value();
      };
      return std::min(root(Side::concave), root(Side::convex),
                      [](const RootPoint& one, const RootPoint& other) { return one.height < other.height; })
          .section;
    };
    for (Finding& line : truths) {
      if (line.key.ends_with(".whole_depth"))
        line.in_job = old.set()[member].face.tip_height(0) - old.set()[member].face.height_of(bottom(0));
      if (line.key.ends_with(".root_angle"))
        line.in_job = std::atan2(bottom(0.8).r - bottom(-0.8).r, bottom(0.8).z - bottom(-0.8).z);
    }
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (!lines[i].found || lines[i].key.ends_with("bore_diameter") ||
          lines[i].key.ends_with("journal_diameter"))
        continue;
      ++values;
      const double residual = *lines[i].found - truths[i].in_job.value();
      if (std::abs(residual) > lines[i].uncertainty)
        outside.push_back(fmt::format("{} {}: {:.1f}", seed, lines[i].key, residual / lines[i].uncertainty));
    }
  }
  EXPECT_LT(outside.size(), 0.05 * values) << testing::PrintToString(outside);
}

TEST(OldSetsFindings, TheStatedUncertaintiesHoldTheTrueValues) { expect_uncertainties_to_hold(3); }
TEST(OldSetsFindings, DISABLED_TheyHoldInSixteenSets) { expect_uncertainties_to_hold(16); }

}  // namespace
}  // namespace cradle

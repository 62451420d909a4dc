#include "shop/machines/learn_machine.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <thread>

#include "core/times.h"
#include "core/words.h"
#include "db/schema/database.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "shop/jobs/attention.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/release.h"
#include "shop/jobs/save.h"
#include "shop/machines/edit_machine.h"
#include "shop/parts/amend.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/learning_report.h"
#include "tests/support/gear_sets.h"
#include "tests/support/manual_figure.h"
#include "tests/support/simulated_shop.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using LearningVerdict = Learning::Verdict;

struct LearningShop : testing::Test, SimulatedShop {
  /// A new job's first pinion, with its set-up's scatter. Returns its true RMS.
  double cut_first_pinion(const cradle::Setup& errors) {
    const OpenJob open = add_seeded(seed);
    const Summary summary = regenerate(open);
    const TrueForm form = true_form(summary, cut_on_machine(summary, Member::pinion, errors, &random));
    inspect(open, Member::pinion, form);
    return worse_rms_of(form);
  }
  MachineStudy learn_and_save() {
    MachineStudy study = study_machine(shop, "bay 1");
    save_standing_error(shop, study, "engineer");
    return study;
  }

  unsigned seed = 1;
  cradle::Setup standing = seeded_standing_error(random);
};

TEST_F(LearningShop, AfterFourJobsTheFirstPinionOfAFifthIsGood) {
  for (int job = 0; job < 4; ++job) EXPECT_GT(cut_first_pinion(standing), 6);
  const MachineStudy study = learn_and_save();
  EXPECT_EQ(study.learning.verdict, LearningVerdict::learned);
  EXPECT_LT(study.learning.after, 0.3 * study.learning.before);
  EXPECT_THAT(study.learning.steps, IsEmpty());
  EXPECT_LT(cut_first_pinion(standing), 2.5);

  const Revision fifth = load_revision(shop, {.job = 5});
  EXPECT_TRUE(fifth.verified);
  EXPECT_THAT(render(summary_sheet_of(fifth), Format::text), HasSubstr("For the machine"));
  EXPECT_LT(worse_rms_of(pinion(add_seeded(seed, "Bay 2"))), 0.01) << "another machine has none of it";
  // The fifth was cut to corrected dials, and says the same of the machine.
  EXPECT_NEAR(in_um(study_machine(shop, "Bay 1").learning.moments.back().estimate),
              in_um(study.learning.moments.back().estimate), 1.5);
}

TEST_F(LearningShop, VoidedPartsLeaveTheStandingError) {
  for (int job = 0; job < 4; ++job) cut_first_pinion(standing);
  learn_and_save();
  const auto void_part_of = [&](std::int64_t job) {
    return in_one(void_inspection(shop, {job, 1}, {.author = "engineer", .reason = "Wrong probe"})).worded();
  };
  const auto in_force = [&] { return study_machine(shop, "Bay 1").period.error.dump(0); };
  const std::string from_four = in_force();
  EXPECT_THAT(void_part_of(1), HasSubstr("has been learned again"));
  EXPECT_NE(in_force(), from_four);
  EXPECT_LT(worse_rms_of(pinion(add_seeded(seed), standing)), 2.5);
  void_part_of(2);
  EXPECT_THAT(void_part_of(3), HasSubstr("is out of force"));
  EXPECT_EQ(void_part_of(4), "");
  EXPECT_LT(worse_rms_of(pinion(add_seeded(seed))), 0.01) << "a new sheet has the design's dials";
}

TEST_F(LearningShop, VoidingPutsNoLaterPartInForce) {
  for (int job = 0; job < 2; ++job) cut_first_pinion(standing);
  learn_and_save();
  // Stored times are in whole seconds, and the next parts must be later.
  const std::string saved_at = stored_time();
  while (stored_time() == saved_at) std::this_thread::sleep_for(std::chrono::milliseconds(20));
  for (int job = 0; job < 3; ++job) cut_first_pinion(standing);
  EXPECT_THAT(void_inspection(shop, {5, 1}, {.author = "engineer", .reason = "Wrong probe"}), IsEmpty());
  EXPECT_FALSE(study_machine(shop, "Bay 1").in_force_since.empty());
  EXPECT_THAT(worded(void_inspection(shop, {1, 1}, {.author = "engineer", .reason = "Wrong probe"})),
              testing::ElementsAre(HasSubstr("is out of force")));
}

TEST_F(LearningShop, ARevisionSaysThatItLosesItsStandingCorrectionThoughAMachineChangesToo) {
  for (int job = 0; job < 3; ++job) cut_first_pinion(standing);
  learn_and_save();
  const Revision job = add_seeded(seed).stored.value();
  forget_standing_error(shop, machine_of_shop(shop, "Bay 1"), "engineer");
  const auto set_aside = [&](const MachineChoice& choice) {
    return worded(StoredSummary(calculate_anew(shop, job, choice)).set_aside);
  };
  const auto says_so = testing::Contains(HasSubstr("that pinion.concave had is no longer in force")).Times(1);
  EXPECT_THAT(set_aside({}), says_so);

  MachineChoice choice;
  choice[Member::gear] = machine_of_shop(shop, "Bay 2");
  EXPECT_THAT(set_aside(choice), says_so) << "the other member moves";
  choice[Member::pinion] = choice[Member::gear];
  EXPECT_THAT(set_aside(choice), IsEmpty()) << "it leaves that machine";
  rename_machine(shop, "Bay 1", "North", "engineer");
  EXPECT_THAT(set_aside({}), says_so) << "its machine is described anew";
}

TEST_F(LearningShop, OneWildlyWrongPartDoesNotSpoilIt) {
  for (int job = 0; job < 4; ++job) {
    cut_first_pinion(standing);
    if (job == 1)
      inspect(latest(2), Member::pinion,
              pinion(latest(2), cradle::Setup(standing).set(Setting::eccentric_angle, 50 * kMinute)));
  }
  const MachineStudy study = learn_and_save();
  EXPECT_THAT(render(learning_report(study), Format::text), HasSubstr("counting for little: @2/2."));
  EXPECT_LT(cut_first_pinion(standing), 2.5);
}

TEST_F(LearningShop, ATrueMachineAndASingleJobLearnNothing) {
  cut_first_pinion(standing);
  for (int part = 0; part < 3; ++part) inspect(latest(1), Member::pinion, pinion(latest(1), standing));
  EXPECT_EQ(learn_and_save().learning.verdict, LearningVerdict::too_few_jobs);

  for (int job = 0; job < 5; ++job) {
    const OpenJob open = add_seeded(seed, "Bay 2");
    const Summary summary = regenerate(open);
    inspect(open, Member::pinion, true_form(summary, cut_on_machine(summary, Member::pinion, {}, &random)));
    // Neither a hard nor a lapped part says anything of the machine.
    inspect(open, Member::pinion, pinion(open, standing), {}, job % 2 == 0 ? Stage::hard : Stage::lapped);
  }
  MachineStudy study = study_machine(shop, "Bay 2");
  save_standing_error(shop, study, "engineer");
  EXPECT_EQ(study.learning.verdict, LearningVerdict::is_true);
  for (const char* machine : {"Bay 1", "Bay 2"}) EXPECT_EQ(study_machine(shop, machine).in_force_since, "");
  EXPECT_THAT(refusal_of([&] { study_machine(shop, "Bay 3"); }), HasSubstr("\"Bay 2\""));
}

TEST_F(LearningShop, StoredRevisionsStayAndAJobsOwnCorrectionIsNotCountedTwice) {
  const OpenJob corrected = correct(add_seeded(seed), standing);
  for (int job = 0; job < 3; ++job) cut_first_pinion(standing);
  release_revision(shop, {.job = 2}, "engineer");
  const std::string sheet = render(summary_sheet_of(load_revision(shop, {.job = 2})), Format::text);
  const std::string dials = printed_dials(latest(2));
  learn_and_save();
  EXPECT_EQ(render(summary_sheet_of(load_revision(shop, {.job = 2})), Format::text), sheet);
  EXPECT_EQ(printed_dials(open_stored_job(shop, {.job = 2})), dials);

  const auto revised = [&](std::int64_t job) {
    const Revision base = load_revision(shop, {.job = job});
    return open_revision(save_revision(
        shop, base.reference(), calculate_revision(shop, {base.job_text, "job"}, &base), {"engineer"}));
  };
  EXPECT_EQ(printed_dials(revised(1)), printed_dials(corrected));
  const OpenJob second = revised(2);
  EXPECT_LT(worse_rms_of(pinion(second, standing)), 2);

  // A wrong blade on top of the machine's error is the job's own, and both are cancelled once.
  const cradle::Setup both = cradle::Setup(standing).set(Setting::blade_angle, 15 * kMinute);
  correct(second, both);
  EXPECT_LT(worse_rms_of(pinion(revised(2), both)), 2);
  const Json made_of = Json::parse(load_revision(shop, {.job = 2}).summary)["made_of"]["pinion.concave"];
  const Json printed = Json::parse(load_revision(shop, {.job = 2}).summary)["cuts"]["pinion_concave"];
  EXPECT_FALSE(made_of["machine"].keys().empty() || made_of["job"].keys().empty());
  for (const char* dial : {"sliding_base", "blank_offset", "eccentric_angle", "machine_root_angle"}) {
    double sum = 0;
    for (const char* part : {"design", "target", "machine", "job"})
      sum += made_of[part][dial].is_null() ? 0 : made_of[part][dial].number();
    EXPECT_NEAR(sum, printed[dial].number(), 1e-8) << dial;
  }

  forget_standing_error(shop, machine_of_shop(shop, "Bay 1"), "engineer");
  EXPECT_LT(worse_rms_of(pinion(revised(3))), 0.01);
}

TEST_F(LearningShop, AStepIsFlaggedAndOnlyLaterPartsCount) {
  for (int job = 0; job < 4; ++job) cut_first_pinion(standing);
  learn_and_save();
  const cradle::Setup crashed = cradle::Setup(standing).add(
      cradle::Setup().set(Setting::machine_root_angle, 12 * kMinute).set(Setting::blank_offset, -0.25));
  EXPECT_GT(cut_first_pinion(crashed), 6);
  EXPECT_THAT(render(learning_report(study_machine(shop, "Bay 1")), Format::text), HasSubstr("latest part"));
  for (int job = 0; job < 3; ++job) cut_first_pinion(crashed);
  EXPECT_THAT(drift_of(shop, "Bay 1").finding.worded(), HasSubstr("as after a crash"));
  const MachineStudy study = learn_and_save();
  EXPECT_EQ(drift_of(shop, "Bay 1").finding.worded(), "");
  ASSERT_EQ(study.learning.steps.size(), 1U);
  EXPECT_EQ(study.parts.at(study.learning.steps.front().part).job, 5);
  EXPECT_THAT(render(learning_report(study), Format::html),
              testing::AllOf(HasSubstr(">step<"), HasSubstr("@5/1")));
  EXPECT_LT(cut_first_pinion(crashed), 2.5);

  for (int job = 0; job < 3; ++job) cut_first_pinion({});
  EXPECT_THAT(drift_of(shop, "Bay 1").finding.worded(), HasSubstr("now cuts true"));
  EXPECT_EQ(learn_and_save().learning.steps.size(), 1U) << "the first step began this period";
  EXPECT_EQ(drift_of(shop, "Bay 1").finding.worded(), "");
  EXPECT_LT(worse_rms_of(pinion(add_seeded(seed))), 0.01) << "it was repaired";
}

TEST_F(LearningShop, ASlowDriftIsNoticedAndScatterIsNot) {
  for (int job = 0; job < 4; ++job) cut_first_pinion(standing);
  learn_and_save();
  for (int job = 0; job < 4; ++job) cut_first_pinion(standing);
  EXPECT_EQ(drift_of(shop, "Bay 1").finding.worded(), "");
  cradle::Setup worn = standing;
  double first_pinion = 0;
  for (int job = 0; job < 12 && !drift_of(shop, "Bay 1").finding; ++job)
    first_pinion = cut_first_pinion(worn.add(cradle::Setup().set(Setting::eccentric_angle, 0.2 * kMinute)));
  const Drift drift = drift_of(shop, "Bay 1");
  EXPECT_THAT(drift.finding.worded(), HasSubstr("from what new sheets allow for"));
  EXPECT_NE(drift.since, "");
  EXPECT_LT(first_pinion, 8) << "it is told before parts near the usual tolerance";
}

TEST_F(LearningShop, EvidenceThatIsMissingOrDamagedIsWorkedOutAgain) {
  for (int job = 0; job < 3; ++job) cut_first_pinion(standing);
  const std::string kept = learning_report(study_machine(shop, "Bay 1")).data.dump();
  Database(path).script(
      "DELETE FROM evidence WHERE job = 1; UPDATE evidence SET evidence = substr(evidence, 1, 90) WHERE job "
      "= 2");
  EXPECT_EQ(learning_report(study_machine(shop, "Bay 1")).data.dump(), kept);
}

/// Machines with no database behind them, for many trials.
class LearningTrials {
 public:
  LearningTrials() {
    for (unsigned seed = 1; requests_.size() < 24; ++seed) {
      try {
        const Request request{.design = seeded_axle(seed)};
        const Summary summary = summarize(request, gleason_116(), Cuts::finishing);
        if (!summary.verification.passed()) continue;
        requests_.push_back(pinned(request, summary));
        summaries_.push_back(summary);
      } catch (const InputError&) {
        continue;
      }
    }
  }

  /// Adds a part, of another job each time.
  void add_part(const cradle::Setup& errors) {
    const Summary& summary = summaries_[(first + parts.size()) % summaries_.size()];
    const TrueForm form =
        true_form(summary, cut_on_machine(summary, Member::pinion, errors, &random, scatter));
    PartEvidence& part = parts.emplace_back(PartEvidence{.job = std::ssize(parts)});
    for (const Side side : kSides) {
      MeasuredCut measured;
      measured.form = {DeviationGrid::of(
          [&](int node) { return (form[side].at(node) + 0.4 * random.normal()) * kMicron; })};
      if (const auto cut = evidence_of(DesignCut(summary, summary.pinion[side]), measured))
        part.cuts.push_back(*cut);
    }
  }
  /// The RMS of the next job's first pinion, with its scatter, if what the parts teach is applied.
  double next_pinion(const cradle::Setup& errors, bool with_scatter = true) {
    Request request = requests_[(first + parts.size()) % requests_.size()];
    request.machine_states.pinion = {.is_known = true, .error = learn_standing_error(parts).error};
    const Summary summary = summarize(request, gleason_116(), Cuts::finishing);
    EXPECT_TRUE(summary.verification.passed());
    return worse_rms_of(true_form(
        summary, cut_on_machine(summary, Member::pinion, errors, with_scatter ? &random : nullptr, scatter)));
  }
  void start(unsigned trial) {
    parts.clear();
    random = Random(1000 + trial);
    first = random.below(summaries_.size());
  }

  Random random{0};
  double scatter = 1;
  std::size_t first = 0;
  std::vector<PartEvidence> parts;

 private:
  std::vector<Request> requests_;
  std::vector<Summary> summaries_;
};

struct LearningFigures {
  std::map<std::string, std::vector<double>> rms;
  std::map<std::string, int> counts;
  /// How often nothing was learned, by the number of jobs.
  std::map<int, int> declined;
};

LearningFigures learning_figures(unsigned trials, double scatter) {
  LearningTrials machine;
  machine.scatter = scatter;
  LearningFigures figures;
  for (unsigned trial = 0; trial < trials; ++trial) {
    machine.start(trial);
    const cradle::Setup errors = seeded_standing_error(machine.random);
    figures.rms["no job"].push_back(machine.next_pinion(errors));
    for (int job = 1; job <= 4; ++job) {
      machine.add_part(errors);
      if (job % 2 != 0) continue;
      figures.rms[fmt::format("{} jobs", job)].push_back(machine.next_pinion(errors));
      figures.declined[job] +=
          learn_standing_error(machine.parts).verdict == LearningVerdict::learned ? 0 : 1;
    }
    figures.rms["4 jobs, without the fifth's own scatter"].push_back(machine.next_pinion(errors, false));
    machine.add_part(cradle::Setup(errors).add(seeded_standing_error(machine.random), 5));
    std::swap(machine.parts.back(), machine.parts[trial % 5]);
    figures.rms["4 jobs and a wild one"].push_back(machine.next_pinion(errors));
    figures.rms["4 jobs and a wild one, without it"].push_back(machine.next_pinion(errors, false));
    figures.counts["steps from a wild part"] += learn_standing_error(machine.parts).steps.empty() ? 0 : 1;

    machine.start(trial);
    const cradle::Setup crashed = cradle::Setup(errors).add(seeded_standing_error(machine.random));
    for (int job = 0; job < 8; ++job) machine.add_part(job < 5 ? errors : crashed);
    const std::vector<Learning::Step> steps = learn_standing_error(machine.parts).steps;
    figures.counts["steps missed or misplaced"] += steps.size() == 1 && steps.front().part == 5 ? 0 : 1;

    machine.start(trial);
    for (int job = 0; job < 6; ++job) machine.add_part(errors);
    const StandingError saved = learn_standing_error(machine.parts).error;
    for (int job = 0; job < 6; ++job) machine.add_part(errors);
    const bool was_saved = saved.dials != cradle::Setup();
    figures.counts["drift on a steady machine"] +=
        was_saved && learn_standing_error(machine.parts, saved).drift ? 1 : 0;
    // Toward another error of the same size, a tenth of the way with each job.
    const cradle::Setup worn = seeded_standing_error(machine.random);
    for (int job = 1; job <= 10; ++job)
      machine.add_part(cradle::Setup(errors).add(errors, -job / 10.0).add(worn, job / 10.0));
    figures.counts["drift missed"] += learn_standing_error(machine.parts, saved).drift ? 0 : 1;

    machine.start(trial);
    figures.rms["scatter alone"].push_back(machine.next_pinion({}));
    for (int job = 1; job <= 12; ++job) {
      machine.add_part({});
      if (job != 2 && job != 4 && job != 12) continue;
      const Learning learning = learn_standing_error(machine.parts);
      figures.counts[fmt::format("true machine, {:2} jobs: learned", job)] +=
          learning.verdict == LearningVerdict::learned ? 1 : 0;
      figures.counts[fmt::format("true machine, {:2} jobs: drifted", job)] += learning.drift ? 1 : 0;
      figures.counts[fmt::format("true machine, {:2} jobs: stepped", job)] += learning.steps.empty() ? 0 : 1;
    }
  }
  return figures;
}

void expect_learning_to_hold(unsigned machines) {
  LearningFigures figures = learning_figures(machines, 1);
  // A set-up's own scatter, which nothing can foresee, passes 2.5 µm by itself now and then.
  for (const char* name : {"4 jobs, without the fifth's own scatter", "4 jobs and a wild one, without it"})
    EXPECT_THAT(figures.rms[name], testing::Each(testing::Lt(2.5))) << name;
  for (const auto& [name, count] : figures.counts) EXPECT_EQ(count, 0) << name;
}

TEST(LearningOverSeeds, HoldsOnOtherMachinesAndJobs) { expect_learning_to_hold(3); }
TEST(LearningOverSeeds, DISABLED_HoldsOnTwelveMachines) { expect_learning_to_hold(12); }

constexpr unsigned kLearningMachines = 400;

/// Prints every figure, for the manual gives only some. Each list of errors comes back sorted.
LearningFigures wide_learning_figures(double scatter) {
  LearningFigures figures = learning_figures(kLearningMachines, scatter);
  fmt::print("With {} times the usual scatter\n", scatter);
  for (auto& [name, rms] : figures.rms) {
    std::ranges::sort(rms);
    fmt::print("  {}: median {:.2f}, 95 % {:.2f}, worst {:.2f} µm RMS\n", name, rms[kLearningMachines / 2],
               rms[kLearningMachines * 95 / 100], rms.back());
  }
  for (const auto& [name, count] : figures.counts)
    fmt::print("  {}: {} of {}\n", name, count, kLearningMachines);
  fmt::print("  declined after 2 and 4 jobs: {} and {}\n", figures.declined[2], figures.declined[4]);
  EXPECT_LT(figures.rms["4 jobs"][kLearningMachines * 95 / 100], 2.5 * scatter);
  return figures;
}

TEST(LearningOverSeeds, DISABLED_WideSweep) {
  std::map<double, LearningFigures> by_scatter;
  for (const double scatter : {1.0, 2.5, 20.0}) by_scatter[scatter] = wide_learning_figures(scatter);
  const auto row = [&](double scatter, const char* name, const char* median, const char* most,
                       const char* worst) {
    const std::vector<double>& rms = by_scatter.at(scatter).rms.at(name);
    const std::string what = fmt::format("scatter x {}, {}, µm RMS", scatter, name);
    expect_manual_figure("targets", what + ", median", rms[kLearningMachines / 2], median);
    expect_manual_figure("targets", what + ", 95th percentile", rms[kLearningMachines * 95 / 100], most);
    expect_manual_figure("targets", what + ", worst", rms.back(), worst);
  };
  row(1, "no job", "20.4", "37", "54");
  row(1, "2 jobs", "1.6", "4.5", "23");
  row(1, "4 jobs", "1.2", "2.4", "3.7");
  row(1, "4 jobs and a wild one", "1.2", "2.2", "2.9");
  row(1, "scatter alone", "0.9", "1.8", "2.9");
  row(2.5, "4 jobs", "2.6", "5.3", "9.4");
  row(2.5, "scatter alone", "2.3", "4.6", "7.2");
  expect_manual_figure("targets", "scatter x 1, declined after 2 jobs", by_scatter.at(1).declined.at(2),
                       "19");

  const auto count = [&](double scatter, const char* name, const char* figure) {
    expect_manual_figure("targets", fmt::format("scatter x {}, {}", scatter, name),
                         by_scatter.at(scatter).counts.at(name), figure);
  };
  count(1, "true machine, 12 jobs: learned", "0");
  count(1, "true machine, 12 jobs: stepped", "0");
  count(1, "drift on a steady machine", "0");
  count(1, "drift missed", "2");
  count(1, "steps missed or misplaced", "5");
  count(20, "true machine, 12 jobs: learned", "1");
  count(20, "true machine, 12 jobs: stepped", "8");
  count(20, "drift on a steady machine", "3");
  count(20, "drift missed", "213");
}

}  // namespace
}  // namespace cradle

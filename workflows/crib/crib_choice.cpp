#include "workflows/crib/crib_choice.h"

#include <algorithm>

#include "core/error.h"
#include "jobs/files/job_file.h"
#include "scans/parallel.h"
#include "settings/calculating/summarize.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<> kCutSettledByMeasuredPart{"cut-settled-by-measured-part",
                                          "The job keeps a measured part, so this cut must stay as it is."};
const Message<> kCutterIsTheJobsOwn{"cutter-is-the-jobs-own", "the job's own cutter, so its settings stay"};
const Message<> kGearCutterPassedOver{"gear-cutter-passed-over",
                                      "Fewer of the crib's pinion cutters suit the gear that it cuts."};
const Message<Text> kCribWouldChangeMaster{"crib-would-change-master",
                                           "The crib lacks this job's gear cutter, and another would change "
                                           "the flanks that the {}'s master counts from.",
                                           "Add the cutter, or remove the master."};
const Message<> kCribChangesGearCutter{"crib-changes-gear-cutter",
                                       "The gear has another cutter than the job's, so these parts may not "
                                       "run with those that were cut before."};
const Message<> kCribNeedsVerifiedJob{"crib-needs-verified-job",
                                      "the job must verify before cutters can be chosen for it."};

constexpr std::size_t kGearCuttersTried = 3;
/// A completed pinion has no quick fit, so this many of its nearest cutters are tried in full.
constexpr std::size_t kNearestTriedInFull = 8;

/// The job as it stands between two cuts.
struct CribStage {
  Request request;
  Summary summary;
  std::vector<RankedCut> cuts;

  void take(const CutterTrial& trial) {
    if (!trial.request) return;
    request = *trial.request;
    summary = *trial.summary;
  }
  [[nodiscard]] std::ptrdiff_t lacking() const {
    return std::ranges::count_if(cuts, &RankedCut::lacks_cutter);
  }
};

void put_in_order(const CutTrials& trials, std::vector<CutterTrial>& ranking) {
  std::ranges::stable_sort(ranking, {}, [&](const CutterTrial& trial) {
    const int group = trial.will_do() ? 0 : trial.fault ? 2 : 1;
    return std::tuple(group, trial.score, std::isinf(trial.score) ? trials.distance(trial.cutter) : 0);
  });
}

/// Tries cutters in full until `wanted` of them will do, and no other may beat the best.
void try_in_full(const CutTrials& trials, std::vector<CutterTrial>& ranking, std::size_t wanted) {
  std::size_t blind = 0;
  for (;;) {
    put_in_order(trials, ranking);
    const std::size_t found = std::ranges::count_if(ranking, &CutterTrial::will_do);
    const double best = found >= wanted ? ranking.front().score : HUGE_VAL;
    std::vector<CutterTrial*> next;
    for (CutterTrial& trial : ranking) {
      if (trial.reach >= CutterTrial::Reach::verified || trial.fault || next.size() == 2) continue;
      if (std::isinf(trial.score) ? best >= 0 && blind++ < kNearestTriedInFull
                                  : trial.score - trials.uncertainty(trial.score) < best)
        next.push_back(&trial);
    }
    if (next.empty()) return;
    in_parallel(next.size(), [&](std::size_t i) { *next[i] = trials.in_full(*next[i]); });
  }
}

/// `stays` is whether the job's own settings for this cut still suit the cuts before it.
RankedCut rank_for(CribStage& stage, const CutInfo& cut, const std::vector<CribCutter>& crib, bool stays) {
  const CutTrials trials(stage.request, stage.summary, cut);
  RankedCut ranked{.cut = cut};
  for (const CribCutter& cutter : crib) {
    if (trials.is_of_kind(cutter)) ranked.ranking.push_back({.cutter = cutter});
  }
  // A measured part counts from its own cutter's flanks, and an old pinion's gear was fitted to it as it is.
  const ByMember<MeasuredFlanks>& measured = stage.request.measured;
  ranked.exists = !ranked.is_roughing() && measured[cut.member].is_given();
  const bool is_settled = ranked.exists || (!ranked.is_roughing() && measured.pinion.is_given());
  in_parallel(ranked.ranking.size(), [&](std::size_t i) {
    CutterTrial& trial = ranked.ranking[i];
    trial = is_settled ? trials.untried(trial.cutter) : trials.screened(trial.cutter);
    if (is_settled) trial.fault = kCutSettledByMeasuredPart();
  });
  for (CutterTrial& trial : ranked.ranking) {
    if (!(stays || is_settled) || !trials.is_the_wanted(trial.cutter)) continue;
    trial = trials.untried(trial.cutter);
    trial.reach = CutterTrial::Reach::the_jobs_own;
    trial.score = -1;
    trial.result = kCutterIsTheJobsOwn();
  }
  try_in_full(trials, ranked.ranking, 1);
  if (ranked.has_cutter()) return ranked;
  if (trials.wanted() != nullptr) ranked.to_buy = trials.wanted()->design.cutter();
  if (!ranked.ranking.empty() && !is_settled) {
    const CutterTrial& nearest = ranked.ranking.front();
    ranked.nearest = nearest.reach == CutterTrial::Reach::verified ? nearest : trials.in_full(nearest);
  }
  return ranked;
}

void take_best(CribStage& stage, RankedCut ranked) {
  stage.request.setup(ranked.cut.kind).cutter = {};
  if (ranked.has_cutter()) {
    const CutterTrial& best = ranked.ranking.front();
    stage.take(best);
    stage.request.setup(ranked.cut.kind).cutter = best.cutter.named(ranked.cut.sides);
  }
  stage.cuts.push_back(std::move(ranked));
}

bool is_kept(const RankedCut& ranked) {
  return !ranked.has_cutter() || ranked.ranking.front().reach == CutterTrial::Reach::the_jobs_own;
}

/// Returns the request without its targets and corrections, since cutters are chosen for the design's flanks
/// alone. An old summary's ease-off becomes what is asked of a new cutter.
Request bare_request(const Request& typed, const Summary& summary) {
  Request bare = pinned(typed, summary);
  bare.targets = {};
  bare.machine_states = {};
  bare.moved.clear();
  for (const CutInfo& cut : finishing_cuts(bare.design))
    bare.setup(cut.kind) = {.held = bare.setup(cut.kind).held};
  for (const Side side : kSides) bare.contact[side] = contact_kept(summary, side);
  return bare;
}

/// Chooses the pinion's cutters, once the gear's is settled.
CribStage with_pinion_cutters(CribStage stage, const Request& typed, const std::vector<CribCutter>& crib) {
  const bool same_gear = is_kept(stage.cuts.front());
  for (const CutInfo& cut : finishing_cuts(typed.design)) {
    if (cut.member == Member::gear) continue;
    take_best(stage,
              rank_for(stage, cut, crib, same_gear && has_machine_settings(typed.setup(cut.kind).held)));
  }
  return stage;
}

CribStage with_finishing_cutters(CribStage start, const Request& typed, const std::vector<CribCutter>& crib) {
  const CutInfo gear_cut = finishing_cuts(typed.design).front();
  RankedCut gear = rank_for(start, gear_cut, crib, typed.holds_settings());
  std::optional<CribStage> best;
  for (std::size_t i = 0; i < kGearCuttersTried && !(best && best->lacking() == 0); ++i) {
    RankedCut chosen = gear;
    if (i > 0) {
      try_in_full(CutTrials(start.request, start.summary, gear_cut), gear.ranking, i + 1);
      if (is_kept(gear) || gear.ranking.size() <= i || !gear.ranking[i].will_do()) break;
      chosen = gear;
      const auto place = chosen.ranking.begin() + static_cast<std::ptrdiff_t>(i);
      std::for_each(chosen.ranking.begin(), place,
                    [](CutterTrial& trial) { trial.fault = kGearCutterPassedOver(); });
      std::rotate(chosen.ranking.begin(), place, place + 1);
    }
    CribStage stage = start;
    take_best(stage, std::move(chosen));
    stage = with_pinion_cutters(std::move(stage), typed, crib);
    if (!best || stage.lacking() < best->lacking()) best = std::move(stage);
  }
  return std::move(best).value();
}

/// Puts what was chosen into the job in place of its own cutters and settings, and keeps all else that still
/// holds.
void enter_choice(CribChoice& choice, const CribStage& stage) {
  Request& request = choice.job.request;
  Request chosen = stage.request;
  const bool same_gear = is_kept(choice.cuts.front());
  const bool same_flanks = std::ranges::all_of(
      choice.cuts, [](const RankedCut& ranked) { return ranked.is_roughing() || is_kept(ranked); });
  for (const Member member : kMembers) {
    if (!same_gear && request.targets[member].master.is_given())
      throw InputError(kCribWouldChangeMaster(name_of(member)));
    if (!same_flanks) request.roughing[member].held = {};
  }
  if (!same_gear && request.holds_settings()) choice.warnings.push_back(kCribChangesGearCutter());
  for (const RankedCut& ranked : choice.cuts) {
    SetupRequest& own = request.setup(ranked.cut.kind);
    const SetupRequest& found = chosen.setup(ranked.cut.kind);
    if (is_kept(ranked) && (ranked.is_roughing() ? same_flanks : same_gear)) {
      own.cutter = found.cutter;
      continue;
    }
    own.held = found.held;
    own.cutter = found.cutter;
    // The new cutter is fitted to the same pattern, so a master's offset goes along.
    if (!ranked.is_roughing()) request.targets[ranked.cut.member].master.counts_from.clear();
    for (const Side side : ranked.cut.sides) {
      if (ranked.cut.member == Member::pinion && !ranked.is_roughing())
        request.contact[side] = chosen.contact[side];
    }
  }
  request.moved.clear();
  choice.job.source.typed.clear();
}

}  // namespace

bool CribChoice::has_every_finisher() const {
  return std::ranges::all_of(
      cuts, [](const RankedCut& ranked) { return ranked.is_roughing() || !ranked.lacks_cutter(); });
}

CribChoice choose_from_crib(const Job& job, const Machines& machines,
                            const std::vector<CribCutter>& crib) try {
  const Summary own = summarize(job, machines);
  if (!own.verification.passed()) {
    throw NotVerified(
        job.source.locate(kCribNeedsVerifiedJob().then(in_one(own.verification.failures())).in(own.units)));
  }
  CribStage stage =
      with_finishing_cutters({.request = bare_request(job.request, own), .summary = own}, job.request, crib);
  const bool same_flanks = std::ranges::all_of(stage.cuts, is_kept);
  if (!same_flanks) stage.summary = summarize(stage.request, machines);
  for (const Member member : kMembers) {
    const CutInfo& cut = info_of(roughing_cut(member));
    if (!stage.summary.roughing[member]) continue;
    take_best(stage, rank_for(stage, cut, crib,
                              same_flanks && has_machine_settings(job.request.roughing[member].held)));
  }
  CribChoice choice{.job = job, .cuts = stage.cuts};
  enter_choice(choice, stage);
  const Summary chosen = summarize(choice.job, machines);
  append(choice.warnings, chosen.set_aside);
  choice.job = pinned(choice.job, chosen);
  return choice;
} catch (const InputError&) {
  rethrow_in_units(job.request.units);
}

}  // namespace cradle

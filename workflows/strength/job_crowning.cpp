#include "workflows/strength/job_crowning.h"

#include <algorithm>

#include "core/error.h"
#include "flanks/strength/crowning_search.h"
#include "jobs/files/job_file.h"
#include "scans/parallel.h"
#include "settings/calculating/summarize.h"
#include "settings/verifying/mesh_check.h"
#include "workflows/free_pinion.h"
#include "workflows/strength/job_rating.h"
#include "workflows/strength/load_study.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Length> kCrowningErrorTooLarge{
    "crowning-error-too-large",
    "An assembly error of {} is more than half the module, and no crowning would suit it.",
    "Check its unit: a bare length is in the job's units, and \"50 um\" carries its own."};
const Message<Angle> kCrowningShaftErrorTooLarge{"crowning-shaft-error-too-large",
                                                 "A shaft angle error of more than {} suits no crowning.",
                                                 "Minutes are written \"3M\"."};
const Message<Text, double, double> kCrowningOverMotionLimit{
    "crowning-over-motion-limit",
    "On the {} side, the least motion error found that keeps the load off the edges is {:.0f} µrad, and the "
    "limit is {:.0f} µrad.",
    "Allow more motion error, or try less torque or assembly error."};
const Message<Text> kNoCrowningClearsEdges{
    "no-crowning-clears-edges",
    "On the {} side, no crowning was found that keeps this load off the edges in every mounting.",
    "Try less torque or assembly error."};
const Message<FineLength, FineLength, Text> kCrowningCannotBeCut{
    "crowning-cannot-be-cut",
    "This load needs about {} of length crowning and {} of profile crowning, and no settings were found with "
    "which the {} cuts that.",
    "Try less torque or assembly error, or another machine."};
const Message<> kCrowningOfMeasuredPinion{"crowning-of-measured-pinion",
                                          "This job keeps a measured pinion, whose crowning cannot change.",
                                          "Remove `[pinion.measured]` to cut a new one."};
const Message<Text> kCrowningHasNoContactTable{
    "crowning-has-no-contact-table",
    "No contact table describes the {} flank as cut, so the job has none for it.",
    "Keep its settings: they are what was proved."};
const Message<> kCrowningChangesCutters{
    "crowning-changes-cutters", "The pinion's cutters change too: check their diameters and blade angles."};

constexpr double kUsualMotionLimitUrad = 150;
constexpr LoadSpacing kSearchSpacing{.positions = 12, .stations = 17, .strips = kRoughStrips};
constexpr LoadSpacing kNearSpacing{.positions = 24, .stations = 17, .strips = kRoughStrips};
constexpr int kCrowningRounds = 5;
constexpr Angle kMostShaftAngleError = degrees(1);

AssemblyErrors stated_errors(const Job& job, const Blank& blank) {
  const CrowningRequest& asked = job.crowning;
  const auto size = [&](const std::optional<Length>& given, const char* key) {
    const Length error = given.value_or(mm(nearest_multiple(0.01 * in_mm(blank.mean_normal_module), 0.005)));
    if (error <= blank.mean_normal_module / 2.0) return error;
    throw InputError(kCrowningErrorTooLarge(error).in(job.request.units), std::string("crowning.") + key);
  };
  const Angle shaft = asked.shaft_angle_error.value_or(degrees(0));
  if (shaft > kMostShaftAngleError)
    throw InputError(kCrowningShaftErrorTooLarge(kMostShaftAngleError), "crowning.shaft_angle_error");
  return {size(asked.offset_error, "offset_error"), shaft,
          size(asked.pinion_axial_error, "pinion_axial_error"),
          size(asked.gear_axial_error, "gear_axial_error")};
}

/// The contact table nearest to an ease-off, about its lowest point if that is on the flank.
ContactTarget described(const EaseOff& ease) {
  ContactTarget shape = ease.shape;
  if (ease.lowest && lowest_on_flank(ease)) {
    shape.center = (ease.lowest->u + 1) / 2;
    shape.depth_center = (ease.lowest->v + 1) / 2;
  }
  return shape;
}

/// A job's set as cut, in each mounting.
class CrowningTrial {
 public:
  /// With `same_gear`, only the pinion's teeth are modelled again.
  CrowningTrial(Job cut_job, Summary cut, const JobCrowning& objectives,
                const CrowningTrial* same_gear = nullptr)
      : job(std::move(cut_job)),
        summary(std::move(cut)),
        teeth_(same_gear != nullptr ? same_gear->teeth_ : compliances_of(job, summary.set)),
        corners_(error_corners(objectives.errors)),
        unloaded_(corners_.size()) {
    for (const Member member : kMembers) parts_.add_as_kept(summary, job.request, member);
    // The lines of contact do not depend on the teeth's compliance, so they are found meanwhile.
    std::vector<BySide<std::optional<LoadedSide>>> loaded(corners_.size());
    in_parallel(1 + corners_.size(), [&](std::size_t task) {
      if (task == 0) {
        if (same_gear != nullptr)
          teeth_.pinion = ToothCompliance(summary.set.pinion, teeth_.pinion.material());
        return;
      }
      const std::size_t corner = task - 1;
      unloaded_[corner] = analyse_contact(summary.set, mounted(corners_[corner]));
      for (const Side side : kSides) {
        if (unloaded_[corner].sides[side]) loaded[corner][side].emplace(mounting(side, corner, {}));
      }
    });
    for (const Side side : kSides) {
      const double torque = objectives.torques[side];
      std::vector<std::optional<LoadedCycle>> cycles(corners_.size());
      in_parallel(corners_.size(), [&](std::size_t corner) {
        const std::optional<LoadedSide>& one = loaded[corner][side];
        if (one) cycles[corner] = one->cycle(torque);
        if (one && !cycles[corner] && corner == 0) refuse_torque_if_in_mesh(*one, torque, summary.units);
      });
      sides[side] = proved(side, cycles);
    }
  }

  /// Returns a side that has been proved, in each mounting. The results refer to this trial, and must not
  /// outlive it.
  [[nodiscard]] std::vector<LoadedSide> mountings(Side side, const LoadSpacing& spacing) const {
    std::vector<LoadedSide> all;
    all.reserve(corners_.size());
    for (std::size_t corner = 0; corner < corners_.size(); ++corner)
      all.push_back(mounting(side, corner, spacing));
    return all;
  }

  Job job;
  Summary summary;
  BySide<std::optional<CrownedSide>> sides;

 private:
  [[nodiscard]] Mounting mounted(const AssemblyErrors& errors) const {
    return {errors, parts_.mounting.pinion, parts_.mounting.gear};
  }

  [[nodiscard]] LoadedSide mounting(Side side, std::size_t corner, const LoadSpacing& spacing) const {
    return {summary.set, side,   mounted(corners_[corner]), unloaded_[corner].sides[side].value(),
            teeth_,      spacing};
  }

  /// The worst of a side's cycles, of which there is one for each mounting. Empty if the teeth part in one.
  [[nodiscard]] std::optional<CrownedSide> proved(Side side,
                                                  const std::vector<std::optional<LoadedCycle>>& all) const {
    const std::optional<SideContact>& unloaded = unloaded_.front().sides[side];
    if (!unloaded) return std::nullopt;
    const MeshProof& proof = summary.verification.mesh[side];
    CrownedSide found{.shape = proof.judged ? proof.target : described(proof.ease_off),
                      .motion_error = unloaded->motion_error_with_edges};
    for (std::size_t i = 0; i < all.size(); ++i) {
      const std::optional<LoadedCycle>& cycle = all[i];
      if (!cycle) return std::nullopt;
      if (i == 0) found.nominal = *cycle;
      if (cycle->peak.pressure > found.worst.peak.pressure) {
        found.worst = *cycle;
        found.worst_errors = corners_[i];
      }
      for (const Member member : kMembers)
        found.root_stress[member] = std::max(found.root_stress[member], cycle->root[member].stress);
      for (const Edge edge : cycle->edges) {
        if (std::ranges::count(found.edges, edge) == 0) found.edges.push_back(edge);
      }
    }
    std::ranges::sort(found.edges);
    return found;
  }

  ByMember<ToothCompliance> teeth_;
  std::vector<AssemblyErrors> corners_;
  ContactConditions parts_;
  std::vector<SetContact> unloaded_;
};

bool meets_objectives(const std::optional<CrownedSide>& side, const JobCrowning& objectives) {
  return side && side->edges.empty() && side->motion_error <= objectives.motion_limit;
}

ContactRequest as_written(const ContactTarget& target) {
  const auto tenths = [](Length length) { return mm(std::trunc(in_um(length) * 10) / 10 * kMicron); };
  return {nearest_multiple(target.center, 0.001), tenths(target.length_crowning),
          tenths(target.profile_crowning), tenths(target.twist),
          nearest_multiple(target.depth_center, 0.001)};
}

/// Cuts a job's pinion again, with as little change of its cutters as will do.
///
/// Much profile crowning comes with terms of the third order, so the nearest flank that the machine cuts may
/// miss the contact table by more than a summary allows. It is the flank as cut that is proved here, so the
/// job then holds its settings and has no table.
std::optional<CrowningTrial> cut_crowning(const Job& job, const CrowningTrial& present,
                                          const BySide<ContactTarget>& targets,
                                          const JobCrowning& objectives) {
  const Machines& machines = present.summary.machines;
  std::optional<CrowningTrial> nearest;
  double least_residual = HUGE_VAL;
  std::string last_tried;
  for (const CutterKept kept : {CutterKept::whole, CutterKept::blades, CutterKept::edge_radius}) {
    Job free = with_pinion_free(job, {as_written(targets.concave), as_written(targets.convex)}, kept);
    std::string text = job_text(free);
    if (text == last_tried) continue;
    last_tried = std::move(text);
    try {
      const Summary found = summarize(free.request, machines);
      Job held = as_read_back(pinned(free, found));
      // The correction is calculated again below, so that the summary says if it no longer holds.
      for (const Side side : kSides)
        held.request.finishing(Member::pinion, side).compensation =
            free.request.finishing(Member::pinion, side).compensation;
      double residual = 0;
      for (const Side side : kSides) {
        const MeshProof& proof = found.verification.mesh[side];
        const double side_residual = in_mm(proof.ease_off.residual(proof.target));
        residual = std::max(residual, side_residual);
        if (side_residual > kEaseOffTolerance) held.request.contact[side] = {};
      }
      Summary summary = summarize(held.request, machines);
      if (!summary.verification.passed() || residual > 0.7 * least_residual) continue;
      nearest.emplace(CrowningTrial(std::move(held), std::move(summary), objectives, &present));
      least_residual = residual;
      if (residual <= 2 * kEaseOffTolerance) break;
    } catch (const InputError&) {
      continue;  // out of the machine's reach, or a misshapen tooth
    }
  }
  return nearest;
}

/// Starts from enough crowning that the teeth's deflection under the load leaves the ends and tips clear.
ContactTarget first_guess(const CrownedSide& side) {
  const double give = in_radians(side.nominal.wind_up) * side.nominal.peak.point.lever.gear;
  return {0.5, mm(2.5 * give), mm(2.5 * give), mm(0), 0.55};
}

Diagnostic over_motion_limit(Side side, Angle motion_error, const JobCrowning& objectives) {
  return kCrowningOverMotionLimit(mesh_name(side), std::ceil(1e6 * in_radians(motion_error)),
                                  1e6 * in_radians(objectives.motion_limit));
}

void note_failures(JobCrowning& result) {
  for (const Side side : kSides) {
    const std::optional<CrownedSide>& found = result.after[side];
    if (meets_objectives(found, result)) continue;
    result.failures.push_back(found && found->edges.empty()
                                  ? over_motion_limit(side, found->motion_error, result)
                                  : kNoCrowningClearsEdges(mesh_name(side)));
  }
}

Diagnostic why_not_cut(const Summary& summary, const BySide<ContactTarget>& targets) {
  const auto most = [&](Length ContactTarget::*term) {
    return std::max(targets.concave.*term, targets.convex.*term);
  };
  return kCrowningCannotBeCut(most(&ContactTarget::length_crowning), most(&ContactTarget::profile_crowning),
                              summary.machines.pinion.name);
}

/// Each round searches about the flanks that the last round cut, with a wider margin where those fell short.
void search_and_cut(JobCrowning& result, const Job& job, const CrowningTrial& present) {
  // The search is coarser than the proof, and the flanks as cut are not quite those asked for.
  constexpr double kMoreTorque = 1.08;
  const double module = in_mm(present.summary.set.blank.mean_normal_module);
  BySide<CrowningObjective> objectives;
  BySide<ContactTarget> targets;
  BySide<Angle> motion_errors;
  for (const Side side : kSides) {
    objectives[side] = {.torque = kMoreTorque * result.torques[side],
                        .motion_limit = 0.97 * result.motion_limit,
                        .clearance = 0.02 * module,
                        .most_crowning = mm(0.0999 * module)};
  }
  std::optional<CrowningTrial> latest;
  for (int round = 0; round < kCrowningRounds; ++round) {
    const CrowningTrial& base = latest ? *latest : present;
    if (!base.sides.concave || !base.sides.convex) break;
    in_parallel(kSides.size(), [&](std::size_t index) {
      const Side side = kSides[index];
      const CrownedSide& cut = base.sides[side].value();
      CrowningObjective& objective = objectives[side];
      if (latest && meets_objectives(cut, result)) return;
      objective.is_near = latest.has_value();
      if (latest && !cut.edges.empty()) objective.torque *= kMoreTorque;
      if (latest && cut.motion_error > result.motion_limit) objective.motion_limit *= 0.98;
      const ContactTarget asked = latest ? targets[side] : cut.shape;
      const BestCrowning best = best_crowning(base.mountings(side, latest ? kNearSpacing : kSearchSpacing),
                                              asked, latest ? asked : first_guess(cut), objective);
      targets[side] = best.target;
      motion_errors[side] = best.motion_error;
    });
    std::optional<CrowningTrial> trial = cut_crowning(job, present, targets, result);
    if (!trial && !objectives.concave.keeps_mid_depth) {
      // A centre at another depth needs another pressure angle, which the blades may have no room for.
      objectives.concave.keeps_mid_depth = objectives.convex.keeps_mid_depth = true;
      continue;
    }
    if (!trial && !latest) {
      // A limit that cannot be met drives the search to extremes, and is then the true cause.
      for (const Side side : kSides) {
        if (motion_errors[side] > result.motion_limit)
          result.failures.push_back(over_motion_limit(side, motion_errors[side], result));
      }
      if (result.failures.empty()) result.failures.push_back(why_not_cut(present.summary, targets));
      return;
    }
    if (!trial) break;
    latest.emplace(std::move(*trial));
    result.after = latest->sides;
    if (meets_objectives(result.after.concave, result) && meets_objectives(result.after.convex, result)) {
      result.job = latest->job;
      result.summary = latest->summary;
      return;
    }
    const auto is_hopeless = [&](const std::optional<CrownedSide>& side) {
      return side && side->edges.empty() && side->motion_error > 1.15 * result.motion_limit;
    };
    if (is_hopeless(result.after.concave) || is_hopeless(result.after.convex)) break;
  }
  note_failures(result);
}

}  // namespace

JobCrowning crown_job(const Job& job, const Summary& summary) try {
  JobCrowning result{
      .torques = torques_of(job),
      .errors = job.source.locating([&] { return stated_errors(job, summary.set.blank); }),
      .motion_limit = radians(1e-6 * job.crowning.motion_error_urad.value_or(kUsualMotionLimitUrad))};
  if (job.request.measured.pinion.is_given())
    throw job.source.locate(InputError(kCrowningOfMeasuredPinion(), "pinion.measured"));
  const CrowningTrial present(job, summary, result);
  result.before = present.sides;

  // The gear stays exactly as it is cut. Of the pinion, only what the job itself holds is kept.
  Job same_gear = pinned(job, summary);
  for (const Side side : kSides)
    same_gear.request.finishing(Member::pinion, side) = job.request.finishing(Member::pinion, side);
  same_gear.request.roughing.pinion = job.request.roughing.pinion;
  search_and_cut(result, same_gear, present);
  result.failures = in_units(result.failures, summary.units);

  // A smaller gain is within what the pressures are known to, and not worth a new set-up.
  const auto is_as_good = [&](Side side) {
    const std::optional<CrownedSide>& before = result.before[side];
    const std::optional<CrownedSide>& after = result.after[side];
    return before && meets_objectives(before, result) &&
           (!result.job || !after || before->worst.peak.pressure < 1.03 * after->worst.peak.pressure);
  };
  if (summary.verification.passed() && std::ranges::all_of(kSides, is_as_good)) {
    return {result.torques, result.errors, result.motion_limit, result.before};
  }
  if (!result.summary) return result;
  result.warnings = result.summary->warnings_since(summary);
  for (const Side side : kSides) {
    if (result.summary->verification.mesh[side].judged) continue;
    result.warnings.push_back(kCrowningHasNoContactTable(mesh_name(side)));
  }
  const auto has_new_cutter = [&](Side side) {
    return result.summary->pinion[side].design.cutter() != summary.pinion[side].design.cutter();
  };
  if (std::ranges::any_of(kSides, has_new_cutter)) result.warnings.push_back(kCrowningChangesCutters());
  append(result.warnings, {lost_with_old_pinion(job)});
  result.warnings = in_units(result.warnings, summary.units);
  return result;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle

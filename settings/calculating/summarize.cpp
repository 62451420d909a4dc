#include "settings/calculating/summarize.h"

#include <algorithm>

#include "core/error.h"
#include "settings/calculating/roughing.h"
#include "settings/compensation/compensation.h"
#include "settings/compensation/targets.h"
#include "settings/defaults.h"
#include "settings/finding/completing_setup.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/typed_setup.h"
#include "settings/verifying/clearing_radius.h"
#include "settings/verifying/verification.h"

namespace cradle {
namespace {

const Message<Key> kContactCenterOutOfRange{
    "contact-center-out-of-range",
    "{} runs from 0 at the toe to 1 at the heel, and must be from 0.1 to 0.9."};
const Message<Key> kContactDepthCenterOutOfRange{
    "contact-depth-center-out-of-range",
    "{} runs from 0 at the gear's root to 1 at its tip, and must be from 0.1 to 0.9."};
const Message<Key, FineLength, FineLength> kMetricCrowningOutOfRange{
    "metric-crowning-out-of-range", "{} is {}, and must be from 0 to {}.",
    "A bare length is in the job's units: write \"50 um\" for micrometres."};
const Message<Key, FineLength, FineLength> kInchCrowningOutOfRange{
    "inch-crowning-out-of-range", "{} is {}, and must be from 0 to {}.",
    "A bare length is in the job's units: write \"2 thou\" for thousandths."};
const Message<Key, Text> kTableForOtherPinionCut{
    "table-for-other-pinion-cut", "{} is for a pinion with `pinion_cut` = \"{}\", and this one is not.",
    "Check `design.pinion_cut`, or remove that table."};
const Message<> kPinionRatioOfRollZero{"pinion-ratio-of-roll-zero",
                                       "The pinion is generated, so its ratio of roll cannot be zero.",
                                       "Leave it out to have it calculated."};
const Message<Key, Length, Length> kEdgeRadiusChosenAgain{
    "edge-radius-chosen-again",
    "The edge radius of {} is now {}. The mate's tip would strike the fillet of the {} radius that was "
    "calculated before."};

void check_contact(const ContactTarget& target, const MachineContext& context, Side side) {
  const std::string table = info_of(pinion_cut(side)).table + ".contact";
  if (target.center < 0.1 || target.center > 0.9)
    throw InputError(kContactCenterOutOfRange(table + ".center"), table + ".center");
  if (target.depth_center < 0.1 || target.depth_center > 0.9)
    throw InputError(kContactDepthCenterOutOfRange(table + ".depth_center"), table + ".depth_center");
  const Length most = 0.1 * context.blank.mean_normal_module;
  const auto& out_of_range =
      context.units == Units::inch ? kInchCrowningOutOfRange : kMetricCrowningOutOfRange;
  for (const auto& [word, value] : {std::pair{".length_crowning", target.length_crowning},
                                    {".profile_crowning", target.profile_crowning},
                                    {".twist", mm(std::abs(in_mm(target.twist)))}}) {
    if (!(in_mm(value) >= 0 && value <= most))
      throw InputError(out_of_range(table + word, value, most), table + word);
  }
}

BySide<Cut> cuts_of(const MachineContext& context, const BySide<Setup>& setups) {
  return {context.dials.cut(setups.concave, Side::concave), context.dials.cut(setups.convex, Side::convex)};
}

void refuse_tables_not_used(const Request& request) {
  const bool completing = request.design.pinion_cut == PinionCut::completing;
  const auto refuse = [&](CutKind cut) {
    const SetupRequest& given = request.setup(cut);
    if (given.held == Setup() && !given.is_corrected() && given.lines.empty()) return;
    const std::string& table = info_of(cut).table;
    throw InputError(kTableForOtherPinionCut(table, completing ? "fixed-setting" : "completing"), table);
  };
  if (!completing) return refuse(CutKind::pinion_completing);
  for (const Side side : kSides) refuse(pinion_cut(side));
}

/// The design's set-ups, by member and flank, with no Toprem and no edge radius but what the job holds.
ByMember<BySide<Setup>> find_setups(const Request& request, const ByMember<MachineContext>& contexts) {
  const Blank& blank = contexts.gear.blank;
  const Setup gear = find_gear_setup(contexts.gear, without_toprem(request.gear.held));
  const CutMember cut_gear = as_measured(contexts.gear.cut_together(gear), request.measured.gear);
  BySide<ContactTarget> targets;
  for (const Side side : kSides) {
    targets[side] = request.contact[side].target(blank);
    check_contact(targets[side], contexts.pinion, side);
  }

  ByMember<BySide<Setup>> setups{.gear = {gear, gear}};
  for (const CutInfo& cut : finishing_cuts(blank.design)) {
    if (cut.member == Member::gear) continue;
    const Side first = cut.sides.front();
    const Setup held = without_toprem(request.setup(cut.kind).held);
    if (held.has(Setting::ratio_of_roll) && !held.is_generated()) {
      throw InputError(kPinionRatioOfRollZero(), key_of(cut.kind, Setting::ratio_of_roll));
    }
    const Setup setup = cut.cuts_both() ? find_completing_setup(contexts.pinion, cut_gear, targets, held)
                                        : find_pinion_setup(contexts.pinion, cut_gear.flanks[opposite(first)],
                                                            targets[first], held);
    for (const Side side : cut.sides) setups.pinion[side] = setup;
  }
  return setups;
}

/// The design's set-ups and flanks, with no printed dials yet. `request` has its values as the machines read
/// them.
Summary finishing_summary(const Request& request, const ByMember<MachineContext>& contexts) {
  const Blank& blank = contexts.gear.blank;
  ByMember<BySide<Setup>> setups = find_setups(request, contexts);
  const auto cut_set = [&] {
    return cut_gear_set(blank, cuts_of(contexts.pinion, setups.pinion), cuts_of(contexts.gear, setups.gear),
                        request.measured_offsets());
  };
  const GearSet sharp = cut_set();
  for (const CutInfo& cut : finishing_cuts(blank.design)) {
    Setup setup = setups[cut.member][cut.sides.front()];
    const Setup& held = request.setup(cut.kind).held;
    for (const Setting toprem : {Setting::toprem_depth, Setting::toprem_angle}) {
      if (held.has(toprem)) setup.set(toprem, held.value(toprem));
    }
    if (!setup.has(Setting::edge_radius))
      setup.set(Setting::edge_radius, largest_edge_radius(contexts[cut.member], sharp, cut.sides));
    for (const Side side : cut.sides) setups[cut.member][side] = setup;
  }

  Summary summary{.machines = {contexts.pinion.machine, contexts.gear.machine},
                  .units = request.units,
                  .limits = request.limits,
                  .set = cut_set(),
                  .moved = request.moved};
  GearSet& set = summary.set;
  set.blank.gear_point_width = setups.gear.concave.length(Setting::point_width);
  set.blank.gear.thickness = set.gear.blank.thickness = set.gear.thickness();
  set.blank.pinion.thickness = set.pinion.blank.thickness = set.pinion.thickness();
  set.blank.pressure_angles_as_cut = pressure_angles_of(set.gear);
  for (const CutInfo& cut : finishing_cuts(blank.design)) {
    summary.replace(
        {.cut = cut.kind, .given = request.setup(cut.kind), .design = setups[cut.member][cut.sides.front()]});
  }
  return summary;
}

/// A check for each ratio that was typed in the wrong form. Such a check fails, whatever the other checks
/// make of that ratio.
std::vector<Check> ratio_slips(const Request& request, const ByMember<MachineContext>& contexts) {
  std::vector<Check> slips;
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    const Setup& typed = request.setup(cut.kind).held;
    const Diagnostic slip =
        ratio_slip(contexts[cut.member], typed, cut.kind, cut.member == Member::gear ? 0.08 : 0.3);
    if (!slip) continue;
    slips.push_back({.kind = CheckKind::ratio,
                     .subject = cut.title,
                     .detail = slip,
                     .keys = {typed_ratio_key(typed, cut.kind)}});
  }
  return slips;
}

/// Adds the printed dials, the roughing cuts and the verification to the design's set-ups.
Summary verified_summary(Summary summary, const Request& request, const Request& typed, Cuts cuts,
                         std::vector<Warning> warnings = {}) {
  settle_targets(summary, request);
  const Diagnostics targets_set_aside = summary.set_aside;
  compensate(summary, request);
  for (const Diagnostic& warning : targets_set_aside) summary.warnings.push_back({warning});
  for (const SetupSheet* sheet : summary.sheets()) {
    for (const Diagnostic& warning : sheet->set_aside)
      summary.warnings.push_back({warning, cuts_to_warn(sheet->cut)});
  }
  for (const Member member : kMembers) {
    if (cuts == Cuts::all)
      summary.roughing[member] = find_roughing(summary, member, request.roughing[member], warnings);
  }
  summary.verification = verify(summary, typed, warnings);
  summary.warnings.insert(summary.warnings.end(), warnings.begin(), warnings.end());
  return summary;
}

/// Gives `design` a smaller edge radius wherever Cradle chose one whose fillet the mate's tip reaches, as
/// `tried` shows. A radius that the job holds may already be on a cutter, so it changes only if it fails, and
/// with a warning. Returns whether any changed.
bool choose_edge_radii_again(Summary& design, const Summary& tried, const Request& request,
                             std::vector<Warning>& warnings) {
  bool has_changed = false;
  for (const Member member : kMembers) {
    // A part that was measured has the fillets that it has.
    if (request.measured[member].is_given()) continue;
    for (const SetupSheet* sheet : tried.finishing(member)) {
      const SetupRequest& given = sheet->given;
      const bool is_held = given.held.has(Setting::edge_radius);
      const bool is_struck = std::ranges::any_of(
          sheet->sides(), [&](Side side) { return tried.verification.tip_gaps[member][side].touches; });
      if (is_held && (request.is_stored || !is_struck || !given.was_calculated(Setting::edge_radius) ||
                      !given.cutter.name.empty()))
        continue;
      const std::optional<Length> radius = clearing_edge_radius(tried, *sheet);
      if (!radius) continue;
      SetupSheet changed = design.sheet(member, sheet->sides().front());
      changed.design.set(Setting::edge_radius, *radius);
      design.replace(changed);
      CutMember& cut = member == Member::gear ? design.set.gear : design.set.pinion;
      for (const Side side : sheet->sides()) cut.flanks[side] = cut.flanks[side].with_edge_radius(*radius);
      has_changed = true;
      if (!is_held) continue;
      warnings.push_back(
          {kEdgeRadiusChosenAgain(sheet->info().table, *radius, given.held.length(Setting::edge_radius)),
           cuts_to_warn(sheet->cut)});
    }
  }
  return has_changed;
}

/// The summary of the design exactly as `typed` has it.
Summary summary_of_design(const Request& typed, const Machines& machines, Cuts cuts) {
  const Blank designed = requested_blank(typed);
  refuse_tables_not_used(typed);
  const ByMember<MachineContext> contexts{
      {machines.pinion, designed, Member::pinion, typed.units, typed.limits},
      {machines.gear, designed, Member::gear, typed.units, typed.limits}};
  const std::vector<Check> slips = ratio_slips(typed, contexts);
  try {
    const Request request = as_typed(typed, contexts);
    Summary design = finishing_summary(request, contexts);
    Summary summary = verified_summary(design, request, typed, cuts);
    if (std::vector<Warning> warnings; choose_edge_radii_again(design, summary, request, warnings))
      summary = verified_summary(design, request, typed, cuts, warnings);
    std::vector<Check>& checks = summary.verification.checks;
    checks.insert(checks.begin(), slips.begin(), slips.end());
    return summary;
  } catch (const InputError& error) {
    if (slips.empty()) throw;
    throw InputError(slips.front().detail.then(error.diagnostic().under("As typed")),
                     slips.front().keys.front());
  }
}

/// Whether the summary fails a check that another choice of Cradle's might mend.
bool has_fault_of_design(const Summary& summary) {
  return std::ranges::any_of(summary.verification.checks, [](const Check& check) {
    return !check.passed && check.cause() == FailureCause::any_value;
  });
}

/// The three roots' greatest distances from their cones, added up.
double root_residual(const Summary& summary) {
  const Verification& found = summary.verification;
  return std::abs(in_mm(found.gear_root)) + std::abs(in_mm(found.mesh.concave.pinion_root)) +
         std::abs(in_mm(found.mesh.convex.pinion_root));
}

struct SoundChoice {
  Request request;
  double root_residual = 0;
};

/// Returns this choice if its finishing cuts have no fault of design, or else tries it with the thickness
/// shared again. The roughing cuts have no say, so that a summary without them has the same flanks.
std::optional<SoundChoice> sound_choice(const std::optional<Request>& choice, const Machines& machines) {
  if (!choice) return std::nullopt;
  try {
    const Summary summary = summary_of_design(*choice, machines, Cuts::finishing);
    if (!has_fault_of_design(summary)) return SoundChoice{*choice, root_residual(summary)};
    return sound_choice(with_thickness_shared_again(*choice, summary), machines);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The first sound choice among those that the job leaves open, beginning with its own. Empty if it leaves
/// none open, or none is sound. `failed` is its own summary, unless that was refused.
std::optional<SoundChoice> choose_again(const Request& typed, const Machines& machines,
                                        const Summary* failed) {
  const std::optional<Request> other_cut = with_other_gear_cut(typed, machines);
  if (!other_cut && (failed == nullptr || !with_thickness_shared_again(typed, *failed))) return std::nullopt;
  const std::optional<SoundChoice> own = sound_choice(typed, machines);
  return own ? own : sound_choice(other_cut, machines);
}

/// The summary of the job, with any choice made again that the job leaves open and that fails as first made.
Summary summary_of_best_choice(const Request& typed, const Machines& machines, Cuts cuts) {
  if (const std::optional<SoundChoice> other = sound_choice(with_other_taper(typed), machines)) {
    // Held settings were made for the taper whose root cones they follow.
    const std::optional<SoundChoice> own = sound_choice(typed, machines);
    if (!own || other->root_residual < own->root_residual)
      return summary_of_design(other->request, machines, cuts);
  }
  std::optional<SoundChoice> choice;
  try {
    Summary first = summary_of_design(typed, machines, cuts);
    if (has_fault_of_design(first)) choice = choose_again(typed, machines, &first);
    if (!choice) return first;
  } catch (const InputError&) {
    choice = choose_again(typed, machines, nullptr);
    if (!choice) throw;
  }
  return summary_of_design(choice->request, machines, cuts);
}

}  // namespace

Summary summarize(const Request& typed, const Machines& machines, Cuts cuts) {
  try {
    Summary summary = summary_of_best_choice(typed, machines, cuts);
    for (Check& check : summary.verification.checks) check.detail = check.detail.in(typed.units);
    for (Warning& warning : summary.warnings) warning.diagnostic = warning.diagnostic.in(typed.units);
    summary.set_aside = in_units(std::move(summary.set_aside), typed.units);
    return summary;
  } catch (const InputError&) {
    rethrow_in_units(typed.units);
  }
}

}  // namespace cradle

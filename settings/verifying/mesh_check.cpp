#include "settings/verifying/mesh_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/printing.h"
#include "settings/finding/pinion_setup.h"

namespace cradle {
namespace {

/// Toprem may take the rows of the ease-off that lie at a tip, but not the middle of the tooth.
void review_toprem(const Summary& summary, const GearSet& set, Side side, Check& check) {
  const Flank& pinion = set.pinion.flanks[side];
  const Flank& gear = set.gear.flanks[opposite(side)];
  if (!pinion.has_toprem() && !gear.has_toprem()) return;
  const Assembly assembly(set.blank);
  int relieved = 0;
  bool at_middle = false;
  for (const FacePlace& place : GridSize().places()) {
    const auto on_gear = gear.at(set.gear.face.at(place));
    const auto mate = on_gear ? assembly.conjugate(*on_gear) : std::nullopt;
    const auto on_pinion = mate ? pinion.at(mate->section) : std::nullopt;
    if (!on_pinion || !(on_gear->on_toprem || on_pinion->on_toprem)) continue;
    ++relieved;
    at_middle = at_middle || (place.v == 0 && std::abs(place.u) < 0.5);
  }
  if (relieved > 0) check.detail += fmt::format(" Toprem relieves {} of its points further.", relieved);
  if (!at_middle) return;
  check.passed = false;
  check.detail += " It reaches the middle of the tooth: try a smaller toprem_depth.";
  check.kind = Check::Kind::own_cause;
  check.keys.push_back(
      key_of((pinion.has_toprem() ? summary.pinion[side] : summary.gear).table, Setting::toprem_depth));
}

bool is_as_wanted(const Summary& summary, const MeshProof& proof) {
  const Blank& blank = summary.set.blank;
  return proof.judged ? proof.ease_off.residual(proof.target) <= summary.limits.most_ease_off(blank)
                      : lowest_on_flank(proof.ease_off) || has_no_crowning(proof.ease_off, blank);
}

}  // namespace

bool lowest_on_flank(const EaseOff& ease) {
  return ease.lowest && std::abs(ease.lowest->u) < 1 && std::abs(ease.lowest->v) < 1;
}

bool has_no_crowning(const EaseOff& ease, const Blank& blank) {
  // Fine teeth have little crowning in any case, and a quarter of the customary counts as some.
  const Length most = std::min(kCompoundThickness, Length(0.002 * blank.mean_normal_module));
  return std::ranges::all_of(ease.nodes,
                             [&](const EaseOff::Node& node) { return node.gap.value_or(0) < in_mm(most); });
}

MeshProof prove_mesh(const Summary& summary, const GearSet& set, const ContactRequest& contact, Side side) {
  const Flank gear_flank = set.gear.flanks[opposite(side)].without_toprem();
  const Flank flank = set.pinion.flanks[side].without_toprem();
  const FlankPoint pitch_point = gear_flank.at(set.gear.face.pitch_point()).value();
  MeshProof proof{.ease_off = ease_off(flank, gear_flank, set.gear.face, Assembly(set.blank)),
                  .target = contact.target(set.blank),
                  .judged = contact.is_given() || !has_machine_settings(summary.pinion[side].given.held),
                  .pinion_root = mm(worst_pinion_root(flank, set.pinion.face)),
                  .pressure_angle = flank_angles(pitch_point, set.gear.face, set.gear.blank.hand).pressure};
  if (is_as_wanted(summary, proof)) return proof;
  MeshProof bearing = proof;
  bearing.ease_off =
      ease_off(flank, gear_flank, set.gear.face, Assembly(set.blank), {}, GridNodes::within_reach);
  return is_as_wanted(summary, bearing) ? bearing : proof;
}

Check check_ease_off(const Summary& summary, const GearSet& set, const MeshProof& proof, Side side,
                     std::vector<Warning>& warnings) {
  const EaseOff& ease = proof.ease_off;
  Check check{fmt::format("Ease-off, {}", mesh_name(side)), is_as_wanted(summary, proof)};
  const auto missing =
      std::ranges::count_if(ease.nodes, [](const EaseOff::Node& node) { return !node.gap; }) -
      ease.nodes_past_tip;
  // More than the tip row of the gear has nothing to run against.
  const bool is_cut_away = missing > ease.size.columns;
  const bool is_conjugate = !is_cut_away && has_no_crowning(ease, set.blank);
  if (proof.judged) {
    const Length most = summary.limits.most_ease_off(set.blank);

    check.detail = fmt::format("{} µm RMS from what was asked; {} is {} µm.",
                               print_number(in_um(ease.residual(proof.target)), 2),
                               whose_limit(summary.limits.ease_off), print_decimals(in_um(most), 0, 2));
  } else {
    check.detail =
        is_conjugate ? "Given settings. The flanks are conjugate, with no crowning."
        : check.passed
            ? fmt::format("Given settings. Lowest at {:.0f} % of the face from the toe.",
                          50 + 50 * ease.lowest->u)
            : "Given settings. The lowest point is off the flank, so the teeth would bear on an edge.";
  }
  if (is_conjugate) {
    warnings.push_back(
        {fmt::format(
             "The {} side has no crowning, so any load or assembly error puts the contact on an edge.",
             mesh_name(side)),
         summary.pinion[side].table});
  }
  if (ease.nodes_past_tip > 0)
    check.detail += fmt::format(" It leaves out {} points that lie below where the pinion's tip touches.",
                                ease.nodes_past_tip);
  if (missing > 0)
    check.detail += fmt::format(" Undercut takes {} of {} points.", missing, ease.nodes.size());
  if (is_cut_away) {
    check.passed = false;
    check.detail += fmt::format(" It may take {} at most.", ease.size.columns);
  }
  review_toprem(summary, set, side, check);
  return check;
}

Check check_root(const Summary& summary, std::string name, const RootAsCut& root, Length allowed,
                 bool is_jobs_limit) {
  if (!std::isfinite(in_mm(root.worst + root.highest)))
    return {std::move(name), false, "The blade does not reach the whole face."};
  const Blank& blank = summary.set.blank;
  const auto shown = [&](Length length) { return print_length(length, summary.units); };
  const Length left = blank.clearance - root.highest;
  const Length needed = blank.clearance - summary.limits.highest_root(blank);
  return {std::move(name), std::abs(in_mm(root.worst)) <= in_mm(allowed) && left >= needed,
          fmt::format("At most {} {} the root cone; {} is {}. {}",
                      print_with_unit(mm(std::abs(in_mm(root.worst))), summary.units),
                      in_mm(root.worst) < 0 ? "below" : "above", whose_limit(is_jobs_limit), shown(allowed),
                      left > mm(0) ? fmt::format("Least clearance {}; {} is {}.", shown(left),
                                                 whose_limit(summary.limits.least_clearance), shown(needed))
                                   : fmt::format("It takes the whole clearance of {}, so the teeth bottom.",
                                                 shown(blank.clearance)))};
}

}  // namespace cradle

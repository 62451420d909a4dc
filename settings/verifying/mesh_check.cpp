#include "settings/verifying/mesh_check.h"

#include <algorithm>

#include "settings/finding/pinion_setup.h"

namespace cradle {
namespace {

const Message<FineLength, Diagnostic, FineLength> kEaseOffFromAsked{"ease-off-from-asked",
                                                                    "{} RMS from what was asked; {} is {}."};
const Message<> kGivenFlanksConjugate{"given-flanks-conjugate",
                                      "Given settings. The flanks are conjugate, with no crowning."};
const Message<double> kGivenEaseOffLowest{"given-ease-off-lowest",
                                          "Given settings. Lowest at {:.0f} % of the face from the toe."};
const Message<> kGivenEaseOffLowestOffFlank{
    "given-ease-off-lowest-off-flank",
    "Given settings. The lowest point is off the flank, so the teeth would bear on an edge."};
const Message<Text> kSideHasNoCrowning{
    "side-has-no-crowning",
    "The {} side has no crowning, so any load or assembly error puts the contact on an edge."};
const Message<Count> kEaseOffPointsPastTip{
    "ease-off-points-past-tip", "It leaves out {} points that lie below where the pinion's tip touches."};
const Message<Count, Count> kEaseOffPointsUndercut{"ease-off-points-undercut",
                                                   "Undercut takes {} of {} points."};
const Message<Count> kTooManyPointsUndercut{"too-many-points-undercut", "It may take {} at most."};
const Message<Count> kTopremRelievesPoints{"toprem-relieves-points",
                                           "Toprem relieves {} of its points further."};
const Message<> kTopremReachesMiddle{"toprem-reaches-middle", "The Toprem reaches the middle of the tooth.",
                                     "Try a smaller `toprem_depth`."};
const Message<> kRootNotReached{"root-not-reached", "The blade does not reach the whole face."};
const Message<Length, Text, Diagnostic, Length> kRootFromCone{"root-from-cone",
                                                              "At most {} {} the root cone; {} is {}."};
const Message<Length, Diagnostic, Length> kRootLeastClearance{"root-least-clearance",
                                                              "Least clearance {}; {} is {}."};
const Message<Length> kRootTakesWholeClearance{"root-takes-whole-clearance",
                                               "It takes the whole clearance of {}, so the teeth bottom."};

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
  if (relieved > 0) check.detail = check.detail.then(kTopremRelievesPoints(relieved));
  if (!at_middle) return;
  check.passed = false;
  check.detail = check.detail.then(kTopremReachesMiddle());
  check.names_its_cause = true;
  check.keys.push_back(
      key_of((pinion.has_toprem() ? summary.pinion[side] : summary.gear).cut, Setting::toprem_depth));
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
  Check check{CheckKind::ease_off, std::string(mesh_name(side)), is_as_wanted(summary, proof)};
  const auto missing =
      std::ranges::count_if(ease.nodes, [](const EaseOff::Node& node) { return !node.gap; }) -
      ease.nodes_past_tip;
  // More than the tip row of the gear has nothing to run against.
  const bool is_cut_away = missing > ease.size.columns;
  const bool is_conjugate = !is_cut_away && has_no_crowning(ease, set.blank);
  if (proof.judged) {
    const Length most = summary.limits.most_ease_off(set.blank);
    Length found = ease.residual(proof.target);
    // A residual that fails is rounded up to the digit that is printed, so that it never reads as its limit.
    if (!check.passed) found = mm(std::ceil(10 * in_um(found)) / 10 * kMicron);
    check.detail = kEaseOffFromAsked(found, whose_limit(summary.limits.ease_off.has_value()), most);
  } else {
    check.detail = is_conjugate   ? kGivenFlanksConjugate()
                   : check.passed ? kGivenEaseOffLowest(50 + 50 * ease.lowest->u)
                                  : kGivenEaseOffLowestOffFlank();
  }
  if (is_conjugate)
    warnings.push_back({kSideHasNoCrowning(mesh_name(side)), cuts_to_warn(summary.pinion[side].cut)});
  if (ease.nodes_past_tip > 0) check.detail = check.detail.then(kEaseOffPointsPastTip(ease.nodes_past_tip));
  if (missing > 0) check.detail = check.detail.then(kEaseOffPointsUndercut(missing, std::ssize(ease.nodes)));
  if (is_cut_away) {
    check.passed = false;
    check.detail = check.detail.then(kTooManyPointsUndercut(ease.size.columns));
  }
  review_toprem(summary, set, side, check);
  return check;
}

Check check_root(const Summary& summary, std::string subject, const RootAsCut& root, Length allowed,
                 bool is_jobs_limit) {
  if (!std::isfinite(in_mm(root.worst + root.highest)))
    return {CheckKind::root, std::move(subject), false, kRootNotReached()};
  const Blank& blank = summary.set.blank;

  const Length left = blank.clearance - root.highest;
  const Length needed = blank.clearance - summary.limits.highest_root(blank);
  const Length worst = mm(std::abs(in_mm(root.worst)));
  const Diagnostic clearance =
      left > mm(0)
          ? kRootLeastClearance(left, whose_limit(summary.limits.least_clearance.has_value()), needed)
          : kRootTakesWholeClearance(blank.clearance);
  return {CheckKind::root, std::move(subject), worst <= allowed && left >= needed,
          kRootFromCone(worst, in_mm(root.worst) < 0 ? "below" : "above", whose_limit(is_jobs_limit), allowed)
              .then(clearance)};
}

}  // namespace cradle

#include "settings/verifying/mesh_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "settings/finding/completing_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/finding/setup_fit.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

Check check_ease_off(const MeshProof& proof, Side side) {
  const EaseOff& ease = proof.ease_off;
  Check check{fmt::format("Ease-off, {}", mesh_name(side))};
  const auto missing = std::ranges::count_if(ease.nodes, [](const EaseOff::Node& node) { return !node.gap; });
  if (proof.judged) {
    check.passed = in_mm(ease.miss(proof.target)) <= kEaseOffTolerance;
    check.detail = fmt::format("{} µm RMS from what was asked; {:g} µm allowed.",
                               print_number(in_um(ease.miss(proof.target)), 2), kEaseOffTolerance / kMicron);
  } else {
    check.passed = lowest_on_flank(ease);
    check.detail =
        check.passed
            ? fmt::format("Given settings. Lowest at {:.0f} % of the face from the toe.",
                          50 + 50 * ease.lowest->u)
            : "Given settings. The lowest point is off the flank, so the teeth would bear on an edge.";
  }
  if (missing > 0)
    check.detail += fmt::format(" Undercut takes {} of {} points.", missing, ease.nodes.size());
  // More than the tip row of the gear has nothing to run against.
  if (missing > ease.size.columns) check.passed = false;
  return check;
}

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
  check.keys.push_back(
      key_of((pinion.has_toprem() ? summary.pinion[side] : summary.gear).table, Setting::toprem_depth));
}

/// For a typed motion with which the flank meshes only if it is turned round.
Blame other_sign_advice(const Station& station, const SetupSheet& sheet, const GearSet& set,
                        const Flank& gear_flank, MeshProof proof) {
  const Side side = opposite(gear_flank.cut().blade.cuts);
  for (const Setting motion : {Setting::modified_roll_2c, Setting::helical_motion}) {
    const double typed = sheet.given.held.value_or(motion, 0);
    const auto flank =
        typed == 0 ? std::nullopt : station.flank(as_set(station, sheet).set(motion, -typed), side);
    if (!flank) continue;
    proof.ease_off = ease_off(flank->without_toprem(), gear_flank, set.gear.face, Assembly(set.blank));
    if (!check_ease_off(proof, side).passed) continue;
    return {key_of(sheet.table, motion),
            fmt::format("It meshes with the other sign of {}: {}.{}", key_of(sheet.table, motion),
                        print_setting(motion, -typed, station.units),
                        motion == Setting::helical_motion ? ""
                                                          : " The sheet may count 2C the other way: cradle "
                                                            "machine confirm settles that for its machine.")};
  }
  return {};
}

/// What the method needs and the machine lacks.
std::string mechanism_advice(const Station& station, const SetupSheet& sheet) {
  const Mechanism& mechanism = station.machine.mechanism;
  const bool upright = must_stand_upright(station, sheet.given.held);
  std::vector<std::string> lacks;
  if (mechanism.tilt == Mechanism::Tilt::none) lacks.emplace_back("cutter tilt");
  if (!mechanism.modified_roll && (upright || sheet.cuts_both())) lacks.emplace_back("modified roll");
  if (!mechanism.helical_motion && sheet.cuts_both()) lacks.emplace_back("helical motion");
  if (lacks.empty()) return "";
  return fmt::format("The {} has no {}, which this pinion needs. Try another machine{}.",
                     station.machine.name, joined(lacks, " and no "),
                     sheet.cuts_both() ? ", or pinion_cut = \"fixed-setting\""
                     : station.blank.design.gear_cut == GearCut::formate ? ", or gear_cut = \"generated\""
                                                                         : "");
}

/// Where the machine lacks nothing that completing takes.
std::string completing_advice(const Design& design, const SetupSheet& sheet) {
  if (design.depth.taper != Taper::duplex)
    return "One cutter leaves a slot of even width, which needs taper = \"duplex\".";
  if (sheet.given.held != Setup()) return "";
  const bool blades_at_limit =
      in_degrees(sheet.design.angle(Setting::outside_blade_angle)) < kLeastCompletingBlade + 0.5 ||
      in_degrees(sheet.design.angle(Setting::inside_blade_angle)) > kMostCompletingBlade - 0.5;
  return fmt::format(
      "One cutter and one set-up follow both flanks no closer{}. Try {}another cutter_diameter, or "
      "pinion_cut = \"fixed-setting\".",
      blades_at_limit
          ? fmt::format(" with blades of {:g}° to {:g}°", kLeastCompletingBlade, kMostCompletingBlade)
          : "",
      in_mm(design.offset) == 0               ? ""
      : design.gear_cut == GearCut::generated ? "a Formate gear, less offset, "
                                              : "less offset, ");
}

Blame advice_on(const Summary& summary, const GearSet& set, const Flank& gear_flank, const MeshProof& proof,
                bool meshes) {
  const Station station = summary.station(Member::pinion);
  const SetupSheet& sheet = summary.pinion[opposite(gear_flank.cut().blade.cuts)];
  const bool is_moved = std::ranges::count(summary.moved, sheet.table, &MovedCut::table) > 0;
  const bool is_typed = sheet.given.held.has(Setting::ratio_of_roll) && !is_moved;
  Blame blame = is_typed && !meshes ? other_sign_advice(station, sheet, set, gear_flank, proof) : Blame();
  const std::string lacks = is_typed ? "" : mechanism_advice(station, sheet);
  if (blame.key.empty() && !sheet.cuts_both() && !is_moved)
    blame = blame_held_setting(station, gear_flank, proof.target, sheet.given.held, !lacks.empty());
  if (!blame.key.empty()) return blame;
  std::string advice = lacks;
  if (advice.empty() && sheet.cuts_both()) advice = completing_advice(set.blank.design, sheet);
  if (advice.empty() && is_typed && meshes)
    advice = "Check the sliding base, the root angle and the blank's depths.";
  if (advice.empty())
    advice = "Try holding fewer values, another contact target, or a finer box of change gears.";
  return {.key = sheet.given.held == Setup() ? "" : sheet.table, .advice = advice};
}

}  // namespace

bool lowest_on_flank(const EaseOff& ease) {
  return ease.lowest && std::abs(ease.lowest->u) < 1 && std::abs(ease.lowest->v) < 1;
}

Check check_root(std::string name, Length worst, Length allowed, Units units) {
  if (!std::isfinite(in_mm(worst)))
    return {std::move(name), false, "The blade does not reach the whole face."};
  return {std::move(name), std::abs(in_mm(worst)) <= in_mm(allowed),
          fmt::format("At most {} {} the root cone; {} allowed.",
                      print_with_unit(mm(std::abs(in_mm(worst))), units),
                      in_mm(worst) < 0 ? "below" : "above", print_length(allowed, units))};
}

MeshProof prove_mesh(const Summary& summary, const GearSet& set, const ContactRequest& contact, Side side,
                     std::vector<Check>& checks) {
  const Flank gear_flank = set.gear.flanks[opposite(side)].without_toprem();
  const Flank flank = set.pinion.flanks[side].without_toprem();
  const FlankPoint pitch_point = gear_flank.at(set.gear.face.pitch_point()).value();
  MeshProof proof{.ease_off = ease_off(flank, gear_flank, set.gear.face, Assembly(set.blank)),
                  .target = contact.target(set.blank),
                  .judged = contact.is_given() || !has_machine_settings(summary.pinion[side].given.held),
                  .pinion_root = mm(worst_pinion_root(flank, set.pinion.face)),
                  .pressure_angle = flank_angles(pitch_point, set.gear.face, set.gear.blank.hand).pressure};

  Check ease = check_ease_off(proof, side);
  Check root = check_root(fmt::format("Root, pinion {}", name_of(side)), proof.pinion_root,
                          mm(pinion_root_tolerance(set.blank)), summary.units);
  if (root.passed && summary.pinion[side].cuts_both() && proof.pinion_root >= set.blank.clearance) {
    root.passed = false;
    root.detail += " That is more than the clearance, so the gear's tip would strike it.";
  }
  if (!ease.passed || !root.passed) {
    const Blame blame = advice_on(summary, set, gear_flank, proof, ease.passed);
    Check& failed = ease.passed ? root : ease;
    failed.detail += " " + blame.advice;
    if (!blame.key.empty()) failed.keys.push_back(blame.key);
  }
  review_toprem(summary, set, side, ease);
  checks.insert(checks.end(), {ease, root});
  return proof;
}

}  // namespace cradle

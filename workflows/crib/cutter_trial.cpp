#include "workflows/crib/cutter_trial.h"

#include <algorithm>

#include "jobs/files/job_file.h"
#include "settings/calculating/roughing.h"
#include "settings/calculating/summarize.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/finding/roughing_setup.h"
#include "settings/verifying/blade_clearance.h"
#include "settings/verifying/fillet_check.h"
#include "settings/verifying/machine_check.h"

namespace cradle {
namespace {

// The phrases below give a cutter's score.
const Message<FineLength> kCutterEaseOffScore{"cutter-ease-off-score", "ease-off within {} RMS"};
const Message<Angle, Length, Text> kCutterGearScore{"cutter-gear-score",
                                                    "pressure angles within {}, teeth {} {}"};
const Message<Length> kCutterLeavesEvenStock{"cutter-leaves-even-stock", "leaves {}"};
const Message<Length, Length> kCutterLeavesStock{"cutter-leaves-stock", "leaves {} to {}"};

// The sentences below say why a cutter will not do.
const Message<FineLength> kCutterMissesEaseOff{"cutter-misses-ease-off", "That is more than the {} allowed."};
const Message<Text> kCutterOfOtherHand{"cutter-of-other-hand", "It is for {}-hand work."};
const Message<Text> kCutterKeptForOtherUse{"cutter-kept-for-other-use", "It is kept for {}."};
const Message<Length> kCutterDiameterTooFar{"cutter-diameter-too-far", "Its diameter is too far from {}."};
const Message<Length> kGearCutterDiameterTooFar{"gear-cutter-diameter-too-far",
                                                "Its diameter is too far from {}.",
                                                "It would need another `design.cutter_diameter`."};
const Message<Angle> kCutterBladeAngleTooFar{"cutter-blade-angle-too-far",
                                             "Its blade angle is too far from {}."};
const Message<Length> kCutterPointWiderThanSlot{
    "cutter-point-wider-than-slot", "Its point is wider than the slot, which is {} at its narrowest."};
const Message<Angle> kCutterChangesPressureAngle{
    "cutter-changes-pressure-angle", "The gear's pressure angle would be more than {} from the design's."};
const Message<Length, Text, Length> kCutterChangesThickness{
    "cutter-changes-thickness", "The gear tooth would be {} too {}, and {} is the most allowed."};
const Message<> kCutterLeavesTooLittleStock{"cutter-leaves-too-little-stock",
                                            "That is under half the stock allowance."};
const Message<> kCutterCutsNoMeshingFlank{"cutter-cuts-no-meshing-flank",
                                          "It cuts no flank that meshes with the gear."};
const Message<> kCutterLosesRootCone{"cutter-loses-root-cone", "It cannot keep the root on its cone."};
const Message<> kCutterCutsNoSlot{"cutter-cuts-no-slot", "It cuts no slot."};
const Message<> kCutterCannotRough{
    "cutter-cannot-rough", "It cannot leave half the stock allowance on both flanks and keep the root."};

using Tried = CutterTrial::Reach;

/// A cutter's diameter may differ from the wanted one by these shares of it. The blank was designed for that
/// diameter, and a spread-blade cutter cannot make up for another. The limit on the blade angle is in
/// degrees.
constexpr double kMostOffSpread = 0.05;
constexpr double kMostOffSingleSide = 0.2;
constexpr double kMostOffBladeAngle = 12;
/// A gear is of another design if it differs by more than these degrees of pressure angle, or modules of
/// thickness.
constexpr double kMostOffPressure = 2;
constexpr double kMostOffThickness = 0.15;
/// Other starting points may still bring a first fit within its tolerance, unless it is out by more than this
/// many tolerances.
constexpr double kHopeless = 1.5;
/// Shimming is work, so a cutter whose ease-off comes within this many micrometres RMS is left as it is.
constexpr double kGoodUnshimmed = 1;

Length diameter_of(const Setup& setup) {
  return setup.length(setup.has(Setting::point_diameter) ? Setting::point_diameter
                                                         : Setting::cutter_diameter);
}

/// Returns the change of pressure angle, in degrees, on the flank that is further off.
double pressure_change(const CutMember& gear, const CutMember& wanted) {
  double most = 0;
  for (const Side side : kSides) {
    const auto pressure = [&](const CutMember& one) {
      return in_degrees(
          flank_angles(one.flanks[side].at(one.face.pitch_point()).value(), one.face, one.blank.hand)
              .pressure);
    };
    most = std::max(most, std::abs(pressure(gear) - pressure(wanted)));
  }
  return most;
}

void score_ease_off(double microns, CutterTrial& trial) {
  trial.score = microns;
  trial.result = kCutterEaseOffScore(mm(microns * kMicron));
}

double most_ease_off_um(const MachineContext& context) {
  return in_um(context.limits.most_ease_off(context.blank));
}

Diagnostic too_much_ease_off(const MachineContext& context) {
  return kCutterMissesEaseOff(context.limits.most_ease_off(context.blank));
}

CutterTrial with_units(CutterTrial trial, Units units) {
  trial.result = trial.result.in(units);
  trial.fault = trial.fault.in(units);
  return trial;
}

}  // namespace

double gear_departure(const CutMember& gear, const CutMember& wanted, Length module) {
  const auto diameter = [](const CutMember& one) {
    return in_mm(one.flanks.concave.cut().blade.point_radius + one.flanks.convex.cut().blade.point_radius);
  };
  return std::hypot(pressure_change(gear, wanted),
                    in_mm(gear.thickness() - wanted.thickness()) / (0.05 * in_mm(module)),
                    50 * (diameter(gear) / diameter(wanted) - 1));
}

CutTrials::CutTrials(const Request& request, const Summary& summary, CutInfo cut)
    : request_(request),
      summary_(summary),
      cut_(std::move(cut)),
      context_(summary.context(cut_.member)),
      slot_(narrowest_slot(summary.set[cut_.member])) {
  fillets_are_clear_ = !is_roughing() && !fillet_fault(summary.set);
}

const SetupSheet* CutTrials::wanted() const { return summary_.sheet(cut_.kind); }

const Setup& CutTrials::nearest_setup() const {
  return (wanted() != nullptr ? *wanted() : summary_.gear).design;
}

bool CutTrials::is_of_kind(const CribCutter& cutter) const {
  return std::ranges::all_of(cut_.sides, [&](Side side) { return cutter.blade_angle(side).has_value(); });
}

CutterTrial CutTrials::untried(const CribCutter& cutter) const {
  const Length beyond = cut_.sides.size() == 1 ? cutter.beyond_diameter(cut_.sides.front()) : mm(0);
  return {.cutter = cutter, .diameter = cutter.diameter_nearest(diameter_of(nearest_setup()) - beyond)};
}

Setup CutTrials::held_for(const CutterTrial& trial) const {
  Setup held = trial.cutter.held(cut_.sides, trial.diameter);
  const bool like_finisher = Setup(held)
                                 .erase(Setting::point_width)
                                 .erase(Setting::edge_radius)
                                 .changes_from(summary_.gear.design) == Setup();
  // Such a rougher takes the gear's finishing settings as they are.
  if (cut_.kind == CutKind::gear_roughing && like_finisher && !held.has(Setting::blade_radius) &&
      !held.has(Setting::toprem_depth))
    return Setup()
        .set(Setting::point_width, held.value(Setting::point_width))
        .set(Setting::edge_radius, held.value(Setting::edge_radius));
  return held;
}

double CutTrials::distance(const CribCutter& cutter) const {
  const Setup off = cutter.held(cut_.sides, untried(cutter).diameter).changes_from(nearest_setup());
  double sum = 0;
  for (const Setting setting : off.settings()) {
    const bool is_diameter = setting == Setting::point_diameter || setting == Setting::cutter_diameter;
    sum += square(off.value(setting) / (info_of(setting).is_angle() ? kDegree
                                        : is_diameter ? 0.01 * in_mm(diameter_of(nearest_setup()))
                                        : setting == Setting::point_width ? 0.1
                                                                          : 10));
  }
  return std::sqrt(sum);
}

bool CutTrials::is_the_wanted(const CribCutter& cutter) const {
  if (wanted() == nullptr || why_unfit(untried(cutter))) return false;
  const Setup own =
      wanted()->design.cutter().erase(Setting::cutter_number).erase(Setting::blade_reference_depth);
  const Setup held = cutter.held(cut_.sides, untried(cutter).diameter);
  const auto agrees = [&](Setting setting) {
    const double within = info_of(setting).is_angle()       ? 0.5 * kMinute
                          : setting == Setting::edge_radius ? 0.05
                                                            : 0.0005 * kInch;
    return std::abs(held.value(setting) - own.value(setting)) <= within;
  };
  if (held.settings() != own.settings() || !std::ranges::all_of(own.settings(), agrees)) return false;
  SetupSheet sheet = *wanted();
  sheet.given.cutter = cutter.named(cut_.sides);
  return check_blade_clearance(summary_, sheet).value_or(Check{.passed = true}).passed;
}

double CutTrials::uncertainty(double score) const {
  if (is_roughing()) return 0.02 + 0.1 * score;
  if (cut_.member == Member::gear) return 1e-6;
  // Near the tolerance the search tries harder than a first fit does.
  return score < 1.2 ? 0.05 : 0.35 * score;
}

Diagnostic CutTrials::why_unfit(const CutterTrial& trial) const {
  const CribCutter& cutter = trial.cutter;

  if (cutter.hand.value_or(context_.work().hand) != context_.work().hand)
    return kCutterOfOtherHand(name_of(cutter.hand.value_or(Hand::left)));
  if (cutter.use == (is_roughing() ? CribCutter::Use::finishing : CribCutter::Use::roughing))
    return kCutterKeptForOtherUse(is_roughing() ? "finishing" : "roughing");
  const Setup held = cutter.held(cut_.sides, trial.diameter);
  const Length wanted_diameter = diameter_of(nearest_setup());
  if (std::abs(in_mm(diameter_of(held) - wanted_diameter)) >
      (cut_.sides.size() == 2 ? kMostOffSpread : kMostOffSingleSide) * in_mm(wanted_diameter)) {
    return (cut_.kind == CutKind::gear ? kGearCutterDiameterTooFar : kCutterDiameterTooFar)(wanted_diameter);
  }
  for (const Side side : cut_.sides) {
    if (std::abs(in_degrees(blade_of(held, side).blade_angle - blade_of(nearest_setup(), side).blade_angle)) >
        kMostOffBladeAngle)
      return kCutterBladeAngleTooFar(blade_of(nearest_setup(), side).blade_angle);
  }
  // One pass must take both flanks' stock, or stay clear of one of them.
  const Length point = cutter.point_width.value_or(cutter.blade_point.value_or(mm(0)));
  const bool must_pass = is_roughing() || cut_.sides.size() == 1;
  return must_pass && point > slot_ + mm(0.1) ? kCutterPointWiderThanSlot(slot_) : Diagnostic();
}

Diagnostic CutTrials::fillet_fault(const GearSet& set) const {
  for (const Side side : cut_.sides) {
    if (Diagnostic fault = edge_radius_fault(set, cut_.member, side); fillets_are_clear_ && fault)
      return fault;
  }
  return {};
}

void CutTrials::score_gear(const CutMember& gear, CutterTrial& trial) const {
  const Length module = summary_.set.blank.mean_normal_module;
  const double pressure = pressure_change(gear, summary_.set.gear);
  const Length thicker = gear.thickness() - summary_.set.gear.thickness();
  trial.score = gear_departure(gear, summary_.set.gear, module);
  const Length off = mm(std::abs(in_mm(thicker)));
  trial.result = kCutterGearScore(degrees(pressure), off, thicker > mm(0) ? "thicker" : "thinner");
  if (pressure > kMostOffPressure) trial.fault = kCutterChangesPressureAngle(degrees(kMostOffPressure));
  if (off > kMostOffThickness * module)
    trial.fault =
        kCutterChangesThickness(off, thicker > mm(0) ? "thick" : "thin", kMostOffThickness * module);
}

void CutTrials::score_stock(const Stock& stock, Length allowance, CutterTrial& trial) const {
  const Length least = std::min(stock.least.concave, stock.least.convex);
  const Length most = std::max(stock.most.concave, stock.most.convex);
  trial.score = in_mm(most) + 3 * std::max(0.0, in_mm(allowance - least));
  const bool is_even = print_length(least, summary_.units) == print_length(most, summary_.units);
  trial.result = is_even ? kCutterLeavesEvenStock(most) : kCutterLeavesStock(least, most);
  if (least < (trial.reach == Tried::estimated ? 0.3 : 0.5) * allowance)
    trial.fault = kCutterLeavesTooLittleStock();
}

CutterTrial CutTrials::screened_with_shims(CutterTrial trial) const {
  const CribCutter& cutter = trial.cutter;
  CutterTrial as_it_is = trial;
  as_it_is.diameter = cutter.diameter.value();
  screen_pinion(as_it_is);
  const bool needs_none = !as_it_is.fault && as_it_is.score <= kGoodUnshimmed && !why_unfit(as_it_is);
  if (needs_none || !(cutter.least_diameter || cutter.most_diameter)) return as_it_is;
  const Side side = cut_.sides.front();
  const auto free = first_pinion_setup(context_, summary_.set.gear.flanks[opposite(side)].without_toprem(),
                                       request_.contact[side].target(context_.blank),
                                       without_toprem(held_for(trial)).erase(Setting::point_diameter));
  if (free)
    trial.diameter = cutter.diameter_nearest(mm(context_.nearest_settable(
        Setting::point_diameter, in_mm(diameter_of(*free) - cutter.beyond_diameter(side)))));
  screen_pinion(trial);
  return trial;
}

void CutTrials::screen_pinion(CutterTrial& trial) const {
  const Side side = cut_.sides.front();
  const Flank gear_flank = summary_.set.gear.flanks[opposite(side)].without_toprem();
  const ContactTarget target = request_.contact[side].target(context_.blank);
  const CribCutter& cutter = trial.cutter;
  const Setup held = held_for(trial);
  const std::optional<Setup> setup = first_pinion_setup(context_, gear_flank, target, without_toprem(held));
  if (!setup) {
    trial.fault = kCutterCutsNoMeshingFlank();
    return;
  }
  const Flank flank = context_.flank(*setup, side).value();
  score_ease_off(in_um(MeshObjective(context_, gear_flank, target).residual(flank)), trial);
  if (trial.score > kHopeless * most_ease_off_um(context_)) {
    trial.fault = too_much_ease_off(context_);
  } else if (normalised_root_error(context_, flank) > kHopeless) {
    trial.fault = kCutterLosesRootCone();
  } else if (const auto clear = check_blade_clearance(
                 summary_,
                 {.cut = cut_.kind, .given = {.cutter = cutter.named(cut_.sides)}, .printed = *setup});
             clear && !clear->passed) {
    trial.fault = clear->detail.cause_only();
  } else if (held.value(Setting::edge_radius) > nearest_setup().value(Setting::edge_radius)) {
    BySide<Cut> cuts = summary_.set.pinion.cuts();
    cuts[side] = context_.dials.cut(Setup(*setup).set(held), side);
    GearSet set = summary_.set;
    set.pinion = cut_apart(set.blank, Member::pinion, cuts, set.pinion.thickness());
    trial.fault = fillet_fault(set);
  }
}

CutterTrial CutTrials::screened(const CribCutter& cutter) const {
  CutterTrial trial = untried(cutter);
  trial.fault = why_unfit(trial);
  if (trial.fault) return with_units(trial, summary_.units);
  trial.reach = Tried::estimated;
  try {
    if (is_roughing()) {
      const CutMember& work = summary_.set[cut_.member];
      const Length allowance =
          request_.roughing[cut_.member].stock_allowance.value_or(customary_stock(context_));
      const auto setup =
          find_roughing_setup(context_, work, allowance, cutter.held(cut_.sides, trial.diameter), true);
      const auto stock = setup ? measure_stock(context_, work, *setup) : std::nullopt;
      if (!stock) throw InputError(kCutterCutsNoSlot());
      score_stock(*stock, allowance, trial);
    } else if (cut_.member == Member::gear) {
      score_gear(context_.cut_together(find_gear_setup(context_, without_toprem(held_for(trial)))), trial);
    } else if (cut_.sides.size() == 1) {
      trial = screened_with_shims(trial);
    } else {
      // Completing has no quick fit.
      trial.reach = Tried::none;
    }
  } catch (const InputError& error) {
    trial.fault = error.diagnostic().cause_only();
  }
  return with_units(trial, summary_.units);
}

void CutTrials::finish_in_full(CutterTrial& trial) const {
  Request request = request_;
  for (const Member member : kMembers)
    request.roughing[member] = {.stock_allowance = request_.roughing[member].stock_allowance};
  for (const Side side : kSides) {
    if (cut_.member == Member::gear) request.finishing(Member::pinion, side) = {};
  }
  request.setup(cut_.kind) = {.held = as_held(held_for(trial), request.design, cut_.member),
                              .cutter = trial.cutter.named(cut_.sides)};
  const auto summary =
      std::make_shared<const Summary>(summarize(request, summary_.machines, Cuts::finishing));
  if (cut_.member == Member::gear) {
    score_gear(summary->set.gear, trial);
  } else {
    double residual = 0;
    for (const Side side : cut_.sides)
      residual = std::max(
          residual,
          in_um(summary->verification.mesh[side].ease_off.residual(summary->verification.mesh[side].target)));
    score_ease_off(residual, trial);
  }
  const Diagnostics failures = summary->verification.failures();
  if (!trial.fault)
    trial.fault = failures.empty() ? fillet_fault(summary->set)
                  : cut_.member == Member::pinion && trial.score > most_ease_off_um(context_)
                      ? too_much_ease_off(context_)
                      : failures.front().cause_only();
  trial.request = std::make_shared<const Request>(pinned(request, *summary));
  trial.summary = summary;
}

void CutTrials::rough_in_full(CutterTrial& trial) const {
  Request request = request_;
  RoughingRequest& roughing = request.roughing[cut_.member];
  roughing = {{.held = held_for(trial), .cutter = trial.cutter.named(cut_.sides)}, roughing.stock_allowance};
  std::vector<Warning> warnings;
  Summary summary = summary_;
  const std::optional<Roughing>& found = summary.roughing[cut_.member] =
      find_roughing(summary, cut_.member, roughing, warnings);
  if (!found) throw InputError(kCutterCannotRough());
  score_stock(found->stock, found->allowance, trial);
  if (const Check reach = check_machine(summary, warnings); !reach.passed)
    trial.fault = reach.detail.cause_only();
  trial.request = std::make_shared<const Request>(pinned(request, summary));
  trial.summary = std::make_shared<const Summary>(std::move(summary));
}

CutterTrial CutTrials::in_full(CutterTrial trial) const {
  trial.reach = Tried::verified;
  trial.fault = {};
  try {
    is_roughing() ? rough_in_full(trial) : finish_in_full(trial);
  } catch (const InputError& error) {
    trial.fault = error.diagnostic().cause_only();
  }
  if (const Diagnostic fault = why_unfit(trial)) trial.fault = fault;
  return with_units(trial, summary_.units);
}

}  // namespace cradle

#include "workflows/crib/cutter_trial.h"

#include <fmt/core.h>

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
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using Tried = CutterTrial::Reach;

/// Of the wanted diameter. The blank was designed for that, and a spread-blade cutter cannot make up for
/// another.
constexpr double kMostOffSpread = 0.05;
constexpr double kMostOffSingleSide = 0.2;
constexpr double kMostOffBladeAngle = 12;
/// Past these a gear is another design: in degrees of pressure angle, and in modules of thickness.
constexpr double kMostOffPressure = 2;
constexpr double kMostOffThickness = 0.15;
/// Other starts may bring a first fit that misses by this many tolerances within them.
constexpr double kHopeless = 1.5;
/// In micrometres RMS of ease-off. Shims are work, so a cutter that comes this near is left as it is.
constexpr double kGoodUnshimmed = 1;

Length diameter_of(const Setup& setup) {
  return setup.length(setup.has(Setting::point_diameter) ? Setting::point_diameter
                                                         : Setting::cutter_diameter);
}

/// Of the flank that is further off.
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
  trial.result = fmt::format("ease-off within {:.2f} µm RMS", microns);
}

double most_ease_off_um(const MachineContext& context) {
  return in_um(context.limits.most_ease_off(context.blank));
}

std::string too_much_ease_off(const MachineContext& context) {
  return fmt::format("That is more than the {} µm allowed.", print_decimals(most_ease_off_um(context), 0, 1));
}

/// A failed check's figures, without its advice to a job's author.
std::string first_sentence(const std::string& text) {
  return text.substr(
      0, std::min(text.find('\n'), text.find(". ") + (text.find(". ") == std::string::npos ? 0 : 1)));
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

CutTrials::CutTrials(const Request& request, const Summary& summary, FinishingCut cut)
    : request_(request),
      summary_(summary),
      cut_(std::move(cut)),
      context_(summary.context(cut_.member)),
      slot_(narrowest_slot(summary.set[cut_.member])) {
  fillets_are_clear_ = !is_roughing() && fillet_fault(summary.set).empty();
}

const SetupSheet* CutTrials::wanted() const {
  if (!is_roughing()) return &summary_.sheet(cut_.member, cut_.sides.front());
  const std::optional<Roughing>& roughing = summary_.roughing[cut_.member];
  return roughing ? &roughing->sheet : nullptr;
}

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
  if (cut_.table == roughing_table(Member::gear) && like_finisher && !held.has(Setting::blade_radius) &&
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
  if (wanted() == nullptr || !unfit(untried(cutter)).empty()) return false;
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

double CutTrials::doubt(double score) const {
  if (is_roughing()) return 0.02 + 0.1 * score;
  if (cut_.member == Member::gear) return 1e-6;
  // Near the tolerance the search tries harder than a first fit does.
  return score < 1.2 ? 0.05 : 0.35 * score;
}

std::string CutTrials::unfit(const CutterTrial& trial) const {
  const CribCutter& cutter = trial.cutter;
  const auto shown = [&](Length length) { return print_with_unit(length, summary_.units); };
  if (cutter.hand.value_or(context_.work().hand) != context_.work().hand)
    return fmt::format("It is for {}-hand work.", name_of(cutter.hand.value_or(Hand::left)));
  if (cutter.use == (is_roughing() ? CribCutter::Use::finishing : CribCutter::Use::roughing))
    return is_roughing() ? "It is kept for finishing." : "It is kept for roughing.";
  const Setup held = cutter.held(cut_.sides, trial.diameter);
  const Length wanted_diameter = diameter_of(nearest_setup());
  if (std::abs(in_mm(diameter_of(held) - wanted_diameter)) >
      (cut_.sides.size() == 2 ? kMostOffSpread : kMostOffSingleSide) * in_mm(wanted_diameter)) {
    return fmt::format("Its diameter is too far from {}.{}", shown(wanted_diameter),
                       cut_.table == "gear" ? " It would need another design.cutter_diameter." : "");
  }
  for (const Side side : cut_.sides) {
    if (std::abs(in_degrees(blade_of(held, side).blade_angle - blade_of(nearest_setup(), side).blade_angle)) >
        kMostOffBladeAngle)
      return fmt::format("Its blade angle is too far from {}.",
                         print_angle(blade_of(nearest_setup(), side).blade_angle));
  }
  // One pass must take both flanks' stock, or stay clear of one of them.
  const Length point = cutter.point_width.value_or(cutter.blade_point.value_or(mm(0)));
  const bool must_pass = is_roughing() || cut_.sides.size() == 1;
  return must_pass && point > slot_ + mm(0.1)
             ? fmt::format("Its point is wider than the slot's {}.", shown(slot_))
             : "";
}

std::string CutTrials::fillet_fault(const GearSet& set) const {
  for (const Side side : cut_.sides) {
    if (std::string fault = edge_radius_fault(set, cut_.member, side); fillets_are_clear_ && !fault.empty())
      return fault;
  }
  return "";
}

void CutTrials::score_gear(const CutMember& gear, CutterTrial& trial) const {
  const Length module = summary_.set.blank.mean_normal_module;
  const double pressure = pressure_change(gear, summary_.set.gear);
  const Length thicker = gear.thickness() - summary_.set.gear.thickness();
  trial.score = gear_departure(gear, summary_.set.gear, module);
  trial.result = fmt::format("pressure angles within {}, teeth {} {}", print_angle(degrees(pressure)),
                             print_with_unit(mm(std::abs(in_mm(thicker))), summary_.units),
                             thicker > mm(0) ? "thicker" : "thinner");
  if (pressure > kMostOffPressure)
    trial.fault = fmt::format("That is more than {}° from the design.", kMostOffPressure);
  if (std::abs(in_mm(thicker)) > kMostOffThickness * in_mm(module))
    trial.fault =
        fmt::format("That moves more than {} modules of thickness between the members.", kMostOffThickness);
}

void CutTrials::score_stock(const Stock& stock, Length allowance, CutterTrial& trial) const {
  const Length least = std::min(stock.least.concave, stock.least.convex);
  const Length most = std::max(stock.most.concave, stock.most.convex);
  trial.score = in_mm(most) + 3 * std::max(0.0, in_mm(allowance - least));
  const std::string from = print_length(least, summary_.units);
  trial.result = fmt::format("leaves {}{}", from == print_length(most, summary_.units) ? "" : from + " to ",
                             print_with_unit(most, summary_.units));
  if (least < (trial.reach == Tried::estimated ? 0.3 : 0.5) * allowance)
    trial.fault = "That is under half the stock allowance.";
}

CutterTrial CutTrials::screened_with_shims(CutterTrial trial) const {
  const CribCutter& cutter = trial.cutter;
  CutterTrial as_it_is = trial;
  as_it_is.diameter = cutter.diameter.value();
  screen_pinion(as_it_is);
  const bool needs_none =
      as_it_is.fault.empty() && as_it_is.score <= kGoodUnshimmed && unfit(as_it_is).empty();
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
    trial.fault = "It cuts no flank that meshes with the gear.";
    return;
  }
  const Flank flank = context_.flank(*setup, side).value();
  score_ease_off(in_um(MeshObjective(context_, gear_flank, target).residual(flank)), trial);
  if (trial.score > kHopeless * most_ease_off_um(context_)) {
    trial.fault = too_much_ease_off(context_);
  } else if (normalised_root_error(context_, flank) > kHopeless) {
    trial.fault = "It cannot keep the root on its cone.";
  } else if (const auto clear =
                 check_blade_clearance(summary_, {.table = cut_.table,
                                                  .sides = cut_.sides,
                                                  .given = {.cutter = cutter.named(cut_.sides)},
                                                  .printed = *setup});
             clear && !clear->passed) {
    trial.fault = first_sentence(clear->detail);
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
  trial.fault = unfit(trial);
  if (!trial.fault.empty()) return trial;
  trial.reach = Tried::estimated;
  try {
    if (is_roughing()) {
      const CutMember& work = summary_.set[cut_.member];
      const Length allowance =
          request_.roughing[cut_.member].stock_allowance.value_or(customary_stock(context_));
      const auto setup =
          find_roughing_setup(context_, work, allowance, cutter.held(cut_.sides, trial.diameter), true);
      const auto stock = setup ? measure_stock(context_, work, *setup) : std::nullopt;
      if (!stock) throw InputError("It cuts no slot.");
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
    trial.fault = first_sentence(error.in_units(summary_.units).what());
  }
  return trial;
}

void CutTrials::finish_in_full(CutterTrial& trial) const {
  Request request = request_;
  for (const Member member : kMembers)
    request.roughing[member] = {.stock_allowance = request_.roughing[member].stock_allowance};
  for (const Side side : kSides) {
    if (cut_.member == Member::gear) request.finishing(Member::pinion, side) = {};
  }
  request.finishing(cut_.member, cut_.sides.front()) = {
      .held = as_held(held_for(trial), request.design, cut_.member),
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
  const std::vector<std::string> failures = summary->verification.failures();
  if (trial.fault.empty())
    trial.fault = failures.empty() ? fillet_fault(summary->set)
                  : cut_.member == Member::pinion && trial.score > most_ease_off_um(context_)
                      ? too_much_ease_off(context_)
                      : first_sentence(failures.front());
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
  if (!found) throw InputError("It cannot leave half the stock allowance on both flanks and keep the root.");
  score_stock(found->stock, found->allowance, trial);
  if (const Check reach = check_machine(summary, warnings); !reach.passed)
    trial.fault = first_sentence(reach.detail);
  trial.request = std::make_shared<const Request>(pinned(request, summary));
  trial.summary = std::make_shared<const Summary>(std::move(summary));
}

CutterTrial CutTrials::in_full(CutterTrial trial) const {
  trial.reach = Tried::verified;
  trial.fault.clear();
  try {
    is_roughing() ? rough_in_full(trial) : finish_in_full(trial);
  } catch (const InputError& error) {
    trial.fault = first_sentence(error.in_units(summary_.units).what());
  }
  if (const std::string fault = unfit(trial); !fault.empty()) trial.fault = fault;
  return trial;
}

}  // namespace cradle

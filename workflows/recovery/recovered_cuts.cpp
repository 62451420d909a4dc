#include "workflows/recovery/recovered_cuts.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "flanks/contact/contact.h"
#include "settings/finding/pinion_setup.h"
#include "settings/verifying/mesh_check.h"

namespace cradle {
namespace {

const Message<Text> kCopyCannotBeCut{"copy-cannot-be-cut",
                                     "The {} cannot be cut on this machine: no settings leave such a flank.",
                                     "Try another machine."};
const Message<Text> kCribLacksCutterForCopy{
    "crib-lacks-cutter-for-copy",
    "The crib has no cutter for the {}, so its summary is for one that must be bought."};
const Message<Text, FineLength, FineLength> kNearestCutterForCopy{
    "nearest-cutter-for-copy",
    "The nearest in the crib is {}, which would leave {} RMS. The cutter to buy would leave {}."};

constexpr std::size_t kCribCuttersTried = 8;

/// One finishing cut of the job, and how to fit it with some values held.
struct CutToFit {
  CutInfo cut;
  std::function<std::optional<CopiedSetup>(const Setup& held)> fit;
};

bool suits(const CribCutter& cutter, const CutInfo& cut, Hand hand) {
  return cutter.diameter && cutter.use != CribCutter::Use::roughing && cutter.hand.value_or(hand) == hand &&
         cutter.is_spread() == (cut.sides.size() == 2) &&
         std::ranges::all_of(cut.sides, [&](Side side) { return cutter.blade_angle(side).has_value(); });
}

/// Fits the crib's cutters that are most like the calculated one, and returns the one that copies the flank
/// best.
std::optional<std::pair<CribCutter, CopiedSetup>> best_of_crib(const std::vector<CribCutter>& crib,
                                                               const CutToFit& task, Hand hand,
                                                               const Setup& wanted) {
  const Length diameter =
      wanted.length(wanted.has(Setting::point_diameter) ? Setting::point_diameter : Setting::cutter_diameter);
  const auto held_of = [&](const CribCutter& cutter) {
    return cutter.held(task.cut.sides, cutter.diameter_nearest(diameter));
  };
  std::vector<CribCutter> cutters = crib;
  std::erase_if(cutters, [&](const CribCutter& cutter) { return !suits(cutter, task.cut, hand); });
  std::ranges::stable_sort(cutters, {}, [&](const CribCutter& cutter) {
    double apart = 0;
    for (const Side side : task.cut.sides) {
      const Blade has = blade_of(held_of(cutter), side);
      const Blade asked = blade_of(wanted, side);
      apart += square(in_degrees(has.blade_angle - asked.blade_angle)) +
               square(200 * in_mm(has.point_radius - asked.point_radius) / in_mm(diameter));
    }
    return apart;
  });
  cutters.resize(std::min(cutters.size(), kCribCuttersTried));
  std::vector<std::optional<CopiedSetup>> found(cutters.size());
  in_parallel(cutters.size(), [&](std::size_t i) {
    try {
      found[i] = task.fit(
          wanted.has(Setting::edge_radius)
              ? Setup().set(Setting::edge_radius, wanted.value(Setting::edge_radius)).set(held_of(cutters[i]))
              : held_of(cutters[i]));
    } catch (const InputError&) {
      found[i].reset();  // the machine cannot reach with this one
    }
  });
  std::optional<std::pair<CribCutter, CopiedSetup>> best;
  for (std::size_t i = 0; i < cutters.size(); ++i) {
    if (found[i] && (!best || found[i]->residual < best->second.residual)) best = {cutters[i], *found[i]};
  }
  return best;
}

struct FoundCut {
  SetupRequest request;
  Diagnostic warning;
};

FoundCut settle_cut(const CutToFit& task, const std::optional<CopiedSetup>& own, const Blank& blank,
                    const std::vector<CribCutter>& crib) {
  if (!own) throw InputError(kCopyCannotBeCut(task.cut.title));
  FoundCut found{{.held = own->setup}};
  if (crib.empty()) return found;
  const auto best = best_of_crib(crib, task, blank[task.cut.member].hand, own->setup);
  if (best && best->second.residual < std::hypot(1.2 * own->residual, 2.5))
    return {{.held = best->second.setup, .cutter = best->first.named(task.cut.sides)}};
  found.warning = kCribLacksCutterForCopy(task.cut.title);
  if (best) {
    found.warning = found.warning.then(kNearestCutterForCopy(
        best->first.name, mm(best->second.residual * kMicron), mm(own->residual * kMicron)));
  }
  return found;
}

/// Returns the mean of the measured edge radii, rounded to the steps that cutters are ordered in.
Setup measured_edge(const OldPart& part, const std::vector<Side>& sides, const Blank& blank, Units units) {
  std::vector<double> radii;
  for (const Side side : sides) {
    if (part.edge_radii[side]) radii.push_back(in_mm(*part.edge_radii[side]));
  }
  const double step = units == Units::mm ? 0.05 : 0.002 * kInch;
  const double radius = radii.empty() ? 0.15 * in_mm(blank.mean_normal_module) : mean_of(radii);
  return Setup().set(Setting::edge_radius, step * std::max(1.0, std::floor(radius / step + 0.25)));
}

/// Fits the copy, with the edge radius that gives it the part's fillet. The radii that are measured are
/// stored in the part.
std::optional<CopiedSetup> fit_with_fillet(const CutToFit& task, const MachineContext& context,
                                           OldPart& part) {
  const auto edge = [&] { return measured_edge(part, task.cut.sides, context.blank, context.units); };
  std::optional<CopiedSetup> found;
  for (int pass = 0; pass < 2; ++pass) {
    const Setup held = edge();
    const std::optional<CopiedSetup> fitted = task.fit(held);
    if (!fitted || (found && fitted->residual > 1.2 * found->residual)) break;
    found = fitted;
    for (const Side side : task.cut.sides) {
      if (const auto radius = part.edge_radius_for(context.blank, context.dials.cut(found->setup, side)))
        part.edge_radii[side] = radius;
    }
    found->setup.set(edge());
    // The fit hardly depends on the radius, unless that was far out.
    const double change = edge().value(Setting::edge_radius) - held.value(Setting::edge_radius);
    if (std::abs(change) < 0.1 * in_mm(context.blank.mean_normal_module)) break;
  }
  return found;
}

/// Returns a cutter of the design's diameter, with blades at the flanks' own pressure angles.
Setup usual_cutter(const Blank& blank, const CutInfo& cut, const std::optional<OldPart>& part) {
  Setup cutter;
  if (cut.member == Member::gear) cutter.set(Setting::cutter_diameter, blank.design.cutter_diameter);
  SlotOnCone slot{.pressure = {NAN, NAN}};
  if (part) slot = slot_on_cone(part->shape, part->shape.outline.at(0, 0.6), part->shape.outline.view.along);
  for (const Side side : cut.sides) {
    const double angle =
        std::isfinite(slot.pressure[side]) ? slot.pressure[side] : in_radians(blank.design.pressure_angle);
    cutter.set(cut.member == Member::gear ? spread_blade_angle(side) : Setting::blade_angle,
               nearest_multiple(std::clamp(angle, 14 * kDegree, 26 * kDegree), 0.5 * kDegree));
  }
  return cutter;
}

double least_width(const ToothWidths& widths) {
  return in_mm(std::min(std::ranges::min(widths.top_land), std::ranges::min(widths.slot_width)));
}

/// Returns the narrowest top land or slot of a quickly fitted pinion, or NaN if none can be fitted.
double room_on_pinion(const Blank& blank, const OldPart& part) {
  const MachineContext context(*built_in_machine_named("basic"), blank, Member::pinion, Units::mm);
  const CutMember gear = part.as_it_is(blank, part.near);
  BySide<Cut> cuts;
  for (const Side side : kSides) {
    const auto setup = first_pinion_setup(context, gear.flanks[opposite(side)], customary_contact(blank), {});
    if (!setup) return NAN;
    cuts[side] = context.dials.cut(*setup, side);
  }
  return least_width(measure_widths(cut_apart(blank, Member::pinion, cuts, mating_thickness(blank, gear))));
}

}  // namespace

Blank with_room_on_pinion(Design design, const OldPart& gear, Units units) {
  Blank best = solve_blank(design);
  const double module = in_mm(best.mean_normal_module);
  if (least_width(estimate_widths(best, Member::pinion)) > 0.35 * module) return best;
  for (double room = room_on_pinion(best, gear);
       room < 0.1 * module && best.clearance < 0.18 * best.working_depth;) {
    design.depth.clearance = best.clearance + mm(nearest_multiple(0.015 * module, length_digit(units)));
    const Blank deeper = solve_blank(design);
    const double more = room_on_pinion(deeper, gear);
    if (!(more > room)) break;
    best = deeper;
    room = more;
  }
  return best;
}

void find_recovered_cuts(Recovery& recovery, const Blank& blank, const Machines& machines) {
  const RecoveryRequest& request = recovery.request;
  const ByMember<MachineContext> contexts{{machines.pinion, blank, Member::pinion, request.units},
                                          {machines.gear, blank, Member::gear, request.units}};
  std::vector<CutInfo> cuts = finishing_cuts(blank.design);
  std::erase_if(cuts, [&](const CutInfo& cut) {
    return cut.member == Member::pinion &&
           (!recovery.copies_pinion() || request.unworn.value_or(cut.sides.front()) != cut.sides.front());
  });
  ByMember<SlotSamples> samples;
  for (const Member member : kMembers) {
    if (recovery.parts[member])
      samples[member] = recovery.parts[member]->slot_samples(blank, request.unworn_of(member));
  }

  const auto settle = [&](const CutInfo& cut, const FlankObjective& objective, Effort effort) {
    const MachineContext& context = contexts[cut.member];
    std::optional<OldPart>& part = recovery.parts[cut.member];
    const auto fit = [&](const Setup& held) {
      const Setup usual = recovery.keeps_usual_cutters ? usual_cutter(blank, cut, part) : Setup();
      const CopyOptions options{.held = Setup(usual).set(held), .effort = effort, .settable = true};
      return cut.member == Member::gear ? copy_gear(context, objective, options)
                                        : copy_pinion(context, cut.sides.front(), objective, options);
    };
    const CutToFit task{cut, fit};
    return settle_cut(task, part ? fit_with_fillet(task, context, *part) : fit({}), blank, request.crib);
  };

  std::vector<FoundCut> found(cuts.size());
  in_parallel(cuts.size(), [&](std::size_t i) {
    const Member member = cuts[i].member;
    if (recovery.parts[member])
      found[i] = settle(cuts[i], copy_objective(contexts[member], samples[member], cuts[i].sides, true),
                        Effort::all);
  });
  if (!recovery.parts.gear) {
    BySide<Cut> copies = recovery.parts.pinion.value().near;
    for (std::size_t i = 1; i < cuts.size(); ++i)
      copies[cuts[i].sides.front()] = contexts.pinion.dials.cut(found[i].request.held, cuts[i].sides.front());
    const CutMember pinion = recovery.parts.pinion->as_it_is(blank, copies);
    // Tilt and curved blades are not worth a crowning that was only assumed, unless the teeth would bear on
    // an edge. Beside undercut, which the fit leaves out, even the customary profile may not be enough.
    const Length profile = customary_contact(blank).profile_crowning;
    for (const auto& [effort, more] :
         {std::pair{Effort::upright, 0.0}, {Effort::all, 0.0}, {Effort::all, 1.5}, {Effort::all, 3.0}}) {
      found.front() = settle(cuts.front(), gear_objective(contexts.gear, pinion, more * profile), effort);
      const CutMember gear = contexts.gear.cut_together(found.front().request.held);
      const SetContact contact = analyse_contact({blank, pinion, gear});
      const auto bears_well = [&](Side side) {
        return contact.sides[side] && contact.sides[side]->is_on_tooth &&
               lowest_on_flank(
                   ease_off(pinion.flanks[side], gear.flanks[opposite(side)], gear.face, Assembly(blank)));
      };
      if (std::ranges::all_of(kSides, bears_well)) break;
    }
  }
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    recovery.job.request.setup(cuts[i].kind) = found[i].request;
    if (!found[i].warning) continue;
    recovery.warnings.push_back(found[i].warning);
    // A part that was scanned alone is there already, and need not be cut.
    recovery.lacks_cutter = recovery.lacks_cutter || !recovery.parts[cuts[i].member] ||
                            (recovery.mesh && cuts[i].member == Member::pinion);
  }
}

}  // namespace cradle

#include "jobs/recovery/recovered_cuts.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/least_squares.h"
#include "core/text.h"
#include "scans/robust.h"
#include "settings/finding/pinion_setup.h"

namespace cradle {
namespace {

constexpr std::size_t kCribCuttersTried = 8;
/// A flank that is worn all over still shows its blade angle and the slot's width, and little else.
constexpr double kWornFlankWeight = 0.03;

const std::vector<Side> kBothSides{Side::concave, Side::convex};

SlotSamples samples_to_copy(const OldPart& part, const Blank& blank, std::optional<Side> unworn) {
  SlotSamples samples = part.slot_samples(blank);
  if (unworn && part.member == Member::gear) {
    for (FlankSample& sample : samples.flanks[opposite(*unworn)]) sample.weight *= kWornFlankWeight;
  }
  return samples;
}

BySide<ContactTarget> customary_targets(const Blank& blank) {
  return {customary_contact(blank), customary_contact(blank)};
}

/// What the set-up leaves beyond slopes and lengthwise bow, which distortion changes too. Generating curves
/// the profile.
double profile_miss(const Station& station, const Setup& setup, const SlotSamples& samples) {
  double squares = 0;
  for (const Side side : kSides) {
    const Flank flank = station.flank(setup, side).value();
    NormalEquations<5> sums;
    for (const FlankSample& sample : samples.flanks[side]) {
      const auto point = flank.at(sample.section);
      const auto [u, v] = station.face.place_of(sample.section);
      if (!point) continue;
      const double excess =
          (sample.angle - samples.flanks[side].front().angle - point->angle + flank.middle().angle) *
          flank.middle().lever();
      const double weight = square(sample.weight);
      sums.add({1, u, v, u * u, u * u * u}, excess, weight);
      squares += weight * square(excess);
    }
    squares -= sums.solve().dot(sums.right);
  }
  return squares;
}

/// One finishing cut of the job, and how to fit it with some values held.
struct CutToFit {
  FinishingCut cut;
  std::function<std::optional<AimedSetup>(const Setup& held)> fit;
};

bool suits(const CribCutter& cutter, const FinishingCut& cut, Hand hand) {
  return cutter.diameter && cutter.use != CribCutter::Use::roughing && cutter.hand.value_or(hand) == hand &&
         cutter.is_spread() == (cut.sides.size() == 2) &&
         std::ranges::all_of(cut.sides, [&](Side side) { return cutter.blade_angle(side).has_value(); });
}

/// The cutter that comes nearest, of those most like the one that was calculated.
std::optional<std::pair<CribCutter, AimedSetup>> best_of_crib(const std::vector<CribCutter>& crib,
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
  std::vector<std::optional<AimedSetup>> found(cutters.size());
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
  std::optional<std::pair<CribCutter, AimedSetup>> best;
  for (std::size_t i = 0; i < cutters.size(); ++i) {
    if (found[i] && (!best || found[i]->miss < best->second.miss)) best = {cutters[i], *found[i]};
  }
  return best;
}

struct FoundCut {
  SetupRequest request;
  std::string warning;
};

FoundCut settle_cut(const CutToFit& task, const Setup& held, const Blank& blank,
                    const std::vector<CribCutter>& crib) {
  const std::string words = replaced(task.cut.table, ".", " ");
  const std::optional<AimedSetup> own = task.fit(held);
  if (!own)
    throw InputError(fmt::format(
        "The {} cannot be cut on this machine: no settings leave such a flank. Try another machine.", words));
  FoundCut found{{.held = own->setup}};
  if (crib.empty()) return found;
  const auto best = best_of_crib(crib, task, blank[task.cut.member].hand, own->setup);
  if (best && best->second.miss < std::hypot(1.2 * own->miss, 2.5))
    return {{.held = best->second.setup, .cutter = best->first.named(task.cut.sides)}};
  found.warning =
      fmt::format("The crib has no cutter for the {}, so its summary is for one that must be bought.", words);
  if (best) {
    found.warning +=
        fmt::format(" The nearest is {}, which misses by {:.1f} µm RMS where that one misses by {:.1f}.",
                    best->first.name, best->second.miss, own->miss);
  }
  return found;
}

/// The mean of those measured, in the steps that cutters are ordered in.
Setup measured_edge(const OldPart& part, const std::vector<Side>& sides, const Blank& blank, Units units) {
  std::vector<double> radii;
  for (const Side side : sides) {
    if (part.edge_radii[side]) radii.push_back(in_mm(*part.edge_radii[side]));
  }
  const double step = units == Units::mm ? 0.05 : 0.002 * kInch;
  const double radius = radii.empty() ? 0.15 * in_mm(blank.mean_normal_module) : mean_of(radii);
  return Setup().set(Setting::edge_radius, step * std::max(1.0, std::floor(radius / step + 0.25)));
}

double least_width(const ToothWidths& widths) {
  return in_mm(std::min(std::ranges::min(widths.top_land), std::ranges::min(widths.slot_width)));
}

/// Of the top lands and slots of a quickly fitted pinion. Not a number if there is none.
double room_on_pinion(const Blank& blank, const OldPart& part) {
  const Station station(*built_in_machine_named("basic"), blank, Member::pinion, Units::mm);
  const CutMember gear = part.as_it_is(blank, part.near);
  BySide<Cut> cuts;
  for (const Side side : kSides) {
    const auto setup = first_pinion_setup(station, gear.flanks[opposite(side)], customary_contact(blank), {});
    if (!setup) return NAN;
    cuts[side] = station.dials.cut(*setup, side);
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
    design.depth.clearance =
        best.clearance + mm(likely_value(0.015 * module, 0, {units == Units::mm ? 0.01 : kInch / 1000}));
    const Blank deeper = solve_blank(design);
    const double more = room_on_pinion(deeper, gear);
    if (!(more > room)) break;
    best = deeper;
    room = more;
  }
  return best;
}

GearKind gear_kind(const Blank& blank, const ByMember<std::optional<OldPart>>& parts,
                   std::optional<Side> unworn) {
  std::array<std::optional<AimedSetup>, 2> found;
  std::array<double, 2> misses{HUGE_VAL, HUGE_VAL};
  in_parallel(found.size(), [&](std::size_t kind) {
    Blank of_kind = blank;
    of_kind.design.gear_cut = static_cast<GearCut>(kind);
    if (!parts.gear && of_kind.design.gear_cut == GearCut::formate && blank.gear.pitch_angle < degrees(62))
      return;
    const Station station(*built_in_machine_named("basic"), of_kind, Member::gear, Units::mm);
    try {
      if (parts.gear) {
        const SlotSamples samples = samples_to_copy(*parts.gear, blank, unworn);
        found[kind] =
            aim_gear(station, copy_aim(station, samples, kBothSides, false), {.effort = Effort::usual});
        if (found[kind]) misses[kind] = profile_miss(station, found[kind]->setup, samples);
      } else {
        const CutMember pinion = parts.pinion.value().as_it_is(blank, parts.pinion->near);
        found[kind] =
            aim_gear(station, gear_aim(station, pinion, customary_targets(blank)), {.effort = Effort::usual});
        // Formate is quicker to cut.
        if (found[kind])
          misses[kind] = found[kind]->miss * (of_kind.design.gear_cut == GearCut::formate ? 0.9 : 1);
      }
    } catch (const InputError&) {
      found[kind].reset();  // there is no gear of this kind
    }
  });
  const std::size_t kind = misses[1] < misses[0] ? 1 : 0;
  if (!found[kind]) return {blank.design.gear_cut, blank.design.cutter_diameter};
  return {static_cast<GearCut>(kind), found[kind]->setup.length(Setting::cutter_diameter)};
}

void find_recovered_cuts(Recovery& recovery, const Blank& blank, const Machines& machines) {
  const RecoveryRequest& request = recovery.request;
  const ByMember<Station> stations{{machines.pinion, blank, Member::pinion, request.units},
                                   {machines.gear, blank, Member::gear, request.units}};
  std::vector<FinishingCut> cuts = finishing_cuts(blank.design);
  std::erase_if(cuts, [&](const FinishingCut& cut) {
    return cut.member == Member::pinion &&
           (!recovery.copies_pinion() || request.unworn.value_or(cut.sides.front()) != cut.sides.front());
  });
  std::optional<CutMember> pinion;
  if (!recovery.parts.gear)
    pinion = recovery.parts.pinion.value().as_it_is(blank, recovery.parts.pinion->near);
  ByMember<SlotSamples> samples;
  for (const Member member : kMembers) {
    if (recovery.parts[member])
      samples[member] = samples_to_copy(*recovery.parts[member], blank, request.unworn_of(member));
  }

  std::vector<FoundCut> found(cuts.size());
  in_parallel(cuts.size(), [&](std::size_t i) {
    const FinishingCut& cut = cuts[i];
    const Station& station = stations[cut.member];
    const std::optional<OldPart>& part = recovery.parts[cut.member];
    const FlankAim aim = part ? copy_aim(station, samples[cut.member], cut.sides, true)
                              : gear_aim(station, pinion.value(), customary_targets(blank));
    const auto fit = [&](const Setup& held) {
      const AimOptions options{
          .held = held, .effort = part ? Effort::all : Effort::upright, .settable = true};
      return cut.member == Member::gear ? aim_gear(station, aim, options)
                                        : aim_pinion(station, cut.sides.front(), aim, options);
    };
    found[i] = settle_cut({cut, fit}, part ? measured_edge(*part, cut.sides, blank, request.units) : Setup(),
                          blank, request.crib);
  });
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    recovery.job.request.finishing(cuts[i].member, cuts[i].sides.front()) = found[i].request;
    if (!found[i].warning.empty()) recovery.warnings.push_back(found[i].warning);
  }
}

}  // namespace cradle

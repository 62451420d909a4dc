#include "workflows/recovery/gear_kind.h"

#include "core/error.h"
#include "core/fitting/normal_equations.h"
#include "scans/robust.h"

namespace cradle {
namespace {

/// Returns the weighted sum of squares that the set-up leaves once slopes and lengthwise bow are fitted out,
/// since distortion changes those too. What remains is mostly the curve of the profile, which only generating
/// gives.
double profile_residual(const MachineContext& context, const Setup& setup, const SlotSamples& samples) {
  double squares = 0;
  for (const Side side : kSides) {
    const Flank flank = context.flank(setup, side).value();
    NormalEquations<5> sums;
    for (const FlankSample& sample : samples.flanks[side]) {
      const auto point = flank.at(sample.section);
      const auto [u, v] = context.face.place_of(sample.section);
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

/// `fit` gives each kind's set-up, with a residual by which the two can be compared.
GearKind better_kind(const Blank& blank,
                     const std::function<std::optional<CopiedSetup>(const MachineContext&)>& fit) {
  std::array<std::optional<CopiedSetup>, 2> found;
  in_parallel(found.size(), [&](std::size_t kind) {
    Blank of_kind = blank;
    of_kind.design.gear_cut = static_cast<GearCut>(kind);
    try {
      found[kind] = fit({*built_in_machine_named("basic"), of_kind, Member::gear, Units::mm});
    } catch (const InputError&) {
      found[kind].reset();  // there is no gear of this kind
    }
  });
  const std::size_t kind = found[1] && (!found[0] || found[1]->residual < found[0]->residual) ? 1 : 0;
  if (!found[kind]) return {blank.design.gear_cut, blank.design.cutter_diameter};
  return {static_cast<GearCut>(kind), found[kind]->setup.length(Setting::cutter_diameter)};
}

}  // namespace

GearKind scanned_gear_kind(const Blank& blank, const OldPart& gear, std::optional<Side> unworn) {
  const SlotSamples samples = gear.slot_samples(blank, unworn);
  return better_kind(blank, [&](const MachineContext& context) {
    auto found = copy_gear(context, copy_objective(context, samples, {Side::concave, Side::convex}, false),
                           {.effort = Effort::usual});
    if (found) found->residual = profile_residual(context, found->setup, samples);
    return found;
  });
}

GearKind mating_gear_kind(const Blank& blank, const OldPart& pinion) {
  const CutMember real = pinion.as_it_is(blank, pinion.near);
  return better_kind(blank, [&](const MachineContext& context) -> std::optional<CopiedSetup> {
    const bool formate = context.blank.design.gear_cut == GearCut::formate;
    if (formate && blank.gear.pitch_angle < degrees(62)) return std::nullopt;
    auto found = copy_gear(context, gear_objective(context, real), {.effort = Effort::upright});
    // Formate is quicker to cut, and has fewer ways to follow a crowning that was only assumed.
    if (found && formate) found->residual *= 0.7;
    return found;
  });
}

}  // namespace cradle

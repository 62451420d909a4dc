#include "workflows/strength/load_study.h"

#include "core/error.h"
#include "jobs/values/typed_quantity.h"
#include "scans/parallel.h"
#include "workflows/strength/job_rating.h"

namespace cradle {
namespace {

const Message<Text, Text> kTorqueFarTooLarge{
    "torque-far-too-large", "A torque of {} is far more than these teeth could bear.",
    "Give the pinion's torque, not the gear's. Check its unit too: a bare one is in {1}."};

std::optional<LoadedSideStudy> study_side(const LoadedSide& side, double torque, Units units) {
  LoadedSideStudy study;
  for (const double share : {0.05, 0.25, 0.5, 1.0}) {
    std::optional<LoadedCycle> cycle = side.cycle(share * torque);
    if (!cycle) {
      refuse_torque_if_in_mesh(side, torque, units);
      return std::nullopt;
    }
    study.growing.push_back(std::move(*cycle));
  }
  study.sought_to = std::max(torque, side.breaking_torque());
  study.end_torque = side.edge_torque(true, study.sought_to);
  study.tip_torque = side.edge_torque(false, study.sought_to);
  return study;
}

}  // namespace

ByMember<ToothCompliance> compliances_of(const Job& job, const GearSet& set, const SectionElements& counts) {
  const ByMember<Material> materials = materials_of(job);
  ByMember<std::optional<ToothCompliance>> teeth;
  job.source.locating([&] {
    in_parallel(kMembers.size(), [&](std::size_t index) {
      const Member member = kMembers[index];
      teeth[member].emplace(set[member], materials[member], counts);
    });
  });
  return {std::move(teeth.pinion).value(), std::move(teeth.gear).value()};
}

void refuse_torque_if_in_mesh(const LoadedSide& side, double torque, Units units) {
  if (!side.cycle(1e-3, false)) return;
  throw InputError(kTorqueFarTooLarge(print_torque(torque, units), torque_unit(units)), "load.torque");
}

LoadStudy study_load(const Job& job, const Summary& summary, const ContactStudy& unloaded, bool fine) try {
  const BySide<double> torques = torques_of(job);
  const ByMember<ToothCompliance> teeth =
      compliances_of(job, summary.set, fine ? SectionElements().halved() : SectionElements());
  LoadStudy study{.materials = materials_of(job)};
  for (const Member member : kMembers) {
    const BySide<Cut> cuts = summary.set[member].cuts();
    study.has_sharp_fillet[member] = std::min(cuts.concave.blade.edge_radius, cuts.convex.blade.edge_radius) <
                                     summary.set.blank.mean_normal_module / 20.0;
  }
  in_parallel(kSides.size(), [&](std::size_t index) {
    const Side side = kSides[index];
    const std::optional<SideContact>& contact = unloaded.contact.sides[side];
    if (!contact) return;
    const LoadedSide loaded(summary.set, side, unloaded.conditions.mounting, *contact, teeth,
                            fine ? LoadSpacing().halved() : LoadSpacing());
    study.sides[side] = study_side(loaded, torques[side], summary.units);
  });
  return study;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle

#pragma once

#include <optional>
#include <vector>

#include "flanks/strength/loaded_contact.h"
#include "jobs/job.h"
#include "workflows/contact_study.h"

namespace cradle {

/// Both members' at once. Throws InputError, with the job's line, for teeth that cannot be meshed.
ByMember<ToothCompliance> compliances_of(const Job& job, const GearSet& set,
                                         const SectionElements& counts = {});

/// For a side that has no cycle under this torque. If it has one with no load, the torque is to blame, and
/// this throws InputError.
void refuse_torque_if_in_mesh(const LoadedSide& side, double torque, Units units);

struct LoadedSideStudy {
  /// At a twentieth, a quarter and a half of the torque, and then at all of it.
  std::vector<LoadedCycle> growing;
  /// Where a toe or heel first bears, and a tip or fillet. They are sought up to `sought_to`.
  std::optional<EdgeTorque> end_torque;
  std::optional<EdgeTorque> tip_torque;
  double sought_to = 0;

  [[nodiscard]] const LoadedCycle& full() const { return growing.back(); }
};

struct LoadStudy {
  ByMember<Material> materials;
  /// Whether a blade's edge radius is under a twentieth of the module, which the elements do not follow.
  ByMember<bool> has_sharp_fillet{};
  /// By the pinion's flank. Empty where the teeth do not stay in mesh.
  BySide<std::optional<LoadedSideStudy>> sides;
};

/// The contact of `unloaded` under the job's torque. `fine` halves every spacing.
/// Throws InputError if the job has no torque, or far too much.
LoadStudy study_load(const Job& job, const Summary& summary, const ContactStudy& unloaded, bool fine = false);

}  // namespace cradle

#pragma once

// Loaded tooth contact analysis of a job.

#include <optional>
#include <vector>

#include "flanks/strength/loaded_contact.h"
#include "jobs/job.h"
#include "workflows/contact_study.h"

namespace cradle {

/// Calculates both members' compliances in parallel. Throws InputError, with the job's line, if the teeth
/// cannot be divided into elements.
ByMember<ToothCompliance> compliances_of(const Job& job, const GearSet& set,
                                         const SectionElements& counts = {});

/// Call this for a side that has no mesh cycle under this torque. If the side has one with no load, the
/// torque is to blame, and this throws InputError.
void refuse_torque_if_in_mesh(const LoadedSide& side, double torque, Units units);

struct LoadedSideStudy {
  /// The mesh cycles at a twentieth, a quarter and a half of the torque, and then at all of it.
  std::vector<LoadedCycle> growing;
  /// The torques at which a toe or heel first bears, and at which a tip or fillet does. They are sought up to
  /// `sought_to`.
  std::optional<EdgeTorque> end_torque;
  std::optional<EdgeTorque> tip_torque;
  double sought_to = 0;

  [[nodiscard]] const LoadedCycle& full() const { return growing.back(); }
};

struct LoadStudy {
  ByMember<Material> materials;
  /// Whether a blade's edge radius is under a twentieth of the module, which the elements do not follow.
  ByMember<bool> has_sharp_fillet{};
  /// The sides are named by the pinion's flank. A side is empty if the teeth do not stay in mesh.
  BySide<std::optional<LoadedSideStudy>> sides;
};

/// Puts the contact of `unloaded` under the job's torque. `fine` halves every spacing. Throws InputError if
/// the job has no torque, or far too much.
LoadStudy study_load(const Job& job, const Summary& summary, const ContactStudy& unloaded, bool fine = false);

}  // namespace cradle

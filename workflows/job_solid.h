#pragma once

#include <optional>
#include <vector>

#include "flanks/solids/spline_solid.h"
#include "flanks/strength/elements/tooth_model.h"
#include "jobs/job.h"
#include "scans/formats/mesh_file.h"
#include "settings/summary.h"

namespace cradle {

/// For the head of a solid's file.
inline constexpr std::string_view kSolidRemark = "Cradle, millimetres";

/// "pinion", "gear" or "both". Throws InputError.
std::vector<Member> members_named(std::string_view name);

struct SolidRequest {
  /// Both members are always placed in mesh.
  std::vector<Member> members;
  /// Across the teeth. Zero means the usual share of the module.
  Length spacing;
  /// In the gear's frame, in the middle of the backlash, with the pinion rolled on by this angle.
  /// Empty for the member's own part frame.
  std::optional<Angle> in_mesh;
};

// These throw InputError, with the line of the job's key where one is at fault.

Mesh job_solid(const Job& job, const Summary& summary, const SolidRequest& request);
std::vector<SplineSolid> job_spline_solids(const Job& job, const Summary& summary,
                                           const SolidRequest& request);
/// Of one member.
ToothModel job_tooth_model(const Job& job, const Summary& summary, const SolidRequest& request);

}  // namespace cradle

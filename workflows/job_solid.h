#pragma once

// Makes a job's members as triangle meshes, spline solids or finite-element models.

#include <optional>
#include <vector>

#include "flanks/solids/spline_solid.h"
#include "flanks/strength/elements/tooth_model.h"
#include "jobs/job.h"
#include "scans/formats/mesh_file.h"
#include "settings/summary.h"

namespace cradle {

/// The remark in the header of a solid's file.
inline constexpr std::string_view kSolidRemark = "Cradle, millimetres";

/// Reads "pinion", "gear" or "both". Throws InputError.
std::vector<Member> members_named(std::string_view name);

struct SolidRequest {
  /// If there are two members, they are always placed in mesh.
  std::vector<Member> members;
  /// The spacing of points across the teeth. Zero means the usual share of the module.
  Length spacing;
  /// Places the members in the gear's frame, in the middle of the backlash, with the pinion rolled on by this
  /// angle. If it is empty, a single member stays in its own part frame.
  std::optional<Angle> in_mesh;
};

// The functions below throw InputError, with the line of the job's key if one is at fault.

Mesh job_solid(const Job& job, const Summary& summary, const SolidRequest& request);
std::vector<SplineSolid> job_spline_solids(const Job& job, const Summary& summary,
                                           const SolidRequest& request);
/// The request must be for one member.
ToothModel job_tooth_model(const Job& job, const Summary& summary, const SolidRequest& request);

}  // namespace cradle

#pragma once

// A job is everything that a job file says about one gear set.

#include <map>
#include <string>

#include "flanks/solids/body.h"
#include "jobs/load_request.h"
#include "jobs/source.h"
#include "scans/measurement/tolerances.h"
#include "settings/request.h"

namespace cradle {

/// Where a value of a job came from. A calculated value is calculated again when the design changes, and any
/// other is held. `not_known` is for what an earlier release stored without saying.
enum class Origin { typed, calculated, recovered, not_known };

struct ValueOrigin {
  Origin origin = Origin::typed;
  /// The value that has this origin, as the job's key prints it.
  std::string value;
};

/// The design's keys whose defaults depend on the set.
inline constexpr std::array kDefaultedKeys{std::pair{"design.pressure_angle", &LeftOut::pressure_angle},
                                           std::pair{"design.gear_cut", &LeftOut::gear_cut},
                                           std::pair{"depth.taper", &LeftOut::taper}};

struct Job {
  std::string name;
  std::string part_number;
  std::string customer;
  std::string notes;
  Request request;
  /// The machines that the job's settings are for, as the shop names them. A name is empty if the job gives
  /// none.
  ByMember<std::string> machine_names;

  /// The tolerances as the job gives them: for both members, and for each alone.
  Tolerances tolerances;
  Tolerances pinion_tolerances;
  Tolerances gear_tolerances;
  LoadRequest load;
  /// The material of both members, and what differs for each.
  MaterialRequest material;
  ByMember<MaterialRequest> member_material;
  CrowningRequest crowning;
  Source source;
  /// The origin of each value, by its key.
  std::map<std::string, ValueOrigin> origins;
  /// Whether the file held values that were calculated for another design or contact. Such values are left
  /// out.
  bool is_recalculated = false;

  [[nodiscard]] const Body& body(Member member) const { return request.bodies[member]; }

  /// The member's own limits, and the general ones for the rest. A member's own grade also takes the place
  /// of the general single pitch, cumulative pitch and runout. No default is filled in.
  [[nodiscard]] Tolerances tolerances_of(Member member) const;
};

/// Throws InputError if a mounting face would lie in front of the crown, or absurdly far behind it.
void check_mounting_distances(const Job& job, const Blank& blank);

/// The blank that the job asks for. An error is given its line in the job's file.
Blank blank_of(const Job& job);

}  // namespace cradle

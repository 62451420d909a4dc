#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "flanks/solids/body.h"
#include "jobs/files/document.h"
#include "jobs/strength/load_request.h"
#include "scans/measurement/tolerances.h"
#include "settings/summary.h"

namespace cradle {

/// Where a value of a job came from. A calculated one is calculated again when the design changes, and any
/// other is held. `not_known` is for what an earlier release stored without saying.
enum class Origin { typed, calculated, recovered, not_known };

struct ValueOrigin {
  Origin origin = Origin::typed;
  /// The value that this holds for, as the job's key prints it.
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
  /// The machines that its settings are for, as the shop names them. Empty where it names none.
  ByMember<std::string> machine_names;

  /// As the job gives them: for both members, and for each alone.
  Tolerances tolerances;
  Tolerances pinion_tolerances;
  Tolerances gear_tolerances;
  LoadRequest load;
  /// For both members, and for each alone.
  MaterialRequest material;
  ByMember<MaterialRequest> member_material;
  CrowningRequest crowning;
  Source source;
  /// By key.
  std::map<std::string, ValueOrigin> origins;
  /// Its file held values that were calculated for another design or contact, and those have been left out.
  bool is_recalculated = false;

  [[nodiscard]] const Body& body(Member member) const { return request.bodies[member]; }

  /// The member's own limits, and the general ones for the rest. A member's own grade also takes the place
  /// of the general single pitch, cumulative pitch and runout. No default is filled in.
  [[nodiscard]] Tolerances tolerances_of(Member member) const;
};

/// Reads a job file's bytes. Throws InputError with the file, the line and the cause; its key names the
/// value. A stored revision's file is read `as_stored`: none of its values is left out.
Job read_job(std::string_view bytes, const std::string& source_name, bool as_stored = false);
Job read_job_file(const std::string& path);

/// The job as if its file lacked these keys.
Job without_keys(const Job& job, const std::set<std::string>& keys);

/// A job file that reads back as this job. Comments are not kept.
std::string job_text(const Job& job);

// The same as for a Request, with errors given their line in the job's file and lengths in its units.
Blank blank_of(const Job& job);
/// With all cuts, a failure or a refusal also says which changes of the job were found to mend it.
Summary summarize(const Job& job, const Machines& machines, Cuts cuts = Cuts::all);

/// The blank with the method, the point width, the thicknesses and the pressure angles that its summary has.
/// Where the settings are refused it has the design's estimates.
Blank blank_as_cut(const Job& job, const Machines& machines);

/// The job with every calculated value held, so that it gives the same flanks in any later release.
Job pinned(Job job, const Summary& summary);

/// File names for `example_file`.
std::vector<std::string> example_jobs();

}  // namespace cradle

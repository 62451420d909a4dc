#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flanks/solids/body.h"
#include "jobs/files/document.h"
#include "jobs/strength/load_request.h"
#include "scans/measurement/tolerances.h"
#include "settings/summary.h"

namespace cradle {

struct Job {
  std::string name;
  std::string part_number;
  std::string customer;
  std::string notes;
  Request request;
  /// The machines that its settings are for, as the shop names them. Empty where it names none.
  ByMember<std::string> machine_names;
  Body pinion;
  Body gear;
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

  [[nodiscard]] const Body& body(Member member) const { return member == Member::pinion ? pinion : gear; }

  /// The member's own limits, and the general ones for the rest. A member's own grade also takes the place
  /// of the general single pitch, cumulative pitch and runout. No default is filled in.
  [[nodiscard]] Tolerances tolerances_of(Member member) const;
};

/// Reads a job file's bytes. Throws InputError with the file, the line and the cause; its key names the
/// value.
Job read_job(std::string_view bytes, const std::string& source_name);
Job read_job_file(const std::string& path);

/// A job file that reads back as this job. Comments are not kept.
std::string job_text(const Job& job);

// The same as for a Request, with errors given their line in the job's file and lengths in its units.
Blank blank_of(const Job& job);
Summary summarize(const Job& job, const Machines& machines, Cuts cuts = Cuts::all);

/// The job with every calculated value held, so that it gives the same flanks in any later release.
Job pinned(Job job, const Summary& summary);

/// The pinned job with one set-up's printed values changed to `corrected`. Its design stays as it was.
/// For both flanks of the pinion, pass the result of the first call to the second.
Job with_correction(Job job, const Summary& summary, Member member, Side side, const Setup& corrected,
                    const std::optional<MachineRecord>& record = {});

/// File names for `example_file`.
std::vector<std::string> example_jobs();

}  // namespace cradle

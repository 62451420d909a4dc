#pragma once

// Calculates all that a revision stores. Nothing here saves it.

#include <string>
#include <string_view>

#include "records/revisions.h"
#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// A job file to be made into a revision.
struct JobFile {
  std::string bytes;
  /// The name of the file, for messages.
  std::string source;
  /// The machines to calculate for. Left out, a machine is the one that the job names, or that of the
  /// revision before, or else the built-in No. 116.
  MachineChoice machine;
  /// Finds the machines that the job names. Left out, they are sought among the stored and built-in ones.
  MachineLookup lookup;
  /// Values that the revision before had calculated are calculated again, even if nothing else has changed.
  bool afresh = false;
};

/// Finds and verifies the settings, and makes the sheets. A job whose design is that of `base` keeps that
/// revision's blank, since parts have been turned to it.
Calculation calculate_revision(Shop& shop, const JobFile& file, const Revision* base = nullptr);

/// Calculates a job that a task has changed. Such a job has all its records already, and is for these
/// machines.
Calculation calculate_changed(Shop& shop, const std::string& job_text, const Machines& machines,
                              const Revision& base);

/// Returns a stored revision unchanged, to be saved again. It is calculated anew if a machine is chosen, or
/// if it prints another machine's correction.
Calculation calculate_copy(Shop& shop, const Revision& earlier, const MachineChoice& choice);

/// Calculates a stored revision again, as `revision_on` gives it.
Calculation calculate_anew(Shop& shop, const Revision& earlier, const MachineChoice& choice);

/// The sheets of a calculation that is not stored, marked as such.
Report preview_of(const Calculation& calculation);

/// The facts of a job file, without its blades.
JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source);

}  // namespace cradle

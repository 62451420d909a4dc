#pragma once

#include <string>
#include <string_view>

#include "shop/opening/machine_assignment.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// A job file to be made into a revision.
struct JobFile {
  std::string bytes;
  /// Names it in messages.
  std::string source;
  /// Left out, it is the one that the job names, or that of the revision before, or else the built-in No.
  /// 116.
  MachineChoice machine;
  /// Left out, the job's names are those of stored and built-in machines.
  MachineLookup lookup;
  /// Values that the revision before had calculated are calculated again, even if nothing else has changed.
  bool afresh = false;
};

/// Finds and verifies the settings, and makes the sheets. A job whose design is that of `base` keeps that
/// revision's blank, since parts have been turned to it.
Calculation calculate_revision(Shop& shop, const JobFile& file, const Revision* base = nullptr);

/// The same for a job that a task has changed, which has all its records and is for these machines.
Calculation calculate_changed(Shop& shop, const std::string& job_text, const Machines& machines,
                              const Revision& base);

/// A stored revision as it is, to be saved again; or, with a machine, as `revision_on` gives it. One that
/// prints another machine's correction is calculated again.
Calculation calculate_copy(Shop& shop, const Revision& earlier, const MachineChoice& choice);

/// A stored revision as `revision_on` gives it.
Calculation calculate_anew(Shop& shop, const Revision& earlier, const MachineChoice& choice);

/// The sheets of a calculation that is not stored, marked as such.
Report preview_of(const Calculation& calculation);

/// The facts of a job file, without its blades.
JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source);

}  // namespace cradle

#pragma once

// A stored job and its revisions. The types of records/ are all that others see of the database.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "core/json.h"
#include "core/units.h"
#include "records/machines.h"

namespace cradle {

/// What a job is found by. It is stored with each revision, so finding a job never needs its geometry.
struct JobFacts {
  struct Blade {
    /// The blade's cut, named as in the summary's `cuts`: "pinion_concave".
    std::string cut;
    Length point_diameter;
    Angle blade_angle;
    /// The crib's name for the cutter. It is empty for a cutter that is not from the crib.
    std::string cutter;
  };

  std::string name;
  std::string part_number;
  std::string customer;
  std::string notes;
  int pinion_teeth = 0;
  int gear_teeth = 0;
  std::string pinion_hand;
  Length gear_pitch_diameter;
  Length offset;
  Length cutter_diameter;
  Angle pinion_spiral_angle;
  std::vector<Blade> blades;
};

Json facts_json(const JobFacts& facts);

/// Throws InputError if a fact is missing or impossible.
JobFacts facts_from(const Json& json);

/// A job as it stands: its latest revision, and what has happened to it.
struct Listing {
  std::int64_t id = 0;
  std::int64_t revision = 0;
  std::optional<std::int64_t> released_revision;
  /// The status is "archived" for an archived job, "released" if its latest revision is released, and
  /// otherwise "draft".
  std::string status;
  bool verified = false;
  /// This is "failed" if the last inspection of either member failed, and otherwise "passed". It is empty if
  /// the job has no inspection.
  std::string last_inspection;
  std::string revised_at;
  std::string machine;
  /// A listing leaves out the notes, the spiral angle and the blades.
  JobFacts facts;
  /// How far the job is from the design that a query asked to be near.
  std::optional<double> distance;
  /// The verdict of each member's own last inspection, or empty.
  std::string last_pinion;
  std::string last_gear;
};

/// The machine that a revision has for one member.
struct MachineInUse {
  /// The machine's identity when the revision was stored. It may be another shop's.
  std::string stored_id;
  /// This shop's identity for the machine. It is empty while the machine is another shop's.
  std::string id;
  /// The machine's name and description when the revision was stored.
  NamedMachine machine;
};

/// What a revision's sheet relies on, beyond what its summary shows.
struct RevisionUses {
  MachineInUse pinion;
  MachineInUse gear;
  /// The stored moment at which its machines' states were read.
  std::string calculated_at;
  /// The marks of the inspections that its corrections and targets rest on.
  std::vector<std::string> inspections;
  /// The revision's job files are of version 1, which kept no origins and no observations.
  bool is_version_1 = false;
};

/// "@12" is job 12 at its latest revision, and "@12.3" its revision 3.
struct JobReference {
  std::int64_t job = 0;
  std::optional<std::int64_t> revision;
};

/// Reads "@12" or "@12.3". The @ may be left out. Throws InputError for anything else.
JobReference read_job_reference(std::string_view typed);

/// All that a revision keeps of a calculation.
struct Calculation {
  std::string job_text;
  /// The job with every calculated setting given. With the blank in `summary` it regenerates the flanks.
  std::string pinned_text;
  NamedMachine machine;
  JobFacts facts;
  bool verified = false;
  /// The summary as JSON text, which `StoredSummary` reads.
  std::string summary;
  /// The sheets as they were laid out. They are only ever printed.
  std::string summary_sheet;
  std::string blank_sheet;
  RevisionUses uses;

  // The rest is not stored.

  /// What the user should know before it is saved, beyond the sheet's warnings.
  Diagnostics notices;
  /// Says that saving this would undo a tester's correction, if it would.
  Diagnostic undoes_tester;
};

struct Authorship {
  std::string author;
  std::string reason;
  /// The inspection that the revision corrects.
  std::optional<std::int64_t> inspection;
  /// The user has agreed to undo a tester's correction.
  bool withdraws_tester = false;
};

/// A release, or the job's being archived or restored.
struct JobEvent {
  std::string action;
  std::int64_t revision = 0;
  std::string author;
  std::string created_at;
};

/// A check of a summary that has failed.
struct FailedCheck {
  /// The check's title, as it is printed.
  std::string name;
  /// What the check found. Its keys are the job's keys or tables to look at.
  Diagnostic detail;
  /// The check's key. It is empty where an old release stored none.
  std::string code;
};

/// Each check's detail under its name, as in "Rolling: ...".
Diagnostics failure_diagnostics(const std::vector<FailedCheck>& failures);

struct Revision : Calculation {
  /// The job as it stands today.
  Listing job;
  std::int64_t number = 0;
  std::string created_at;
  Authorship made;
  std::string program_version;
  /// The revision's release. It stays when a later release supersedes the revision.
  std::optional<JobEvent> release;
  /// Why its sheet would no longer be right. `shop/` fills this in.
  Diagnostics out_of_date;
  /// The checks that it fails today, though it was verified when it was saved. `shop/` fills this in too.
  std::vector<FailedCheck> fails_today;

  /// Whether the revision was verified, and still is.
  [[nodiscard]] bool is_verified_today() const { return verified && fails_today.empty(); }

  /// Returns "released" for the revision in force, even if there is a newer draft. Otherwise it returns
  /// "draft" for the latest revision and "superseded" for an earlier one.
  [[nodiscard]] std::string status() const;
  [[nodiscard]] JobReference reference() const { return {.job = job.id, .revision = number}; }
  /// The revision as a user types it: "@12.3".
  [[nodiscard]] std::string name() const;
};

/// Throws Conflict if the job is archived.
void require_in_use(const Listing& job);

/// One thing that a stored sheet relies on.
struct SheetNeed {
  /// The kind decides what `values` holds. A `machine` has the number of its period. A `gear` has its teeth
  /// and how many are needed. A `cutter` has 1 for an outside blade or else 0, the point diameter, the blade
  /// angle and the edge radius. A `part` is an inspection and a `foreign` machine is another shop's, and
  /// neither has values.
  enum class Kind { cutter, foreign, gear, machine, part } kind = Kind::machine;
  /// The machine's identity, the cutter's name, the inspection's mark, or the foreign machine's name.
  std::string subject;
  std::vector<double> values;
};

}  // namespace cradle

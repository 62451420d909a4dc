#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "core/json.h"
#include "core/units.h"

namespace cradle {

// What goes into the database and comes out of it. These and those of shop_records.h are the only types of
// db/ that others see.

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

/// A machine file's text, and the name that the shop knows the machine by.
struct NamedMachine {
  std::string name;
  std::string text;
};

struct StoredMachine {
  NamedMachine machine;
  std::string changed_at;
  std::string author;
  /// The machine's identity is never given to another machine, here or in any other shop. The name is only a
  /// label.
  std::string id;
  /// False for a built-in machine or a machine file that a job has used. Its text is as it was last used, or
  /// empty.
  bool is_stored = true;
  bool is_removed = false;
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

/// Which part was scanned, and by whom.
struct InspectedPart {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  std::string member;
  std::string serial;
  /// The machine that cut it.
  std::string machine;
  std::string scan_name;
  std::string scan_sha256;
  std::string author;
  /// The stage is "soft", "hard" or "lapped". It is empty where the inspector did not say.
  std::string stage;
  std::string lot;
  /// The identity of the machine that cut the part. It is empty if that is none of the shop's machines.
  std::string machine_id;
  /// The stored moment at which it was cut, as nearly as that is known.
  std::string cut_at;
  /// A job's corrections and targets name the inspection by this, which is the same in every database.
  std::string mark;
  /// Says that the part fits other dials or another job better, until the user settles that. Nothing is
  /// corrected or learned from the part meanwhile.
  Diagnostic warning;
};

/// The figures that a list shows of an inspection. Each is empty where the scan did not give it.
struct Measures {
  std::optional<double> largest_deviation_um;
  /// The RMS deviation of the worse flank.
  std::optional<double> rms_um;
  std::optional<double> thickness_error_um;
  std::optional<double> runout_um;
};

/// Returns `object` with a key added for each measure.
Json with_measures(Json object, const Measures& measures);
Measures measures_from(const Json& json);

/// What an inspection found. The scan is not kept, so the proposed correction is.
struct InspectionResult {
  bool passed = false;
  Measures measures;
  /// The result as JSON text, with the grids. `StoredInspection` reads it.
  std::string comparison;
  std::string sheet;
  std::string correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
  /// JSON for the 3D view, or empty.
  std::string picture;
};

struct InspectionRecord {
  /// Inspections are numbered from 1 within their job.
  std::int64_t number = 0;
  std::string created_at;
  InspectedPart part;
  bool passed = false;
  Measures measures;
  /// The revision that was made from this inspection, if there is one.
  std::optional<std::int64_t> corrected_in;
  /// The checks and the worst node of each flank, as JSON text. `StoredChecks` reads it.
  std::string brief;
  /// The revision whose dials cut the part. It is that of `part`, unless the user has named another since.
  std::int64_t cut_to = 0;
  /// The dials that the user has named since, as JSON text. It is empty while the result's own dials hold.
  /// `StoredInspection` reads it.
  std::string named_dials;
  /// Why the inspection was voided. It is empty for one that stands.
  std::string voided;
  /// True if the part has been measured again at this stage. Only its last inspection counts.
  bool is_repeated = false;

  /// Whether the inspection counts in means, in learning and in exports.
  [[nodiscard]] bool counts() const { return voided.empty() && !is_repeated; }
  /// The verdict as a list shows it: "passed", "failed" or "void".
  [[nodiscard]] const char* verdict() const {
    return !voided.empty() ? "void" : passed ? "passed" : "failed";
  }

  /// The inspection as a user types it: "@12/3".
  [[nodiscard]] std::string name() const;
};

/// Each role may do all that the one before it may. A viewer reads, an inspector also records inspections,
/// and an engineer also changes jobs and machines.
enum class Role { viewer, inspector, engineer };

std::string role_name(Role role);
Role role_named(std::string_view name);

struct Account {
  std::string name;
  Role role = Role::viewer;
};

struct Span {
  double least = 0;
  double most = 0;
};

inline constexpr std::int64_t kMostJobsAPage = 100'000;

/// A search for jobs. Every filter that is given must hold for a job's latest revision.
struct JobQuery {
  /// The units that the query's lengths were typed in, and that its list shows. The spans are always in
  /// millimetres.
  Units units = Units::mm;
  std::string search;
  std::optional<std::int64_t> pinion_teeth;
  std::optional<std::int64_t> gear_teeth;
  std::optional<Span> ratio;
  std::optional<Span> diameter;
  /// The outer transverse module, which is the gear's pitch diameter over its teeth.
  std::optional<Span> module;
  std::optional<Span> offset;
  std::optional<Span> cutter_diameter;
  /// The point diameter and the blade angle must hold for one and the same cut.
  std::optional<Span> point_diameter;
  std::optional<Span> blade_angle;
  std::string hand;
  std::string machine;
  /// The status is "draft", "released", "archived" or "all". Left empty, it finds every job that is not
  /// archived.
  std::string status;
  std::string last_inspection;
  /// The revision must be from the first stored time up to, but not including, the second.
  std::string revised_from;
  std::string revised_before;
  /// Gives only proven jobs, nearest first. A job is proven if each member's last inspection passed or, where
  /// it has none, if a revision was released.
  std::optional<JobFacts> near;
  /// A key of `sort_orders`.
  std::string sort = "revised";
  bool descending = true;
  std::int64_t limit = 50;
  std::int64_t page = 1;
};

struct SortOrder {
  std::string key;
  std::string column;
};
const std::vector<SortOrder>& sort_orders();

struct FoundJobs {
  std::vector<Listing> jobs;
  /// Whether there is a next page.
  bool more = false;
};

struct Soundness {
  std::int64_t jobs = 0;
  std::int64_t revisions = 0;
  std::int64_t inspections = 0;
  /// The first hundred faults. A sound file has none.
  Diagnostics faults;
};

inline constexpr std::size_t kMostExportBytes = 256 * 1024 * 1024;

struct Imported {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  bool is_new = false;
  /// How many entries of the job's history were not here before.
  std::int64_t entries_added = 0;
  /// Why its sheet to cut is out of date here. `shop/` fills this in.
  Diagnostics out_of_date;
};

}  // namespace cradle

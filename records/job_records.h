#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/json.h"
#include "core/units.h"

namespace cradle {

// What goes into the database and comes out of it. These and those of shop_records.h are the only types of
// db/ that others see.

/// What a job is found by. It is stored with each revision, so finding a job never needs its geometry.
struct JobFacts {
  struct Blade {
    /// As in the summary's `cuts`: "pinion_concave".
    std::string cut;
    Length point_diameter;
    Angle blade_angle;
    /// The crib's name for it, or empty.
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
  /// "archived", else "released" if the latest revision is, else "draft".
  std::string status;
  bool verified = false;
  /// "failed" if the last inspection of either member did, else "passed", or empty.
  std::string last_inspection;
  std::string revised_at;
  std::string machine;
  /// Without the notes, spiral angle and blades.
  JobFacts facts;
  /// From the design that a query asked to be near.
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
  /// It is never used again, and is not the same in another shop. The name is only a label.
  std::string id;
  /// False for a built-in machine or a machine file that a job has used. Its text is as it was last used, or
  /// empty.
  bool is_stored = true;
  bool is_removed = false;
};

/// The machine that a revision has for one member.
struct MachineInUse {
  /// As the revision was stored. It may be another shop's.
  std::string stored_id;
  /// The shop's own identity for it. Empty while it is another shop's.
  std::string id;
  /// As it was named then, and described.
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
  /// Its files are of version 1, which kept no origins and no observations.
  bool is_version_1 = false;
};

/// "@12" is job 12 at its latest revision, and "@12.3" its revision 3.
struct JobReference {
  std::int64_t job = 0;
  std::optional<std::int64_t> revision;
};

/// The @ may be left out.
JobReference read_job_reference(std::string_view typed);

/// All that a revision keeps of a calculation.
struct Calculation {
  std::string job_text;
  /// The job with every calculated setting given. With the blank in `summary` it regenerates the flanks.
  std::string pinned_text;
  NamedMachine machine;
  JobFacts facts;
  bool verified = false;
  /// JSON.
  std::string summary;
  /// As they were laid out. They are only ever printed.
  std::string summary_sheet;
  std::string blank_sheet;
  RevisionUses uses;

  // The rest is not stored.

  /// What the user should know before it is saved, beyond the sheet's warnings.
  std::vector<std::string> notices;
  /// Set where it would undo a tester's correction: a sentence that says so.
  std::string undoes_tester;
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

struct FailedCheck {
  std::string name;
  std::string detail;
};

struct Revision : Calculation {
  /// The job as it stands today.
  Listing job;
  std::int64_t number = 0;
  std::string created_at;
  Authorship made;
  std::string program_version;
  /// Also where a later release has superseded it.
  std::optional<JobEvent> release;
  /// Why its sheet would no longer be right. `shop/` fills this in.
  std::vector<std::string> out_of_date;
  /// The checks that it fails today, though it was verified when it was saved. `shop/` fills this in too.
  std::vector<FailedCheck> fails_today;

  /// Whether it was verified, and still is.
  [[nodiscard]] bool is_verified_today() const { return verified && fails_today.empty(); }

  /// "released" for the one in force, which a newer draft does not displace; else "draft" for the latest;
  /// else "superseded".
  [[nodiscard]] std::string status() const;
  [[nodiscard]] JobReference reference() const { return {.job = job.id, .revision = number}; }
  /// As it is typed: "@12.3".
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
  /// "soft", "hard", "lapped", or empty where it was not said.
  std::string stage;
  std::string lot;
  /// The identity of that machine. Empty where it is none of the shop's.
  std::string machine_id;
  /// The stored moment at which it was cut, as nearly as that is known.
  std::string cut_at;
  /// A job's corrections and targets name the inspection by this, which is the same in every database.
  std::string mark;
  /// Set while the part fits other dials better than those that it is taken for: a sentence that says so.
  std::string doubt;
};

/// Null where the scan did not give one.
struct Measures {
  std::optional<double> largest_deviation_um;
  /// Of the worse flank.
  std::optional<double> rms_um;
  std::optional<double> thickness_error_um;
  std::optional<double> runout_um;
};

/// `object` with a key for each measure.
Json with_measures(Json object, const Measures& measures);
Measures measures_from(const Json& json);

/// What an inspection found. The scan is not kept, so the proposed correction is.
struct InspectionResult {
  bool passed = false;
  Measures measures;
  /// The JSON of `cradle compare`, which has the grids.
  std::string comparison;
  std::string sheet;
  std::string correction_sheet;
  /// The job file with that correction, or empty.
  std::string corrected_text;
  /// JSON for the 3D view, or empty.
  std::string picture;
};

struct InspectionRecord {
  /// From 1 within the job.
  std::int64_t number = 0;
  std::string created_at;
  InspectedPart part;
  bool passed = false;
  Measures measures;
  /// The revision that was made from it.
  std::optional<std::int64_t> corrected_in;
  /// JSON: `checks`, `tolerance_um`, and the worst node of each flank with its sign, as `concave_um` and
  /// `convex_um`.
  std::string brief;
  /// The revision whose dials cut the part. It is that of `part`, unless the user has named another since.
  std::int64_t cut_to = 0;
  /// JSON: the dials that he then named, by a cut's table. Empty where the result's own `as_set` holds.
  std::string named_dials;
  /// Why it was voided. Empty for one that stands.
  std::string voided;
  /// The same part has been measured again at this stage, and counts only once.
  bool is_repeated = false;

  /// Whether it counts in means, in learning and in exports.
  [[nodiscard]] bool counts() const { return voided.empty() && !is_repeated; }
  /// For a list: "passed", "failed" or "void".
  [[nodiscard]] const char* verdict() const {
    return !voided.empty() ? "void" : passed ? "passed" : "failed";
  }

  /// As it is typed: "@12/3".
  [[nodiscard]] std::string name() const;
};

/// Each may do all that the one before may. A viewer reads, an inspector also records inspections, and an
/// engineer also changes jobs and machines.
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

/// Every filter that is given must hold. They look at a job's latest revision.
struct JobQuery {
  /// That its lengths were typed in, and that a list shows. The spans are millimetres.
  Units units = Units::mm;
  std::string search;
  std::optional<std::int64_t> pinion_teeth;
  std::optional<std::int64_t> gear_teeth;
  std::optional<Span> ratio;
  std::optional<Span> diameter;
  /// Outer transverse: the gear's pitch diameter over its teeth.
  std::optional<Span> module;
  std::optional<Span> offset;
  std::optional<Span> cutter_diameter;
  /// These two must hold for one and the same cut.
  std::optional<Span> point_diameter;
  std::optional<Span> blade_angle;
  std::string hand;
  std::string machine;
  /// "draft", "released", "archived" or "all". Empty is all that are not archived.
  std::string status;
  std::string last_inspection;
  /// Stored times: from the first up to, but not including, the second.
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
  /// The first hundred. Empty for a sound file.
  std::vector<std::string> faults;
};

inline constexpr std::size_t kMostExportBytes = 256 * 1024 * 1024;

struct Imported {
  std::int64_t job = 0;
  std::int64_t revision = 0;
  bool is_new = false;
  /// Entries of its history that were not here before.
  std::int64_t entries_added = 0;
  /// Why its sheet to cut is out of date here. `shop/` fills this in.
  std::vector<std::string> out_of_date;
};

}  // namespace cradle

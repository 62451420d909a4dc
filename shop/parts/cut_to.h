#pragma once

#include <map>
#include <optional>
#include <string>

#include "records/inspections.h"
#include "records/revisions.h"
#include "shop/opening/open_job.h"
#include "shop/stored/part_machine.h"
#include "workflows/inspection/measured_part.h"

// Which dials cut a part. The command line, the API and the pages all ask here.

namespace cradle {

/// What the user says of the dials that cut a part.
struct CutClaim {
  /// False where the user gave only the job, so that the open revision is merely its latest.
  bool names_revision = true;
  /// `printed` is the sheet as it stands, whatever a set-up record says. `uncorrected` is the sheet without
  /// the job's correction and the machine's.
  enum class Dials { printed, uncorrected };
  std::optional<Dials> dials;
  /// The sheet is from before the machine last changed, and the part from after.
  bool is_after_repair = false;
  /// The user confirms that the part is this job's, however far it is from the design.
  bool confirms_part = false;

  [[nodiscard]] bool settles_dials() const { return names_revision || dials; }
};

/// Throws InputError for another word.
CutClaim::Dials claimed_dials_named(std::string_view name);

/// How a part is labelled, as far as that tells which one it is.
struct PartIdentity {
  Member member = Member::pinion;
  std::string sha256;
  std::string serial;
  std::string lot;
  bool is_hardened = false;
  /// The machine that the user says cut it, or empty.
  std::string machine;
};

/// The dials that cut a part of a stored job.
struct CutTo {
  /// The revision that it was cut to, with the targets and the tolerances of the one that it is judged
  /// against.
  OpenJob open;
  /// For each cut, the dials that were set otherwise than that revision prints them.
  std::map<CutKind, Setup> as_set;
  PartMachine machine;
  std::string cut_at;
  /// The part's lot: the one given, or else the one on record.
  std::string lot;
  /// The inspection of these very bytes, if there is one.
  std::optional<InspectionRecord> same_scan;
  /// The user has said which dials they were, so no other dials are tried.
  bool is_settled = false;
  /// The warning about the dials that an earlier inspection gave, if nobody has settled it.
  Diagnostic dials_warning;
  /// Tells the reader of the report which revision the part is taken for, and why. It is empty if the job has
  /// had no other dials.
  Diagnostic explanation;
  Diagnostics warnings;
};

/// Finds the dials that cut a part. If its serial number or its scan's SHA-256 is on record, that record
/// decides. Otherwise the revision is the first of these that there is: the one that the user names, that of
/// the member's latest set-up record, the released one, and the latest.
CutTo find_cut_to(Shop& shop, const Revision& asked, const PartIdentity& part, const CutClaim& claim);

/// The revision that a new part of this member is taken to have been cut to, if the user names none.
std::int64_t usual_revision(Shop& shop, const Listing& job, Member member);

/// For a part of a job file, returns the dials that the claim says were not the summary's.
std::map<CutKind, Setup> claimed_dials(const Summary& summary, Member member, const CutClaim& claim);

/// Warns if the part fits other dials of the job clearly better than those that it is taken for. Otherwise
/// the result is empty. `known` gives the job's latest summary on the part's machine, and is called only if
/// there are other dials.
Diagnostic warning_about_dials(Shop& shop, const OpenJob& open, const MeasuredPart& part,
                               const std::function<Summary()>& known);

}  // namespace cradle

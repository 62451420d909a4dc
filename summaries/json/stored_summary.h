#pragma once

// A revision's summary is stored as JSON and never changes afterwards. This is the one reader of that JSON,
// and it must go on reading what every release wrote.

#include <optional>
#include <string>
#include <vector>

#include "core/json.h"
#include "flanks/contact/mark.h"
#include "records/revisions.h"
#include "summaries/setting_values.h"

namespace cradle {

/// What a revision's summary said when it was calculated. A message that an old release stored as plain text
/// is a `stored_sentence`.
class StoredSummary {
 public:
  /// Throws InputError for a summary that no release wrote, and so does each method.
  explicit StoredSummary(const Calculation& calculation);

  /// The checks that failed. An old revision's have no codes, and the oldest have no keys.
  std::vector<FailedCheck> failures;
  Diagnostics warnings;
  Diagnostics contact_warnings;
  /// The warnings that say that a correction or a target no longer holds.
  Diagnostics set_aside;
  /// Whether any cut prints a correction of the job's own.
  bool has_own_correction = false;

  /// A thickness is empty where a failed fit gave none.
  ByMember<std::optional<Length>> chordal_thickness;
  /// The design's contact patterns, without their outlines. A pattern is empty where none was stored.
  BySide<std::optional<Pattern>> patterns;

  /// The blank, as `Request::kept` takes it.
  [[nodiscard]] Blank blank() const;

  /// What the member's setting page shows. `job` is the revision's pinned job, with its blank kept.
  [[nodiscard]] SettingValues setting_values(const Job& job, const Machine& machine, Member member) const;

  /// A text that is equal for two revisions if they print the same finishing cuts for this member.
  [[nodiscard]] std::string finishing_mark(Member member) const;

  /// Names the first value in which `summary` differs from the stored one by more than 0.1 µm on the flank,
  /// or is empty. It compares each finishing cut's blade and basic settings, both thicknesses, and the
  /// reference points. A revision that has no reference points is compared by its ease-off and its roots.
  [[nodiscard]] Diagnostic difference_from(const Job& job, const Summary& summary) const;

 private:
  Json stored_;
};

/// The text to store as `Calculation::summary`. It is the data of the summary's sheet, with the reference
/// points and the whole form of each diagnostic added.
std::string summary_to_store(const Json& sheet_data, const Summary& summary, const Diagnostics& of_contact);

/// The warnings of the stored dimension sheet, in the words that it has.
Diagnostics stored_blank_warnings(const Calculation& calculation);

/// Changes the data of a stored summary sheet, so that a program that reads the verdict gets today's.
void enter_failures_today(Json& sheet_data, const std::vector<FailedCheck>& failures);

}  // namespace cradle

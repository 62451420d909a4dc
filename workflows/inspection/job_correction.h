#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scans/simulation/simulation.h"
#include "workflows/inspection/inspection.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {

struct JobCorrection {
  /// The gear's one set-up, or the pinion's concave and convex.
  std::vector<SetupCorrection> setups;
  /// Pinned, with the part's observations in force and its design unchanged; and its summary.
  Job job;
  Summary summary;
  /// Why the new settings must not be used. Empty if they may.
  std::vector<std::string> failures;
  /// The checks that the next part is still expected to fail: "form of the mean flank", "runout".
  std::vector<std::string> unmet;
  /// What the setter should check at the machine before cutting with the new settings.
  std::vector<std::string> cautions;
  std::vector<std::string> warnings;

  /// Whether there are new settings that may be used, and so a job worth saving.
  [[nodiscard]] bool has_changes() const;
  /// With the thickness reached as the sheet says.
  [[nodiscard]] bool expected_to_pass() const { return failures.empty() && unmet.empty(); }
};

/// The job with what a part shows of its machine in force. `summary` is the job's as it stands, which need
/// not be the one that the part was cut to. Throws as `correct_settings` does.
JobCorrection correct_job(const Job& job, const Summary& summary, const MeasuredPart& part,
                          const DialChoice& dials = {});

/// The same for a part that has just been inspected, with what the next part is expected to show.
JobCorrection correct_job(const Job& job, const Summary& summary, const Inspection& inspection,
                          const PartHistory& history, const DialChoice& dials = {});

/// Where a changed job's dials would take back a correction from the tester, a sentence that says so. Else
/// empty.
std::string tester_correction_undone(const Request& request, const Summary& before, const Summary& after);

/// "blank_offset", "Swivel angle". Throws InputError, with the nearest key.
Setting setting_keyed(std::string_view typed);

/// "blank_offset, swivel-angle". For freeing, "cutter" and "ratio" also stand for their settings on
/// `member`'s sheet. Throws InputError.
std::vector<Setting> read_setting_list(std::string_view typed, Member member, const Design& design = {});

/// What a faulty machine adds to a setting.
struct SettingError {
  Setting setting = Setting::sliding_base;
  /// In millimetres or radians.
  double amount = 0;
  /// Empty for both flanks.
  std::optional<Side> side;
};

/// "sliding_base=0.1", "concave.eccentric_angle=-5'" or "blank_offset=UP 0.2". Throws InputError.
SettingError read_setting_error(std::string_view typed, Units units);

/// A scan of the member cut to the job's printed settings on a machine with these errors. The body is the
/// job's. Throws InputError.
SimulatedScan simulate_job(const Job& job, const Summary& summary, Member member,
                           const std::vector<SettingError>& errors, SimulationOptions options);

/// The rolls of a member's cradle that stops this short of where its sheet has the cut end, at the heel or
/// the toe. Throws InputError for a Formate gear, and for an angle that leaves less than half of the roll.
BySide<std::optional<std::pair<double, double>>> rolls_stopped_short(const Summary& summary, Member member,
                                                                     Angle short_by, bool at_toe);

}  // namespace cradle

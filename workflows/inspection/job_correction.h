#pragma once

// Corrects a job's settings from a measured part, and simulates the parts that a faulty machine would cut.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "scans/simulation/simulation.h"
#include "workflows/inspection/inspection.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {

struct JobCorrection {
  /// The gear has one set-up. A fixed-setting pinion has two, concave and then convex.
  std::vector<SetupCorrection> setups;
  /// The pinned job and its summary. The part's observations are in force, and the design is unchanged.
  Job job;
  Summary summary;
  /// Why the new settings must not be used. Empty if they may.
  Diagnostics failures;
  /// The labels of the checks that the next part is still expected to fail, such as "runout".
  std::vector<std::string> unmet;
  /// What the setter should check at the machine before cutting with the new settings.
  Diagnostics cautions;
  Diagnostics warnings;

  /// Whether there are new settings that may be used, and so a job worth saving.
  [[nodiscard]] bool has_changes() const;
  /// Whether the next part should pass, if its thickness is reached as the sheet says.
  [[nodiscard]] bool expected_to_pass() const { return failures.empty() && unmet.empty(); }
};

/// Corrects the job for what a part shows of its machine. `summary` is the job's present one, which need not
/// be the one that the part was cut to. Throws as `correct_settings` does.
JobCorrection correct_job(const Job& job, const Summary& summary, const MeasuredPart& part,
                          const DialChoice& dials = {});

/// Corrects the job from a part that has just been inspected, and predicts what the next part will show. If
/// the part can give no correction, the result's failures say why.
JobCorrection correct_job(const Job& job, const Summary& summary, const Inspection& inspection,
                          const PartHistory& history, const DialChoice& dials = {});

/// Returns a warning if a changed job's dials would undo a correction from the tester.
Diagnostic tester_correction_undone(const Request& request, const Summary& before, const Summary& after);

/// Reads a setting's key, such as "blank_offset" or "Swivel angle". Throws InputError, which suggests the
/// nearest key.
Setting setting_keyed(std::string_view typed);

/// Reads a list such as "blank_offset, swivel-angle". The words "cutter" and "ratio" stand for their settings
/// on the sheet of `member`. Throws InputError.
std::vector<Setting> read_setting_list(std::string_view typed, Member member, const Design& design = {});

/// What a faulty machine adds to a setting.
struct SettingError {
  Setting setting = Setting::sliding_base;
  /// The amount is in millimetres or radians.
  double amount = 0;
  /// This is empty if the error is in the set-ups of both flanks.
  std::optional<Side> side;
};

/// Reads "sliding_base=0.1", "concave.eccentric_angle=-5'" or "blank_offset=UP 0.2". Throws InputError.
SettingError read_setting_error(std::string_view typed, Units units);

/// Simulates a scan of the member, cut to the job's printed settings on a machine with these errors. The part
/// has the job's body. Throws InputError.
SimulatedScan simulate_job(const Job& job, const Summary& summary, Member member,
                           const std::vector<SettingError>& errors, SimulationOptions options);

/// Returns each flank's range of roll if the cradle stops this far short of the sheet's end of the cut, at
/// the heel or the toe. Throws InputError for a Formate gear, and for an angle that leaves less than half of
/// the roll.
BySide<std::optional<std::pair<double, double>>> rolls_stopped_short(const Summary& summary, Member member,
                                                                     Angle short_by, bool at_toe);

}  // namespace cradle

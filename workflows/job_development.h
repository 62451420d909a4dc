#pragma once

// Develops the contact pattern: turns what was seen on the tester into new pinion settings.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "flanks/contact/contact.h"
#include "jobs/job.h"
#include "settings/correcting/development.h"

namespace cradle {

/// Reads moves of the pattern, such as "heel", "toe=0.5" or "longer, bias-in=2". Throws InputError.
std::vector<std::pair<PatternMove, double>> read_pattern_steps(std::string_view typed);

/// Reads a mark such as "20/50": percent of the face from the toe, and of the depth from the root. Throws
/// InputError.
FacePlace read_tooth_mark(std::string_view typed);

/// Returns a place as "20 % to heel, 50 % to tip".
std::string place_in_words(FacePlace place);

struct DevelopedSide {
  Development development;
  /// The pattern in the true position, before and after the change. These are not measured. The parts are
  /// modelled as the design, less the tester's moves and plus the mark that was seen.
  std::optional<SideContact> before;
  std::optional<SideContact> after;
  /// The sheet with the new settings.
  SetupSheet sheet;
};

struct JobDevelopment {
  /// The sides are named by the pinion's flank. A side is empty if no change was asked for it.
  BySide<std::optional<DevelopedSide>> sides;
  /// The pinned job. It has the tester's observation or, for a new target, the new settings as its design.
  Job job;
  bool moves_target = false;
  /// Why the new settings must not be used. Empty if they are good.
  Diagnostics failures;
  Diagnostics warnings;
};

/// Corrects the job so that its machine cuts the design's pattern. `summary` is the job's present one, and
/// `tested` is the one whose dials cut the parts that were tested. Throws InputError if nothing is asked, or
/// too much.
JobDevelopment develop_job(const Job& job, const Summary& summary, const Summary& tested,
                           const BySide<DevelopmentRequest>& requests,
                           const std::vector<Setting>& locked = {});

/// Changes the job for another pattern than the design's, with the same arguments as `develop_job`. The
/// design's flank moves on every machine, and the job keeps what its correction says of its own machine.
JobDevelopment develop_target(const Job& job, const Summary& summary, const Summary& tested,
                              const BySide<DevelopmentRequest>& requests,
                              const std::vector<Setting>& locked = {});

/// Describes the requests in one line for a revision's note: "drive: V +0.20 mm, H -0.10 mm; coast: heel 1".
std::string describe(const BySide<DevelopmentRequest>& requests, Units units);

}  // namespace cradle

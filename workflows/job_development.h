#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flanks/contact/contact.h"
#include "jobs/job.h"
#include "settings/correcting/development.h"

namespace cradle {

/// "heel", "toe=0.5" or "longer, bias-in=2". Throws InputError.
std::vector<std::pair<PatternMove, double>> read_pattern_steps(std::string_view typed);

/// "20/50": percent of the face from the toe, and of the depth from the root. Throws InputError.
FacePlace read_tooth_mark(std::string_view typed);

/// "20 % to heel, 50 % to tip".
std::string place_in_words(FacePlace place);

struct DevelopedSide {
  Development development;
  /// The pattern in the true position, before and after. Parts are modelled as the design with the tester
  /// moves taken off and the seen mark put on, so this is what those imply and not what was measured.
  std::optional<SideContact> before;
  std::optional<SideContact> after;
  /// With the new settings.
  SetupSheet sheet;
};

struct JobDevelopment {
  /// By the pinion's flank. Empty for a side of which nothing was asked.
  BySide<std::optional<DevelopedSide>> sides;
  /// Pinned, with the tester's observation or, for a new target, with the new settings as its design.
  Job job;
  bool moves_target = false;
  /// Why the new settings must not be used. Empty if they are good.
  std::vector<std::string> failures;
  std::vector<std::string> warnings;
};

/// `summary` is the job's as it stands today, and `tested` is the one whose dials cut the parts that were
/// tested. Throws InputError if nothing is asked, or too much.
JobDevelopment develop_job(const Job& job, const Summary& summary, const Summary& tested,
                           const BySide<DevelopmentRequest>& requests,
                           const std::vector<Setting>& locked = {});

/// The same where another pattern is wanted. The design's flank moves, on every machine, and what the job's
/// correction says of its machine stays.
JobDevelopment develop_target(const Job& job, const Summary& summary, const Summary& tested,
                              const BySide<DevelopmentRequest>& requests,
                              const std::vector<Setting>& locked = {});

/// What was asked, in a line, for a revision's note: "drive: V +0.20 mm, H -0.10 mm; coast: heel 1".
std::string describe(const BySide<DevelopmentRequest>& requests, Units units);

}  // namespace cradle

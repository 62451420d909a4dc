#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/diagnostic.h"
#include "jobs/job.h"
#include "settings/cut_kind.h"
#include "settings/summary.h"

namespace cradle {

/// Everything that a member's setting page shows. The values come from a new summary or from a stored one.
struct SettingValues {
  Member member = Member::pinion;
  Units units = Units::mm;
  Machine machine;
  Blank blank;
  std::optional<Length> mounting_distance;
  /// The member's set-ups, in any order. The page reads only each
  /// one's cut, corrections, moves, cutter, lines, printed set-up and roll.
  std::vector<SetupSheet> sheets;
  ChordalTooth chordal;
  /// The whole depth is at the heel.
  Length whole_depth;
  Length backlash;
  /// The stock that roughing leaves on each flank.
  std::optional<Stock> stock;
  /// The warnings that each cut's setter must see.
  std::map<CutKind, Diagnostics> warnings;
};

SettingValues setting_values(const Job& job, const Summary& summary, Member member);

}  // namespace cradle

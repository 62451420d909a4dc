#pragma once

#include <map>
#include <optional>
#include <vector>

#include "jobs/job.h"
#include "settings/summary.h"

namespace cradle {

/// All that a member's setting page shows. It comes from a summary just found, or from a stored one.
struct SettingValues {
  Member member = Member::pinion;
  Units units = Units::mm;
  Machine machine;
  Blank blank;
  std::optional<Length> mounting_distance;
  /// Of each only the table, member, sides, corrections, moves, cutter, lines, printed set-up and roll are
  /// read.
  std::vector<SetupSheet> sheets;
  ChordalTooth chordal;
  /// At the heel.
  Length whole_depth;
  Length backlash;
  /// What the roughing leaves.
  std::optional<Stock> stock;
  /// By a cut's table, those that its setter must see.
  std::map<std::string, std::vector<std::string>> warnings;
};

SettingValues setting_values(const Job& job, const Summary& summary, Member member);

}  // namespace cradle

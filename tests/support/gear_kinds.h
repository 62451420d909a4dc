#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// One calculated set of each kind, with a name: Formate and generated gears, spiral bevel and Zerol sets,
/// shaft angles from 25° to 155°, a completed pinion, one cut with no tilt by curved blades with Toprem, and
/// both hands.
const std::vector<std::pair<std::string, Summary>>& gear_kinds();

/// The `gear_kinds` and sets from job files: inch jobs, a high ratio, and pinions whose cutters are barely
/// tilted.
const std::vector<std::pair<std::string, Summary>>& kinds_and_jobs();

/// One of the `kinds_and_jobs`. No other set is calculated for it.
const Summary& kind_named(std::string_view name);

/// The everyday run takes a few of a test's cases, and the sweep takes them all.
enum class Cases { everyday, all };

struct KindMember {
  std::string name;
  const Summary& summary;
  Member member;
  /// Its place among all the cases, from 1. A seed that is made from it is the same in every run.
  unsigned number = 0;
};

/// The pinion and the gear of each set. The everyday ones are a Formate and a generated gear, a completed
/// pinion and one with Toprem. The jobs add an inch gear and a pinion whose cutter is barely tilted.
std::vector<KindMember> members_of_kinds(Cases cases);
std::vector<KindMember> members_of_kinds_and_jobs(Cases cases);

/// The member that a seed stands for. Each member of each of the eleven kinds comes once in 22 seeds.
KindMember seeded_member(unsigned seed);

}  // namespace cradle

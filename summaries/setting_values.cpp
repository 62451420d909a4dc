#include "summaries/setting_values.h"

namespace cradle {

SettingValues setting_values(const Job& job, const Summary& summary, Member member) {
  const MemberProof& proof = member == Member::gear ? summary.verification.gear : summary.verification.pinion;
  SettingValues values{.member = member,
                       .units = summary.units,
                       .blank = summary.set.blank,
                       .mounting_distance = job.body(member).mounting_distance,
                       .chordal = proof.chordal,
                       .whole_depth = proof.whole_depth,
                       .has_warnings = !summary.warnings.empty()};
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->member == member) values.sheets.push_back(*sheet);
  }
  if (member == Member::pinion && summary.roughing) values.stock = summary.roughing->stock;
  return values;
}

}  // namespace cradle

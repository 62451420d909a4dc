#include "summaries/setting_values.h"

namespace cradle {

SettingValues setting_values(const Job& job, const Summary& summary, Member member) {
  const MemberProof& proof = member == Member::gear ? summary.verification.gear : summary.verification.pinion;
  SettingValues values{.member = member,
                       .units = summary.units,
                       .machine = summary.machines[member],
                       .blank = summary.set.blank,
                       .mounting_distance = job.body(member).mounting_distance,
                       .chordal = proof.chordal,
                       .whole_depth = proof.whole_depth,
                       .backlash = summary.verification.backlash};
  for (const CutInfo& cut : all_cuts()) {
    const SetupSheet* sheet = summary.sheet(cut.kind);
    if (sheet == nullptr || cut.member != member) continue;
    values.sheets.push_back(*sheet);
    values.warnings[cut.kind] = summary.warnings_for(cut.kind);
  }
  if (summary.roughing[member]) values.stock = summary.roughing[member]->stock;
  return values;
}

}  // namespace cradle

#include "settings/cut_kind.h"

#include <algorithm>

namespace cradle {

const std::vector<CutInfo>& all_cuts() {
  static const std::vector<Side> both{Side::concave, Side::convex};
  static const std::vector<CutInfo> cuts{
      {CutKind::gear_roughing, "gear.roughing", "gear roughing", Member::gear, both, true},
      {CutKind::gear, "gear", "gear", Member::gear, both},
      {CutKind::pinion_roughing, "pinion.roughing", "pinion roughing", Member::pinion, both, true},
      {CutKind::pinion_concave, "pinion.concave", "pinion concave", Member::pinion, {Side::concave}},
      {CutKind::pinion_convex, "pinion.convex", "pinion convex", Member::pinion, {Side::convex}},
      {CutKind::pinion_completing, "pinion.completing", "pinion completing", Member::pinion, both}};
  return cuts;
}

const CutInfo& info_of(CutKind kind) { return all_cuts().at(static_cast<std::size_t>(kind)); }

std::optional<CutKind> cut_with_table(std::string_view table) {
  const auto cut = std::ranges::find(all_cuts(), table, &CutInfo::table);
  return cut == all_cuts().end() ? std::nullopt : std::optional(cut->kind);
}

std::vector<CutInfo> finishing_cuts(const Design& design) {
  if (design.pinion_cut == PinionCut::completing)
    return {info_of(CutKind::gear), info_of(CutKind::pinion_completing)};
  return {info_of(CutKind::gear), info_of(CutKind::pinion_concave), info_of(CutKind::pinion_convex)};
}

CutKind finishing_cut(const Design& design, Member member, Side side) {
  if (member == Member::gear) return CutKind::gear;
  return design.pinion_cut == PinionCut::completing ? CutKind::pinion_completing : pinion_cut(side);
}

std::vector<CutKind> member_cuts(const Design& design, Member member) {
  std::vector<CutKind> cuts;
  for (const CutInfo& cut : finishing_cuts(design)) {
    if (cut.member == member) cuts.push_back(cut.kind);
  }
  cuts.push_back(roughing_cut(member));
  return cuts;
}

}  // namespace cradle

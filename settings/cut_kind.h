#pragma once

// The cuts that a job may have. Each is one set-up of a machine, one table of the job file and one column of
// the summary.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blanks/design.h"

namespace cradle {

/// The cuts stand in the order in which they are cut.
enum class CutKind { gear_roughing, gear, pinion_roughing, pinion_concave, pinion_convex, pinion_completing };

struct CutInfo {
  CutKind kind = CutKind::gear;
  /// The cut's table in a job file, which is also how records store it: "pinion.concave".
  std::string table;
  /// The cut's name within a sentence: "pinion concave".
  std::string title;
  Member member = Member::gear;
  /// The flanks that it cuts.
  std::vector<Side> sides;
  bool is_roughing = false;

  /// A cutter that cuts both flanks at once also sets the tooth's thickness.
  [[nodiscard]] bool cuts_both() const { return sides.size() == 2; }
};

const CutInfo& info_of(CutKind kind);

/// Every cut that any job may have, in the order of cutting.
const std::vector<CutInfo>& all_cuts();

/// The cut that has this table, if one does.
std::optional<CutKind> cut_with_table(std::string_view table);

constexpr CutKind roughing_cut(Member member) {
  return member == Member::gear ? CutKind::gear_roughing : CutKind::pinion_roughing;
}

/// The cut that finishes this flank of a fixed-setting pinion.
constexpr CutKind pinion_cut(Side side) {
  return side == Side::concave ? CutKind::pinion_concave : CutKind::pinion_convex;
}

/// The finishing cuts of this design, in the order of cutting.
std::vector<CutInfo> finishing_cuts(const Design& design);

/// The cut of this design that finishes this flank.
CutKind finishing_cut(const Design& design, Member member, Side side);

/// The member's finishing cuts in this design, and then its roughing cut.
std::vector<CutKind> member_cuts(const Design& design, Member member);

}  // namespace cradle

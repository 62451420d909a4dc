#pragma once

// The dials of a stored revision, as a setter needs them. They come from its stored numbers, and nothing is
// calculated again.

#include <string>
#include <vector>

#include "core/units.h"
#include "records/revisions.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The dials of a calculation, cut by cut, from its stored numbers.
std::vector<PrintedColumn> cuts_of(const Calculation& calculation);

/// The dials of each cut, followed by the blank's dimensions.
std::vector<PrintedColumn> cuts_and_blank_of(const Calculation& calculation);

/// What a setter needs at the machine.
struct SetUp {
  Units units = Units::mm;
  /// Why these dials may not be the ones to cut with.
  std::vector<std::string> stamps;
  /// What a setter must read with the stamps: the checks that fail today, and any correction that was made on
  /// another machine.
  Diagnostics warnings;
  /// Links name a cut by its place here, so this order stays. It is not the order of cutting.
  std::vector<PrintedColumn> cuts;

  /// Returns indices into `cuts`, with the gear before the pinion and each roughed before it is finished.
  [[nodiscard]] std::vector<std::size_t> cutting_order() const;
};

/// The revision to set up and inspect against, unless another is asked for: the released one, else the
/// latest.
Revision revision_to_cut(Shop& shop, const JobReference& reference);

/// One cut's dials as they were really set: with these readings, by a setting's key, in place of the sheet's.
PrintedColumn with_readings(PrintedColumn cut, const Revision& revision, const Json& readings);

SetUp set_up(Shop& shop, const Revision& revision);

}  // namespace cradle

#pragma once

#include <string>
#include <vector>

#include "core/units.h"
#include "shop/shop.h"
#include "summaries/sheets/printed_values.h"

namespace cradle {

/// The dials of a calculation, cut by cut, from its stored numbers.
std::vector<PrintedColumn> cuts_of(const Calculation& calculation);

/// The same, and then its blank's dimensions.
std::vector<PrintedColumn> cuts_and_blank_of(const Calculation& calculation);

/// What a setter needs at the machine.
struct SetUp {
  Units units = Units::mm;
  /// Why these dials may not be the ones to cut with.
  std::vector<std::string> stamps;
  std::vector<PrintedColumn> cuts;
  std::vector<PrintedChange> changes;
};

/// With the changes from revision `since`, or with none if that is zero.
SetUp set_up(Shop& shop, const Revision& revision, std::int64_t since = 0);

}  // namespace cradle

#pragma once

#include <string>
#include <vector>

#include "records/revisions.h"
#include "shop/shop.h"

// A stored sheet is out of date when its machine has entered a new period, lost a gear that it uses or been
// removed; when its crib cutter has been reground or removed; when it rests on a voided inspection; or when
// it was made for another shop's machine.

namespace cradle {

/// The revision with the reasons why its sheet would no longer be right, and the checks that it fails today.
Revision as_it_stands(Connection& database, Revision revision);

/// The sheets to cut that are out of date, of the jobs in use, from the highest job's number down. Each has
/// only its job, its number and its reasons.
struct OutOfDateSheets {
  std::vector<Revision> sheets;
  bool more = false;
};
OutOfDateSheets out_of_date_sheets(Shop& shop, std::int64_t limit);

/// The names of the crib's cutters that have been reground or removed since this revision asked for them.
std::vector<std::string> changed_cutters_of(Shop& shop, const Revision& revision);

/// Returns a text that changes whenever a sheet may have gone out of date, or ceased to be so.
std::string changes_so_far(Shop& shop);

}  // namespace cradle

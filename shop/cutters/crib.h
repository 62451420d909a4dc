#pragma once

// The crib is the shop's stock of cutters.

#include <string>
#include <vector>

#include "jobs/files/crib_file.h"
#include "shop/shop.h"
#include "summaries/sheets/records/crib_report.h"

namespace cradle {

/// Stores all of the cutters or none, and returns how many are new or changed. Throws Conflict if a name is
/// taken by a cutter with other values and `replace` is false.
std::int64_t store_cutters(Shop& shop, const std::vector<CribCutter>& cutters, const std::string& author,
                           bool replace);
struct CribImport {
  std::size_t cutters = 0;
  std::int64_t changed = 0;
  Diagnostics warnings;

  [[nodiscard]] Json json() const;
  [[nodiscard]] std::string in_words() const;
};
/// Stores the cutters of a spreadsheet, as `store_cutters` does.
CribImport import_cutters(Shop& shop, const CribFile& file, const std::string& author, bool replace);

/// Removes the cutter from the crib. Stored revisions keep its name and values.
void remove_cutter(Shop& shop, const std::string& name);
/// Returns the cutters in the order of their names. If there is no database yet, it does not make one.
std::vector<CribCutter> all_cutters(Shop& shop);
/// Like `all_cutters`, but throws InputError, with this key, if the crib is empty.
std::vector<CribCutter> cutters_to_choose_from(Shop& shop, const std::string& key = "");

std::vector<ListedCutter> cutters_with_uses(Shop& shop);

}  // namespace cradle

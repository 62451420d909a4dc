#pragma once

#include <string>
#include <vector>

#include "jobs/files/crib_file.h"
#include "shop/shop.h"
#include "summaries/sheets/records/crib_report.h"

namespace cradle {

/// All or none. Throws Conflict if a name is taken by a cutter with other values and `replace` is false.
/// Returns how many are new or changed.
std::int64_t store_cutters(Shop& shop, const std::vector<CribCutter>& cutters, const std::string& author,
                           bool replace);
struct CribImport {
  std::size_t cutters = 0;
  std::int64_t changed = 0;
  std::vector<std::string> warnings;

  [[nodiscard]] Json json() const;
  [[nodiscard]] std::string in_words() const;
};
/// The same for a spreadsheet's.
CribImport import_cutters(Shop& shop, const CribFile& file, const std::string& author, bool replace);

/// Revisions keep the cutter's name and values.
void remove_cutter(Shop& shop, const std::string& name);
/// By name. It makes no database.
std::vector<CribCutter> all_cutters(Shop& shop);

std::vector<ListedCutter> cutters_with_uses(Shop& shop);

}  // namespace cradle

#pragma once

#include <string>
#include <vector>

#include "jobs/files/crib_file.h"
#include "shop/proposal.h"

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

struct CutterUse {
  std::int64_t job = 0;
  std::string job_name;
  /// "pinion concave", "gear roughing".
  std::string cut;
  /// Otherwise the job only asks for blades that the cutter has.
  bool by_name = false;
};

struct ListedCutter {
  CribCutter cutter;
  /// By the latest revisions of the jobs in use.
  std::vector<CutterUse> uses;
};
std::vector<ListedCutter> cutters_with_uses(Shop& shop);

/// The job's summary with the best cutters of the crib, after their ranking. It does not meet its aim if a
/// finishing cutter must be bought. Throws InputError if the crib is empty.
Proposal summary_from_crib(Shop& shop, const OpenJob& open, const MachineChoice& machines = {});

}  // namespace cradle

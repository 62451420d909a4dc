#pragma once

// Checks that a scan shows the member that was asked for, and says what it shows if it does not.

#include "scans/alignment/alignment.h"
#include "scans/alignment/tooth_search.h"

namespace cradle {

/// Fewer points do not show a tooth's shape, so they must come in the part's frame.
inline constexpr std::size_t kFewestScanPoints = 1000;

/// Finds the member's teeth in a scan. If they do not fit closely, it tries the other member, the other hand
/// and the other units, and counts the teeth. It throws InputError, saying what the scan shows, if that is
/// not this member.
FoundTeeth recognise_member(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                            const FlankMap& map, const AlignOptions& options);

/// Whether the scan is one slot or tooth and little else, so that it has no teeth to count.
inline bool is_one_slot(const FitQuality& quality) {
  return quality.plausible() && quality.too_few_for_an_axis() && quality.scan_share > 0.3;
}

/// Whether points in the part frame were probed at the nodes of the standard grid, and not scanned.
bool lie_on_nodes(const FlankMap& map, std::span<const Vec3> sample);

/// Throws InputError if `teeth` were counted, and are not the member's.
void check_tooth_count(const Scan& scan, std::optional<int> teeth, const GearSet& set, Member member);

}  // namespace cradle

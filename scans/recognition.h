#pragma once

#include "scans/alignment.h"
#include "scans/tooth_search.h"

namespace cradle {

/// The member's teeth in a scan. Where they fit less than closely, the other member, the other hand and the
/// other units are tried and the teeth are counted, and InputError says what the scan shows instead.
FoundTeeth recognise_member(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                            const FlankMap& map, ScanUnits units);

/// Throws InputError if the sample plainly has another number of teeth than the member.
void check_tooth_count(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set, Member member);

}  // namespace cradle

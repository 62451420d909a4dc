#pragma once

// The words for the defects of a scanned surface, in a verdict and in a report's table.

#include <string>
#include <string_view>

#include "scans/measurement/comparison.h"

namespace cradle {

/// Returns "raised metal", "missing metal" or "metal in the tip's path".
std::string_view name_in_words(Defect::Kind kind);

/// Returns words such as "40 % to heel, 55 % to tip", or "40 % to heel, in the slot".
std::string place_in_words(const Defect& defect);

/// What the defect's shape suggests, in a few words.
std::string_view cause_in_words(const Defect& defect);

/// Whether the defect is only the edge of a flank whose mean form is out. A report has a line for that
/// already.
bool follows_mean_form(const Comparison& comparison, const Defect& defect);

/// Gives one failure for each kind and cause of defect on each flank. It describes the worst such defect, and
/// says where to look.
Diagnostics defect_sentences(const Comparison& comparison);

}  // namespace cradle

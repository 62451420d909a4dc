#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scans/measurement/comparison.h"

namespace cradle {

/// "raised metal", "missing metal" or "metal in the tip's path".
std::string_view name_in_words(Defect::Kind kind);

/// "40 % to heel, 55 % to tip", or "40 % to heel, in the slot".
std::string place_in_words(const Defect& defect);

/// What the defect's shape suggests, in a few words.
std::string_view cause_in_words(const Defect& defect);

/// Whether it is only the edge of a flank whose mean form is out. That has its own line in a report.
bool follows_mean_form(const Comparison& comparison, const Defect& defect);

/// One sentence or two for each kind and cause of defect on each flank, with the worst of them and what to
/// do.
std::vector<std::string> defect_sentences(const Comparison& comparison);

}  // namespace cradle

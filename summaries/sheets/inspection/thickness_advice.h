#pragma once

// What a correction's sheet tells the setter to do about the thickness of the teeth.

#include "summaries/render/report.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {

/// Says how far to turn the pinion, or feed the gear, to reach the thickness. There are no blocks if the
/// thickness is right or was not measured.
std::vector<Block> thickness_advice(const JobCorrection& correction, Units units);

/// Gives the turn or the feed as JSON, or null where the thickness was not measured.
Json thickness_advice_json(const JobCorrection& correction);

/// Describes an error, as in "60 µm too thick".
std::string thickness_error_text(Length error, Units units);

}  // namespace cradle

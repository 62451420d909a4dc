#pragma once

#include "summaries/render/report.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {

/// How far to turn the pinion, or feed the gear, to reach the thickness. Empty where it is right, or was not
/// measured.
std::vector<Block> thickness_advice(const JobCorrection& correction, Units units);

/// The same for programs. Null where the thickness was not measured.
Json thickness_advice_json(const JobCorrection& correction);

/// "60.0 µm too thick".
std::string thickness_error_text(Length error, Units units);

}  // namespace cradle

#pragma once

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// Adds the JSON key `made_of` and, before the last page, one that splits each dial which is not the design's
/// into its parts. A job whose dials and target are all the design's gets no page.
void add_dial_makeup(Report& report, const Summary& summary);

/// "the master (...), less the change in heat treatment (...)". With no stage, it is that of a part as it is
/// cut.
std::string target_in_words(const Target& target, const std::optional<Stage>& stage = {});

}  // namespace cradle

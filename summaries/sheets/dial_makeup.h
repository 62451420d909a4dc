#pragma once

// Shows how each dial's value is made up of the design's value, the target and the corrections.

#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// Adds the JSON key `made_of`, and a page before the last one. The page lists each dial that differs from
/// the design, with the share of each cause. A job whose dials and target are all the design's gets no page.
void add_dial_makeup(Report& report, const Summary& summary);

/// Names a target in a phrase: "the master (...), less the change in heat treatment (...)". With no stage,
/// the target is that of a soft part.
Diagnostic target_in_words(const Target& target, const std::optional<Stage>& stage = {});

}  // namespace cradle

#pragma once

// The sheets for unloaded tooth contact.

#include <string>
#include <vector>

#include "jobs/job.h"
#include "summaries/render/report.h"
#include "summaries/sheets/contact/contact_words.h"
#include "workflows/contact_study.h"

namespace cradle {

/// Warns of flanks that do not meet, contact at or near an edge, a gap between tooth pairs, and teeth that
/// bind. The caller gives the warnings their units.
Diagnostics contact_warnings(const SetContact& contact);

/// Shows the patterns, the motion curves and their numbers, small enough to share a page.
std::vector<Block> contact_in_brief(const Summary& summary, const SetContact& contact);

/// The report has a page each for the contact, its sensitivity and the sliding.
Report contact_report(const Job& job, const Summary& summary, const ContactStudy& study);

/// Describes the pattern's centre, as in "52 % to heel, 55 % to tip".
std::string pattern_centre_text(const Pattern& pattern);

}  // namespace cradle

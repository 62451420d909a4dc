#pragma once

#include <string>
#include <vector>

#include "jobs/job.h"
#include "summaries/render/report.h"
#include "summaries/sheets/contact/contact_words.h"
#include "workflows/contact_study.h"

namespace cradle {

/// No contact, contact that has left the tooth, and teeth that bind, each in a plain sentence.
std::vector<std::string> contact_warnings(const SetContact& contact, Units units);

/// The patterns, motion curves and their figures, small enough to share a page.
std::vector<Block> contact_in_brief(const Summary& summary, const SetContact& contact);

/// A page for the contact, and one for the sliding.
Report contact_report(const Job& job, const Summary& summary, const ContactStudy& study);

/// The pattern's centre as "52 % to heel, 55 % to tip", and its bias as "23° in".
std::string pattern_centre_text(const Pattern& pattern);
std::string pattern_bias_text(const Pattern& pattern);

}  // namespace cradle

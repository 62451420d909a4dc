#pragma once

#include "flanks/contact/contact.h"
#include "jobs/job.h"
#include "settings/summary.h"
#include "summaries/render/report.h"

namespace cradle {

/// Lays out a summary's last page: the checks, the ease-off, the contact, the warnings, and which values were
/// given and which calculated.
Page verification_page(const Job& job, const Summary& summary, const SetContact& contact);

}  // namespace cradle

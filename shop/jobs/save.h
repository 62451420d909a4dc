#pragma once

// Saves a calculation as a new job, or as the next revision of one.

#include <string>

#include "records/revisions.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// Throws Question if the tester's correction would be undone, and the user has not agreed to that.
void require_tester_kept(const Diagnostic& undoes_tester, const Authorship& made);

/// Saves a new job, and returns its first revision as it was stored.
Revision save_job(Shop& shop, const Calculation& calculation, const Authorship& made);
/// Returns the new revision as it was stored. Throws Conflict, and stores nothing, if `base` is no longer the
/// latest revision of a job in use.
Revision save_revision(Shop& shop, const JobReference& base, const Calculation& calculation,
                       const Authorship& made);

/// Saves an earlier revision again, unchanged, as the one after `base`.
Revision go_back(Shop& shop, const Revision& earlier, const JobReference& base, const std::string& author);

/// Throws what saving a revision after this one would, so that no long work is done in vain.
void require_revisable(Shop& shop, const OpenJob& open, const Authorship& made);

/// Adds the example jobs. Throws Conflict unless the database is empty, so that a second tap adds nothing.
void add_examples(Shop& shop, const std::string& author);

}  // namespace cradle

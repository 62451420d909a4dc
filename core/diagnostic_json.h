#pragma once

// Diagnostics as JSON: a short form for programs to read, and a whole form for Cradle to store.

#include "core/diagnostic.h"
#include "core/json.h"

namespace cradle {

/// The `code`, the `keys`, the `message` and any `notes` of each diagnostic, with lengths in the job's units.
Json diagnostics_json(const Diagnostics& diagnostics, Units of_job);

/// The whole diagnostic with its patterns, so that it reads the same in a release that words its code
/// otherwise. An empty one is null.
Json stored_diagnostic(const Diagnostic& diagnostic);
Json stored_diagnostics(const Diagnostics& diagnostics);

/// These also read null, and the plain strings that were stored before diagnostics had codes. They throw
/// InputError for a damaged one.
Diagnostic diagnostic_from(const Json& stored);
Diagnostics diagnostics_from(const Json& stored);

}  // namespace cradle

#pragma once

#include <string>
#include <vector>

#include "records/revisions.h"

namespace cradle {

/// What stands against a calculation, from its stored numbers.
struct Objections {
  /// Each failed check under its name. Its keys are the job's keys or tables to look at.
  Diagnostics failures;
  /// The summary's warnings, followed by those of the contact.
  Diagnostics warnings;
};

Objections objections_to(const Calculation& calculation);

}  // namespace cradle

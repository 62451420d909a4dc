#pragma once

#include <string>
#include <vector>

#include "records/job_records.h"

namespace cradle {

/// What stands against a calculation, from its stored numbers.
struct Objections {
  struct Failure {
    /// "Ease-off, drive: …"
    std::string text;
    /// The job's keys or tables to look at. Revisions saved before checks had them have none.
    std::vector<std::string> keys;
  };

  std::vector<Failure> failures;
  /// The summary's, and then those of the contact.
  std::vector<std::string> warnings;
};

Objections objections_to(const Calculation& calculation);

}  // namespace cradle

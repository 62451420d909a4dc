#pragma once

// Geometry reports lengths without knowing whether the job is in millimetres or inches. The workflows know,
// and give each error the job's units on its way up.

#include "core/error.h"

namespace cradle {

/// Throws the InputError that is being handled again, in the same class and with these units.
[[noreturn]] void rethrow_in_units(Units units);

/// Returns what `work` returns. An InputError that it throws is given these units, unless it has some.
template <typename Work>
auto with_job_units(Units units, const Work& work) {
  try {
    return work();
  } catch (const InputError&) {
    rethrow_in_units(units);
  }
}

}  // namespace cradle

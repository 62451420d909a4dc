#pragma once

#include <optional>
#include <string>
#include <vector>

#include "settings/correcting/faulty_machine.h"
#include "settings/correcting/machine_record.h"

namespace cradle {

/// Checks one set-up's printed dials, where they are not the design's. They are read back from their text and
/// regenerated. The flank is checked on the machine as the job's record shows it; with no record it can only
/// be held near the design's. The depth, the slot and the roll are checked on the dials themselves.
std::vector<Check> check_corrected(const Summary& summary, const SetupSheet& sheet,
                                   std::vector<std::string>& warnings);

/// The record for `setup`, on a machine that left this form with the sheet's printed settings.
/// Empty if either cuts no flank.
std::optional<MachineRecord> record_of_measurement(const DesignCut& design, const CutForm& measured,
                                                   const Setup& setup);

/// The record for `setup`, on a machine that adds this to the flank.
std::optional<MachineRecord> record_on(const DesignCut& design, const CutForm& adds, const Setup& setup);

/// The record for `setup`, where a tester has shown that it gives the flank that is wanted.
std::optional<MachineRecord> record_of_development(const DesignCut& design, const Setup& setup);

}  // namespace cradle

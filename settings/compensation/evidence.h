#pragma once

// Decides which of a set-up's observations still hold for it, and enters new ones.

#include <string>
#include <vector>

#include "settings/summary.h"

namespace cradle {

/// An observation that these dials gave the sheet's target, on the summary's machine, just now. An
/// observation of a part starts from this one, and adds what was measured.
Observation observation_of_dials(const Summary& summary, const SetupSheet& sheet, Observation::Kind kind,
                                 const Setup& dials);

/// A length in millimetres, rounded as a job file keeps it.
double as_kept(double length);
/// Rounds every node as `as_kept` does.
CutForm kept_form(CutForm form);

/// Machines are told apart by their identities, and by their names only where one has no identity.
bool is_on(const Observation& observation, const Machine& machine);
bool is_same_machine(const Observation& one, const Observation& other);
/// Whether the observation was made on this machine in its present period.
bool counts_on(const Observation& observation, const Machine& machine, const MachineState& state);

/// Why an observation says nothing of this sheet, as a phrase such as "is for another cutter". Empty if it
/// does hold for it.
Diagnostic why_not_in_force(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                            const MachineState& state);
/// The warning that the observation is not used, with the reason.
Diagnostic not_used_warning(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                            const MachineState& state);

/// The latest observation that holds for the sheet, other than a statement that it is proven. Null if there
/// is none.
const Observation* observation_in_force(const Summary& summary, const SetupSheet& sheet,
                                        const MachineState& state);

/// Adds an observation in its place by the time of entry. Only the latest is kept for each machine, design
/// and cutter.
void enter(std::vector<Observation>& observations, const Observation& observation);

/// Enters the sheet's `corrected` values as an observation, where a person typed them or an earlier release
/// wrote them. Returns it, or null if the job has it already.
Observation* enter_typed_correction(const Summary& summary, SetupSheet& sheet);

/// Converts an observation that `is_relative` to the usual, absolute form. It must be of the summary's
/// machine.
Observation made_absolute(Observation observation, const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle

#pragma once

#include <string>
#include <vector>

#include "settings/summary.h"

// Which of a set-up's observations hold for it as it is today.

namespace cradle {

/// An observation that these dials gave the sheet's target, on the summary's machine, just now. One of a part
/// starts from this, and puts in what was measured.
Observation observation_of_dials(const Summary& summary, const SetupSheet& sheet, Observation::Kind kind,
                                 const Setup& dials);

/// A length in millimetres, rounded as a job file keeps it.
double as_kept(double length);

/// Machines are told apart by their identities, and by their names only where one has no identity.
bool is_on(const Observation& observation, const Machine& machine);
bool is_same_machine(const Observation& one, const Observation& other);
/// Whether it was made on this machine in its present period.
bool counts_on(const Observation& observation, const Machine& machine, const MachineState& state);

/// Why an observation says nothing of this sheet, as the end of a sentence. Empty if it does hold for it.
std::string why_not_in_force(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                             const MachineState& state);
/// The warning that gives that reason.
std::string not_used_in_words(const Observation& observation, const Summary& summary, const SetupSheet& sheet,
                              const MachineState& state);

/// The latest that holds for the sheet, other than a statement that it is proven. Null if there is none.
const Observation* observation_in_force(const Summary& summary, const SetupSheet& sheet,
                                        const MachineState& state);

/// Adds an observation in its place by the time of entry. Of those for one machine, design and cutter, only
/// the latest is kept.
void enter(std::vector<Observation>& observations, const Observation& observation);

/// Enters the sheet's `corrected` values as an observation, where a person typed them or an earlier release
/// wrote them. Returns it, or null if the job has it already.
Observation* enter_typed_correction(const Summary& summary, SetupSheet& sheet);

/// The observation as every other is, if it was relative. It must be of the summary's machine.
Observation made_absolute(Observation observation, const Summary& summary, const SetupSheet& sheet);

}  // namespace cradle

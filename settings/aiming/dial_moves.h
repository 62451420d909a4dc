#pragma once

#include "settings/correcting/corrective_move.h"

namespace cradle {

// The printed dials are the design's, plus a move that cuts the target on a true machine, plus a move that
// cancels the machine's standing error. The job's own correction then takes the place of any of them.

/// Finds the moves that each finishing sheet wants and is not given. A set-up that has a correction gets no
/// new one for the machine: its correction has that error in it already.
void add_dial_moves(Summary& summary, const ByMember<StandingError>& errors);

/// From the sheet's printed dials, which leave this form, the short move that leaves least. `fault` is what
/// the machine is known to add to the dials.
Setup dials_mending(const DesignCut& design, const MeasuredCut& left, const Setup& fault = {},
                    const DialChoice& dials = {});

}  // namespace cradle

#pragma once

// A target is what a part should be as it is cut, beyond its design: like a master, ready for heat treatment,
// or as an old summary cut it.

#include "settings/summary.h"

namespace cradle {

/// Gives the summary, and each of its finishing sheets, the target that the job has for its present design.
///
/// A summary that is typed with all its dials is entered as proven on its machine. Its target is then what
/// that machine cuts from it, as far as the machine's standing error shows that. Throws InputError for a
/// target of another design, unless the job inherited it; that one is set aside.
void settle_targets(Summary& summary, const Request& request);

/// Whether these values hold every dial that shapes the sheet's flanks.
bool gives_every_dial(const SetupSheet& sheet, const Setup& values);

/// The design's marks, with every customary value given, so that leaving one out changes neither.
std::string design_mark(const Blank& blank);
std::string flank_design_mark(const Blank& blank);

}  // namespace cradle

#pragma once

// Reduces a measured cut to the few numbers that learning needs, and stores them as text.

#include <optional>
#include <string>
#include <vector>

#include "settings/correcting/faulty_machine.h"

namespace cradle {

/// What one measured set-up says of its machine, reduced to the normal equations of a least-squares fit.
///
/// With y what the machine added to the flanks, in micrometres, and J their change for a `likely_error` of
/// each setting, it keeps JᵀJ, Jᵀy and yᵀy. A turn of each flank is taken out of both.
struct CutEvidence {
  /// Whether the part was cut on a Formate machine, by its slides.
  bool by_slides = false;
  /// The dials, and the cutter's own settings.
  std::vector<Setting> settings;
  std::vector<double> products;
  std::vector<double> projections;
  double squares = 0;
  double nodes = 0;
};

/// One standard deviation of a dial's standing error, before anything is measured: some minutes, or 0.1 mm.
double likely_error(Setting setting);

/// The evidence of a part that was cut to the sheet's printed dials. Empty if too little of it was measured.
std::optional<CutEvidence> evidence_of(const DesignCut& design, const MeasuredCut& measured);

std::string print_evidence(const std::vector<CutEvidence>& cuts);
/// Reads what `print_evidence` wrote. Empty for text in any other format, such as an earlier release's.
std::optional<std::vector<CutEvidence>> read_evidence(const std::string& text);

}  // namespace cradle

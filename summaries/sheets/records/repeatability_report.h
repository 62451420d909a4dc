#pragma once

// The sheet that shows how far repeated scans of one part differ.

#include <optional>
#include <string>
#include <vector>

#include "records/inspections.h"
#include "scans/measurement/comparison.h"
#include "summaries/render/report.h"

namespace cradle {

/// The deviation of each node of one scan's mean flanks. A node that was not measured has none.
using NodeDeviations = BySide<std::vector<std::optional<Length>>>;

struct Repeatability {
  /// The spread of one characteristic over the scans that measured it.
  struct Line {
    std::string key;
    std::string label;
    std::size_t scans = 0;
    /// The width between the characteristic's limits.
    Length tolerance;
    /// The range and the sample standard deviation. They are empty with fewer than two scans.
    std::optional<Length> range;
    std::optional<Length> deviation;
  };

  /// The RMS of the nodes' standard deviations, on the flank where that is larger.
  Length of_nodes;
  /// The uncertainty that the shop's scanner gets if the study is saved.
  ScannerUncertainty scanner;
  std::vector<Line> lines;
};

/// Takes two scans or more, and the nodes of each. The limits are those of the last scan.
Repeatability repeatability_from(const std::vector<InspectionRecord>& scans,
                                 const std::vector<NodeDeviations>& nodes);

/// `part` names the part in the heading. `saved` says whether the scanner's uncertainty has been stored.
Report repeatability_report(const InspectedPart& part, const std::vector<InspectionRecord>& scans,
                            const Repeatability& found, bool saved);

}  // namespace cradle

#pragma once

#include <map>
#include <string>
#include <vector>

#include "workflows/inspection/measured_part.h"

namespace cradle {

/// Dials that a part may have been cut to, in place of those that it is taken for.
struct OtherDials {
  /// What a machine adds counts from its description, so the two go together.
  struct Expected {
    CutForm form;
    Machine described;
  };

  /// For a message: "the dials of revision 1".
  std::string name;
  /// By a cut's table.
  std::map<std::string, Setup> dials;
  /// What the machine was expected to add when they were printed, likewise. Empty where nothing was.
  std::map<std::string, Expected> adds;
};

/// Those of a summary's member, as it prints them.
OtherDials printed_dials_of(const Summary& summary, Member member, const std::string& name);
/// The same without the job's correction and the machine's.
OtherDials uncorrected_dials_of(const Summary& summary, Member member, const std::string& name);

/// Tells which dials cut a part, from its flanks and what its machine is known to add.
class DialsTest {
 public:
  /// `known` is the job's latest summary on the part's machine. The part must outlive this.
  DialsTest(const MeasuredPart& part, const Summary& known);

  /// False where the part is much as its dials were expected to cut it, so that no others need be tried.
  [[nodiscard]] bool is_surprising() const;
  /// Whichever of these fits the part best, if that is clearly better than its own dials do. Else null.
  [[nodiscard]] const OtherDials* clearly_better(const std::vector<OtherDials>& others) const;

 private:
  /// The worse flank's RMS between the part and what these dials should have cut.
  [[nodiscard]] double residual_of(const OtherDials& other) const;

  const MeasuredPart& part_;
  OtherDials known_;
  Machine known_machine_;
  double own_residual_ = 0;
};

}  // namespace cradle

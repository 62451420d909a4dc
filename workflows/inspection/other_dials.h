#pragma once

// Finds out whether a part was really cut to other dials than those that it is recorded against.

#include <map>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "workflows/inspection/measured_part.h"

namespace cradle {

/// Dials that a part may have been cut to, in place of those that it is taken for.
struct OtherDials {
  /// What a machine adds counts from its description, so the two go together.
  struct Expected {
    CutForm form;
    Machine described;
  };

  /// A phrase for messages, such as "the dials of revision 1".
  Diagnostic name;
  std::map<CutKind, Setup> dials;
  /// What the machine was expected to add when these dials were printed. A cut is missing if nothing was
  /// expected.
  std::map<CutKind, Expected> adds;
};

/// Returns a member's dials as the summary prints them.
OtherDials printed_dials_of(const Summary& summary, Member member, const Diagnostic& name = {});
/// Returns those dials without the job's correction and without the machine's.
OtherDials uncorrected_dials_of(const Summary& summary, Member member, const Diagnostic& name = {});

/// Tells which dials cut a part, from its flanks and what its machine is known to add.
class DialsTest {
 public:
  /// `known` is the job's latest summary on the part's machine. The part must outlive this object.
  DialsTest(const MeasuredPart& part, const Summary& known);

  /// Returns false if the part is much as its dials were expected to cut it, so that no others need be tried.
  [[nodiscard]] bool is_surprising() const;
  /// Returns the dials that fit the part best, or null unless they fit clearly better than its own.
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

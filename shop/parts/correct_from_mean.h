#pragma once

#include <string>

#include "shop/jobs/proposal.h"

namespace cradle {

/// Which of a job's inspections. One of the two is given.
struct PartChoice {
  /// "3, 5-9".
  std::string numbers;
  /// Its soft parts, or all where it has none.
  std::string lot;
};

/// The correction for the mean of several inspected parts. A part that was measured twice counts once.
Proposal correct_from_mean(Shop& shop, const OpenJob& open, Member member, const PartChoice& choice,
                           const DialChoice& dials = {});

}  // namespace cradle

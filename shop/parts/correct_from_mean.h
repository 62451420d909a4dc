#pragma once

// Corrects a job from several parts at once, so that one part's scatter does not go into the dials.

#include <string>

#include "shop/jobs/proposal.h"

namespace cradle {

/// Chooses some of a job's inspections, either by their numbers or by their lot.
struct PartChoice {
  /// The numbers as they were typed: "3, 5-9".
  std::string numbers;
  /// A lot means its soft parts, or all its parts if none is soft.
  std::string lot;
};

/// The correction for the mean of several inspected parts. A part that was measured twice counts once.
Proposal correct_from_mean(Shop& shop, const OpenJob& open, Member member, const PartChoice& choice,
                           const DialChoice& dials = {});

}  // namespace cradle

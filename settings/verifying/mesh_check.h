#pragma once

// Checks the ease-off and the roots of the flanks as cut.

#include "settings/summary.h"

namespace cradle {

/// Whether an ease-off that nobody asked for keeps the contact off the edges.
bool lowest_on_flank(const EaseOff& ease);

/// Whether the flanks are so nearly conjugate that the pattern covers the whole tooth.
bool has_no_crowning(const EaseOff& ease, const Blank& blank);

/// Proves the ease-off and the pinion's root on one flank of `set`.
MeshProof prove_mesh(const Summary& summary, const GearSet& set, const ContactRequest& contact, Side side);

Check check_ease_off(const Summary& summary, const GearSet& set, const MeshProof& proof, Side side,
                     std::vector<Warning>& warnings);

/// A root as cut: its greatest distance from the root cone, with its sign, and its greatest height above it.
struct RootAsCut {
  Length worst;
  Length highest;
};

/// The root must lie within `allowed` of its cone, and leave enough of the clearance.
Check check_root(const Summary& summary, std::string subject, const RootAsCut& root, Length allowed,
                 bool is_jobs_limit);

}  // namespace cradle

#include "settings/finding/mesh_objective.h"

#include <algorithm>

#include "settings/finding/setup_fit.h"

namespace cradle {

MeshObjective::MeshObjective(const MachineContext& context, const Flank& gear_flank,
                             const ContactTarget& target, GridNodes which)
    : context_(&context),
      gear_flank_(&gear_flank),
      target_(target),
      which_(which),
      conjugate_(gear_flank, ToothFace(context.blank, Member::gear), Assembly(context.blank), {}, which) {
  set_wanted();
}

void MeshObjective::set_wanted() {
  wanted_.clear();
  levers_.clear();
  double least = HUGE_VAL;
  for (const ConjugateFlank::Node& node : conjugate_.nodes()) {
    least = std::min(least, wanted_.emplace_back(target_.gap_at(node.place)));
    levers_.push_back(node.lever);
  }
  for (double& gap : wanted_) gap -= least;
}

std::optional<MeshObjective> MeshObjective::within_reach() const {
  const MeshObjective fewer(*context_, *gear_flank_, target_, GridNodes::within_reach);
  return fewer.nodes() < nodes() ? std::optional(fewer) : std::nullopt;
}

std::optional<MeshObjective> MeshObjective::where_standing(const Setup& setup) const {
  const auto flank = context_->flank(setup, side());
  if (!flank) return std::nullopt;
  std::vector<bool> stands;
  for (const auto& turn : conjugate_.closing_turns(*flank)) stands.push_back(turn.has_value());
  if (std::ranges::count(stands, true) < 20) return std::nullopt;
  MeshObjective standing = *this;
  standing.conjugate_.keep_only(stands);
  standing.set_wanted();
  return standing;
}

bool MeshObjective::append_residuals(const Flank& flank, std::vector<double>& residuals) const {
  const auto turns = conjugate_.closing_turns(flank);
  for (std::size_t i = 0; i < turns.size(); ++i) {
    if (!turns[i]) return false;
    residuals.push_back((*turns[i] * levers_[i] - wanted_[i]) / kMicron);
  }
  remove_turn(std::span(residuals).last(turns.size()), levers_);
  return true;
}

Length MeshObjective::residual(const Flank& flank) const {
  const EaseOff ease = ease_off(flank, *gear_flank_, ToothFace(context_->blank, Member::gear),
                                Assembly(context_->blank), {}, which_);
  return ease.residual(target_);
}

}  // namespace cradle

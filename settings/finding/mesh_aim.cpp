#include "settings/finding/mesh_aim.h"

#include <algorithm>

#include "settings/finding/setup_fit.h"

namespace cradle {

MeshAim::MeshAim(const Station& station, const Flank& gear_flank, const ContactTarget& target,
                 GridNodes which)
    : station_(&station),
      gear_flank_(&gear_flank),
      target_(target),
      which_(which),
      conjugate_(gear_flank, ToothFace(station.blank, Member::gear), Assembly(station.blank), {}, which) {
  set_wanted();
}

void MeshAim::set_wanted() {
  wanted_.clear();
  levers_.clear();
  double least = HUGE_VAL;
  for (const ConjugateFlank::Node& node : conjugate_.nodes()) {
    least = std::min(least, wanted_.emplace_back(target_.gap_at(node.place)));
    levers_.push_back(node.lever);
  }
  for (double& gap : wanted_) gap -= least;
}

std::optional<MeshAim> MeshAim::within_reach() const {
  const MeshAim fewer(*station_, *gear_flank_, target_, GridNodes::within_reach);
  return fewer.nodes() < nodes() ? std::optional(fewer) : std::nullopt;
}

std::optional<MeshAim> MeshAim::where_standing(const Setup& setup) const {
  const auto flank = station_->flank(setup, side());
  if (!flank) return std::nullopt;
  std::vector<bool> stands;
  for (const auto& turn : conjugate_.closing_turns(*flank)) stands.push_back(turn.has_value());
  if (std::ranges::count(stands, true) < 20) return std::nullopt;
  MeshAim standing = *this;
  standing.conjugate_.keep_only(stands);
  standing.set_wanted();
  return standing;
}

bool MeshAim::append_misses(const Flank& flank, std::vector<double>& misses) const {
  const auto turns = conjugate_.closing_turns(flank);
  for (std::size_t i = 0; i < turns.size(); ++i) {
    if (!turns[i]) return false;
    misses.push_back((*turns[i] * levers_[i] - wanted_[i]) / kMicron);
  }
  remove_turn(std::span(misses).last(turns.size()), levers_);
  return true;
}

Length MeshAim::miss(const Flank& flank) const {
  const EaseOff ease = ease_off(flank, *gear_flank_, ToothFace(station_->blank, Member::gear),
                                Assembly(station_->blank), {}, which_);
  return ease.miss(target_);
}

}  // namespace cradle

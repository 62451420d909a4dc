#include "flanks/contact/ease_off.h"

#include <algorithm>

#include "core/fitting/least_squares.h"
#include "flanks/contact/quadratic.h"

namespace cradle {

double ContactTarget::gap_at(FacePlace place) const {
  const double along = place.u - (2 * center - 1);
  const double up = place.v - (2 * depth_center - 1);
  return in_mm(length_crowning) * square(along) + in_mm(profile_crowning) * square(up) +
         in_mm(twist) * along * up;
}

ContactTarget customary_contact(const Blank& blank) {
  return {0.5, 0.011 * blank.mean_normal_module, 0.001 * blank.mean_normal_module, mm(0)};
}

ConjugateFlank::ConjugateFlank(const Flank& gear_flank, const ToothFace& gear_face, const Assembly& assembly,
                               const GridSize& size, GridNodes which)
    : columns_(static_cast<std::size_t>(size.columns)), ratio_(assembly.ratio) {
  const std::vector<FacePlace> places = size.places();
  const auto points = gear_flank.at(gear_face.grid(size), columns_);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto mate = points[i] ? assembly.conjugate(gear_flank.real(*points[i])) : std::nullopt;
    if (!mate) continue;
    if (which == GridNodes::within_reach && assembly.is_far_past_tip(mate->section)) {
      ++past_tip_;
      continue;
    }
    nodes_.push_back({places[i], *mate, std::abs(points[i]->lever())});
    sections_.push_back(mate->section);
  }
}

void ConjugateFlank::keep_only(const std::vector<bool>& keep) {
  std::vector<Node> kept;
  sections_.clear();
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (!keep[i]) continue;
    kept.push_back(nodes_[i]);
    sections_.push_back(nodes_[i].pinion.section);
  }
  nodes_ = std::move(kept);
}

std::vector<std::optional<double>> ConjugateFlank::closing_turns(const Flank& pinion_flank) const {
  const double facing = std::copysign(1.0, pinion_flank.middle().lever());
  const auto points = pinion_flank.at(sections_, columns_);
  std::vector<std::optional<double>> turns(nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (points[i])
      turns[i] = facing * (nodes_[i].pinion.angle - pinion_flank.real(*points[i]).angle) / ratio_;
  }
  return turns;
}

std::vector<std::optional<double>> ConjugateFlank::gaps(const Flank& pinion_flank) const {
  std::vector<std::optional<double>> turns = closing_turns(pinion_flank);
  double least = HUGE_VAL;
  for (const auto& turn : turns) least = std::min(least, turn.value_or(HUGE_VAL));
  for (std::size_t i = 0; i < turns.size(); ++i) {
    if (turns[i]) turns[i] = (*turns[i] - least) * nodes_[i].lever;
  }
  return turns;
}

void EaseOff::fit_shape() {
  std::vector<FacePlace> places;
  std::vector<double> gaps;
  for (const Node& node : nodes) {
    if (!node.gap) continue;
    places.push_back(node.place);
    gaps.push_back(*node.gap);
  }
  const Quadratic fit = fit_quadratic(places, gaps);
  lowest = fit.lowest();
  shape = {fit.uu > 0 ? 0.5 - fit.u / (4 * fit.uu) : 0.5, mm(fit.uu), mm(fit.vv), mm(fit.uv)};
}

Length EaseOff::residual(const ContactTarget& target) const {
  std::vector<double> residuals;
  for (const Node& node : nodes) {
    if (node.gap) residuals.push_back(*node.gap - target.gap_at(node.place));
  }
  const double mean = mean_of(residuals);
  for (double& residual : residuals) residual -= mean;
  return mm(residuals.empty() ? HUGE_VAL : root_mean_square(residuals));
}

EaseOff ease_off(const Flank& pinion_flank, const Flank& gear_flank, const ToothFace& gear_face,
                 const Assembly& assembly, const GridSize& size, GridNodes which) {
  const ConjugateFlank conjugate(gear_flank, gear_face, assembly, size, which);
  const auto gaps = conjugate.gaps(pinion_flank);
  EaseOff result{.size = size, .nodes_past_tip = conjugate.nodes_past_tip()};
  std::size_t next = 0;
  for (const FacePlace& place : size.places()) {
    const bool listed = next < gaps.size() && conjugate.nodes()[next].place.u == place.u &&
                        conjugate.nodes()[next].place.v == place.v;
    result.nodes.push_back({place, listed ? gaps[next++] : std::nullopt});
  }
  result.fit_shape();
  return result;
}

}  // namespace cradle

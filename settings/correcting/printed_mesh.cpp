#include "settings/correcting/printed_mesh.h"

#include <algorithm>

#include "core/fitting/least_squares.h"
#include "flanks/contact/quadratic.h"

namespace cradle {
namespace {

double terms_at(const EaseOffTerms& terms, FacePlace place) {
  const auto [u, v] = place;
  return terms[0] * u + terms[1] * v + terms[2] * u * u + terms[3] * v * v + terms[4] * u * v;
}

}  // namespace

double largest_term(const EaseOffTerms& terms) {
  return std::abs(std::ranges::max(terms, {}, [](double term) { return std::abs(term); }));
}

EaseOffTerms plus_times(EaseOffTerms terms, double times, const EaseOffTerms& more) {
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] += times * more[i];
  return terms;
}

PrintedMesh::PrintedMesh(const Summary& summary, Side side)
    : context(summary.context(Member::pinion)),
      setup(summary.pinion[side].printed),
      side_(side),
      conjugate_(summary.set.gear.flanks[opposite(side)].without_toprem(), summary.set.gear.face,
                 Assembly(summary.set.blank)),
      centre_(std::clamp(2 * summary.verification.mesh[side].ease_off.shape.center - 1, -0.8, 0.8)) {
  const Flank flank =
      regenerate_flank(summary.set.blank, Member::pinion, context.dials.cut(without_toprem(setup), side));
  gaps_ = conjugate_.gaps(flank);
  append_root_residuals(flank, context.face, 1, root_);
  if (!summary.pinion[side].cuts_both()) return;
  other_flank_.emplace(context, context.cut_together(setup), std::vector{opposite(side)}, GridSize{5, 3});
  thickness_ = context.thickness(setup);
}

FlankChange PrintedMesh::adding(const EaseOffTerms& terms) const {
  FlankChange change{side_};
  double least = HUGE_VAL;
  for (std::size_t i = 0; i < gaps_.size(); ++i) {
    const double added = terms_at(terms, from_centre(i));
    change.sections.push_back(nodes()[i].pinion.section);
    change.wanted.push_back(gaps_[i] ? std::optional(-added) : std::nullopt);
    if (gaps_[i]) least = std::min(least, *gaps_[i] + added);
  }
  for (auto& wanted : change.wanted) {
    if (wanted) *wanted += least;
  }
  return change;
}

std::vector<FlankChange> PrintedMesh::only(const FlankChange& change) const {
  if (!other_flank_) return {change};
  return {change,
          {opposite(side_), context.face.grid(),
           std::vector<std::optional<double>>(GridSize().places().size(), 0.0)}};
}

std::optional<PrintedMesh::Addition> PrintedMesh::added_by(const Setup& other) const {
  const Setup main = without_toprem(other);
  const auto flank = context.flank(main, side_);
  Addition result;
  if (!flank || !append_root_residuals(*flank, context.face, 1, result.root) ||
      result.root.size() != root_.size())
    return std::nullopt;
  std::ranges::transform(result.root, root_, result.root.begin(), std::minus());
  const auto gaps = conjugate_.gaps(*flank);
  std::vector<FacePlace> places;
  std::vector<double> added;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (!gaps[i] || !gaps_[i]) continue;
    places.push_back(from_centre(i));
    added.push_back(*gaps[i] - *gaps_[i]);
  }
  const Quadratic fit = fit_quadratic(places, added);
  result.terms = {fit.u, fit.v, fit.uu, fit.vv, fit.uv};
  for (std::size_t i = 0; i < added.size(); ++i) added[i] -= terms_at(result.terms, places[i]);
  const double constant = mean_of(added);
  for (double& rest : added) rest -= constant;
  // A fit needs as many values for a set-up that loses a node to undercut.
  added.resize(gaps.size());
  result.higher_orders = std::move(added);
  if (!other_flank_) return result;

  auto moved = other_flank_->excess(main, true);
  if (!moved) return std::nullopt;
  remove_turn(moved->stock, moved->levers);
  result.other_flank = std::move(moved->stock);
  result.thickness = context.thickness(main) - thickness_;
  return result;
}

}  // namespace cradle

#include "workflows/recovery/mesh_evidence.h"

#include <Eigen/LU>
#include <algorithm>

#include "core/fitting/least_squares.h"
#include "flanks/contact/ease_off.h"
#include "flanks/contact/quadratic.h"

namespace cradle {
namespace {

using HousingErrors = Eigen::Vector4d;

/// Appends each side's slopes of ease-off along and up the face, and the backlash's difference from the
/// usual. Each is divided by the scatter that designers' choices have. Returns false if the parts do not
/// mesh.
bool append_mesh_strains(const GearSet& parts, const HousingErrors& errors, std::vector<double>& strains) {
  const double module = in_mm(parts.blank.mean_normal_module);
  const Assembly assembly(parts.blank, {mm(errors[0]), radians(errors[1]), mm(errors[2]), mm(errors[3])});
  double play = 0;
  double lever = 0;
  for (const Side side : kSides) {
    const ConjugateFlank conjugate(parts.gear.flanks[opposite(side)], parts.gear.face, assembly, {5, 5, 0.6});
    const auto turns = conjugate.closing_turns(parts.pinion.flanks[side]);
    std::vector<FacePlace> places;
    std::vector<double> gaps;
    for (std::size_t i = 0; i < turns.size(); ++i) {
      if (!turns[i]) continue;
      places.push_back(conjugate.nodes()[i].place);
      gaps.push_back(*turns[i]);
    }
    if (gaps.size() < 13) return false;
    lever = std::abs(parts.gear.flanks[opposite(side)].middle().lever());
    const Quadratic fit = fit_quadratic(places, gaps);
    strains.insert(strains.end(), {fit.u * lever / (0.005 * module), fit.v * lever / (0.002 * module)});
    play += fit.constant;
  }
  strains.push_back((std::remainder(play, parts.gear.pitch()) * lever / module - 0.04) / 0.02);
  return true;
}

struct HousingFit {
  HousingErrors errors;
  HousingErrors uncertainties = HousingErrors::Zero();
  double strain = HUGE_VAL;
};

HousingFit best_housing(const GearSet& parts, const HousingErrors& start, const std::vector<int>& free) {
  const double size = in_mm(parts.blank.gear.mean_cone_distance);
  const auto scale_of = [&](int value) { return value == 1 ? 1 / size : 1; };
  const auto with = [&](const std::vector<double>& values) {
    HousingErrors errors = start;
    for (std::size_t i = 0; i < free.size(); ++i) errors[free[i]] = values[i] * scale_of(free[i]);
    return errors;
  };
  const Residuals strains = [&](const std::vector<double>& values, std::vector<double>& out) {
    // A weak Tikhonov regularisation keeps whatever the mesh does not show near where the cones put it.
    for (const double value : values) out.push_back(value / (0.1 * size));
    return append_mesh_strains(parts, with(values), out);
  };
  const auto found = fit_least_squares(strains, std::vector<double>(free.size()),
                                       {.most_steps = 20, .least_gain = 1e-4, .difference = 1e-3});
  if (!found) return {start};

  HousingFit fit{.errors = with(found->values), .strain = found->sum_of_squares};
  Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(std::ssize(found->residuals), 4);
  for (std::size_t i = 0; i < free.size(); ++i) {
    std::vector<double> moved = found->values;
    moved[i] += 1e-3;
    std::vector<double> there;
    if (!strains(moved, there)) continue;
    for (int row = 0; row < slopes.rows(); ++row)
      slopes(row, free[i]) = (there[row] - found->residuals[row]) / 1e-3;
  }
  const Eigen::Matrix4d variance =
      Eigen::Matrix4d(slopes.transpose().lazyProduct(slopes) + 1e-9 * Eigen::Matrix4d::Identity()).inverse();
  for (const int value : free) fit.uncertainties[value] = std::sqrt(variance(value, value)) * scale_of(value);
  return fit;
}

}  // namespace

std::optional<HousingValue> MeshEvidence::suspect() const {
  const HousingValue best = std::ranges::min(kHousingValues, {}, [&](HousingValue value) {
    return (*this)[value].given ? (*this)[value].strain : HUGE_VAL;
  });
  return !agrees() && (*this)[best].strain < 20 ? std::optional(best) : std::nullopt;
}

MeshEvidence mesh_evidence(const GearSet& parts, const ByMember<std::optional<double>>& given) {
  MeshEvidence evidence{{{{0.0}, {0.0}, {given.pinion}, {given.gear}}}};
  HousingErrors start;
  std::vector<int> unknown;
  for (int value = 0; value < 4; ++value) {
    start[value] = evidence.values[value].given.value_or(0);
    if (!evidence.values[value].given) unknown.push_back(value);
  }
  const HousingFit as_given = best_housing(parts, start, unknown);
  evidence.strain = as_given.strain;
  for (int value = 0; value < 4; ++value) {
    MeshEvidence::Suggestion& suggestion = evidence.values[value];
    std::vector<int> free = unknown;
    free.push_back(value);
    const HousingFit fit = suggestion.given ? best_housing(parts, start, free) : as_given;
    suggestion = {suggestion.given, fit.errors[value], fit.uncertainties[value], fit.strain};
  }
  return evidence;
}

}  // namespace cradle

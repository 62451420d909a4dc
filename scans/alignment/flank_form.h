#pragma once

// The smooth model of a flank's deviations, and its fit to measured points.

#include <span>
#include <vector>

#include "scans/alignment/flank_fit.h"

namespace cradle {

/// A smooth deviation of one flank of every tooth: a cubic that all the teeth share, and for each tooth its
/// own offset, slopes and lengthwise bow, which is what pitch errors and runout come to.
struct FlankForm {
  using OwnTerms = Eigen::Vector4f;

  FlankForm() = default;
  explicit FlankForm(int teeth) : own(teeth, OwnTerms::Zero()) {}

  Eigen::Matrix<float, FormTerms::SizeAtCompileTime, 1> shared = decltype(shared)::Zero();
  std::vector<OwnTerms> own;

  /// The terms are in the order of form_terms.
  [[nodiscard]] float shared_at(float u, float v) const {
    const auto& c = shared;
    return c[0] + v * (c[2] + v * (c[5] + v * c[9])) +
           u * (c[1] + v * (c[4] + v * c[8]) + u * (c[3] + v * c[7] + u * c[6]));
  }
  [[nodiscard]] static float own_at(const OwnTerms& c, float u, float v) {
    return c[0] + u * (c[1] + u * c[3]) + v * c[2];
  }
  [[nodiscard]] float at(int tooth, float u, float v) const {
    return shared_at(u, v) + own_at(own[tooth], u, v);
  }

  FlankForm& operator+=(const FlankForm& other);
};

struct FormSample {
  int tooth = 0;
  float u = 0;
  float v = 0;
  float value = 0;
  float weight = 1;
};

/// Gives a sample for each point that lies over a flank, in the points' order. The points are in the part
/// frame. A sample's value is the point's turn from the flank, times the lever at the grid's centre.
BySide<std::vector<FormSample>> samples_on_flanks(const FlankMap& map, std::span<const Vec3> points);

/// Fits the form by least squares, where a weight of 1 is one point. Tikhonov regularisation holds a tooth's
/// own terms weakly to zero, so a tooth that was seen only in part follows the others where it was not seen.
FlankForm fit_form(const std::vector<FormSample>& samples, int teeth);

/// Fits the form by IRLS, which leaves out strays. Sets `scatter` to the standard deviation of the other
/// points.
FlankForm fit_form_robustly(std::vector<FormSample> samples, int teeth, double& scatter);

}  // namespace cradle

#include "scans/alignment/flank_form.h"

#include "core/fitting/normal_equations.h"
#include "scans/alignment/sample_blocks.h"
#include "scans/parallel.h"
#include "scans/robust.h"

namespace cradle {
namespace {

constexpr int kSharedTerms = FormTerms::SizeAtCompileTime;
constexpr int kOwnTerms = FlankForm::OwnTerms::SizeAtCompileTime;
using ToothSums = NormalEquations<kSharedTerms>;

}  // namespace

FlankForm& FlankForm::operator+=(const FlankForm& other) {
  shared += other.shared;
  for (std::size_t tooth = 0; tooth < own.size(); ++tooth) own[tooth] += other.own[tooth];
  return *this;
}

BySide<std::vector<FormSample>> samples_on_flanks(const FlankMap& map, std::span<const Vec3> points) {
  const BySide<double> levers{map.centre_lever(Side::concave), map.centre_lever(Side::convex)};
  const auto shares = gather_in_shares(points.size(), [&](std::size_t first, std::size_t end) {
    BySide<std::vector<FormSample>> share;
    for (const Side side : kSides) share[side].reserve((end - first) / 2);
    for_each_hit(map, points.subspan(first, end - first), Pose::Identity(),
                 [&](const Vec3&, const ToothPlace& place, const FlankHit& hit) {
                   share[hit.side].push_back(
                       {hit.tooth, place.u, place.v, static_cast<float>(hit.residual * levers[hit.side])});
                 });
    return share;
  });
  BySide<std::vector<FormSample>> samples;
  for (const Side side : kSides) {
    samples[side].reserve(points.size());
    for (const auto& share : shares)
      samples[side].insert(samples[side].end(), share[side].begin(), share[side].end());
  }
  return samples;
}

FlankForm fit_form(const std::vector<FormSample>& samples, int teeth) {
  std::vector<ToothSums> sums(teeth);
  for (const FormSample& sample : samples)
    sums[sample.tooth].add(form_terms(sample.u, sample.v), sample.value, sample.weight);

  // A tooth's own terms are the first of the shared ones, and are eliminated tooth by tooth with the Schur
  // complement.
  const Eigen::Vector4d hold(1e-3, 0.1, 0.3, 0.3);
  std::vector<Eigen::Matrix<double, kOwnTerms, kSharedTerms + 1>> eliminated;
  ToothSums shared;
  for (const ToothSums& tooth : sums) {
    Eigen::Matrix<double, kOwnTerms, kSharedTerms + 1> coupling;
    coupling << tooth.matrix.topRows<kOwnTerms>(), tooth.right.head<kOwnTerms>();
    const Eigen::Matrix4d own = coupling.leftCols<kOwnTerms>() + Eigen::Matrix4d(hold.asDiagonal());
    eliminated.emplace_back(SymmetricSolver(own).solve_columns(coupling));
    const auto taken = tooth.matrix.leftCols<kOwnTerms>().lazyProduct(eliminated.back());
    shared.matrix += tooth.matrix - taken.leftCols<kSharedTerms>();
    shared.right += tooth.right - taken.col(kSharedTerms);
  }
  // The higher powers are held too, or they would run wild beyond a scan of part of the face.
  shared.matrix.diagonal().tail<kSharedTerms - kOwnTerms>().array() += 0.1;
  const FormTerms solved = shared.solve();

  FlankForm form(teeth);
  form.shared = solved.cast<float>();
  for (int tooth = 0; tooth < teeth; ++tooth) {
    form.own[tooth] =
        (eliminated[tooth].col(kSharedTerms) - eliminated[tooth].leftCols<kSharedTerms>().lazyProduct(solved))
            .cast<float>();
  }
  return form;
}

FlankForm fit_form_robustly(std::vector<FormSample> samples, int teeth, double& scatter) {
  std::vector<std::vector<double>> by_tooth(teeth);
  for (const FormSample& sample : samples) by_tooth[sample.tooth].push_back(sample.value);
  FlankForm form(teeth);
  for (int tooth = 0; tooth < teeth; ++tooth)
    form.own[tooth][0] = static_cast<float>(median_of(std::move(by_tooth[tooth])));

  std::vector<double> residuals(samples.size());
  for (int round = 0;; ++round) {
    for (std::size_t i = 0; i < samples.size(); ++i)
      residuals[i] = samples[i].value - form.at(samples[i].tooth, samples[i].u, samples[i].v);
    scatter = spread_of(residuals);
    if (round == 3) return form;
    const double scale = std::max(4 * scatter, 4 * kMicron);
    for (std::size_t i = 0; i < samples.size(); ++i)
      samples[i].weight = static_cast<float>(soft_weight(residuals[i], scale));
    form = fit_form(samples, teeth);
  }
}

}  // namespace cradle

#include "flanks/surface/flank_deviation.h"

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "core/fitting/normal_equations.h"

namespace cradle {
namespace {

const Message<Text, Text, Count> kFlankDataTooSparse{
    "flank-data-too-sparse",
    "The {}'s {} flank has data at {} places, which do not cover enough of it to show its contact.",
    "Scan more of the flank, from root to tip and toe to heel."};

using CubicTerms = Eigen::Matrix<double, 10, 1>;

CubicTerms cubic_terms(FacePlace place) {
  const auto [u, v] = place;
  // Past the tooth's edges nothing was measured, so the third-order terms level off there.
  const double fade = 1 / (1 + square(square((u * u + v * v) / 4)));
  CubicTerms terms;
  terms << 1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v;
  terms.tail<4>() *= fade;
  return terms;
}

}  // namespace

FlankDeviation::FlankDeviation(const CutMember& member, Side side,
                               const std::vector<MeasuredExcess>& measured, Length thicker)
    : face_(member.face) {
  const Flank& flank = member.flanks[side];
  std::vector<std::pair<CubicTerms, double>> rows;
  NormalEquations<CubicTerms::SizeAtCompileTime> sums;
  for (const auto& [section, excess, weight] : measured) {
    const auto point = flank.at(section);
    if (!point) continue;
    const CubicTerms terms = cubic_terms(member.face.place_of(section)) * point->lever();
    sums.add(terms, excess, weight);
    rows.emplace_back(terms, excess);
  }
  const SymmetricSolver solver(sums.matrix);
  if (rows.size() < 20 || !(solver.pivots().minCoeff() > 1e-5 * solver.pivots().maxCoeff()))
    throw InputError(kFlankDataTooSparse(name_of(member.member), name_of(side), std::ssize(rows)));
  const CubicTerms fit = solver.solve(sums.right);
  std::vector<double> residuals;
  residuals.reserve(rows.size());
  for (const auto& [terms, excess] : rows) residuals.push_back(terms.dot(fit) - excess);
  unexplained_ = mm(root_mean_square(residuals));
  coefficients_.assign(fit.begin(), fit.end());
  coefficients_[0] += in_mm(thicker) / flank.middle().lever();
}

double FlankDeviation::turn_at(FacePlace place) const {
  return cubic_terms(place).dot(Eigen::Map<const CubicTerms>(coefficients_.data()));
}

FlankPoint FlankDeviation::applied_to(FlankPoint point) const {
  if (!face_) return point;
  const ToothFace& face = *face_;
  constexpr double kProbe = 1e-2;
  const Section section = section_of(point.position);
  const auto moved = [&](double z, double r) {
    return turn_at(face.place_of({section.z + z, section.r + r}));
  };
  const double by_z = (moved(kProbe, 0) - moved(-kProbe, 0)) / (2 * kProbe);
  const double by_r = (moved(0, kProbe) - moved(0, -kProbe)) / (2 * kProbe);
  const Vec3 slope(by_r * point.position.x() / section.r, by_r * point.position.y() / section.r, by_z);
  const double turn = moved(0, 0);
  point.normal = turned((point.normal - point.lever() * slope).normalized(), turn);
  point.position = turned(point.position, turn);
  point.angle += turn;
  return point;
}

}  // namespace cradle

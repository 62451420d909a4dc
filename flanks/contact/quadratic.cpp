#include "flanks/contact/quadratic.h"

#include "core/fitting/normal_equations.h"

namespace cradle {

double Quadratic::at(FacePlace place) const {
  return constant + place.u * (u + uu * place.u + uv * place.v) + place.v * (v + vv * place.v);
}

std::optional<FacePlace> Quadratic::lowest() const {
  const double determinant = 4 * uu * vv - square(uv);
  if (uu <= 0 || determinant <= 0) return std::nullopt;
  return FacePlace{(uv * v - 2 * vv * u) / determinant, (uv * u - 2 * uu * v) / determinant};
}

Quadratic fit_quadratic(const std::vector<FacePlace>& places, const std::vector<double>& values) {
  NormalEquations<6> sums;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto [u, v] = places[i];
    sums.add({1, u, v, u * u, u * v, v * v}, values[i]);
  }
  const NormalEquations<6>::Vector fit = sums.solve(1e-12);
  return {fit[0], fit[1], fit[2], fit[3], fit[4], fit[5]};
}

}  // namespace cradle

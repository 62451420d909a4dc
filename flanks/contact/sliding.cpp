#include "flanks/contact/sliding.h"

#include <algorithm>
#include <numeric>

#include "core/fitting/least_squares.h"
#include "flanks/contact/pattern.h"

namespace cradle {
namespace {

double ratio_product(const Sensitivity& a, const Sensitivity& b) {
  return std::inner_product(a.pinion_ratio.begin(), a.pinion_ratio.end(), b.pinion_ratio.begin(), 0.0) +
         std::inner_product(a.gear_ratio.begin(), a.gear_ratio.end(), b.gear_ratio.begin(), 0.0);
}

}  // namespace

std::optional<ContactPatch> contact_patch(const FlankPair& pair, const Touch& touch) {
  constexpr double kMoment = 1e-5;
  const auto around = pair.neighbours(touch);
  const auto later = pair.meeting(touch.place, touch.pinion_angle + kMoment, touch);
  if (!around || !later) return std::nullopt;

  // Work in millimetres on the gear's tangent plane, with x along the tooth.
  const Vec3 by_u = ((*around)[0].gear.position - touch.gear.position) / FlankPair::kProbe;
  const Vec3 by_v = ((*around)[1].gear.position - touch.gear.position) / FlankPair::kProbe;
  const Vec3 x = by_u.normalized();
  const Vec3 y = (by_v - by_v.dot(x) * x).normalized();
  Eigen::Matrix2d plane_from_face;
  plane_from_face << by_u.norm(), by_v.dot(x), 0, by_v.dot(y);
  const Eigen::Matrix2d face_from_plane = plane_from_face.inverse();
  const double lever = std::abs(touch.gear.lever());
  const Eigen::Matrix2d gap =
      lever * face_from_plane.transpose() * lag_curvature(touch, *around) * face_from_plane;
  const double lean = std::atan2(2 * gap(0, 1), gap(0, 0) - gap(1, 1)) / 2;
  const Vec2 across(cos(lean), sin(lean));
  const Vec2 along(-across.y(), across.x());
  const double sharpest = across.dot(gap * across);
  if (!(sharpest > 0)) return std::nullopt;

  const auto half_axis = [&](const Vec2& direction) {
    const double curvature = std::max(direction.dot(gap * direction), 1e-12);
    return std::min(std::sqrt(2 * in_mm(kCompoundThickness) / curvature), pair.gear_face().half_width());
  };
  const auto on_face = [&](const Vec2& direction) {
    const Vec2 axis = face_from_plane * direction * half_axis(direction);
    return FacePlace{axis.x(), axis.y()};
  };

  // The contact stays where the gap has no slope, which gives its speed over the gear. The slip between the
  // flanks then gives its speed over the pinion.
  const double over_gear =
      -lever * (face_from_plane * across).dot(later->slope - touch.slope) / kMoment / sharpest;
  const Assembly& assembly = pair.assembly();
  const Vec3 point = turned(touch.gear.position, pair.gear_turn(touch));
  const Vec3 gear_velocity = (pair.gear_turn(*later) - pair.gear_turn(touch)) / kMoment * about_z(point);
  const Vec3 pinion_velocity = pair.facing() * assembly.pinion_axis.cross(point - assembly.pinion_origin);
  const Vec3 slip_in_space = turned(gear_velocity - pinion_velocity, -pair.gear_turn(touch));
  const Vec2 slip(slip_in_space.dot(x), slip_in_space.dot(y));
  const double over_pinion = over_gear + slip.dot(across);
  return ContactPatch{
      {on_face(along), on_face(across), mm(2 * half_axis(along)), mm(2 * half_axis(across))},
      {1 - over_gear / over_pinion, 1 - over_pinion / over_gear, slip.norm(), std::abs(slip.dot(along))}};
}

std::string_view name_of(AssemblyError error) {
  constexpr std::array<std::string_view, 4> kNames{"offset", "shaft_angle", "pinion_axial", "gear_axial"};
  return kNames[static_cast<std::size_t>(error)];
}

AssemblyErrors with_more(AssemblyErrors errors, AssemblyError error, double amount) {
  if (error == AssemblyError::offset) errors.offset += mm(amount);
  if (error == AssemblyError::shaft_angle) errors.shaft_angle += degrees(amount);
  if (error == AssemblyError::pinion_axial) errors.pinion_axial += mm(amount);
  if (error == AssemblyError::gear_axial) errors.gear_axial += mm(amount);
  return errors;
}

std::vector<Sensitivity> sliding_sensitivities(const GearSet& set, Side pinion_side, const Mounting& mounting,
                                               const std::vector<Touch>& cycle) {
  constexpr double kStep = 0.002;
  const FlankPair mounted(set, pinion_side, mounting);

  // Each point of the cycle is sampled with each error a step less and a step more.
  std::vector<std::vector<Sliding>> samples(cycle.size());
  for (const AssemblyError error : kAssemblyErrors) {
    for (const double step : {-kStep, kStep}) {
      const FlankPair pair = mounted.with_errors(with_more(mounting.errors, error, step));
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        const auto touch = pair.contact(cycle[i].pinion_angle, cycle[i], Reach::real);
        const auto patch = touch ? contact_patch(pair, *touch) : std::nullopt;
        if (patch) samples[i].push_back(patch->sliding);
      }
    }
  }
  std::erase_if(samples, [](const auto& point) { return point.size() < 2 * kAssemblyErrors.size(); });
  if (samples.empty()) return {};

  std::vector<Sensitivity> all(kAssemblyErrors.size());
  for (std::size_t error = 0; error < all.size(); ++error) {
    Sensitivity& one = all[error];
    for (const auto& point : samples) {
      const Sliding& less = point[2 * error];
      const Sliding& more = point[2 * error + 1];
      one.pinion_ratio.push_back((more.pinion_ratio - less.pinion_ratio) / (2 * kStep));
      one.gear_ratio.push_back((more.gear_ratio - less.gear_ratio) / (2 * kStep));
    }
    one.pinion_rms = root_mean_square(one.pinion_ratio);
    one.gear_rms = root_mean_square(one.gear_ratio);
  }
  for (Sensitivity& one : all) {
    for (std::size_t other = 0; other < all.size(); ++other) {
      const double shared = ratio_product(one, all[other]);
      if (shared == 0) continue;
      const double change = -shared / ratio_product(all[other], all[other]);
      one.offset_by[other] = {change,
                              std::sqrt(std::max(0.0, 1 + change * shared / ratio_product(one, one)))};
    }
  }
  return all;
}

}  // namespace cradle

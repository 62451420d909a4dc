#include "blanks/sizing/vehicle.h"

#include <algorithm>

#include "blanks/rating/rating.h"
#include "core/error.h"

namespace cradle {
namespace {

/// Twice the torque in newton-millimetres, times the factors that the contact and bending stresses share.
double factored_load(const Vehicle& vehicle, double torque) {
  return 2000 * torque * vehicle.overload_factor * vehicle.load_distribution_factor / vehicle.dynamic_factor;
}

double contact_stress(const Vehicle& vehicle, const AxleSize& size) {
  const double load = factored_load(vehicle, axle_torques(vehicle).pinion) * vehicle.contact_size_factor *
                      vehicle.surface_factor;
  const double geometry = vehicle.contact_geometry_factor.value_or(kUsualContactGeometryFactor);
  return vehicle.elastic_coefficient / in_mm(size.pinion_diameter()) *
         std::sqrt(load / (in_mm(size.gear_face_width) * geometry));
}

double bending_stress(const Vehicle& vehicle, double torque, Length face_width, int teeth, Length module,
                      std::optional<double> geometry) {
  const double size_factor = vehicle.bending_size_factor.value_or(std::pow(in_mm(module) / kInch, 0.25));
  return factored_load(vehicle, torque) * size_factor /
         (in_mm(face_width) * teeth * square(in_mm(module)) * geometry.value_or(kUsualBendingGeometryFactor));
}

struct AxleStresses {
  double contact = 0;
  ByMember<double> bending{};
};

AxleStresses axle_stresses(const Vehicle& vehicle, const AxleSize& size) {
  const AxleTorques torques = axle_torques(vehicle);
  if (!vehicle.is_rated_by_iso) {
    return {contact_stress(vehicle, size),
            {bending_stress(vehicle, torques.pinion, vehicle.pinion_face_factor * size.gear_face_width,
                            size.pinion_teeth, size.pinion_module, vehicle.pinion_bending_geometry_factor),
             bending_stress(vehicle, torques.gear, size.gear_face_width, size.gear_teeth,
                            size.gear_pitch_diameter / static_cast<double>(size.gear_teeth),
                            vehicle.gear_bending_geometry_factor)}};
  }
  try {
    const Rating rating = rate_blank(solve_blank(design_of(size)), Side::concave, axle_duty(vehicle));
    return {rating.contact_stress, {rating.members.pinion.root_stress, rating.members.gear.root_stress}};
  } catch (const InputError&) {
    return {kUnratedStress, {kUnratedStress, kUnratedStress}};
  }
}

}  // namespace

Design design_of(const AxleSize& size) {
  const double cutter = std::ranges::min(
      std::array{6.0, 7.5, 9.0, 12.0, 16.0, 18.0}, {},
      [&](double standard) { return std::abs(in_mm(inches(standard) - size.gear_pitch_diameter)); });
  Design design{.pinion_teeth = size.pinion_teeth,
                .gear_teeth = size.gear_teeth,
                .offset = size.offset,
                .gear_pitch_diameter = size.gear_pitch_diameter,
                .gear_face_width = size.gear_face_width,
                .pinion_spiral_angle = size.pinion_spiral_angle,
                .cutter_diameter = inches(cutter)};
  design.gear_cut = gear_cut_for(solve_pitch_cones(design).gear.pitch_angle);
  return design;
}

Duty axle_duty(const Vehicle& vehicle) {
  return {.torque = axle_torques(vehicle).pinion,
          .rpm = vehicle.pinion_rpm,
          .application_factor = vehicle.overload_factor,
          .face_load_factor = 1.5 * vehicle.load_distribution_factor};
}

AxleTorques axle_torques(const Vehicle& vehicle) {
  const double gain = vehicle.final_drive_ratio * vehicle.efficiency;
  const double engine = vehicle.engine_torque * vehicle.first_gear_ratio * gain;
  const double slip = vehicle.adhesion * vehicle.axle_load.value_or(vehicle.gross_weight / 2) *
                      in_mm(vehicle.tire_radius) / 1000;
  return {engine, slip, std::min(engine, slip), std::min(engine, slip) / gain};
}

Angle AxleSize::spiral_lead() const {
  return radians(
      std::asin(std::clamp(2 * in_mm(offset) / in_mm(gear_pitch_diameter - gear_face_width), 0.0, 1.0)) / 2);
}

double axle_volume(const Vehicle& vehicle, const AxleSize& size) {
  return kPi / 4 * in_mm(size.gear_face_width) *
         (vehicle.pinion_face_factor * square(in_mm(size.pinion_diameter())) +
          square(in_mm(size.gear_pitch_diameter)));
}

double SizeBound::margin() const {
  const double room =
      (sense == Sense::at_least ? value - limit : limit - value) / (limit == 0 ? 1 : std::abs(limit));
  // A bound that is met exactly must not read as broken through rounding.
  return std::abs(room) < 1e-9 ? 0 : room;
}

std::vector<SizeBound> size_bounds(const Vehicle& vehicle, const AxleSize& size) {
  using enum SizeBound::Quantity;
  using enum SizeBound::Sense;
  using Subject = SizeBound::Subject;
  const AxleTorques torques = axle_torques(vehicle);
  const AxleStresses stresses = axle_stresses(vehicle, size);
  const double pinion_teeth = size.pinion_teeth;
  const double gear_teeth = size.gear_teeth;
  const double diameter = in_mm(size.gear_pitch_diameter);
  const double face = in_mm(size.gear_face_width);
  const double enlargement = in_mm(size.pinion_diameter()) * vehicle.final_drive_ratio / diameter;
  const double usual_face = vehicle.face_width_share * diameter;
  const double offset = in_mm(size.offset) / diameter;
  const double spiral = in_degrees(size.pinion_spiral_angle - size.spiral_lead());
  std::vector<SizeBound> bounds{
      {"least_pinion_teeth", "Pinion teeth", teeth, pinion_teeth, at_least, 1.0 * vehicle.least_pinion_teeth},
      {"most_pinion_teeth", "Pinion teeth", teeth, pinion_teeth, at_most, 1.0 * vehicle.most_pinion_teeth},
      {"least_tooth_sum", "Teeth together", teeth, pinion_teeth + gear_teeth, at_least,
       1.0 * vehicle.least_tooth_sum},
      {"gear_teeth_tolerance", "Gear teeth off the ratio", teeth,
       std::abs(gear_teeth - vehicle.final_drive_ratio * pinion_teeth), at_most,
       vehicle.gear_teeth_tolerance},
      {"ground_clearance", "Gear diameter, for ground clearance", length, diameter, at_most,
       2 * in_mm(vehicle.tire_radius - vehicle.housing_allowance - vehicle.ground_clearance),
       Subject::ground_clearance},
      {"diameter_for_torque", "Gear diameter, for its torque", length, diameter, at_least,
       vehicle.diameter_factor * std::cbrt(torques.gear)},
      {"least_enlargement", "Pinion enlargement", share, enlargement, at_least, vehicle.least_enlargement},
      {"most_enlargement", "Pinion enlargement", share, enlargement, at_most, vehicle.most_enlargement},
      {"least_face_width", "Face width", length, face, at_least,
       usual_face - in_mm(vehicle.face_width_tolerance), Subject::face_width},
      {"most_face_width", "Face width", length, face, at_most,
       usual_face + in_mm(vehicle.face_width_tolerance), Subject::face_width},
      {"least_offset_share", "Offset over gear diameter", share, offset, at_least, vehicle.least_offset_share,
       Subject::offset},
      {"most_offset_share", "Offset over gear diameter", share, offset, at_most, vehicle.most_offset_share,
       Subject::offset},
      {"least_spiral_angle", "Mean spiral angle", angle, spiral, at_least,
       in_degrees(vehicle.least_spiral_angle)},
      {"most_spiral_angle", "Mean spiral angle", angle, spiral, at_most,
       in_degrees(vehicle.most_spiral_angle)},
      {"contact_stress", "Contact stress", stress, stresses.contact, at_most,
       vehicle.allowable_contact_stress},
      {"pinion_bending_stress", "Pinion bending stress", stress, stresses.bending.pinion, at_most,
       vehicle.allowable_bending_stress},
      {"gear_bending_stress", "Gear bending stress", stress, stresses.bending.gear, at_most,
       vehicle.allowable_bending_stress}};
  if (vehicle.least_gear_diameter) {
    bounds.push_back({"least_gear_diameter", "Gear diameter, as given", length, diameter, at_least,
                      in_mm(*vehicle.least_gear_diameter)});
  }
  return bounds;
}

}  // namespace cradle

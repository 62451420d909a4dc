#include "jobs/files/vehicle_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "blanks/rating/rating.h"
#include "core/files.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_quantity.h"
#include "settings/cut_kind.h"

namespace cradle {
namespace {

const Message<> kVehicleNameLength{"vehicle-name-length", "give a name of 1 to 100 characters."};
const Message<Key, double, Key, double> kVehicleBoundsReversed{
    "vehicle-bounds-reversed", "Nothing fits: {} ({:g}) is above {} ({:g}).", "Give both, in order."};
const Message<Key, double> kVehicleLoadFactorOutOfRange{
    "vehicle-load-factor-out-of-range",
    "{} gives ISO 10300 a load factor of {:g}, which must be from 1 to 5."};
const Message<> kAxleLoadAboveGrossWeight{"axle-load-above-gross-weight",
                                          "`axle_load` is more than `gross_weight`.",
                                          "Check the units of both: a bare number is in newtons."};
const Message<Diagnostic> kAxleSizeMakesNoJob{"axle-size-makes-no-job",
                                              "the size that was found makes no job: {}"};

double plain_value(double value) { return value; }
double plain_value(Length value) { return in_mm(value); }
double plain_value(Angle value) { return in_degrees(value); }

class VehicleKeyList {
 public:
  std::vector<VehicleKey> keys;

  /// A member whose default is zero is required.
  template <typename Struct, typename Value>
  void add(const std::string& key, const char* label, Value Struct::*member, double least, double most,
           const UnitChoice& unit = {}, const std::string& usual = "") {
    VehicleKey& added = keys.emplace_back(VehicleKey{key, label, std::string(unit.name), usual});
    if constexpr (requires { plain_value(Value{}); }) {
      const Struct defaults{};
      added.required = plain_value(defaults.*member) == 0;
      if (!added.required) added.usual = print_decimals(plain_value(defaults.*member), 0, 6);
    }
    added.read = [=](VehicleFile& file, const std::string& typed) {
      const auto value = read_as<Value>(typed, unit);
      require_within(typed, plain_value(value), least, most, unit.name);
      if constexpr (std::is_same_v<Struct, Vehicle>) {
        file.vehicle.*member = value;
      } else {
        (file.existing ? *file.existing : file.existing.emplace()).*member = value;
      }
    };
  }

 private:
  template <typename Value>
  static auto read_as(const std::string& typed, const UnitChoice& unit) {
    if constexpr (std::is_same_v<Value, int>) {
      return read_whole(typed);
    } else if constexpr (std::is_convertible_v<Value, std::optional<Length>>) {
      return read_length(typed);
    } else if constexpr (std::is_same_v<Value, Angle>) {
      return read_angle(typed);
    } else {
      return read_with_unit(typed, unit);
    }
  }
};

std::vector<VehicleKey> list_vehicle_keys() {
  const UnitChoice force{
      "N", {{"N", 1}, {"kN", 1000}, {"kg", kGravity}, {"t", 1000 * kGravity}, {"lb", kPoundForce}}};
  const UnitChoice& torque = torque_units();
  const UnitChoice& stress = stress_units();
  const UnitChoice ratio{"", {{":1", 1}}};
  const UnitChoice share{"", {{"%", 0.01}}};
  const UnitChoice length{"mm"};
  const UnitChoice angle{"degrees"};
  using V = Vehicle;
  VehicleKeyList list;
  list.keys.push_back(
      {"name", "Name", "", VehicleFile().name, false, [](VehicleFile& file, const std::string& typed) {
         if (trimmed(typed).empty() || character_count(typed) > 100 || typed.find('\0') != std::string::npos)
           throw InputError(kVehicleNameLength());
         file.name = typed;
       }});
  list.add("gross_weight", "Gross weight", &V::gross_weight, 500, 5e6, force);
  list.add("axle_load", "Load on the driven axle", &V::axle_load, 250, 5e6, force, "half the gross weight");
  list.add("engine_torque", "Greatest engine torque", &V::engine_torque, 1, 5e4, torque);
  list.add("first_gear_ratio", "First gear ratio", &V::first_gear_ratio, 0.2, 200, ratio);
  list.add("final_drive_ratio", "Final drive ratio", &V::final_drive_ratio, 1, 20, ratio);
  list.add("tire_radius", "Tire rolling radius", &V::tire_radius, 80, 2500, length);
  list.add("ground_clearance", "Ground clearance under the axle", &V::ground_clearance, 10, 2000, length);
  list.add("housing_allowance", "Housing allowance below the gear", &V::housing_allowance, 0, 300, length);
  list.add("allowable_contact_stress", "Allowable contact stress", &V::allowable_contact_stress, 50, 1e4,
           stress);
  list.add("allowable_bending_stress", "Allowable bending stress", &V::allowable_bending_stress, 10, 5e3,
           stress);
  list.add("least_gear_diameter", "Least gear pitch diameter", &V::least_gear_diameter,
           in_mm(kLeastGearDiameter), in_mm(kMostGearDiameter), length);

  list.keys.push_back(
      {.key = "factors.stresses",
       .label = "Stresses by",
       .usual = "handbook",
       .read =
           [](VehicleFile& file, const std::string& typed) {
             file.vehicle.is_rated_by_iso = read_choice(typed, {"handbook", "iso|iso-10300|iso10300"}) == 1;
           },
       .choices = {"", "iso"}});
  list.add("factors.pinion_rpm", "Pinion speed, for ISO 10300", &V::pinion_rpm, 1, 1e5,
           {"rpm", {{"rpm", 1}}});
  list.add("factors.efficiency", "Driveline efficiency", &V::efficiency, 0.3, 1, share);
  list.add("factors.adhesion", "Tire adhesion", &V::adhesion, 0.1, 3);
  list.add("factors.diameter", "Diameter factor kD", &V::diameter_factor, 1, 40);
  list.add("factors.elastic_coefficient", "Elastic coefficient Cp", &V::elastic_coefficient, 50, 500,
           {"√MPa"});
  list.add("factors.overload", "Overload factor k0", &V::overload_factor, 0.1, 10);
  list.add("factors.load_distribution", "Load distribution factor km", &V::load_distribution_factor, 0.1, 10);
  list.add("factors.dynamic", "Dynamic factor kv, which divides", &V::dynamic_factor, 0.1, 10);
  list.add("factors.surface", "Surface factor kf", &V::surface_factor, 0.1, 10);
  list.add("factors.contact_size", "Size factor ks in contact", &V::contact_size_factor, 0.1, 10);
  list.add("factors.bending_size", "Size factor ks in bending", &V::bending_size_factor, 0.1, 10, {},
           "(module / 25.4)^0.25");
  const std::string usual_bending = print_number(kUsualBendingGeometryFactor, 2);
  list.add("factors.contact_geometry", "Contact geometry factor J", &V::contact_geometry_factor, 0.01, 2, {},
           print_number(kUsualContactGeometryFactor, 2));
  list.add("factors.pinion_bending_geometry", "Pinion bending geometry factor Jw",
           &V::pinion_bending_geometry_factor, 0.01, 2, {}, usual_bending);
  list.add("factors.gear_bending_geometry", "Gear bending geometry factor Jw",
           &V::gear_bending_geometry_factor, 0.01, 2, {}, usual_bending);
  list.add("factors.pinion_face", "Pinion face width over the gear's", &V::pinion_face_factor, 0.8, 2);

  list.add("bounds.least_pinion_teeth", "Least pinion teeth", &V::least_pinion_teeth, 3, 40);
  list.add("bounds.most_pinion_teeth", "Most pinion teeth", &V::most_pinion_teeth, 3, 40);
  list.add("bounds.least_tooth_sum", "Least teeth together", &V::least_tooth_sum, 6, 300);
  list.add("bounds.gear_teeth_tolerance", "Gear teeth off the exact ratio", &V::gear_teeth_tolerance, 0, 5);
  list.add("bounds.least_enlargement", "Least pinion enlargement", &V::least_enlargement, 0.8, 3);
  list.add("bounds.most_enlargement", "Most pinion enlargement", &V::most_enlargement, 0.8, 3);
  list.add("bounds.face_width_share", "Face width over gear diameter", &V::face_width_share, 0.05, 0.3,
           share);
  list.add("bounds.face_width_tolerance", "Face width either side of that", &V::face_width_tolerance, 0, 100,
           length);
  list.add("bounds.least_offset_share", "Least offset over gear diameter", &V::least_offset_share, 0, 0.3,
           share);
  list.add("bounds.most_offset_share", "Most offset over gear diameter", &V::most_offset_share, 0, 0.3,
           share);
  list.add("bounds.least_spiral_angle", "Least mean spiral angle", &V::least_spiral_angle, 10, 55, angle);
  list.add("bounds.most_spiral_angle", "Most mean spiral angle", &V::most_spiral_angle, 10, 55, angle);

  list.add("existing.pinion_teeth", "Pinion teeth", &AxleSize::pinion_teeth, 3, 200);
  list.add("existing.gear_teeth", "Gear teeth", &AxleSize::gear_teeth, 3, 300);
  list.add("existing.gear_pitch_diameter", "Gear pitch diameter", &AxleSize::gear_pitch_diameter,
           in_mm(kLeastGearDiameter), in_mm(kMostGearDiameter), length);
  list.add("existing.pinion_module", "Pinion transverse module", &AxleSize::pinion_module, 0.5, 60, length);
  list.add("existing.gear_face_width", "Gear face width", &AxleSize::gear_face_width, 2, 400, length);
  list.add("existing.offset", "Offset", &AxleSize::offset, 0, 500, length);
  list.add("existing.pinion_spiral_angle", "Pinion spiral angle", &AxleSize::pinion_spiral_angle, 5, 70,
           angle);
  return std::move(list.keys);
}

void check_bound_order(const Document& document, const Vehicle& vehicle) {
  const auto check = [&](const std::string& word, double least, double most) {
    if (least <= most) return;
    const std::string least_key = "bounds.least_" + word;
    document.refuse(document.has(least_key) ? least_key : "bounds.most_" + word,
                    kVehicleBoundsReversed("least_" + word, least, "most_" + word, most));
  };
  check("pinion_teeth", vehicle.least_pinion_teeth, vehicle.most_pinion_teeth);
  check("enlargement", vehicle.least_enlargement, vehicle.most_enlargement);
  check("offset_share", vehicle.least_offset_share, vehicle.most_offset_share);
  check("spiral_angle", in_degrees(vehicle.least_spiral_angle), in_degrees(vehicle.most_spiral_angle));
}

void check_load_factors(const VehicleFile& file) {
  const Duty duty = axle_duty(file.vehicle);
  for (const auto& [key, factor] : {std::pair{"factors.overload", duty.application_factor},
                                    {"factors.load_distribution", duty.face_load_factor}}) {
    if (factor >= 1 && factor <= 5) continue;
    throw file.source.locate(InputError(kVehicleLoadFactorOutOfRange(key, factor), key));
  }
}

/// Gives the job the load that was rated, and the edge radii on which the root stresses depend.
void keep_what_was_rated(Job& job, const Blank& blank, const Duty& duty) {
  job.load = {.torque = std::round(100 * duty.torque) / 100,
              .rpm = duty.rpm,
              .application_factor = duty.application_factor,
              .face_load_factor = duty.face_load_factor};
  const ByMember<Length> radii = likely_edge_radii(blank);
  for (const CutInfo& cut : finishing_cuts(job.request.design)) {
    job.request.setup(cut.kind).held.set(Setting::edge_radius,
                                         mm(std::ceil(20 * in_mm(radii[cut.member])) / 20));
  }
}

}  // namespace

const std::vector<VehicleKey>& vehicle_keys() {
  static const std::vector<VehicleKey> keys = list_vehicle_keys();
  return keys;
}

VehicleFile read_vehicle(std::string_view bytes, const std::string& source_name) {
  std::vector<std::string> known;
  for (const VehicleKey& key : vehicle_keys()) known.push_back(key.key);
  const Document document(bytes, source_name, known);
  const bool compares = std::ranges::any_of(
      known, [&](const std::string& key) { return key.starts_with("existing.") && document.has(key); });
  VehicleFile file{.source = document.source()};
  for (const VehicleKey& key : vehicle_keys()) {
    if (key.required && (compares || !key.key.starts_with("existing."))) document.require(key.key);
    const auto typed = key.key == "name" ? document.verbatim(key.key) : document.text(key.key);
    if (typed) document.at_key(key.key, [&] { key.read(file, *typed); });
  }
  check_bound_order(document, file.vehicle);
  if (file.vehicle.axle_load > file.vehicle.gross_weight)
    document.refuse("axle_load", kAxleLoadAboveGrossWeight());
  return file;
}

VehicleFile read_vehicle_file(const std::string& path) { return read_vehicle(read_file(path), path); }

Sizing size_axle(const VehicleFile& file) {
  if (file.vehicle.is_rated_by_iso) check_load_factors(file);
  return file.source.locating([&] { return size_axle(file.vehicle); });
}

Job job_for_size(const VehicleFile& file, const AxleSize& size) {
  AxleSize written = size;
  for (Length* length : {&written.gear_pitch_diameter, &written.gear_face_width, &written.offset})
    *length = mm(std::round(in_um(*length)) / 1000);
  written.pinion_spiral_angle = degrees(std::round(1000 * in_degrees(size.pinion_spiral_angle)) / 1000);
  Job job{.name = fmt::format("{}, {}x{}", file.name, size.pinion_teeth, size.gear_teeth)};
  try {
    job.request.design = design_of(written);
    const Blank blank = blank_of(job);
    if (file.vehicle.is_rated_by_iso) keep_what_was_rated(job, blank, axle_duty(file.vehicle));
  } catch (const InputError& error) {
    throw file.source.locate(InputError(kAxleSizeMakesNoJob(error.diagnostic())));
  }
  return job;
}

}  // namespace cradle

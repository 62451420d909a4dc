#include "jobs/files/key_list.h"
#include "jobs/values/typed_quantity.h"

namespace cradle {
namespace {

const Message<Text, Text, Text, Text> kStressOutOfRange{
    "stress-out-of-range", "{0} is not from {1} to {2}.",
    "A bare number is in {3}; \"1500 MPa\" carries its own unit."};

/// A reader of a number within these bounds, which may carry one of these units.
auto number_within(double least, double most, const UnitChoice& unit = {}) {
  return [=](const std::string& typed, Units /*units*/) {
    const double value = read_with_unit(typed, unit);
    require_within(typed, value, least, most, unit.name);
    return value;
  };
}

const UnitChoice& micrometre_units() {
  static const UnitChoice units{"µm", {{"um", 1}, {"mm", 1000}, {"uin", kInch / 1000}, {"in", 1000 * kInch}}};
  return units;
}

auto stress_within(double least, double most) {
  return [=](const std::string& typed, Units units) {
    const double stress = read_stress(typed, units);
    if (stress >= least && stress <= most) return stress;
    throw InputError(kStressOutOfRange(in_quotes(typed), print_stress(least, units),
                                       print_stress(most, units), units == Units::inch ? "psi" : "MPa"));
  };
}

// A torque or a stress is written with its unit, since a bare number is easily taken to be in another.
std::string torque_text(double torque, Units units) {
  return units == Units::inch ? print_decimals(torque * 12 / kPoundFoot, 0, 8) + " lbf in"
                              : print_decimals(torque, 0, 9) + " N m";
}
std::string stress_text(double stress, Units units) {
  return units == Units::inch ? print_decimals(stress / kPsi, 0, 4) + " psi"
                              : print_decimals(stress, 0, 6) + " MPa";
}

void add_duty_keys(KeyList& keys) {
  using L = LoadRequest;
  const KeyList::Part<L> load = [](Job& job) -> L& { return job.load; };
  keys.enter("load");
  keys.quantity(load, &L::torque, "torque", "Pinion torque", "Such as 250 N m or 180 lbf ft.", read_torque,
                torque_text);
  keys.quantity(load, &L::coast_torque, "coast_torque", "Coast torque", "The pinion's; default the same.",
                read_torque, torque_text);
  keys.value(load, &L::rpm, "rpm", "Pinion speed, rpm", "",
             [](const std::string& typed, Units /*units*/) { return read_rpm(typed); });
  keys.value(load, &L::application_factor, "application_factor", "Application factor KA",
             "For shocks; default 1.1.", number_within(1, 5));
  keys.value(load, &L::face_load_factor, "face_load_factor", "Face load factor KHβ",
             "1.5 times the mounting factor; default 1.65.", number_within(1, 5));
  keys.value(load, &L::effective_face, "effective_face", "Effective face",
             "The share that the loaded pattern covers; default 0.85.",
             number_within(0.3, 1, {"", {{"%", 0.01}}}));
  keys.value(load, &L::sharing_exponent, "sharing_exponent", "Sharing exponent",
             "Default 3; 1.5 with high profile crowning.", number_within(1.5, 3));
  keys.value(load, &L::pitch_error_um, "pitch_error_um", "Gear pitch error, µm",
             "Default: the gear's tolerance if the job has one, else 26.",
             number_within(0.5, 500, micrometre_units()));
  keys.value(load, &L::oil_viscosity, "oil_viscosity", "Oil viscosity, mm²/s", "At 40 °C; default 150.",
             number_within(10, 1500, {"mm²/s", {{"mm²/s", 1}, {"cSt", 1}}}));
  keys.value(load, &L::least_pitting_safety, "least_pitting_safety", "Least pitting safety",
             "Judged only if given.", number_within(0.1, 10));
  keys.value(load, &L::least_bending_safety, "least_bending_safety", "Least bending safety",
             "Judged only if given.", number_within(0.1, 10));
}

void add_material_keys(KeyList& keys, const std::string& table,
                       const KeyList::Part<MaterialRequest>& material) {
  using M = MaterialRequest;
  const auto help = [&](const char* text) { return table == "material" ? text : ""; };
  keys.enter(table);
  keys.quantity(material, &M::contact_limit, "contact_limit", "Contact limit σH,lim",
                help("Default 1500 MPa, for case-hardened steel."), stress_within(200, 2500), stress_text);
  keys.quantity(material, &M::bending_limit, "bending_limit", "Bending limit σF,lim",
                help("Default 480 MPa. The rating doubles it, so do not give σFE."), stress_within(40, 800),
                stress_text);
  keys.value(material, &M::flank_roughness_um, "flank_roughness_um", "Flank roughness Rz, µm",
             help("Default 8."), number_within(0.5, 40, micrometre_units()));
  keys.value(material, &M::root_roughness_um, "root_roughness_um", "Root roughness Rz, µm",
             help("Default 16."), number_within(1, 40, micrometre_units()));
  keys.quantity(material, &M::elastic_modulus, "elastic_modulus", "Elastic modulus", help("Default 210 GPa."),
                stress_within(50'000, 300'000), stress_text);
  keys.value(material, &M::poisson_ratio, "poisson_ratio", "Poisson's ratio", help("Default 0.3."),
             number_within(0.15, 0.4));
}

void add_crowning_keys(KeyList& keys) {
  using C = CrowningRequest;
  const KeyList::Part<C> crowning = [](Job& job) -> C& { return job.crowning; };
  const char* either_way = "Either way, under load; default 0.01 of the module.";
  keys.enter("crowning");
  keys.value(crowning, &C::offset_error, "offset_error", "Offset error", either_way, read_error_size);
  keys.value(crowning, &C::pinion_axial_error, "pinion_axial_error", "Pinion axial error", either_way,
             read_error_size);
  keys.value(crowning, &C::gear_axial_error, "gear_axial_error", "Gear axial error", either_way,
             read_error_size);
  keys.value(crowning, &C::shaft_angle_error, "shaft_angle_error", "Shaft angle error",
             "Either way, under load; default 0.",
             [](const std::string& typed, Units /*units*/) { return read_angle_size(typed); });
  keys.value(crowning, &C::motion_error_urad, "motion_error_urad", "Motion error limit, µrad",
             "At the lightest load; default 150.",
             [](const std::string& typed, Units /*units*/) { return read_motion_limit(typed); });
}

}  // namespace

void add_load_keys(KeyList& keys) {
  add_duty_keys(keys);
  add_material_keys(keys, "material", [](Job& job) -> MaterialRequest& { return job.material; });
  for (const Member member : kMembers) {
    add_material_keys(keys, fmt::format("material.{}", name_of(member)),
                      [=](Job& job) -> MaterialRequest& { return job.member_material[member]; });
  }
  add_crowning_keys(keys);
}

}  // namespace cradle

#include "summaries/sheets/sizing_report.h"

#include <fmt/core.h>

#include <numeric>

#include "blanks/rating/rating.h"
#include "core/text.h"
#include "core/version.h"
#include "jobs/values/typed_quantity.h"

namespace cradle {
namespace {

const Message<double, double, Diagnostic> kDefaultGeometryFactorsUsed{
    "default-geometry-factors-used",
    "The stresses use default geometry factors (J {}, Jw {}), which are unconfirmed.",
    "Give {2} in `[factors]` before relying on them."};
const Message<> kSizeOutsideIsoMethod{"size-outside-iso-method", "Outside the method of ISO 10300."};
const Message<> kSizeHasNoBlank{
    "size-has-no-blank",
    "No blank has this size with an offset and spiral angle in range, so no job can be made from it."};
const Message<double, Text> kBlankPinionDiffersWithinBounds{
    "blank-pinion-differs-within-bounds",
    "No offset and spiral angle in range give a pinion of this diameter. The blank's pinion is {:.1f} % {}, "
    "which keeps every bound."};
const Message<double, Text, Text> kBlankPinionBreaksBounds{
    "blank-pinion-breaks-bounds",
    "No offset and spiral angle in range give a pinion of this diameter. The blank's pinion is {:.1f} % {}, "
    "which breaks {}."};
const Message<> kNoRoundedSize{"no-rounded-size",
                               "No size in round numbers lies near this one and within the bounds."};

/// The sizes that stand side by side, each with its heading.
using SizeColumns = std::vector<std::pair<std::string, CheckedSize>>;

double tooth_ratio(const AxleSize& size) { return static_cast<double>(size.gear_teeth) / size.pinion_teeth; }
std::string tooth_counts(const AxleSize& size) {
  return fmt::format("{} x {}", size.pinion_teeth, size.gear_teeth);
}

Json checked_size_json(const CheckedSize& checked) {
  const AxleSize& size = checked.size;
  Json constraints = Json::array();
  for (const SizeBound& bound : checked.bounds) {
    constraints.add(Json::object()
                        .set("name", bound.name)
                        .set("margin", bound.margin())
                        .set("value", bound.value)
                        .set("limit", bound.limit)
                        .set("binds", bound.binds()));
  }
  return Json::object()
      .set("design", Json::object()
                         .set("pinion_teeth", size.pinion_teeth)
                         .set("gear_teeth", size.gear_teeth)
                         .set("gear_pitch_diameter", size.gear_pitch_diameter)
                         .set("pinion_module", size.pinion_module)
                         .set("gear_face_width", size.gear_face_width)
                         .set("offset", size.offset)
                         .set("pinion_spiral_angle", size.pinion_spiral_angle))
      .set("volume", checked.volume)
      .set("pinion_diameter", size.pinion_diameter())
      .set("blank_pinion_diameter", checked.blank_pinion_diameter)
      .set("within_bounds", checked.holds())
      .set("constraints", constraints);
}

/// Prints the pinion's module, or for inches its diametral pitch.
std::string tooth_size_text(const AxleSize& size, Units units) {
  return print_number(units == Units::inch ? kInch / in_mm(size.pinion_module) : in_mm(size.pinion_module),
                      3);
}

Table sizes_table(const SizeColumns& columns, Units units) {
  const bool inch = units == Units::inch;
  Table table{.title = "Size", .heading = {inch ? "Lengths in inches" : "Lengths in mm"}};
  for (const char* label :
       {"Teeth", "Ratio", "Gear pitch diameter", "Gear face width", "Offset", "Pinion spiral angle",
        inch ? "Pinion diametral pitch" : "Pinion transverse module",
        inch ? "Pinion diameter, teeth / pitch" : "Pinion diameter, module x teeth",
        "Pinion diameter of the blank", inch ? "Volume, in³" : "Volume, mm³", "Within every bound"}) {
    table.rows.push_back({label});
  }
  for (const auto& [heading, checked] : columns) {
    const AxleSize& size = checked.size;
    const auto length = [&](Length value) { return print_length(value, units); };
    const Row cells{
        tooth_counts(size),
        print_number(tooth_ratio(size), 3),
        length(size.gear_pitch_diameter),
        length(size.gear_face_width),
        length(size.offset),
        print_angle(size.pinion_spiral_angle),
        tooth_size_text(size, units),
        length(size.pinion_diameter()),
        checked.blank_pinion_diameter ? length(*checked.blank_pinion_diameter) : "no blank",
        inch ? print_number(checked.volume / std::pow(kInch, 3), 1) : print_number(checked.volume, 0),
        checked.holds() ? "yes" : "NO"};
    table.heading.push_back(heading);
    for (std::size_t i = 0; i < cells.size(); ++i) table.rows[i].push_back(cells[i]);
  }
  return table;
}

std::string bound_value(const SizeBound& bound, double value, Units units) {
  switch (bound.quantity) {
    case SizeBound::Quantity::teeth:
      return print_decimals(value, 0, 2);
    case SizeBound::Quantity::length:
      return print_with_unit(mm(value), units);
    case SizeBound::Quantity::angle:
      return print_angle(degrees(value));
    case SizeBound::Quantity::stress:
      return value == kUnratedStress ? "no blank" : print_stress(value, units);
    case SizeBound::Quantity::share:
      break;
  }
  return print_number(value, 3);
}

Table margins_table(const SizeColumns& columns, Units units) {
  Table table{.title = "Bounds on the least size, and the margin of each size",
              .heading = {"", "Limit", "Value"}};
  for (const SizeBound& bound : columns.front().second.bounds) {
    table.rows.push_back(
        {std::string(bound.label),
         (bound.sense == SizeBound::Sense::at_least ? "≥ " : "≤ ") + bound_value(bound, bound.limit, units),
         bound_value(bound, bound.value, units)});
  }
  for (const auto& [heading, checked] : columns) {
    table.heading.push_back(heading);
    for (std::size_t i = 0; i < checked.bounds.size(); ++i) {
      const SizeBound& bound = checked.bounds[i];
      const std::string margin = print_number(100 * bound.margin(), 1) + " %";
      table.rows[i].push_back(bound.binds() ? "BINDS" : bound.holds() ? margin : "FAILS " + margin);
    }
  }
  return table;
}

Table next_best_table(const Sizing& sizing, Units units) {
  Table table{.title = "Next-best tooth pairs",
              .heading = {"Teeth", "Ratio", "Common factor", "Gear diameter", "Face width",
                          units == Units::inch ? "Pinion pitch" : "Pinion module", "More volume"}};
  for (const CheckedSize& other : sizing.next_best) {
    const AxleSize& size = other.size;
    const int factor = std::gcd(size.pinion_teeth, size.gear_teeth);
    table.rows.push_back({tooth_counts(size), print_number(tooth_ratio(size), 3),
                          factor > 1 ? std::to_string(factor) : "none",
                          print_length(size.gear_pitch_diameter, units),
                          print_length(size.gear_face_width, units), tooth_size_text(size, units),
                          print_number(100 * (other.volume / sizing.best.volume - 1), 1) + " %"});
  }
  return table;
}

std::vector<std::string> geometry_factors_left_out(const Vehicle& vehicle) {
  std::vector<std::string> keys;
  if (vehicle.is_rated_by_iso) return keys;
  if (!vehicle.contact_geometry_factor) keys.emplace_back("contact_geometry");
  if (!vehicle.pinion_bending_geometry_factor) keys.emplace_back("pinion_bending_geometry");
  if (!vehicle.gear_bending_geometry_factor) keys.emplace_back("gear_bending_geometry");
  return keys;
}

}  // namespace

Diagnostics sizing_warnings(const VehicleFile& file, const Sizing& sizing) {
  Diagnostics warnings;
  std::vector<Argument> keys;
  for (const std::string& key : geometry_factors_left_out(file.vehicle)) keys.emplace_back(Key(key));
  if (!keys.empty())
    warnings.push_back(kDefaultGeometryFactorsUsed(kUsualContactGeometryFactor, kUsualBendingGeometryFactor,
                                                   listed(keys, ", ")));
  const CheckedSize& best = sizing.best;
  if (file.vehicle.is_rated_by_iso) {
    const Blank blank = solve_blank(design_of(best.size));
    for (const Diagnostic& note : rate_blank(blank, Side::concave, axle_duty(file.vehicle)).out_of_scope)
      warnings.push_back(kSizeOutsideIsoMethod().then(note));
  }
  if (!best.blank_pinion_diameter) {
    warnings.push_back(kSizeHasNoBlank());
  } else if (const double share = in_mm(*best.blank_pinion_diameter) / in_mm(best.size.pinion_diameter()) - 1;
             std::abs(share) > 0.001) {
    AxleSize real = best.size;
    real.pinion_module *= 1 + share;
    std::vector<std::string> broken;
    for (const SizeBound& bound : size_bounds(file.vehicle, real)) {
      if (!bound.holds()) broken.emplace_back(bound.name);
    }
    const double percent = 100 * std::abs(share);
    const Text way = share > 0 ? "larger" : "smaller";
    warnings.push_back(broken.empty() ? kBlankPinionDiffersWithinBounds(percent, way)
                                      : kBlankPinionBreaksBounds(percent, way, joined(broken, ", ")));
  }
  if (!sizing.rounded) warnings.push_back(kNoRoundedSize());
  return warnings;
}

Report sizing_report(const VehicleFile& file, const Sizing& sizing, Units units) {
  const AxleTorques torques = axle_torques(file.vehicle);
  const Diagnostics warnings = sizing_warnings(file, sizing);
  SizeColumns columns{{"Least volume", sizing.best}};
  if (sizing.rounded) columns.emplace_back("Rounded", *sizing.rounded);
  if (file.existing) columns.emplace_back("Existing", check_size(file.vehicle, *file.existing));

  Page page{"Axle size", {sizes_table(columns, units)}};
  Json existing;
  if (file.existing) {
    const CheckedSize& checked = columns.back().second;
    const double saving = 1 - sizing.best.volume / checked.volume;
    existing = checked_size_json(checked).set("saving", saving);
    page.blocks.emplace_back(Note{fmt::format("The least volume is {:.1f} % {} than the existing design's.",
                                              100 * std::abs(saving), saving < 0 ? "more" : "less")});
  }
  const double per_unit = units == Units::inch ? kPoundFoot : 1;
  page.blocks.emplace_back(Note{fmt::format(
      "The gear carries {1:.0f} {0}, the lesser of the engine's {2:.0f} and the {3:.0f} at "
      "which the wheels slip. The pinion carries {4:.0f} {0}.",
      units == Units::inch ? "lbf·ft" : "N·m", torques.gear / per_unit, torques.from_engine / per_unit,
      torques.at_wheel_slip / per_unit, torques.pinion / per_unit)});
  if (file.vehicle.is_rated_by_iso) {
    const Duty duty = axle_duty(file.vehicle);
    page.blocks.emplace_back(
        Note{fmt::format("The stresses are ISO 10300's for the drive side, with KA {:g} and KHβ {:g}, and "
                         "with edge radii that fill half the clearance. A job made from this size has those "
                         "values. Rate that job too, since its teeth as cut differ a little.",
                         duty.application_factor, duty.face_load_factor)});
  }
  add_notes(page.blocks, warnings, units, true);
  page.blocks.emplace_back(margins_table(columns, units));
  if (!sizing.next_best.empty()) page.blocks.emplace_back(next_best_table(sizing, units));

  Json next_best = Json::array();
  for (const CheckedSize& other : sizing.next_best) next_best.add(checked_size_json(other));
  Report report{.title = file.name,
                .footer = fmt::format("Cradle {}", program_version()),
                .pages = {page},
                .data = checked_size_json(sizing.best)
                            .set("name", file.name)
                            .set("stresses", file.vehicle.is_rated_by_iso ? "iso" : "handbook")
                            .set("gear_torque", torques.gear)
                            .set("pinion_torque", torques.pinion)
                            .set("default_geometry_factors", geometry_factors_left_out(file.vehicle))
                            .set("rounded", sizing.rounded ? checked_size_json(*sizing.rounded) : Json())
                            .set("existing", existing)
                            .set("next_best", next_best)};
  set_warnings(report.data, warnings, units);
  return report;
}

}  // namespace cradle

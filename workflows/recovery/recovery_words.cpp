#include "workflows/recovery/recovery_words.h"

#include <fmt/core.h>

namespace cradle {

std::string place_in_doubt(const Recovery& recovery, Member member) {
  const RecoveryRequest& request = recovery.request;
  const OldPart& part = recovery.parts[member].value();
  const std::string_view name = name_of(member);
  const Blank& blank = recovery.fitted.blank;
  const double per_addendum = in_mm(blank.working_depth) / sin(blank[member].pitch_angle);
  const auto shown = [&](double length) { return print_with_unit(mm(length), request.units); };
  if (part.own_origin)
    return fmt::format("The origin of the {}'s scan is taken for the crossing point.", name);
  if (recovery.is_placed[member]) {
    if (recovery.mesh || std::abs(*part.mounting_face - part.customary_face) < 0.17 * per_addendum) return "";
    return fmt::format(
        "At a mounting distance of {} the {}'s addendum is unusual: the customary one would put that "
        "distance near {}. Measure it again before cutting a mate.",
        shown(*part.mounting_face), name, shown(part.customary_face));
  }
  const std::string cause = request.mounting_distances[member]
                                ? fmt::format("The {}'s mounting face is not in the scan", name)
                                : fmt::format("The {}'s mounting distance was not given", name);
  if (recovery.mesh) {
    return fmt::format("{}, so it is placed where the two mesh best, to within about {}.", cause,
                       shown(2 * (*recovery.mesh)[distance_of(member)].doubt));
  }
  return fmt::format(
      "{}, so its addendum is taken to be customary. That may put the crossing point out by {} or so. A copy "
      "is the same either way, but a new {} would run only at the job's mounting distances, so it is not "
      "verified.",
      cause, shown(0.08 * per_addendum), name_of(mate_of(member)));
}

std::string_view key_of(HousingValue value) {
  return std::array{"offset", "shaft_angle", "pinion_mounting_distance", "gear_mounting_distance"}.at(
      static_cast<std::size_t>(value));
}

std::string_view name_of(HousingValue value) {
  return std::array{"offset", "shaft angle", "pinion's mounting distance", "gear's mounting distance"}.at(
      static_cast<std::size_t>(value));
}

std::string print_housing_value(HousingValue value, double amount, Units units) {
  return value == HousingValue::shaft_angle ? print_angle(radians(amount))
                                            : print_with_unit(mm(amount), units);
}

std::string_view how_to_measure(HousingValue value) {
  return std::array{
      "Between the centre lines of the housing's two bores; 0 if they meet",
      "Between those centre lines; default 90",
      "From the gear's centre line to the pinion's shoulder, along the pinion's axis; often etched on its "
      "head",
      "From the pinion's centre line to the gear's back face, along the gear's axis; often etched on its rim"}
      .at(static_cast<std::size_t>(value));
}

std::string mesh_disagreement(const MeshEvidence& mesh, Units units) {
  const std::string text =
      "The two parts do not mesh well at the offset, shaft angle and mounting distances that were given. ";
  const std::optional<HousingValue> suspect = mesh.suspect();
  if (!suspect)
    return text + "No one value is to blame: measure them again, and check that the parts ran together.";
  return text + fmt::format("They would if the {} were {}, not {}.", name_of(*suspect),
                            print_housing_value(*suspect, mesh[*suspect].suggested, units),
                            print_housing_value(*suspect, mesh[*suspect].given.value(), units));
}

void warn_of_part(Recovery& recovery, Member member) {
  const OldPart& part = recovery.parts[member].value();
  const PartCopy& copy = recovery.copies[member].value();
  const Units units = recovery.request.units;
  const std::string_view name = name_of(member);
  std::vector<std::string>& warnings = recovery.warnings;
  if (part.is_one_slot) {
    warnings.push_back(
        fmt::format("The scan is of one slot, so its own z is taken for the {}'s axis, and the face cone for "
                    "where the flanks end.",
                    name));
  }
  warnings.insert(warnings.end(), part.warnings.begin(), part.warnings.end());
  if (const std::string doubt = place_in_doubt(recovery, member); !doubt.empty()) warnings.push_back(doubt);
  // A model has no wear and no pits: those are where the copy does not follow it.
  if (!part.looks_drawn) std::ranges::copy(left_out_of(part, units), std::back_inserter(warnings));
  if (const double residual = recovery.fitted.cone_residual[member] / part.shape.outline.depth(0);
      residual > 0.03) {
    const std::string apart =
        fmt::format("The job's blank lies up to {} from the {}'s own cones or ends. ",
                    print_with_unit(mm(recovery.fitted.cone_residual[member]), units), name);
    // Two parts are checked by their mesh, and a pinion's face may be turned to any length.
    if (residual > 0.08 && !recovery.mesh) {
      recovery.failures.push_back(apart + "Check the mounting distance, the mate's teeth and the offset.");
    } else {
      warnings.push_back(apart + "Compare the two before turning one.");
    }
  }
  const Blank& blank = recovery.fitted.blank;
  if (!recovery.mesh && std::abs(in_degrees(flank_lean(blank) - blank.limit_pressure_angle)) > 2.5) {
    warnings.push_back(
        fmt::format("The drive side's pressure angle less the coast side's is {}, where this offset usually "
                    "gives {}. The set may have been "
                    "designed so; but check the offset.",
                    print_angle(2.0 * flank_lean(blank)), print_angle(2.0 * blank.limit_pressure_angle)));
  }
  if (copy.looks_face_hobbed) {
    warnings.push_back(
        fmt::format("The {} looks face hobbed: its teeth are of even depth, and a face mill's arc leaves "
                    "them by {} RMS. A face-milled copy will not run with the old mate.",
                    name, print_fine(copy.rms(), units)));
  }
  if (part.is_foreign && !copy.looks_face_hobbed && (part.looks_drawn || !copy.is_within_tolerance())) {
    warnings.push_back(fmt::format(
        "The {} does not look face milled{}. This is the nearest face-milled job{}: its copy "
        "leaves {} RMS, and {} at worst.",
        name,
        part.looks_drawn ? ": its teeth are exact and have no fillet, as when a CAD program draws them" : "",
        recovery.keeps_usual_cutters ? " with usual cutters" : "", print_fine(copy.rms(), units),
        print_fine(mm(std::abs(in_mm(copy.worst()))), units)));
  }
  if (copy.is_within_tolerance()) return;
  const bool is_to_be_cut = !recovery.job.request.measured[member].is_given();
  (is_to_be_cut ? recovery.failures : warnings)
      .push_back(
          fmt::format("The {} cannot be copied within {}: the best settings leave {} RMS, and {} at worst.{}",
                      name, print_fine(copy.tolerance, units), print_fine(copy.rms(), units),
                      print_fine(mm(std::abs(in_mm(copy.worst()))), units),
                      is_to_be_cut ? "" : " The contact that is shown is with the part itself."));
}

}  // namespace cradle

#include "workflows/recovery/recovery_words.h"

namespace cradle {
namespace {

const Message<Text> kScanOriginTakenForCrossing{
    "scan-origin-taken-for-crossing", "The origin of the {}'s scan is taken for the crossing point."};
const Message<Length, Text, Length> kOldAddendumUnusual{
    "old-addendum-unusual",
    "At a mounting distance of {} the {}'s addendum is unusual: the customary one would put that distance "
    "near {}.",
    "Measure it again before cutting a mate."};
const Message<Text> kOldMountingFaceNotScanned{"old-mounting-face-not-scanned",
                                               "The {}'s mounting face is not in the scan"};
const Message<Text> kOldMountingDistanceNotGiven{"old-mounting-distance-not-given",
                                                 "The {}'s mounting distance was not given"};
const Message<Diagnostic, Length> kOldPartPlacedByMesh{
    "old-part-placed-by-mesh", "{}, so it is placed where the two mesh best, to within about {}."};
const Message<Diagnostic, Length, Text> kOldPartPlacedByCustom{
    "old-part-placed-by-custom",
    "{}, so its addendum is taken to be customary. That may put the crossing point out by {} or so. This "
    "does not affect a copy of the part, but a new {} would run only at the job's mounting distances, so it "
    "is not "
    "verified."};
const Message<> kOldPartsDoNotMesh{
    "old-parts-do-not-mesh",
    "The two parts do not mesh well at the offset, shaft angle and mounting distances that were given."};
const Message<> kNoHousingValueToBlame{
    "no-housing-value-to-blame",
    "No one value is to blame: measure them again, and check that the parts ran together."};
const Message<Text, Length, Length> kHousingLengthToBlame{"housing-length-to-blame",
                                                          "They would if the {} were {}, not {}."};
const Message<Angle, Angle> kShaftAngleToBlame{"shaft-angle-to-blame",
                                               "They would if the shaft angle were {}, not {}."};
const Message<Text> kOldScanOfOneSlot{"old-scan-of-one-slot",
                                      "The scan is of one slot, so the file's z axis is taken for the {}'s "
                                      "axis, and the face cone is put where the flanks end."};
const Message<Length, Text> kBlankFarFromOldPart{
    "blank-far-from-old-part", "The job's blank lies up to {} from the {}'s own cones or ends.",
    "Check the mounting distance, the mate's teeth and the offset."};
const Message<Length, Text> kBlankDiffersFromOldPart{
    "blank-differs-from-old-part", "The job's blank lies up to {} from the {}'s own cones or ends.",
    "Compare the two before turning one."};
const Message<Angle, Angle> kOldPressureAnglesUnusual{
    "old-pressure-angles-unusual",
    "The drive side's pressure angle less the coast side's is {}, where this offset usually gives {}.",
    "The set may have been designed so, but check the offset."};
const Message<Text, FineLength> kOldPartLooksHobbed{
    "old-part-looks-hobbed",
    "The {} looks face hobbed: its teeth are of even depth, and a face mill's arc leaves them by {} RMS. A "
    "face-milled copy will not run with the old mate."};
const Message<Text> kOldPartNotFaceMilled{"old-part-not-face-milled", "The {} does not look face milled."};
const Message<Text> kOldPartLooksDrawn{"old-part-looks-drawn",
                                       "The {} does not look face milled: its teeth are exact and have no "
                                       "fillet, as when a CAD program draws them."};
const Message<FineLength, FineLength> kNearestFaceMilledJob{
    "nearest-face-milled-job",
    "This is the nearest face-milled job: its copy leaves {} RMS, and {} at worst."};
const Message<FineLength, FineLength> kNearestJobWithUsualCutters{
    "nearest-job-with-usual-cutters",
    "This is the nearest face-milled job with usual cutters: its copy leaves {} RMS, and {} at worst."};
const Message<Text, FineLength, FineLength, FineLength> kCopyOutsideTolerance{
    "copy-outside-tolerance",
    "The {} cannot be copied within {}: the best settings leave {} RMS, and {} at worst."};
const Message<> kContactIsWithOldPart{"contact-is-with-old-part",
                                      "The contact that is shown is with the part itself."};

}  // namespace

Diagnostic place_warning(const Recovery& recovery, Member member) {
  const RecoveryRequest& request = recovery.request;
  const OldPart& part = recovery.parts[member].value();
  const std::string_view name = name_of(member);
  const Blank& blank = recovery.fitted.blank;
  const double per_addendum = in_mm(blank.working_depth) / sin(blank[member].pitch_angle);
  if (part.own_origin) return kScanOriginTakenForCrossing(name);
  if (recovery.is_placed[member]) {
    if (recovery.mesh || std::abs(*part.mounting_face - part.customary_face) < 0.17 * per_addendum) return {};
    return kOldAddendumUnusual(mm(*part.mounting_face), name, mm(part.customary_face));
  }
  const Diagnostic cause = request.mounting_distances[member] ? kOldMountingFaceNotScanned(name)
                                                              : kOldMountingDistanceNotGiven(name);
  if (recovery.mesh)
    return kOldPartPlacedByMesh(cause, mm(2 * (*recovery.mesh)[distance_of(member)].uncertainty));
  return kOldPartPlacedByCustom(cause, mm(0.08 * per_addendum), name_of(mate_of(member)));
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

Diagnostic mesh_disagreement(const MeshEvidence& mesh) {
  const std::optional<HousingValue> suspect = mesh.suspect();
  if (!suspect) return kOldPartsDoNotMesh().then(kNoHousingValueToBlame());
  const double suggested = mesh[*suspect].suggested;
  const double given = mesh[*suspect].given.value();
  return kOldPartsDoNotMesh().then(suspect == HousingValue::shaft_angle
                                       ? kShaftAngleToBlame(radians(suggested), radians(given))
                                       : kHousingLengthToBlame(name_of(*suspect), mm(suggested), mm(given)));
}

void warn_of_part(Recovery& recovery, Member member) {
  const OldPart& part = recovery.parts[member].value();
  const PartCopy& copy = recovery.copies[member].value();

  const std::string_view name = name_of(member);
  Diagnostics& warnings = recovery.warnings;
  if (part.is_one_slot) warnings.push_back(kOldScanOfOneSlot(name));
  append(warnings, part.warnings);
  append(warnings, {place_warning(recovery, member)});
  // A CAD model has no wear and no pits. What looks like them is only where the copy does not follow it.
  if (!part.looks_drawn) append(warnings, left_out_of(part, recovery.request.units));
  if (const double residual = recovery.fitted.cone_residual[member] / part.shape.outline.depth(0);
      residual > 0.03) {
    const Length apart = mm(recovery.fitted.cone_residual[member]);
    // Two parts are checked by their mesh, and a pinion's face may be turned to any length.
    if (residual > 0.08 && !recovery.mesh) {
      recovery.failures.push_back(kBlankFarFromOldPart(apart, name));
    } else {
      warnings.push_back(kBlankDiffersFromOldPart(apart, name));
    }
  }
  const Blank& blank = recovery.fitted.blank;
  if (!recovery.mesh && std::abs(in_degrees(flank_lean(blank) - blank.limit_pressure_angle)) > 2.5)
    warnings.push_back(kOldPressureAnglesUnusual(2.0 * flank_lean(blank), 2.0 * blank.limit_pressure_angle));
  if (copy.looks_face_hobbed) warnings.push_back(kOldPartLooksHobbed(name, copy.rms()));
  const Length worst = mm(std::abs(in_mm(copy.worst())));
  if (part.is_foreign && !copy.looks_face_hobbed && (part.looks_drawn || !copy.is_within_tolerance())) {
    const auto& looks = part.looks_drawn ? kOldPartLooksDrawn : kOldPartNotFaceMilled;
    const auto& nearest = recovery.keeps_usual_cutters ? kNearestJobWithUsualCutters : kNearestFaceMilledJob;
    warnings.push_back(looks(name).then(nearest(copy.rms(), worst)));
  }
  if (copy.is_within_tolerance()) return;
  const Diagnostic outside = kCopyOutsideTolerance(name, copy.tolerance, copy.rms(), worst);
  // A part that the job keeps as measured stays in use, so its copy need not be cut.
  if (recovery.job.request.measured[member].is_given()) {
    warnings.push_back(outside.then(kContactIsWithOldPart()));
  } else {
    recovery.failures.push_back(outside);
  }
}

}  // namespace cradle

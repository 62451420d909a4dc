#include "workflows/recovery/recovery.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/printing.h"
#include "flanks/surface/root_line.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "scans/measurement/limits.h"
#include "workflows/recovery/clear_tips.h"
#include "workflows/recovery/cone_warning.h"
#include "workflows/recovery/gear_kind.h"
#include "workflows/recovery/recovered_cuts.h"
#include "workflows/recovery/recovery_words.h"

namespace cradle {
namespace {

const Message<Count, Count> kScansExchanged{"scans-exchanged",
                                            "the pinion would have {} teeth, and the gear only {}.",
                                            "The pinion is the member with fewer: exchange the two scans."};
const Message<Count, Count> kScannedPinionHasMoreTeeth{
    "scanned-pinion-has-more-teeth", "the pinion would have {} teeth, and the gear only {}.",
    "The pinion is the member with fewer: check the mate's teeth, and which member was scanned."};
const Message<Text, Text, Text> kScansOfSameHand{"scans-of-same-hand",
                                                 "{} and {}: both parts are {}-hand, so they are no pair.",
                                                 "Check the scans, and that neither was mirrored."};
const Message<Text, Text> kScannedConesDoNotFit{
    "scanned-cones-do-not-fit", "{} and {}: the two parts' cones do not fit together.",
    "Check that they are a pair, and the offset and the shaft angle."};
const Message<Length> kOldBacklashUnusable{
    "old-backlash-unusable",
    "As they are mounted the teeth would have {} of backlash, so the pinion's thickness is not copied.",
    "Check the mounting distances, and any matting spray."};
const Message<Length> kOldBacklashLarge{"old-backlash-large",
                                        "The old parts have {} of backlash, and so will the copy.",
                                        "If they are worn thin, give a backlash."};
const Message<Length, FineLength, Text> kNoSettingsForForeignPart{
    "no-settings-for-foreign-part",
    "A face mill of {} comes within {} RMS of it on a machine with no limits, but no settings of the {} were "
    "found that cut both such a copy and its mate."};
const Message<> kLonePartMayBeHobbed{
    "lone-part-may-be-hobbed", "Its teeth are of even depth, so it may be hobbed, and not face milled."};

// The messages below refuse the request itself.
const Message<> kRecoveryNeedsScan{"recovery-needs-scan",
                                   "A scan is needed: of the gear, of the pinion, or of both."};
const Message<Text, Text> kRecoveryNeedsTeeth{
    "recovery-needs-teeth", "The {}'s teeth are needed, since only the {} is scanned.",
    "Count them on what is left of it, or take them from the ratio stamped on the gear or the housing."};
const Message<> kRecoveryMountingDistanceNotPositive{
    "recovery-mounting-distance-not-positive",
    "A mounting distance runs from the crossing point to the mounting face, and must be above zero."};
const Message<> kRecoveryOffsetNegative{"recovery-offset-negative",
                                        "The offset has no sign: the scanned hand gives its direction."};
const Message<Angle, Angle> kRecoveryShaftAngleOutOfRange{"recovery-shaft-angle-out-of-range",
                                                          "The shaft angle must be from {} to {}."};
const Message<> kRecoveryBacklashNegative{"recovery-backlash-negative", "The backlash cannot be negative."};
const Message<> kRecoveryClearanceNotPositive{"recovery-clearance-not-positive",
                                              "The clearance must be above zero."};
const Message<> kNewPinionNeedsGearScan{"new-pinion-needs-gear-scan",
                                        "A new pinion is fitted to the gear, so the gear's scan is needed."};

constexpr Angle kLeastRecoveredShaftAngle = degrees(10);
constexpr Angle kMostRecoveredShaftAngle = degrees(170);

using Scans = ByMember<std::optional<Scan>>;

void for_each_scan(const Scans& scans, const std::function<void(Member, const Scan&)>& work) {
  in_parallel(kMembers.size(), [&](std::size_t i) {
    if (scans[kMembers[i]]) work(kMembers[i], *scans[kMembers[i]]);
  });
}

Housing housing_of(const RecoveryRequest& request, const Scans& scans,
                   const ByMember<std::optional<Survey>>& surveys) {
  Housing housing{.offset = request.offset, .shaft_angle = request.shaft_angle.value_or(degrees(90))};
  for (const Member member : kMembers)
    housing.teeth[member] = surveys[member] ? surveys[member]->shape.teeth : request.teeth[member].value();
  const bool both = surveys.gear && surveys.pinion;
  if (housing.teeth.pinion > housing.teeth.gear) {
    throw InputError(
        (both ? kScansExchanged : kScannedPinionHasMoreTeeth)(housing.teeth.pinion, housing.teeth.gear)
            .at((scans.gear ? scans.gear : scans.pinion).value().name));
  }
  if (both && surveys.gear->shape.hand == surveys.pinion->shape.hand) {
    throw InputError(kScansOfSameHand(scans.gear.value().name, scans.pinion.value().name,
                                      name_of(surveys.gear->shape.hand)));
  }
  return housing;
}

void shift_parts(Recovery& recovery, BlankFitRequest& fit, const ByMember<double>& shifts) {
  for (const Member member : kMembers) {
    std::optional<OldPart>& part = recovery.parts[member];
    if (!part) continue;
    part = part->shifted(shifts[member]);
    std::optional<double> shift = fit.parts[member].value().shift;
    if (shift) *shift -= shifts[member];
    fit.parts[member] = {part->shape, shift};
  }
}

/// With both parts, the mesh places one that no mounting distance does, and checks the others.
void place_by_mesh(Recovery& recovery, BlankFitRequest& fit) {
  BlankFitRequest by_cones = fit;
  for (const Member member : kMembers) by_cones.parts[member].value().shift.reset();
  const FittedBlank loose = fit_blank(by_cones);
  shift_parts(recovery, fit, loose.shifts);
  const OldPart& pinion = recovery.parts.pinion.value();
  const OldPart& gear = recovery.parts.gear.value();
  if (std::max(loose.cone_residual.gear, loose.cone_residual.pinion) >
      0.3 * gear.shape.outline.depth(0) + 0.3 * pinion.shape.outline.length()) {
    throw InputError(kScannedConesDoNotFit(gear.name, pinion.name));
  }
  const Blank& blank = loose.blank;
  MeshEvidence& mesh = recovery.mesh.emplace(
      mesh_evidence({blank, pinion.as_it_is(blank, pinion.near), gear.as_it_is(blank, gear.near)},
                    {fit.parts.pinion->shift, fit.parts.gear->shift}));
  for (const Member member : kMembers) {
    if (!fit.parts[member]->shift) fit.parts[member]->shift = mesh[distance_of(member)].suggested;
  }
  const std::array base{in_mm(blank.design.offset), in_radians(blank.design.shaft_angle),
                        pinion.mounting_face.value_or(NAN), gear.mounting_face.value_or(NAN)};
  for (std::size_t i = 0; i < base.size(); ++i) {
    mesh.values[i].suggested += base[i];
    if (mesh.values[i].given) *mesh.values[i].given += base[i];
  }
  if (!mesh.agrees()) recovery.failures.push_back(mesh_disagreement(mesh));
}

Length design_cutter(Length fitted, Units units) {
  return standard_cutter_near(fitted, 0.02)
      .value_or(mm(nearest_multiple(in_mm(fitted), units == Units::mm ? 1 : kInch / 20)));
}

Length largest_usual_cutter(const Blank& blank) {
  const Length largest = 2.4 * blank.gear.mean_cone_distance;
  return standard_cutter_near(largest, 0.17).value_or(largest);
}

/// Returns the design with its depths as a dimension sheet gives them: at the heel, and to its digits.
Design with_sheet_depths(const Blank& blank, Units units) {
  const auto length = [&](Length value) {
    return mm(nearest_multiple(std::max(0.0, in_mm(value)), length_digit(units)));
  };
  const auto angle = [](Angle value) { return radians(nearest_multiple(in_radians(value), kMinute)); };
  const MemberBlank& gear = blank.gear;
  Design design = blank.design;
  design.depth = {.gear_addendum_angle = angle(gear.face_angle - gear.pitch_angle),
                  .gear_dedendum_angle = angle(gear.pitch_angle - gear.root_angle),
                  .gear_addendum = length(gear.addendum),
                  .gear_dedendum = length(gear.dedendum),
                  .clearance = length(blank.clearance)};
  return design;
}

/// The design as a job gives it. Its pressure angle is the mean of the gear's blades.
Design job_design(const Blank& blank, const Setup& gear) {
  Design design = blank.design;
  const double blades =
      (gear.value(Setting::outside_blade_angle) + gear.value(Setting::inside_blade_angle)) / 2;
  design.pressure_angle =
      radians(std::clamp(likely_value(blades, 11 * kMinute, {2.5 * kDegree, 0.5 * kDegree, 10 * kMinute}),
                         10 * kDegree, 32 * kDegree));
  design.gear_point_width.reset();
  design.drive_pressure_angle.reset();
  design.coast_pressure_angle.reset();
  const double lean = nearest_multiple(in_radians(flank_lean(blank)), 10 * kMinute);
  if (std::abs(lean - in_radians(blank.limit_pressure_angle)) > 1.5 * kDegree)
    design.drive_pressure_angle =
        radians(std::clamp(in_radians(design.pressure_angle) + lean, 6 * kDegree, 40 * kDegree));
  return design;
}

/// The blank that the job will have, with the flanks' own pressure angles.
Blank settle_blank(Recovery& recovery, const Housing& housing) {
  const RecoveryRequest& request = recovery.request;
  BlankFitRequest fit{.housing = housing, .clearance = request.clearance};
  for (const Member member : kMembers) {
    const std::optional<OldPart>& part = recovery.parts[member];
    if (!part) continue;
    recovery.is_placed[member] = part->mounting_face && request.mounting_distances[member];
    fit.parts[member] = PlacedShape{part->shape};
    fit.cutter_diameter = part->cutter_diameter();
    if (recovery.is_placed[member])
      fit.parts[member]->shift = in_mm(*request.mounting_distances[member]) - *part->mounting_face;
    if (part->own_origin) {
      fit.parts[member]->shift = -*part->own_origin;
      recovery.is_placed[member] = true;
    }
  }
  if (recovery.parts.gear && recovery.parts.pinion) place_by_mesh(recovery, fit);

  const FittedBlank first = fit_blank(fit);
  shift_parts(recovery, fit, first.shifts);
  const GearKind kind = recovery.parts.gear ? scanned_gear_kind(first.blank, *recovery.parts.gear,
                                                                request.unworn_of(Member::gear))
                                            : mating_gear_kind(first.blank, recovery.parts.pinion.value());
  recovery.cutter_found = kind.cutter_diameter;
  fit.cutter_diameter = design_cutter(kind.cutter_diameter, request.units);
  if (recovery.keeps_usual_cutters)
    fit.cutter_diameter = std::min(*fit.cutter_diameter, largest_usual_cutter(first.blank));
  fit.rounded_in = request.units;
  recovery.fitted = fit_blank(fit);
  shift_parts(recovery, fit, recovery.fitted.shifts);
  Design design = with_sheet_depths(recovery.fitted.blank, request.units);
  design.gear_cut = kind.gear_cut;
  design.backlash = request.backlash;
  return recovery.parts.pinion || request.clearance
             ? solve_blank(design)
             : with_room_on_pinion(design, recovery.parts.gear.value(), request.units);
}

CutMember held_member(const Job& job, const Blank& blank, const Machines& machines, const OldPart& part) {
  const Dials dials(machines[part.member], blank[part.member].hand);
  const auto cut = [&](Side side) {
    const Setup& held = job.request.finishing(part.member, side).held;
    return held == Setup()
               ? part.near[side]
               : dials.cut(Setup().set(Setting::cutter_diameter, blank.design.cutter_diameter).set(held),
                           side);
  };
  const BySide<Cut> cuts{cut(Side::concave), cut(Side::convex)};
  return cut_member(blank, part.member, cuts, part.as_it_is(blank, cuts).thickness());
}

Length root_left(const OldPart& part, const CutMember& cut, const BySide<bool>& copied) {
  double worst = 0;
  for (std::size_t i = 0; i < kRootPlaces.size(); ++i) {
    const Section bottom = part.shape.outline.at(kRootPlaces[i], 0);
    double lowest = HUGE_VAL;
    for (const Side side : kSides) {
      const auto root = copied[side]
                            ? root_point(cut.flanks[side], cut.face, cut.face.u_of(bottom), BladeTip::rounded)
                            : std::nullopt;
      if (root)
        lowest =
            std::min(lowest, root->height - part.shape.root_rises[i][side] - cut.face.above_root(bottom));
    }
    if (std::isfinite(lowest) && std::abs(lowest) > std::abs(worst)) worst = lowest;
  }
  return mm(worst);
}

void judge_copies(Recovery& recovery, const Blank& blank, const Machines& machines) {
  const RecoveryRequest& request = recovery.request;
  for (const Member member : kMembers) {
    std::optional<OldPart>& part = recovery.parts[member];
    if (!part) continue;
    const CutMember cut = held_member(recovery.job, blank, machines, *part);
    PartCopy& copy = recovery.copies[member].emplace(
        left_by(*part, blank, cut, request.tolerance.value_or(kDefaultFormTolerance)));
    for (const Side side : kSides)
      copy.is_copied[side] = (member == Member::gear || recovery.copies_pinion()) &&
                             request.unworn_of(member).value_or(side) == side;
    copy.root = root_left(*part, cut, copy.is_copied);
    // A hob leaves teeth of even depth, along a curve that is no arc.
    copy.looks_face_hobbed =
        part->shape.outline.is_of_even_depth() && copy.lengthwise_share() > 0.7 &&
        (!copy.is_within_tolerance() || (member == Member::pinion && in_um(copy.rms()) > 3));

    // The part that stays in use is the gear, if there is one.
    if (member == Member::gear || (!recovery.parts.gear && !request.unworn))
      recovery.job.request.measured[member] = kept_flanks(*part, blank, cut, request.unworn_of(member));
  }
}

/// The job's backlash is what gives a copied pinion its thickness.
void keep_pinion_thickness(Recovery& recovery, const Blank& blank, const Machines& machines) {
  Request& request = recovery.job.request;
  const MachineContext context(machines.gear, blank, Member::gear, request.units);
  const CutMember gear = as_measured(
      context.cut_together(
          Setup().set(Setting::cutter_diameter, blank.design.cutter_diameter).set(request.gear.held)),
      request.measured.gear);
  const Length pinion = held_member(recovery.job, blank, machines, recovery.parts.pinion.value()).thickness();
  const Length module = blank.mean_normal_module;
  const Length play = (kPi * module - gear.real_thickness() - pinion) / mean_backlash_share(blank);

  PartCopy& copy = recovery.copies.pinion.value();
  const bool is_asked = recovery.request.backlash && recovery.parts.gear;
  const bool is_usable = play >= mm(0) && play < 0.25 * module;
  if (!is_asked && is_usable)
    request.design.backlash =
        mm(nearest_multiple(in_mm(play), request.units == Units::mm ? kMicron : kInch / 20000));
  copy.thickness = (request.design.backlash.value() - play) * mean_backlash_share(blank);

  if (is_asked) return;
  if (!is_usable) {
    recovery.failures.push_back(kOldBacklashUnusable(play));
  } else if (play > 0.1 * module) {
    recovery.warnings.push_back(kOldBacklashLarge(play));
  }
}

void ask_for_contact(Recovery& recovery, const Blank& blank, const Machines& machines) {
  Request& request = recovery.job.request;
  const auto tidy = [](Length length) { return mm(nearest_multiple(in_mm(length), 0.5 * kMicron)); };
  ContactTarget target = customary_contact(blank);
  if (const std::optional<Side> unworn = recovery.request.unworn;
      unworn && recovery.copies_pinion() && recovery.parts.gear) {
    const CutMember gear = recovery.parts.gear->as_it_is(blank, recovery.parts.gear->near);
    const ContactTarget shape =
        ease_off(held_member(recovery.job, blank, machines, *recovery.parts.pinion).flanks[*unworn],
                 gear.flanks[opposite(*unworn)], gear.face, Assembly(blank))
            .shape;
    const Length most = 0.05 * blank.mean_normal_module;
    target = {nearest_multiple(std::clamp(shape.center, 0.3, 0.7), 0.01),
              std::clamp(shape.length_crowning, mm(target.length_crowning.value() / 2), most),
              std::clamp(shape.profile_crowning, mm(target.profile_crowning.value() / 2), most), mm(0)};
  }
  for (const Side side : kSides) {
    if (request.pinion[side].held == Setup())
      request.contact[side] = {target.center, tidy(target.length_crowning), tidy(target.profile_crowning),
                               target.twist};
  }
}

void describe_bodies(Recovery& recovery) {
  const RecoveryRequest& request = recovery.request;
  const double step = length_digit(request.units);
  const auto rounded = [&](const std::optional<Length>& size) {
    return size ? std::optional(mm(nearest_multiple(in_mm(*size), step))) : std::nullopt;
  };
  for (const Member member : kMembers) {
    Body& body = recovery.job.request.bodies[member];
    body.mounting_distance = request.mounting_distances[member];
    const std::optional<OldPart>& part = recovery.parts[member];
    if (!part) continue;
    if (!body.mounting_distance && part->mounting_face)
      body.mounting_distance = mm(nearest_multiple(*part->mounting_face, step / 10));
    (member == Member::gear ? body.bore_diameter : body.journal_diameter) =
        rounded(member == Member::gear ? part->bore_diameter : part->journal_diameter);
  }
}

void complete_job(Recovery& recovery, const Housing& housing, const Machines& machines,
                  const Progress& progress) {
  const RecoveryRequest& request = recovery.request;
  const Blank near = settle_blank(recovery, housing);
  if (progress) progress("Fitting the settings", 0);
  Job& job = recovery.job;
  job.name = request.name.empty() ? fmt::format("{}x{}, recovered", housing.teeth.pinion, housing.teeth.gear)
                                  : request.name;
  job.request.units = request.units;
  job.request.design = near.design;
  find_recovered_cuts(recovery, near, machines);
  job.request.design = job_design(near, job.request.gear.held);
  job.request.gear.held = as_held(job.request.gear.held, job.request.design, Member::gear);
  job.request.design.backlash = request.backlash.value_or(
      mm(nearest_multiple(in_mm(near.backlash), request.units == Units::mm ? 0.01 : kInch / 2000)));
  const Blank blank = requested_blank(job.request);

  judge_copies(recovery, blank, machines);
  if (recovery.copies_pinion()) keep_pinion_thickness(recovery, blank, machines);
  ask_for_contact(recovery, blank, machines);
  describe_bodies(recovery);
  mark_as_recovered(recovery);
}

void complete_with_clear_tips(Recovery& recovery, const Housing& housing, const Machines& machines,
                              const Progress& progress) {
  const Recovery scanned = recovery;
  complete_job(recovery, housing, machines, progress);
  clear_the_tips(recovery, machines, [&](Length clearance) {
    Recovery other = scanned;
    other.request.clearance = clearance;
    complete_job(other, housing, machines, progress);
    // The report must not call this clearance given.
    other.request = scanned.request;
    return other;
  });
}

/// A part that was not face milled leads a free fit to cutters that nobody has, or to no job at all. It is
/// then copied as nearly as usual cutters can. Throws InputError with the true reason if that gives no job
/// either.
void complete_any_part(Recovery& recovery, const Housing& housing, const Machines& machines,
                       const Progress& progress) {
  const auto* foreign = std::ranges::find_if(
      kMembers, [&](Member member) { return recovery.parts[member] && recovery.parts[member]->is_foreign; });
  if (foreign == kMembers.end()) return complete_with_clear_tips(recovery, housing, machines, progress);

  std::optional<Recovery> best;
  std::size_t fewest_failures = SIZE_MAX;
  for (const bool usual : {false, true}) {
    Recovery trial = recovery;
    trial.keeps_usual_cutters = usual;
    try {
      complete_with_clear_tips(trial, housing, machines, progress);
      // A lone part has failures so far only if its mate does not even fit its slots.
      if (!trial.mesh && !trial.failures.empty()) continue;
      const std::size_t failures = summary_as_written(trial, machines).verification.failures().size();
      if (failures < fewest_failures) std::tie(best, fewest_failures) = std::pair(std::move(trial), failures);
      if (failures == 0) break;
    } catch (const InputError&) {
      // The error concerns values that the fit chose, and would tell the user nothing.
    }
  }
  const OldPart& part = recovery.parts[*foreign].value();
  if (!best) {
    throw InputError(why_not_face_milled(
        part, kNoSettingsForForeignPart(part.cutter_diameter(), part.least_misfit, machines[*foreign].name)));
  }
  recovery = std::move(*best);
}

bool is_roughing_key(const JobKey& key) {
  return std::ranges::any_of(all_cuts(), [&](const CutInfo& cut) {
    return cut.is_roughing && (key.table() == cut.table || key.table() == cut.table + ".settings");
  });
}

}  // namespace

void mark_as_recovered(Recovery& recovery) {
  for (const JobKey& key : job_keys()) {
    const std::string table = key.key.substr(0, key.key.find('.'));
    const bool is_of_part =
        (table == "gear" && recovery.parts.gear) || (table == "pinion" && recovery.copies_pinion());
    if (key.is_calculable && !is_roughing_key(key) && (is_of_part || table == "design" || table == "depth"))
      set_origin(recovery.job, key.key, Origin::recovered);
  }
}

void check_old_scan(const OldScanOptions& options) {
  if (const Diagnostic fault = spray_out_of_range(options.spray)) throw InputError(fault, "spray");
}

void check_recovery(const RecoveryRequest& request, const ByMember<bool>& scanned) try {
  if (!scanned.gear && !scanned.pinion) throw InputError(kRecoveryNeedsScan(), "gear_scan");
  for (const Member member : kMembers) {
    const std::string_view name = name_of(member);
    if (!scanned[member] && !request.teeth[member]) {
      throw InputError(kRecoveryNeedsTeeth(name, name_of(mate_of(member))), fmt::format("{}_teeth", name));
    }
    if (request.mounting_distances[member].value_or(mm(1)) <= mm(0))
      throw InputError(kRecoveryMountingDistanceNotPositive(), fmt::format("{}_mounting_distance", name));
  }
  if (request.offset < mm(0)) throw InputError(kRecoveryOffsetNegative(), "offset");
  const Angle shaft = request.shaft_angle.value_or(degrees(90));
  if (shaft < kLeastRecoveredShaftAngle || shaft > kMostRecoveredShaftAngle)
    throw InputError(kRecoveryShaftAngleOutOfRange(kLeastRecoveredShaftAngle, kMostRecoveredShaftAngle),
                     "shaft_angle");
  if (request.backlash.value_or(mm(0)) < mm(0)) throw InputError(kRecoveryBacklashNegative(), "backlash");
  if (request.clearance.value_or(mm(1)) <= mm(0))
    throw InputError(kRecoveryClearanceNotPositive(), "clearance");
  check_old_scan(request);
  if (request.new_pinion && !scanned.gear) throw InputError(kNewPinionNeedsGearScan(), "new_pinion");
} catch (const InputError&) {
  rethrow_in_units(request.units);
}

Recovery recover(const Scans& scans, const RecoveryRequest& request, const Machines& machines,
                 const Progress& progress) try {
  check_recovery(request, {scans.pinion.has_value(), scans.gear.has_value()});
  if (progress) progress("Finding the teeth", 0);
  ByMember<std::optional<Survey>> surveys;
  for_each_scan(scans, [&](Member member, const Scan& scan) {
    surveys[member] = survey_part(scan, {member, request.units_of(scan), request.teeth[member]});
  });
  const Housing housing = housing_of(request, scans, surveys);

  Recovery recovery{.request = request};
  // Two parts are checked by their mesh.
  const Member lone = scans.gear ? Member::gear : Member::pinion;
  const Diagnostic cones =
      scans[mate_of(lone)] ? Diagnostic() : cone_warning(housing, lone, surveys[lone].value().shape);
  try {
    if (progress) progress("Measuring the flanks", 0);
    for_each_scan(scans, [&](Member member, const Scan& scan) {
      recovery.parts[member] =
          read_old_part(scan, surveys[member].value(), housing,
                        {member, request.units_of(scan), request.spray, request.mounting_distances[member]});
    });
    complete_any_part(recovery, housing, machines, progress);
  } catch (const InputError& error) {
    if (!cones) throw InputError(error.diagnostic().then(in_one(recovery.failures)));
    const bool is_even = surveys[lone].value().shape.outline.is_of_even_depth();
    throw InputError(cones.at(scans[lone].value().name).then(is_even ? kLonePartMayBeHobbed() : Diagnostic()),
                     fmt::format("{}_teeth", name_of(mate_of(lone))));
  }
  if (!scans[mate_of(lone)] && !recovery.is_placed[lone])
    recovery.job.request.measured[lone].placed_by = FlankOffset::PlacedBy::custom;
  append(recovery.warnings, {cones});
  for (const Member member : kMembers) {
    if (!scans[member]) continue;
    append(recovery.warnings, scans[member]->warnings);
    warn_of_part(recovery, member);
  }
  recovery.warnings = in_units(recovery.warnings, request.units);
  recovery.failures = in_units(recovery.failures, request.units);

  // A later summary of the job could not find these again, so they are kept in its notes.
  Diagnostic notes = in_one(recovery.failures).then(cones);
  for (const Member member : kMembers) {
    if (scans[member]) notes = notes.then(place_warning(recovery, member));
  }
  recovery.job.notes = notes.in(request.units).worded();
  return recovery;
} catch (const InputError&) {
  rethrow_in_units(request.units);
}

}  // namespace cradle

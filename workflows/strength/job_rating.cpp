#include "workflows/strength/job_rating.h"

#include <algorithm>

#include "core/error.h"
#include "core/printing.h"
#include "flanks/strength/set_rating.h"
#include "scans/measurement/limits.h"

namespace cradle {
namespace {

const Message<> kRatingNeedsSpeed{"rating-needs-speed", "The rating needs the pinion's speed.",
                                  "Give `rpm` in the job's `[load]` table."};
const Message<> kTorqueNeeded{"torque-needed", "This needs the pinion's torque.",
                              "Give `torque` in the job's `[load]` table."};
const Message<Text, Text, Text, Text, double> kSafetyUnderLeast{
    "safety-under-least", "The {} safety is {} on the {}'s {} side, and the job asks for {:g}."};
const Message<Text, Text, Text, Text> kSafetyUnderOne{
    "safety-under-one",
    "The {} safety is {} on the {}'s {} side. Under 1, the teeth are not rated to bear this load for long."};
const Message<Text, double> kSafetyCannotBeShown{
    "safety-cannot-be-shown",
    "The {} safety of {:g} cannot be shown, since the case lies outside the method."};
const Message<> kRatingOutsideMethod{"rating-outside-method", "Outside the method."};
const Message<Text> kRatingSideOutsideMethod{"rating-side-outside-method",
                                             "Outside the method on the {} side."};

Duty duty_of(const Job& job, const Blank& blank, double torque) {
  const LoadRequest& load = job.load;
  if (!load.rpm) throw InputError(kRatingNeedsSpeed(), "load");
  Duty duty{.torque = torque, .rpm = *load.rpm, .material = materials_of(job)};
  duty.application_factor = load.application_factor.value_or(duty.application_factor);
  duty.face_load_factor = load.face_load_factor.value_or(duty.face_load_factor);
  duty.effective_face = load.effective_face.value_or(duty.effective_face);
  duty.sharing_exponent = load.sharing_exponent.value_or(duty.sharing_exponent);
  duty.oil_viscosity = load.oil_viscosity.value_or(duty.oil_viscosity);
  const PartLimit allowed = limits_of(job.tolerances_of(Member::gear), blank, Member::gear).single_pitch;
  if (!allowed.is_default) duty.pitch_error = allowed.most;
  if (load.pitch_error_um) duty.pitch_error = mm(*load.pitch_error_um * kMicron);
  return duty;
}

void judge_safety(JobRating& rated, const char* kind, double MemberRating::*safety,
                  std::optional<double> least) {
  const auto [lowest, side, member] = rated.weakest(safety);
  const std::string found = print_safety(lowest);
  if (least && lowest < *least) {
    rated.failures.push_back(kSafetyUnderLeast(kind, found, name_of(member), mesh_name(side), *least));
  } else if (least && !rated.in_scope()) {
    rated.failures.push_back(kSafetyCannotBeShown(kind, *least));
  } else if (lowest < 1) {
    rated.failures.push_back(kSafetyUnderOne(kind, found, name_of(member), mesh_name(side)));
  }
}

}  // namespace

ByMember<Material> materials_of(const Job& job) {
  ByMember<Material> materials;
  for (const Member member : kMembers) {
    Material& material = materials[member];
    for (const MaterialRequest& given : {job.material, job.member_material[member]}) {
      material.contact_limit = given.contact_limit.value_or(material.contact_limit);
      material.bending_limit = given.bending_limit.value_or(material.bending_limit);
      material.elastic_modulus = given.elastic_modulus.value_or(material.elastic_modulus);
      material.poisson_ratio = given.poisson_ratio.value_or(material.poisson_ratio);
      if (given.flank_roughness_um) material.flank_roughness = mm(*given.flank_roughness_um * kMicron);
      if (given.root_roughness_um) material.root_roughness = mm(*given.root_roughness_um * kMicron);
    }
  }
  return materials;
}

BySide<double> torques_of(const Job& job) {
  if (!job.load.torque) throw job.source.locate(InputError(kTorqueNeeded(), "load"));
  return {*job.load.torque, job.load.coast_torque.value_or(*job.load.torque)};
}

std::string print_safety(double safety) { return print_number(std::floor(100 * safety) / 100, 2); }

JobRating::Weakest JobRating::weakest(double MemberRating::*safety) const {
  Weakest found;
  for (const Side side : kSides) {
    for (const Member member : kMembers) {
      const double here = sides[side].members[member].*safety;
      if (here < found.safety) found = {here, side, member};
    }
  }
  return found;
}

JobRating rate_job(const Job& job, const Summary& summary) try {
  const BySide<double> torques = torques_of(job);
  JobRating rated{.is_judged = job.load.least_pitting_safety || job.load.least_bending_safety};
  for (const MaterialRequest& own : {job.member_material.pinion, job.member_material.gear}) {
    if (!(own.contact_limit || job.material.contact_limit) ||
        !(own.bending_limit || job.material.bending_limit))
      rated.has_usual_steel = true;
  }
  for (const Side side : kSides) {
    rated.sides[side] = job.source.locating(
        [&] { return rate_set(summary.set, side, duty_of(job, summary.set.blank, torques[side])); });
  }
  for (const Side side : kSides) {
    for (const Diagnostic& note : in_units(rated.sides[side].out_of_scope, summary.units)) {
      const bool on_both = std::ranges::count(rated.sides[opposite(side)].out_of_scope, note) > 0;
      if (on_both && side == Side::convex) continue;
      rated.warnings.push_back((on_both ? kRatingOutsideMethod() : kRatingSideOutsideMethod(mesh_name(side)))
                                   .then(note)
                                   .in(summary.units));
    }
  }
  judge_safety(rated, "pitting", &MemberRating::pitting_safety, job.load.least_pitting_safety);
  judge_safety(rated, "bending", &MemberRating::bending_safety, job.load.least_bending_safety);
  return rated;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle

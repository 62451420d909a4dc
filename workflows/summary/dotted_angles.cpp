#include "workflows/summary/dotted_angles.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "settings/calculating/summarize.h"

namespace cradle {
namespace {

const Message<Key, Text, Text> kAngleReadAsDecimal{"angle-read-as-decimal",
                                                   "{} = {} is read as decimal degrees, {}."};
const Message<Key, Text> kDottedAngleAsTyped{"dotted-angle-as-typed", "{} = {}"};
const Message<Diagnostic> kOtherDottedAngles{"other-dotted-angles", "Likewise {}."};
const Message<> kMinutesWouldVerify{"minutes-would-verify", "Read as degrees and minutes, the job verifies."};
const Message<Text> kMinutesMeshBetterOnOneSide{
    "minutes-mesh-better-on-one-side", "Read as degrees and minutes, the {} side meshes clearly better."};
const Message<> kMinutesMeshBetterOnBothSides{"minutes-mesh-better-on-both-sides",
                                              "Read as degrees and minutes, both sides mesh clearly better."};
const Message<> kOtherDialsHaveMinutes{"other-dials-have-minutes",
                                       "The other dials are in degrees and minutes, and this may be too."};
const Message<Text> kWriteAngleWithMinutes{"write-angle-with-minutes", "If that is meant, write \"{}\"."};
const Message<Text> kWriteEveryAngleWithMinutes{
    "write-every-angle-with-minutes",
    "If that is meant, write \"{}\", and every angle of the job in that way."};

/// A lean of the ease-off that moves the contact by about a tenth of the face.
constexpr double kNotableLean = 0.2;

struct DottedAngle {
  CutInfo cut;
  Setting setting;
  std::string key;
  std::string typed;
  /// The other reading, in degrees and minutes as a job file takes them.
  std::string other;
};

std::string typed_in(const Job& job, const std::string& key) {
  return job.source.typed.contains(key) ? std::string(trimmed(job.source.typed.at(key))) : "";
}

std::vector<DottedAngle> dotted_angles(const Job& job) {
  std::vector<DottedAngle> found;
  for (const CutInfo& cut : finishing_cuts(job.request.design)) {
    const Setup& held = job.request.setup(cut.kind).held;
    for (const Setting setting : held.settings()) {
      if (!info_of(setting).is_angle()) continue;
      const std::string key = key_of(cut.kind, setting);
      const std::string typed = typed_in(job, key);
      // A blade angle of 22.5 surely means 22.5°, and not 22°50'.
      const std::string other = as_degrees_and_minutes(typed, !info_of(setting).is_cutter());
      if (!other.empty() && read_setting(setting, typed, Units::mm) == held.value(setting))
        found.push_back({cut, setting, key, typed, other});
    }
  }
  return found;
}

/// Returns how far the ease-off is from what was asked or, for an old sheet, from its own shape centred on
/// the tooth. The result is a share of the customary length crowning.
double lean_of(const Summary& summary, Side side) {
  const MeshProof& proof = summary.verification.mesh[side];
  ContactTarget objective = proof.judged ? proof.target : proof.ease_off.shape;
  if (!proof.judged) objective.center = 0.5;
  return in_mm(proof.ease_off.residual(objective)) /
         in_mm(customary_contact(summary.set.blank).length_crowning);
}

bool meshes_well(const Summary& summary) {
  return summary.verification.passed() &&
         std::ranges::all_of(kSides, [&](Side side) { return lean_of(summary, side) < kNotableLean; });
}

/// Says in what way `other` is clearly the better summary. The result is empty if it is not.
Diagnostic gain_from(const Summary& other, const Summary* as_read) {
  const auto failures = [](const Summary& summary) {
    return std::ranges::count(summary.verification.checks, false, &Check::passed);
  };
  if (failures(other) == 0 && (as_read == nullptr || failures(*as_read) > 0)) return kMinutesWouldVerify();
  if (as_read == nullptr || failures(other) > failures(*as_read)) return {};
  Diagnostic gain;
  for (const Side side : kSides) {
    const double before = lean_of(*as_read, side);
    const double after = lean_of(other, side);
    if (after > std::max(1.1 * before, kNotableLean)) return {};
    if (before >= kNotableLean && after <= before / 2)
      gain = gain ? kMinutesMeshBetterOnBothSides() : kMinutesMeshBetterOnOneSide(mesh_name(side));
  }
  return gain;
}

Diagnostic gain_from_reading(const std::vector<DottedAngle>& angles, Request request,
                             const Machines& machines, const Summary* as_read) {
  try {
    for (const DottedAngle& angle : angles) {
      Setup& held = request.setup(angle.cut.kind).held;
      held.set(angle.setting, read_setting(angle.setting, angle.other, request.units));
    }
    return gain_from(summarize(request, machines, Cuts::finishing), as_read);
  } catch (const InputError&) {
    return {};  // that reading cuts nothing
  }
}

Diagnostic dotted_warning(const std::vector<DottedAngle>& angles, const Diagnostic& reason) {
  const DottedAngle& first = angles.front();
  const double value = read_setting(first.setting, first.typed, Units::mm);
  Diagnostics others;
  for (std::size_t i = 1; i < angles.size(); ++i) {
    const DottedAngle& angle = angles[i];
    const bool is_same_cut = angle.cut.kind == angles[i - 1].cut.kind;
    others.push_back(
        kDottedAngleAsTyped(is_same_cut ? Key(info_of(angle.setting).key) : Key(angle.key), angle.typed));
  }
  const Diagnostic warning =
      kAngleReadAsDecimal(first.key, first.typed, print_setting(first.setting, value, Units::mm));
  if (others.empty()) return warning.then(reason).then(kWriteAngleWithMinutes(first.other));
  return warning.then(kOtherDottedAngles(listed(others, ", ")))
      .then(reason)
      .then(kWriteEveryAngleWithMinutes(first.other));
}

/// A generated flank is the same at any cradle angle, so only the way its neighbours are typed can tell.
bool is_lone_cradle_angle(const Job& job, const DottedAngle& angle) {
  if (angle.setting != Setting::cradle_angle) return false;
  int with_minutes = 0;
  for (const Setting dial : {Setting::eccentric_angle, Setting::swivel_angle, Setting::tilt_angle}) {
    const std::string typed = typed_in(job, key_of(angle.cut.kind, dial));
    if (typed.find_first_of(".,") != std::string::npos) return false;
    with_minutes += typed.find_first_of("mM':- ", 1) != std::string::npos ? 1 : 0;
  }
  return with_minutes >= 2;
}

}  // namespace

Diagnostics dotted_angle_warnings(const Job& job, const Machines& machines, const Summary* as_read) {
  const std::vector<DottedAngle> all = dotted_angles(job);
  if (!all.empty() && (as_read == nullptr || !meshes_well(*as_read))) {
    // People type a whole job in one way, or at least a whole set-up.
    std::vector<std::vector<DottedAngle>> readings{all};
    for (std::size_t i = 0; i < all.size() && all.front().cut.kind != all.back().cut.kind; ++i) {
      if (i == 0 || all[i].cut.kind != all[i - 1].cut.kind) readings.emplace_back();
      readings.back().push_back(all[i]);
    }
    for (const std::vector<DottedAngle>& angles : readings) {
      if (const Diagnostic gain = gain_from_reading(angles, job.request, machines, as_read))
        return {dotted_warning(angles, gain)};
    }
  }
  Diagnostics warnings;
  for (const DottedAngle& angle : all) {
    if (is_lone_cradle_angle(job, angle))
      warnings.push_back(dotted_warning({angle}, kOtherDialsHaveMinutes()));
  }
  return warnings;
}

std::string as_degrees_and_minutes(const std::string& typed, bool may_have_lost_a_zero) {
  std::vector<std::string> parts = split(replaced(replaced(typed, ",", "."), "°", ""), '.');
  if (parts.size() != 2 || parts[0].find_first_not_of("+-0123456789") != std::string::npos) return "";
  std::string& decimals = parts[1];
  if (decimals.size() == 1 && may_have_lost_a_zero) decimals += '0';
  const bool fits = (decimals.size() == 2 || (decimals.size() == 4 && decimals[2] < '6')) &&
                    decimals[0] < '6' && decimals.find_first_not_of("0123456789") == std::string::npos &&
                    decimals.find_first_not_of('0') != std::string::npos;
  if (!fits) return "";
  const std::string seconds = decimals.size() == 4 ? fmt::format(" {}S", decimals.substr(2)) : "";
  const bool has_degrees = parts[0].find_first_of("0123456789") != std::string::npos;
  return fmt::format("{}{}D {}M{}", parts[0], has_degrees ? "" : "0", decimals.substr(0, 2), seconds);
}

}  // namespace cradle

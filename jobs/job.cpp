#include "jobs/job.h"

#include <fmt/core.h>

namespace cradle {
namespace {

const Message<Key, Length, Length> kMountingDistanceImpossible{
    "mounting-distance-impossible",
    "{} is {}, but the mounting face must lie behind the crown, which is {} from the crossing point.",
    "Check the value and its unit."};

}  // namespace

void check_mounting_distances(const Job& job, const Blank& blank) {
  for (const Member member : kMembers) {
    const auto distance = job.body(member).mounting_distance;
    const Length crown = blank[member].crown_to_crossing_point;
    if (!distance || (*distance > crown && *distance < crown + 4.0 * blank.design.gear_pitch_diameter))
      continue;
    const std::string key = fmt::format("{}.mounting_distance", name_of(member));
    throw InputError(kMountingDistanceImpossible(key, *distance, crown).in(job.request.units), key);
  }
}

Tolerances Job::tolerances_of(Member member) const {
  Tolerances merged = member == Member::pinion ? pinion_tolerances : gear_tolerances;
  const auto inherit = [&](auto... limits) {
    ((merged.*limits = merged.*limits ? merged.*limits : tolerances.*limits), ...);
  };
  using T = Tolerances;
  if (!merged.grade) inherit(&T::grade, &T::single_pitch, &T::cumulative_pitch, &T::runout);
  inherit(&T::form, &T::thickness, &T::edge_break, &T::root, &T::fillet, &T::face_cone, &T::whole_depth);
  return merged;
}

Blank blank_of(const Job& job) {
  return job.source.locating([&] {
    Blank blank = requested_blank(job.request);
    check_mounting_distances(job, blank);
    return blank;
  });
}

}  // namespace cradle

#include "jobs/contact_study.h"

namespace cradle {

ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions) {
  if (!(conditions.pinion_rpm > 0 && conditions.pinion_rpm <= 1e5))
    throw InputError("The pinion's speed must be above 0 and at most 100000 rpm.");
  ContactStudy study{conditions, analyse_contact(summary.set, conditions.mounting)};
  for (const Side side : kSides) {
    const std::optional<SideContact>& contact = study.contact.sides[side];
    if (!contact) continue;
    std::vector<Touch> cycle;
    for (const PathPoint& point : contact->cycle) cycle.push_back(point.touch);
    study.vh[side] = vh_check(summary.set, side, conditions.mounting);
    study.sensitivities[side] = sliding_sensitivities(summary.set, side, conditions.mounting, cycle);
  }
  return study;
}

}  // namespace cradle

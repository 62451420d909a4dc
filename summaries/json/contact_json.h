#pragma once

// Tooth contact as JSON: the whole of a contact study, and the parts that other reports share.

#include "core/json.h"
#include "workflows/contact_study.h"

namespace cradle {

/// The pattern's centre, length, width and bias, without its outlines.
Json pattern_json(const Pattern& pattern);

/// The motion errors, edge contact and pattern. They are null where there is no contact.
Json contact_brief_json(const std::optional<SideContact>& contact);

Json outlines_json(const Pattern& pattern);
Json edges_json(const std::vector<Edge>& edges);
Json assembly_errors_json(const AssemblyErrors& errors);
Json tester_moves_json(const std::optional<TesterMoves>& moves);

/// Sets every key of the contact report in `data`.
void set_contact_json(Json& data, const ContactStudy& study);

/// Converts a sliding speed from millimetres for each radian of the pinion to millimetres a second.
double sliding_velocity(double speed, double pinion_rpm);

}  // namespace cradle

#include "summaries/sheets/contact/contact_words.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"

namespace cradle {

std::string edges_text(const std::vector<Edge>& edges) {
  std::vector<std::string> names;
  names.reserve(edges.size());
  for (const Edge edge : edges) names.push_back(title_of(edge));
  return names.empty() ? "none" : joined(names, ", ");
}

std::string share_text(double share) { return print_number(100 * share, 0) + " %"; }

std::string microradians_text(Angle angle) { return print_number(1e6 * in_radians(angle), 1); }

std::string print_small_move(Length move, Units units) {
  return units == Units::inch ? print_signed(in_mm(move) / kInch, 4) : print_signed(in_mm(move), 3);
}

std::string mounting_text(const AssemblyErrors& errors, Units units) {
  std::vector<std::string> parts;
  for (const auto& [name, error] : {std::pair{"offset", errors.offset},
                                    {"pinion axial", errors.pinion_axial},
                                    {"gear axial", errors.gear_axial}}) {
    if (error != mm(0))
      parts.push_back(fmt::format("{} {} {}", name, print_small_move(error, units), unit_name(units)));
  }
  if (errors.shaft_angle != degrees(0))
    parts.push_back(fmt::format("shaft angle {}°", print_signed(in_degrees(errors.shaft_angle), 3)));
  return parts.empty() ? "In the true position" : "With assembly errors of " + joined(parts, ", ");
}

}  // namespace cradle

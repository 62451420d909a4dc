#include "workflows/contact_study.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/printing.h"
#include "jobs/values/typed_quantity.h"
#include "scans/parallel.h"

namespace cradle {

void ContactConditions::add_measured(const Summary& summary, const Comparison& comparison,
                                     const std::string& scan_name) {
  BySide<FlankDeviation>& deviations = comparison.member == Member::pinion ? mounting.pinion : mounting.gear;
  for (const Side side : kSides) {
    std::vector<MeasuredExcess> grid;
    for (const GridNode& node : comparison.flanks[side].grid) {
      if (node.deviation) grid.push_back({node.section, in_mm(*node.deviation)});
    }
    try {
      deviations[side] =
          FlankDeviation(summary.set[comparison.member], side, grid, comparison.thickness_error / 2.0);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", scan_name, error.what()));
    }
  }
  const auto shown = [&](Length length) { return print_fine(length, summary.units); };
  measured.push_back(
      fmt::format("The {} is as measured in {}, with a thickness error of {}{}. Smoothing leaves out {} "
                  "RMS of its concave flank and {} of its convex.",
                  name_of(comparison.member), scan_name, comparison.thickness_error > mm(0) ? "+" : "",
                  shown(comparison.thickness_error), shown(deviations.concave.unexplained()),
                  shown(deviations.convex.unexplained())));
}

void ContactConditions::add_as_kept(const Summary& summary, const Request& request, Member member) {
  if (const FlankOffset& kept = request.measured[member]; kept.is_given()) {
    measured.push_back(fmt::format("The {} is as the job keeps it measured{}.", name_of(member),
                                   kept.source.empty() ? "" : ", from " + kept.source));
    return;
  }
  const Target& target = summary.targets[member];
  const FlankOffset finished = target.at(Stage::hard);
  if (!finished.is_given()) return;
  for (const Side side : kSides)
    (member == Member::pinion ? mounting.pinion : mounting.gear)[side] =
        deviation_of(summary.set[member], side, finished);
  measured.push_back(target.master.is_given()
                         ? fmt::format("The {} is as its master{}.", name_of(member),
                                       target.master.source.empty() ? "" : ", " + target.master.source)
                         : fmt::format("The {} is as {} cuts it from the proven summary.", name_of(member),
                                       target.as_proven.source));
}

ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions) {
  check_rpm(conditions.pinion_rpm);
  try {
    check_assembly_errors(summary.set.blank, conditions.mounting.errors);
  } catch (const InputError& error) {
    throw error.in_units(summary.units);
  }
  ContactStudy study{conditions, analyse_contact(summary.set, conditions.mounting)};
  study.units = summary.units;
  in_parallel(kSides.size(), [&](std::size_t index) {
    const Side side = kSides[index];
    const std::optional<SideContact>& contact = study.contact.sides[side];
    if (!contact) return;
    std::vector<Touch> cycle;
    for (const PathPoint& point : contact->cycle) cycle.push_back(point.touch);
    study.vh[side] = vh_check(summary.set, side, conditions.mounting);
    study.sensitivities[side] = sliding_sensitivities(summary.set, side, conditions.mounting, cycle);
    for (std::size_t i = 0; i < kAssemblyErrors.size(); ++i) {
      Mounting moved = conditions.mounting;
      moved.errors = with_more(moved.errors, kAssemblyErrors[i], study.error_step(kAssemblyErrors[i]));
      study.moved_patterns[side][i] = pattern_centre(summary.set, side, moved);
    }
    study.shims[side] = {shim_range(summary.set, side, conditions.mounting, AssemblyError::pinion_axial),
                         shim_range(summary.set, side, conditions.mounting, AssemblyError::gear_axial)};
  });
  return study;
}

}  // namespace cradle

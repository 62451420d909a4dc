#include "workflows/contact_study.h"

#include "core/error.h"
#include "jobs/values/typed_quantity.h"
#include "scans/parallel.h"

namespace cradle {
namespace {

const Message<Text, Text, FineLength, FineLength, FineLength> kMemberAsScanned{
    "member-as-scanned",
    "The {} is as measured in {}, with a thickness error of {}. Smoothing leaves out {} RMS of its concave "
    "flank and {} of its convex."};
const Message<Text> kMemberAsKept{"member-as-kept", "The {} is as the job keeps it measured."};
const Message<Text, Text> kMemberAsKeptFromScan{"member-as-kept-from-scan",
                                                "The {} is as the job keeps it measured, from {}."};
const Message<Text> kMemberAsMaster{"member-as-master", "The {} has the flanks of its master."};
const Message<Text, Text> kMemberAsNamedMaster{"member-as-named-master",
                                               "The {} has the flanks of its master, {}."};
const Message<Text, Text> kMemberAsProven{"member-as-proven",
                                          "The {} has the flanks that {} cuts from the proven summary."};

}  // namespace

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
      throw InputError(error.diagnostic().at(scan_name).in(summary.units));
    }
  }
  measured.push_back(kMemberAsScanned(name_of(comparison.member), scan_name,
                                      {comparison.thickness_error, true}, deviations.concave.unexplained(),
                                      deviations.convex.unexplained())
                         .in(summary.units));
}

void ContactConditions::add_as_kept(const Summary& summary, const Request& request, Member member) {
  const Text name = name_of(member);
  if (const FlankOffset& kept = request.measured[member]; kept.is_given()) {
    measured.push_back(kept.source.empty() ? kMemberAsKept(name) : kMemberAsKeptFromScan(name, kept.source));
    return;
  }
  const Target& target = summary.targets[member];
  const FlankOffset finished = target.at(Stage::hard);
  if (!finished.is_given()) return;
  for (const Side side : kSides)
    (member == Member::pinion ? mounting.pinion : mounting.gear)[side] =
        deviation_of(summary.set[member], side, finished);
  measured.push_back(!target.master.is_given()      ? kMemberAsProven(name, target.as_proven.source)
                     : target.master.source.empty() ? kMemberAsMaster(name)
                                                    : kMemberAsNamedMaster(name, target.master.source));
}

ContactStudy study_contact(const Summary& summary, const ContactConditions& conditions) try {
  check_rpm(conditions.pinion_rpm);
  check_assembly_errors(summary.set.blank, conditions.mounting.errors);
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
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

}  // namespace cradle

#include "settings/verifying/measured_check.h"

#include <fmt/core.h>

#include "core/least_squares.h"
#include "settings/finding/mesh_objective.h"

namespace cradle {

Check check_measured(const GearSet& set, Member member, const MeasuredFlanks& measured,
                     std::vector<Warning>& warnings) {
  const std::string_view name = name_of(member);
  Check check{fmt::format("Measured, {}", name), counts_from(measured, set[member])};
  if (!check.passed) {
    check.detail = fmt::format(
        "[{0}.measured] counts from other flanks than the {0}'s settings and the blank now give. Put those "
        "back, or measure the part again. If the {0} is to be new too, remove that table.",
        name);
    return check;
  }
  const double apart =
      std::max(root_mean_square(measured.form.concave), root_mean_square(measured.form.convex));
  check.detail =
      fmt::format("The ease-off is that with the {} as measured{}, {:.1f} µm RMS from what its settings cut.",
                  name, measured.source.empty() ? "" : " in " + measured.source, apart / kMicron);
  if (apart > kEaseOffTolerance) {
    warnings.push_back(
        {fmt::format("The contact is that with the measured {0}. A new {0} cut to these settings would "
                     "differ from it by "
                     "{1:.1f} µm RMS, and bear otherwise: for a whole new set, remove [{0}.measured].",
                     name, apart / kMicron),
         std::string(name_of(member))});
  }
  return check;
}

std::optional<Check> check_placed(Member member, const MeasuredFlanks& measured) {
  using enum FlankOffset::PlacedBy;
  if (measured.placed_by == mounting_face) return std::nullopt;
  const std::string_view name = name_of(member);
  return Check{fmt::format("Mounting distance, {}", name), false,
               measured.placed_by == custom
                   ? fmt::format("The old {0}'s mounting distance is not known, so the new {1} may be a "
                                 "millimetre out in the housing. "
                                 "Measure it, scan the mounting face, and recover the job again. If the {0} "
                                 "is to be new too, remove [{0}.measured].",
                                 name, name_of(mate_of(member)))
                   : fmt::format("The old {0} was placed by its teeth, and not by its mounting face, so the "
                                 "new {1} may not suit it in the housing. "
                                 "Give the {0}'s mounting distance, scan that face, and fit the mate again.",
                                 name, name_of(mate_of(member)))};
}

}  // namespace cradle

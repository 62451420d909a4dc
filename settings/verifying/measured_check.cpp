#include "settings/verifying/measured_check.h"

#include <fmt/core.h>

#include "core/least_squares.h"
#include "settings/finding/mesh_aim.h"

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

}  // namespace cradle

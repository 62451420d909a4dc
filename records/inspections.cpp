#include "records/inspections.h"

#include <fmt/core.h>

namespace cradle {
namespace {

std::optional<double> number_or_none(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.number());
}

}  // namespace

std::string InspectionRecord::name() const { return fmt::format("@{}/{}", part.job, number); }

Json with_measures(Json object, const Measures& measures) {
  return object.set("largest_deviation_um", measures.largest_deviation_um)
      .set("rms_um", measures.rms_um)
      .set("thickness_error_um", measures.thickness_error_um)
      .set("runout_um", measures.runout_um);
}

Measures measures_from(const Json& json) {
  return {number_or_none(json["largest_deviation_um"]), number_or_none(json["rms_um"]),
          number_or_none(json["thickness_error_um"]), number_or_none(json["runout_um"])};
}

}  // namespace cradle

#include "shop/jobs/studies/recovery_values.h"

#include <fmt/core.h>

#include "core/reading.h"
#include "core/text.h"
#include "core/words.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_tolerance.h"
#include "workflows/recovery/recovery_words.h"

namespace cradle {
namespace {

const Message<Text> kMateTeethOutOfRange{"mate-teeth-out-of-range",
                                         "{} is not a number of teeth from 3 to 300."};
const Message<Text> kRecoveryOffsetMissing{"recovery-offset-missing",
                                           "The offset is needed, since no part shows it.",
                                           "Measure it on the housing. {0}."};

/// Reads the value of this key, or returns nothing if it was left blank.
template <typename Reader>
auto read_value(const TypedByKey& typed, const std::string& key, Reader reader)
    -> std::optional<decltype(reader(key))> {
  const std::string text = typed(key);
  if (trimmed(text).empty()) return std::nullopt;
  try {
    return reader(text);
  } catch (const InputError& error) {
    throw InputError(error.diagnostic(), key);
  }
}

std::optional<Length> length_typed(const TypedByKey& typed, const std::string& key, Units units) {
  return read_value(typed, key, [&](const std::string& text) { return read_length(text, units); });
}

int read_tooth_count(const std::string& text) {
  const int teeth = read_whole(text);
  if (teeth < 3 || teeth > 300) throw InputError(kMateTeethOutOfRange(in_quotes(text)));
  return teeth;
}

}  // namespace

const std::vector<RecoveryValue>& recovery_values() {
  using Kind = RecoveryValue::Kind;
  using Group = RecoveryValue::Group;
  static const std::vector<RecoveryValue> values = [] {
    const auto housing = [](HousingValue value, const char* label) {
      return RecoveryValue{std::string(key_of(value)), label, std::string(how_to_measure(value)),
                           value == HousingValue::shaft_angle ? Kind::angle : Kind::length, Group::housing};
    };
    return std::vector<RecoveryValue>{
        {"pinion_teeth", "Pinion teeth",
         "If it is not scanned: count them, or see the ratio stamped on the gear", Kind::whole,
         Group::housing},
        {"gear_teeth", "Gear teeth", "If it is not scanned: count them, or see the pinion's head",
         Kind::whole, Group::housing},
        housing(HousingValue::offset, "Offset"),
        housing(HousingValue::shaft_angle, "Shaft angle"),
        housing(HousingValue::gear_distance, "Gear mounting distance"),
        housing(HousingValue::pinion_distance, "Pinion mounting distance"),
        {"name", "Name", "Of the job"},
        {"units",
         "Units",
         "Of a bare length, and of the sheets; default mm",
         Kind::text,
         Group::job,
         {"mm", "inch"}},
        {"backlash", "Backlash", "Outer normal; default: the old pair's, or the customary one", Kind::length},
        {"clearance", "Clearance", "One part does not show it; default: the customary one", Kind::length},
        {"tolerance", "Tolerance of a copy", "At each node of the grid; default 20 um", Kind::length},
        {"new_pinion", "New pinion",
         "With both scans: fit the pinion to the gear, and do not copy the old one", Kind::flag},
        {"from_crib", "Cutters from the crib", "Finish with the shop's own cutters", Kind::flag},
        {"unworn",
         "Unworn side",
         "Where the other side is worn all over: take this one's shape as the original",
         Kind::text,
         Group::scan,
         {"drive", "coast"}},
        {"scan_units",
         "The scan's units",
         "Default: what a table's heading states, or mm",
         Kind::text,
         Group::scan,
         {"mm", "inch", "m", "cm", "um"}},
        {"columns", "Columns of x, y and z", "Of a table, by number or heading, such as 5,6,7", Kind::text,
         Group::scan},
        {"spray", "Matting spray", "Its thickness, such as 5 um; default none", Kind::length, Group::scan}};
  }();
  return values;
}

RecoveryOrder read_mate_order(const TypedByKey& typed, Units units) {
  RecoveryOrder order{.columns = one_line(typed("columns"), "columns")};
  RecoveryRequest& request = order.request;
  request.units = units;
  request.scan_units = read_value(typed, "scan_units", scan_units_named);
  request.spray = length_typed(typed, "spray", units).value_or(mm(0));
  request.unworn = read_value(typed, "unworn", [](const std::string& text) {
    return static_cast<Side>(read_choice(text, {"drive", "coast"}));
  });
  check_old_scan(request);
  return order;
}

RecoveryOrder read_recovery_order(const TypedByKey& typed, const ByMember<bool>& scanned) {
  const Units units = read_value(typed, "units", read_units).value_or(Units::mm);
  RecoveryOrder order = read_mate_order(typed, units);
  RecoveryRequest& request = order.request;
  request.name = one_line(typed("name"), "name");
  for (const Member member : kMembers) {
    request.teeth[member] = read_value(typed, fmt::format("{}_teeth", name_of(member)), read_tooth_count);
    request.mounting_distances[member] = length_typed(typed, std::string(key_of(distance_of(member))), units);
  }
  const std::optional<Length> offset = length_typed(typed, "offset", units);
  if (!offset) throw InputError(kRecoveryOffsetMissing(how_to_measure(HousingValue::offset)), "offset");
  request.offset = *offset;
  request.shaft_angle = read_value(typed, "shaft_angle", read_angle);
  request.backlash = length_typed(typed, "backlash", units);
  request.clearance = length_typed(typed, "clearance", units);
  request.tolerance =
      read_value(typed, "tolerance", [&](const std::string& text) { return read_tolerance(text, units); });
  request.new_pinion = read_value(typed, "new_pinion", read_yes_or_no).value_or(false);
  order.from_crib = read_value(typed, "from_crib", read_yes_or_no).value_or(false);
  check_recovery(request, scanned);
  return order;
}

}  // namespace cradle

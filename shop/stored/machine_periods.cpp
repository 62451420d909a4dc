#include "shop/stored/machine_periods.h"

#include "db/tables/machines.h"
#include "jobs/files/machine_file.h"
#include "shop/stored/machines.h"
#include "summaries/json/summary_json.h"

namespace cradle {

MachinePeriod present_period(Shop& shop, const Machine& machine) {
  if (!shop.has_database()) return {};
  return shop.use(
      [&](Connection& database) { return periods_of(database, machine.id, machine.name).back(); });
}

MachineState state_of(Shop& shop, const Machine& machine) {
  if (!shop.has_database()) return {};
  const MachinePeriod period = present_period(shop, machine);
  MachineState state{.is_known = true, .period_start = period.since, .error = standing_error_in(period)};
  // An earlier release did not keep the description, and a built-in machine's has not changed.
  if (const Machine* built_in = built_in_machine_named(machine.name);
      built_in != nullptr && !state.error.described_as)
    state.error.described_as = *built_in;
  return state;
}

std::optional<StandingError> standing_error_when(Shop& shop, const std::string& machine_id,
                                                 const std::string& moment) {
  if (!shop.has_database()) return std::nullopt;
  return shop.use([&](Connection& database) {
    std::optional<StandingError> error;
    if (!machine_with_id(database, machine_id)) return error;
    for (const MachinePeriod& period : periods_of(database, machine_id)) {
      if (period.since <= moment) error = standing_error_in(period);
    }
    return error;
  });
}

StandingError standing_error_in(const MachinePeriod& period) {
  if (period.error.is_null()) return {};
  StandingError error{.dials = values_from(period.error["dials"]),
                      .formate = values_from(period.error["formate"])};
  if (const std::string text = period.error["described_as"].string(); !text.empty())
    error.described_as = machine_of({"as it was described", text});
  return error;
}

Json standing_error_json(const StandingError& error) {
  if (!error.is_given()) return {};
  return Json::object()
      .set("dials", values_json(error.dials))
      .set("formate", values_json(error.formate))
      .set("described_as", error.described_as ? machine_text(*error.described_as) : "");
}

}  // namespace cradle

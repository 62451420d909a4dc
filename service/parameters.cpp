#include "service/parameters.h"

#include "core/reading.h"
#include "shop/filters.h"

namespace cradle {
namespace {

std::optional<Length> length_in(const Fields& typed, const std::string& key, Units units) {
  return typed.read(key, [&](const std::string& text) { return read_length(text, units); });
}

}  // namespace

JobQuery query_of_call(const Call& call) {
  JobQuery query = read_query([&](const std::string& key) { return call.query[key]; });
  if (const auto near = call.query.read("near", read_job_reference))
    query.near = load_revision(call.shop(), *near).facts;
  return query;
}

std::vector<TypedParameter> assembly_parameters() {
  return {{"offset_error", "Offset error", "Positive for more offset", kLengthUnit},
          {"shaft_angle_error", "Shaft angle error", "Positive for a wider angle", "°"},
          {"pinion_axial_error", "Pinion axial error", "Positive toward its back", kLengthUnit},
          {"gear_axial_error", "Gear axial error", "Positive toward its back", kLengthUnit}};
}

ContactConditions assembly_of_call(const Call& call, Units units) {
  const auto error = [&](const char* key) { return length_in(call.query, key, units).value_or(mm(0)); };
  ContactConditions conditions;
  conditions.mounting.errors = {error("offset_error"),
                                call.query.read("shaft_angle_error", read_small_angle).value_or(degrees(0)),
                                error("pinion_axial_error"), error("gear_axial_error")};
  return conditions;
}

std::vector<TypedParameter> tester_parameters(Side side) {
  const std::string mesh(mesh_name(side));
  return {
      {mesh + "_v", "V", "Plus adds offset", kLengthUnit},
      {mesh + "_h", "H", "Plus withdraws the pinion", kLengthUnit},
      {mesh + "_g", "Gear move", "Plus withdraws the gear. Left empty: what keeps the backlash", kLengthUnit},
      {mesh + "_pattern", "Move the pattern further",
       "heel, toe, tip, root, longer, shorter, wider, narrower, bias-in or bias-out, in steps: heel=0.5, "
       "longer"}};
}

std::vector<TypedParameter> tester_parameters() {
  std::vector<TypedParameter> both = tester_parameters(Side::concave);
  for (TypedParameter& parameter : tester_parameters(Side::convex)) both.push_back(std::move(parameter));
  return both;
}

Developed development_of_call(const Call& call, const OpenJob& open) {
  const Units units = open.job.request.units;
  BySide<DevelopmentRequest> requests;
  for (const Side side : kSides) {
    const std::string mesh(mesh_name(side));
    requests[side] = {length_in(call.query, mesh + "_v", units), length_in(call.query, mesh + "_h", units),
                      length_in(call.query, mesh + "_g", units)};
    if (auto steps = call.query.read(mesh + "_pattern", read_pattern_steps)) requests[side].steps = *steps;
  }
  return develop(call.shop(), open, requests);
}

}  // namespace cradle

#include "summaries/json/reference_points.h"

#include <fmt/core.h>

#include "core/text.h"
#include "summaries/json/summary_json.h"

namespace cradle {
namespace {

constexpr double kSameMillimetres = 1e-4;
// These two move a point 300 mm from the centre by as much.
constexpr double kSameDegrees = 2e-5;
constexpr double kSameRatio = 3e-7;

constexpr std::array<FacePlace, 5> kReferencePlaces{
    {{0, 0}, {-0.8, -0.5}, {0.8, -0.5}, {-0.8, 0.8}, {0.8, 0.8}}};

struct ComparedValue {
  std::vector<std::string> path;
  double within = kSameMillimetres;
  bool is_angle = false;
};

std::vector<ComparedValue> compared_values(const Json& stored) {
  std::vector<ComparedValue> values;
  for (const std::string& cut : stored["cuts"].keys()) {
    for (const SettingInfo& info : all_settings()) {
      using Group = SettingInfo::Group;
      // The other forms say the same again, and a release need not have stored a later one's settings.
      const bool repeats =
          info.group == Group::spread_cutter || (info.is_place() && info.group != Group::basic);
      if (repeats || stored["cuts"][cut][info.key].is_null()) continue;
      const double within = info.kind == SettingInfo::Kind::ratio ? kSameRatio : kSameMillimetres;
      values.push_back({.path = {"cuts", cut, std::string(info.key)},
                        .within = info.is_angle() ? kSameDegrees : within,
                        .is_angle = info.is_angle()});
    }
  }
  for (const char* member : {"pinion", "gear"})
    values.push_back({.path = {"blank", member, "mean_normal_thickness"}});
  if (const Json reference_points = stored["witness"]; !reference_points.is_null()) {
    for (const std::string& flank : reference_points.keys()) {
      for (const std::string& coordinate : reference_points[flank].keys())
        values.push_back({.path = {"witness", flank, coordinate}});
    }
    return values;
  }
  values.push_back({.path = {"verification", "gear_root"}});
  for (const char* mesh : {"drive", "coast"}) {
    values.push_back({.path = {"verification", mesh, "pinion_root"}});
    for (const char* term : {"length_crowning_um", "profile_crowning_um", "twist_um"})
      values.push_back(
          {.path = {"verification", mesh, "ease_off_shape", term}, .within = 1000 * kSameMillimetres});
  }
  return values;
}

Json value_at(Json json, const std::vector<std::string>& path) {
  for (const std::string& key : path) json = json.is_null() ? json : json[key];
  return json;
}

}  // namespace

Json reference_points_json(const GearSet& set) {
  Json flanks = Json::object();
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      Json points = Json::object();
      for (std::size_t i = 0; i < kReferencePlaces.size(); ++i) {
        const auto point = set[member].flanks[side].at(set[member].face.at(kReferencePlaces[i]));
        for (int axis = 0; point && axis < 3; ++axis)
          points.set(fmt::format("{}{}", "xyz"[axis], i + 1), point->position[axis]);
      }
      flanks.set(fmt::format("{}_{}", name_of(member), name_of(side)), points);
    }
  }
  return flanks;
}

std::optional<std::string> difference_from_stored(const Json& stored, const Job& job,
                                                  const Summary& summary) {
  const Json regenerated = summary_json(job, summary).set("witness", reference_points_json(summary.set));
  for (const ComparedValue& value : compared_values(stored)) {
    const Json was = value_at(stored, value.path);
    const Json is = value_at(regenerated, value.path);
    if (was.is_null()) continue;
    if (!is.is_null()) {
      const double change = is.number() - was.number();
      if (std::abs(value.is_angle ? std::remainder(change, 360) : change) <= value.within) continue;
    }
    return fmt::format("{} was {:.6f} and is now {}", joined(value.path, "."), was.number(),
                       is.is_null() ? "missing" : fmt::format("{:.6f}", is.number()));
  }
  return std::nullopt;
}

}  // namespace cradle

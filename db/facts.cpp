#include "db/facts.h"

#include <fmt/core.h>

#include "core/error.h"

namespace cradle {

Json facts_json(const JobFacts& facts) {
  Json blades = Json::object();
  for (const JobFacts::Blade& blade : facts.blades) {
    blades.set(
        blade.cut,
        Json::object().set("point_diameter", blade.point_diameter).set("blade_angle", blade.blade_angle));
  }
  return Json::object()
      .set("name", facts.name)
      .set("part_number", facts.part_number)
      .set("customer", facts.customer)
      .set("notes", facts.notes)
      .set("pinion_teeth", facts.pinion_teeth)
      .set("gear_teeth", facts.gear_teeth)
      .set("pinion_hand", facts.pinion_hand)
      .set("gear_pitch_diameter", facts.gear_pitch_diameter)
      .set("offset", facts.offset)
      .set("cutter_diameter", facts.cutter_diameter)
      .set("pinion_spiral_angle", facts.pinion_spiral_angle)
      .set("blades", blades);
}

JobFacts facts_from(const Json& json) {
  const auto number = [](const Json& object, std::string_view key, double least) {
    const double value = object[key].number();
    if (!(value >= least && value <= 1e6)) throw InputError(fmt::format("The job's {} is impossible.", key));
    return value;
  };
  JobFacts facts{json["name"].string(),
                 json["part_number"].string(),
                 json["customer"].string(),
                 json["notes"].string(),
                 static_cast<int>(number(json, "pinion_teeth", 1)),
                 static_cast<int>(number(json, "gear_teeth", 1)),
                 json["pinion_hand"].string(),
                 mm(number(json, "gear_pitch_diameter", 1e-3)),
                 mm(number(json, "offset", -1e6)),
                 mm(number(json, "cutter_diameter", 0)),
                 degrees(number(json, "pinion_spiral_angle", -90))};
  for (const std::string& cut : json["blades"].keys()) {
    const Json blade = json["blades"][cut];
    facts.blades.push_back(
        {cut, mm(number(blade, "point_diameter", 0)), degrees(number(blade, "blade_angle", -90))});
  }
  return facts;
}

}  // namespace cradle

#include "summaries/json/blank_json.h"

#include "blanks/tooth_widths.h"
#include "summaries/dimensions.h"

namespace cradle {
namespace {

Json member_json(const Blank& blank, Member member) {
  const MemberBlank& part = blank[member];
  Json json = Json::object().set("teeth", part.teeth).set("hand", name_of(part.hand));
  for (const auto& angle : kBlankAngles) json.set(angle.key, part.*angle.value);
  for (const auto& length : kBlankLengths) json.set(length.key, part.*length.value);
  const ToothWidths widths = estimate_widths(blank, member);
  const auto along_face = [](const std::array<Length, 3>& at) {
    return Json::object().set("toe", at[0]).set("middle", at[1]).set("heel", at[2]);
  };
  return json.set("top_land", along_face(widths.top_land)).set("slot_width", along_face(widths.slot_width));
}

}  // namespace

Json blank_json(const Blank& blank) {
  return Json::object()
      .set("pinion", member_json(blank, Member::pinion))
      .set("gear", member_json(blank, Member::gear))
      .set("clearance", blank.clearance)
      .set("mean_normal_module", blank.mean_normal_module)
      .set("limit_pressure_angle", blank.limit_pressure_angle)
      .set("offset", blank.design.offset)
      .set("shaft_angle", blank.design.shaft_angle)
      .set("backlash", blank.backlash)
      .set("mean_normal_backlash", blank.mean_backlash)
      .set("gear_point_width", blank.gear_point_width)
      .set("drive_pressure_angle", pressure_angle_as_cut(blank, Side::concave))
      .set("coast_pressure_angle", pressure_angle_as_cut(blank, Side::convex))
      .set("gear_cut", name_of(blank.design.gear_cut))
      .set("pinion_cut", name_of(blank.design.pinion_cut))
      .set("taper", blank.design.depth.has_both_angles() ? Json() : Json(name_of(blank.design.depth.taper)));
}

}  // namespace cradle

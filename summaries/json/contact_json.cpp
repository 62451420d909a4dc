#include "summaries/json/contact_json.h"

namespace cradle {
namespace {

Json face_place_json(FacePlace place) { return Json::object().set("u", place.u).set("v", place.v); }

Json motion_point_json(const MotionPoint& point) {
  return Json::object()
      .set("pinion_angle", point.pinion_angle)
      .set("gear_error_urad", 1e6 * in_radians(point.gear_error));
}

Json motion_curve_json(const std::vector<MotionPoint>& curve) {
  Json points = Json::array();
  for (const MotionPoint& point : curve) points.add(motion_point_json(point));
  return points;
}

Json contact_path_json(const std::vector<PathPoint>& path, double pinion_rpm) {
  Json points = Json::array();
  for (const PathPoint& point : path) {
    const ContactPatch patch =
        point.patch.value_or(ContactPatch{{{}, {}, mm(NAN), mm(NAN)}, {NAN, NAN, NAN, NAN}});
    points.add(
        motion_point_json(point)
            .set("u", point.touch.place.u)
            .set("v", point.touch.place.v)
            .set("pinion_sliding", patch.sliding.pinion_ratio)
            .set("gear_sliding", patch.sliding.gear_ratio)
            .set("sliding_velocity", sliding_velocity(patch.sliding.speed, pinion_rpm))
            .set("lengthwise_sliding_velocity", sliding_velocity(patch.sliding.lengthwise_speed, pinion_rpm))
            .set("ellipse_length", patch.ellipse.length)
            .set("ellipse_width", patch.ellipse.width)
            .set("edge", point.touch.edge ? Json(name_of(*point.touch.edge)) : Json()));
  }
  return points;
}

/// The move of the pattern's centre for each millimetre or degree, from a step of the error.
Json pattern_shift_json(const ContactStudy& study, Side side, std::size_t error) {
  const std::optional<FacePlace>& to = study.moved_patterns[side][error];
  const std::optional<SideContact>& contact = study.contact.sides[side];
  if (!to || !contact) return {};
  const double step = study.error_step(kAssemblyErrors[error]);
  return face_place_json(
      {(to->u - contact->pattern.centre.u) / step, (to->v - contact->pattern.centre.v) / step});
}

Json shim_ranges_json(const ByMember<std::optional<ShimRange>>& shims) {
  Json json = Json::object();
  for (const Member member : kMembers) {
    const std::optional<ShimRange>& range = shims[member];
    json.set(name_of(member), !range ? Json()
                                     : Json::object()
                                           .set("least", range->least.shim)
                                           .set("most", range->most.shim)
                                           .set("binds_at_least", range->least.binds)
                                           .set("binds_at_most", range->most.binds));
  }
  return json;
}

Json sensitivities_json(const ContactStudy& study, Side side) {
  const std::vector<Sensitivity>& all = study.sensitivities[side];
  if (all.empty()) return {};
  Json json = Json::object();
  for (std::size_t i = 0; i < all.size(); ++i) {
    Json offsets = Json::object();
    for (std::size_t other = 0; other < all.size(); ++other) {
      const Sensitivity::Offset& offset = all[i].offset_by[other];
      if (other != i)
        offsets.set(name_of(kAssemblyErrors[other]),
                    Json::object().set("change", offset.change).set("left", offset.left));
    }
    json.set(name_of(kAssemblyErrors[i]), Json::object()
                                              .set("pinion_sliding_rms", all[i].pinion_rms)
                                              .set("gear_sliding_rms", all[i].gear_rms)
                                              .set("pinion_sliding", all[i].pinion_ratio)
                                              .set("gear_sliding", all[i].gear_ratio)
                                              .set("shift", pattern_shift_json(study, side, i))
                                              .set("offset_by", offsets));
  }
  return json;
}

Json whole_side_json(const ContactStudy& study, Side side) {
  const std::optional<SideContact>& contact = study.contact.sides[side];
  const SideContact none;
  const SideContact& found = contact ? *contact : none;
  Json gaps = Json::array();
  for (const EaseOff::Node& node : study.contact.ease_off[side].nodes)
    gaps.add(face_place_json(node.place).set("gap_um", node.gap.value_or(NAN) / kMicron));
  const VhCheck& vh = study.vh[side];
  return contact_brief_json(contact)
      .set("ease_off", gaps)
      .set("path", contact_path_json(found.path, study.conditions.pinion_rpm))
      .set("mesh_cycle", contact_path_json(found.cycle, study.conditions.pinion_rpm))
      .set("pattern_outlines", outlines_json(found.pattern))
      .set("motion_curve", motion_curve_json(found.curve))
      .set("extended_motion_curve", motion_curve_json(found.extended_curve))
      .set("vh_check", Json::object()
                           .set("toe", tester_moves_json(vh.toe))
                           .set("center", tester_moves_json(vh.middle))
                           .set("heel", tester_moves_json(vh.heel)))
      .set("sensitivities", sensitivities_json(study, side))
      .set("shim_ranges", shim_ranges_json(study.shims[side]));
}

}  // namespace

double sliding_velocity(double speed, double pinion_rpm) { return speed * pinion_rpm * 2 * kPi / 60; }

Json pattern_json(const Pattern& pattern) {
  return face_place_json(pattern.centre)
      .set("length", pattern.length)
      .set("width", pattern.width)
      .set("bias", pattern.bias);
}

Json contact_brief_json(const std::optional<SideContact>& contact) {
  return Json::object()
      .set("touches", contact.has_value())
      .set("on_tooth", contact && contact->is_on_tooth)
      .set("motion_error_urad", contact ? 1e6 * in_radians(contact->motion_error) : NAN)
      .set("motion_error_with_edges_urad", contact ? 1e6 * in_radians(contact->motion_error_with_edges) : NAN)
      .set("edge_contact", contact ? edges_json(contact->edges) : Json::array())
      .set("pattern", contact ? pattern_json(contact->pattern) : Json());
}

Json tester_moves_json(const std::optional<TesterMoves>& moves) {
  if (!moves) return {};
  return Json::object()
      .set("vertical", moves->vertical)
      .set("horizontal", moves->horizontal)
      .set("gear_axial", moves->gear_axial);
}

Json assembly_errors_json(const AssemblyErrors& errors) {
  return Json::object()
      .set("offset", errors.offset)
      .set("shaft_angle", errors.shaft_angle)
      .set("pinion_axial", errors.pinion_axial)
      .set("gear_axial", errors.gear_axial);
}

Json edges_json(const std::vector<Edge>& edges) {
  Json names = Json::array();
  for (const Edge edge : edges) names.add(name_of(edge));
  return names;
}

Json outlines_json(const Pattern& pattern) {
  Json outlines = Json::array();
  for (const auto& outline : pattern.outlines) {
    Json places = Json::array();
    for (const FacePlace& place : outline) places.add(face_place_json(place));
    outlines.add(places);
  }
  return outlines;
}

void set_contact_json(Json& data, const ContactStudy& study) {
  const std::optional<Backlash>& backlash = study.contact.backlash;
  data.set("assembly_errors", assembly_errors_json(study.conditions.mounting.errors))
      .set("measured", worded(study.conditions.measured))
      .set("pinion_rpm", study.conditions.pinion_rpm)
      .set("backlash", backlash ? Json(backlash->normal) : Json())
      .set("transverse_backlash", backlash ? Json(backlash->transverse) : Json());
  for (const Side side : kSides) data.set(mesh_name(side), whole_side_json(study, side));
}

}  // namespace cradle

#include "summaries/sheets/summary/pitch_cones_page.h"

#include <fmt/core.h>

#include "blanks/pitch_study.h"
#include "core/text.h"

namespace cradle {
namespace {

Json cone_json(const PitchCone& cone) {
  return Json::object()
      .set("pitch_angle", cone.pitch_angle)
      .set("spiral_angle", cone.spiral_angle)
      .set("mean_radius", cone.mean_radius)
      .set("mean_cone_distance", cone.mean_cone_distance)
      .set("pitch_apex", cone.pitch_apex);
}

Json study_json(const PitchStudy& study) {
  Json changes = Json::array();
  for (const PitchSensitivity& change : study.sensitivities) {
    changes.add(Json::object()
                    .set("input", change.input)
                    .set("step", change.is_angle ? change.step / kDegree : change.step)
                    .set("pinion", cone_json(change.pinion))
                    .set("gear", cone_json(change.gear)));
  }
  return Json::object()
      .set("pinion", cone_json(study.cones.pinion))
      .set("gear", cone_json(study.cones.gear))
      .set("spiral_angle_miss", study.spiral_angle_residual)
      .set("cutter_radius_miss", study.cutter_radius_residual)
      .set("position_miss", study.position_residual)
      .set("sensitivities", changes);
}

std::string cone_length_text(Length length, Units units) {
  return units == Units::inch ? print_number(in_mm(length) / kInch, 4) : print_number(in_mm(length), 3);
}

Table side_by_side(const PitchStudy& classic, const PitchStudy& mid_face, Units units) {
  Table table{.heading = {"", "Classic", "Mid-face"}};
  const auto angle = [&](std::string label, Angle first, Angle second) {
    table.rows.push_back(
        {std::move(label), print_angle(first, Digits::exact), print_angle(second, Digits::exact)});
  };
  const auto length = [&](std::string label, Length first, Length second) {
    table.rows.push_back({std::move(label), cone_length_text(first, units), cone_length_text(second, units)});
  };
  for (const auto& [name, cone] : {std::pair{"Pinion", &PitchCones::pinion}, {"Gear", &PitchCones::gear}}) {
    const PitchCone& first = classic.cones.*cone;
    const PitchCone& second = mid_face.cones.*cone;
    table.rows.push_back({name});
    angle("Pitch angle", first.pitch_angle, second.pitch_angle);
    angle("Mean spiral angle", first.spiral_angle, second.spiral_angle);
    length("Mean radius", first.mean_radius, second.mean_radius);
    length("Mean cone distance", first.mean_cone_distance, second.mean_cone_distance);
    length("Pitch apex beyond crossing point", first.pitch_apex, second.pitch_apex);
  }
  table.rows.push_back({"Residuals"});
  angle("Pinion spiral angle", classic.spiral_angle_residual, mid_face.spiral_angle_residual);
  length("Limit radius less cutter radius", classic.cutter_radius_residual, mid_face.cutter_radius_residual);
  length("Pitch point from mid-face, toward the heel", classic.position_residual, mid_face.position_residual);
  return table;
}

Table changes_table(std::string_view method, const PitchStudy& study, Units units) {
  Table table{fmt::format("{}: change with each input", method),
              {"", "Pinion pitch", "Gear pitch", "Gear spiral", "Pinion radius", "Gear apex"}};
  const auto minutes = [](Angle angle) { return print_signed(in_degrees(angle) * 60, 1) + "'"; };
  for (const PitchSensitivity& change : study.sensitivities) {
    table.rows.push_back({fmt::format("{} + {}", capitalised(replaced(std::string(change.input), "_", " ")),
                                      change.is_angle ? print_angle(radians(change.step))
                                                      : print_length(mm(change.step), units)),
                          minutes(change.pinion.pitch_angle), minutes(change.gear.pitch_angle),
                          minutes(change.gear.spiral_angle),
                          cone_length_text(change.pinion.mean_radius, units),
                          cone_length_text(change.gear.pitch_apex, units)});
  }
  return table;
}

}  // namespace

void add_pitch_cones(Report& report, const Job& job) {
  const Units units = job.request.units;
  const auto study = [&](PitchPoint method) {
    return job.source.locating([&] { return study_pitch_cones(job.request.design, method, units); });
  };
  const PitchStudy classic = study(PitchPoint::classic);
  const PitchStudy mid_face = study(PitchPoint::mid_face);
  report.data.set("pitch_cones",
                  Json::object().set("classic", study_json(classic)).set("mid_face", study_json(mid_face)));
  report.pages.push_back(
      {"Pitch cones",
       {side_by_side(classic, mid_face, units),
        Note{
            "Both methods are solved to full precision. The classic one leaves the pitch point off mid-face. "
            "If the job gives the gear's pitch angle, the limit radius differs from the cutter radius."},
        changes_table("Classic", classic, units), changes_table("Mid-face", mid_face, units)}});
}

}  // namespace cradle

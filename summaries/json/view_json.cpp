#include "summaries/json/view_json.h"

#include <fmt/format.h>

#include "core/text.h"
#include "flanks/contact/contact.h"
#include "jobs/source.h"
#include "scans/measurement/defect_words.h"
#include "scans/measurement/deviation_cloud.h"
#include "scans/picture/part_picture.h"

namespace cradle {
namespace {

const Message<> kPairViewNoContact{"pair-view-no-contact",
                                   "The teeth do not touch, so the pair cannot be shown in mesh."};

Json pitch_model_json(const PitchModel& model, Member member) {
  std::string vertices;
  std::string triangles;
  for (const auto& [position, place, surface] : model.vertices) {
    const bool on_teeth = surface != Surface::turned;
    fmt::format_to(std::back_inserter(vertices), "{:.3f} {:.3f} {:.3f} {:.3f} {:.3f} {} ", position.x(),
                   position.y(), position.z(), on_teeth ? place.u : 0, on_teeth ? place.v : 0,
                   static_cast<int>(surface));
  }
  for (const auto& [corners, surface] : model.triangles)
    fmt::format_to(std::back_inserter(triangles), "{} {} ", fmt::join(corners, " "),
                   static_cast<int>(surface));
  Json surfaces = Json::array();
  for (int surface = 0; surface <= static_cast<int>(Surface::turned); ++surface)
    surfaces.add(name_of(static_cast<Surface>(surface)));
  return Json::object()
      .set("member", name_of(member))
      .set("teeth", model.teeth)
      .set("surfaces", surfaces)
      .set("vertices", trimmed(vertices))
      .set("triangles", trimmed(triangles));
}

/// Lists the deviations in tenths of a micrometre, with x where there is none.
std::string deviations_line(const std::vector<double>& deviations) {
  std::string line;
  for (const double deviation : deviations)
    line += std::isnan(deviation) ? "x " : fmt::format("{} ", std::lround(10 * deviation / kMicron));
  return std::string(trimmed(line));
}

/// Lists each defect with its points as they were measured: x, y, z and the height in micrometres.
Json pictured_defects(const CutMember& member, const Comparison& comparison) {
  constexpr std::size_t kMostPicturedDefects = 200;
  constexpr std::size_t kMostPicturedSpots = 2000;
  std::vector<Defect> defects = comparison.surface.value_or(SurfaceFindings()).defects;
  std::erase_if(defects, [](const Defect& defect) { return defect.spots.empty(); });
  defects.resize(std::min(defects.size(), kMostPicturedDefects));
  Json list = Json::array();
  for (const Defect& defect : defects) {
    std::string spots;
    const auto add = [&](const Defect::Spot& spot) {
      const Section section = member.face.at(spot.place);
      const Vec3 point = turned({section.r, 0, section.z}, spot.angle);
      fmt::format_to(std::back_inserter(spots), "{:.2f} {:.2f} {:.2f} {:.0f} ", point.x(), point.y(),
                     point.z(), spot.height / kMicron);
    };
    for (std::size_t i = 0; i < defect.spots.size();
         i += 1 + defect.spots.size() * defects.size() / kMostPicturedSpots)
      add(defect.spots[i]);
    list.add(Json::object()
                 .set("tooth", defect.tooth + 1)
                 .set("flank", name_of(defect.side))
                 .set("words", fmt::format("{}, {}", name_in_words(defect.kind), place_in_words(defect)))
                 .set("height_um", std::round(in_um(defect.height)))
                 .set("spots", trimmed(spots)));
  }
  return list;
}

Json picture_json(const PitchModel& model, const PartPicture& picture, const Comparison& comparison) {
  constexpr int kColourSteps = 2;
  Json deviations = Json::array();
  for (const std::vector<double>& tooth : picture.at(model)) deviations.add(deviations_line(tooth));
  Json colours = Json::array();
  for (int step = -kColourSteps; step <= kColourSteps; ++step)
    colours.add(fmt::format("#{:06x}", deviation_colour(1.0 * step / kColourSteps)));
  return Json::object()
      .set("part", pitch_model_json(model, comparison.member))
      .set("deviations", deviations)
      .set("faults", comparison.tooth_faults)
      .set("scale_um", in_um(colour_scale(comparison)))
      .set("colours", colours);
}

Json outlines_json(const std::optional<SideContact>& contact) {
  Json outlines = Json::array();
  for (const auto& outline : contact ? contact->pattern.outlines : Pattern().outlines) {
    std::vector<std::string> places;
    places.reserve(outline.size());
    for (const FacePlace& place : outline) places.push_back(fmt::format("{:.4f} {:.4f}", place.u, place.v));
    outlines.add(joined(places, " "));
  }
  return outlines;
}

}  // namespace

std::string picture_text(const Job& job, const Inspection& inspection) {
  const Comparison& comparison = inspection.comparison;
  if (comparison.source != Comparison::Source::scan) return "";
  const CutMember& member = inspection.summary.set[comparison.member];
  try {
    const PartPicture picture(inspection.scan, FlankMap(member), comparison);
    for (const double coarseness : {1.0, 1.5, 2.5, 5.0}) {
      const PitchModel model = pitch_model(member, job.body(comparison.member), coarseness);
      std::string text = picture_json(model, picture, comparison)
                             .set("defects", pictured_defects(member, comparison))
                             .dump(0);
      if (text.size() <= kMostPictureBytes) return text;
    }
  } catch (const InputError&) {
    // The settings cut no whole tooth, which the job's summary reports. The inspection stands without it.
  }
  return "";
}

Json pair_view_json(const Job& job, const Summary& summary) {
  const SetContact contact = analyse_contact(summary.set);
  if (!contact.backlash) throw InputError(kPairViewNoContact());
  const Assembly assembly(summary.set.blank);
  Json frame = Json::array();
  for (const Vec3& vector :
       {assembly.pinion_x, assembly.pinion_y, assembly.pinion_axis, assembly.pinion_origin})
    frame.add(std::vector{vector.x(), vector.y(), vector.z()});
  Json view = Json::object();
  for (const Member member : kMembers)
    view.set(name_of(member), pitch_model_json(pitch_model(summary.set[member], job.body(member)), member));
  Json patterns = Json::object();
  for (const Side side : kSides) patterns.set(name_of(opposite(side)), outlines_json(contact.sides[side]));
  return view.set("pinion_frame", frame)
      .set("gear_turn", radians(assembly.mesh_angle))
      .set("pinion_turn",
           Angle(contact.backlash->pinion_phase - radians(assembly.ratio * assembly.mesh_angle)))
      .set("patterns", patterns);
}

}  // namespace cradle

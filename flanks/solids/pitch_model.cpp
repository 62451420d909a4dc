#include "flanks/solids/pitch_model.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

Solid solid_to_view(const CutMember& member, const Body& body, double coarseness) {
  SolidOptions options{.spacing = mm(coarseness * member.normal_module() / 5),
                       .body = body,
                       .graded = true,
                       .least_steps = {.flank = 8, .fillet = 5, .top_land = 2, .root_land = 2}};
  try {
    return make_solid(member, options);
  } catch (const InputError&) {
    options.body = {};
    return make_solid(member, options);
  }
}

/// The surface that a triangle belongs to. A vertex on the border of two surfaces is labelled as flank, or
/// else as fillet, so a corner with any other label decides.
Surface surface_between(const std::array<PitchModel::Vertex, 3>& corners) {
  using enum Surface;
  const auto has = [&](Surface surface) {
    return std::ranges::count(corners, surface, &PitchModel::Vertex::surface) > 0;
  };
  if (std::ranges::all_of(corners,
                          [](const auto& corner) { return std::abs(std::abs(corner.place.u) - 1) < 1e-4; }))
    return end;
  for (const Surface surface : {turned, end, top_land, root_land, fillet}) {
    if (has(surface)) return surface;
  }
  return corners.front().surface;
}

}  // namespace

PitchModel pitch_model(const CutMember& member, const Body& body, double coarseness) {
  const Solid solid = solid_to_view(member, body, coarseness);
  const std::size_t in_pitch = solid.pitch_surfaces.size();
  const std::size_t first_on_axis = in_pitch * static_cast<std::size_t>(solid.teeth);
  PitchModel model{.teeth = solid.teeth};
  const auto add = [&](std::size_t index) {
    const Vec3& position = solid.vertices[index];
    // The solid's first tooth lies after the slot at angle zero, and an inspection's before it.
    model.vertices.push_back({.position = turned(position, -member.pitch()),
                              .place = member.face.place_of(section_of(position)),
                              .surface = solid.surface_of(index)});
  };
  for (std::size_t index = 0; index < in_pitch; ++index) add(index);
  for (std::size_t index = first_on_axis; index < solid.vertices.size(); ++index) add(index);

  const std::size_t count = model.vertices.size();
  for (std::size_t i = 0; i < solid.triangles.size() / static_cast<std::size_t>(solid.teeth); ++i) {
    PitchModel::Triangle& triangle = model.triangles.emplace_back();
    std::array<PitchModel::Vertex, 3> corners;
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const std::size_t index = solid.triangles[i][corner];
      triangle.corners[corner] =
          static_cast<std::uint32_t>(index >= first_on_axis ? in_pitch + index - first_on_axis
                                                            : index / in_pitch * count + index % in_pitch);
      corners[corner] = model.vertices[triangle.corners[corner] % count];
    }
    triangle.surface = surface_between(corners);
  }
  return model;
}

}  // namespace cradle

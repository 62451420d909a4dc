#include "jobs/job_solid.h"

#include "flanks/contact/contact.h"
#include "flanks/solids/solid.h"

namespace cradle {

std::vector<Member> members_named(std::string_view name) {
  const std::size_t choice = read_choice(name, {"pinion", "gear|ring", "both|pair"});
  return choice == 2 ? std::vector{Member::pinion, Member::gear} : std::vector{static_cast<Member>(choice)};
}

Mesh job_solid(const Job& job, const Summary& summary, const SolidRequest& request) {
  std::optional<Backlash> backlash;
  if (request.in_mesh || request.members.size() > 1) {
    backlash = analyse_contact(summary.set).backlash;
    if (!backlash)
      throw job.source.locate(InputError("the teeth do not touch, so they cannot be placed in mesh."));
  }
  Mesh mesh;
  for (const Member member : request.members) {
    Solid solid = job.source.locating([&] {
      return make_solid(summary.set[member],
                        {.spacing = request.spacing, .body = job.body(member), .graded = true});
    });
    if (backlash) {
      place_in_mesh(solid, member, Assembly(summary.set.blank), backlash->pinion_phase,
                    request.in_mesh.value_or(degrees(0)));
    }
    if (mesh.vertices.empty()) {
      mesh = {std::move(solid.vertices), std::move(solid.triangles)};
      continue;
    }
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (const auto& [a, b, c] : solid.triangles) mesh.triangles.push_back({first + a, first + b, first + c});
    mesh.vertices.insert(mesh.vertices.end(), solid.vertices.begin(), solid.vertices.end());
  }
  return mesh;
}

}  // namespace cradle

#include "workflows/job_solid.h"

#include "flanks/contact/contact.h"
#include "flanks/solids/solid.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

const Message<> kSolidsDoNotTouch{"solids-do-not-touch",
                                  "the teeth do not touch, so they cannot be placed in mesh."};
const Message<> kToothModelOfBothMembers{"tooth-model-of-both-members",
                                         "A finite-element model is of one member.",
                                         "Ask for the pinion or the gear."};

/// Returns a function that moves a member's points to where the request wants them.
auto placement(const Job& job, const Summary& summary, const SolidRequest& request) {
  std::optional<Backlash> backlash;
  if (request.in_mesh || request.members.size() > 1) {
    backlash = analyse_contact(summary.set).backlash;
    if (!backlash) throw job.source.locate(InputError(kSolidsDoNotTouch()));
  }
  return [backlash, assembly = Assembly(summary.set.blank), roll = request.in_mesh.value_or(degrees(0))](
             std::vector<Vec3>& points, Member member) {
    if (backlash) place_in_mesh(points, member, assembly, backlash->pinion_phase, roll);
  };
}

}  // namespace

std::vector<Member> members_named(std::string_view name) {
  const std::size_t choice = read_choice(name, {"pinion", "gear|ring", "both|pair"});
  return choice == 2 ? std::vector{Member::pinion, Member::gear} : std::vector{static_cast<Member>(choice)};
}

Mesh job_solid(const Job& job, const Summary& summary, const SolidRequest& request) {
  const auto place = placement(job, summary, request);
  Mesh mesh;
  for (const Member member : request.members) {
    Solid solid = job.source.locating([&] {
      return make_solid(summary.set[member],
                        {.spacing = request.spacing, .body = job.body(member), .graded = true});
    });
    place(solid.vertices, member);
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

std::vector<SplineSolid> job_spline_solids(const Job& job, const Summary& summary,
                                           const SolidRequest& request) {
  const auto place = placement(job, summary, request);
  std::vector<SplineSolid> solids;
  for (const Member member : request.members) {
    solids.push_back(
        job.source.locating([&] { return spline_solid(summary.set[member], job.body(member)); }));
    place(solids.back().frame, member);
  }
  return solids;
}

ToothModel job_tooth_model(const Job& job, const Summary& summary, const SolidRequest& request) {
  if (request.members.size() > 1) throw InputError(kToothModelOfBothMembers(), "member");
  const Member member = request.members.front();
  ToothModel model = job.source.locating([&] { return tooth_model(summary.set[member], request.spacing); });
  placement(job, summary, request)(model.nodes, member);
  return model;
}

}  // namespace cradle

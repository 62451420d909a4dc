#include <gmock/gmock.h>

#include <sstream>

#include "summaries/json/view_json.h"
#include "tests/support/gear_kinds.h"
#include "workflows/job_solid.h"

namespace cradle {
namespace {

// Another test checks that the pair's solids mesh without overlap. The view and the solid each have a vertex
// at the tip of the heel.
TEST(PairView, PlacesEachMemberWhereItsSolidInMeshIs) {
  for (const char* kind : {"Formate, right hand", "120 degrees"}) {
    const Summary& summary = kind_named(kind);
    const Json view = pair_view_json({}, summary);
    const auto axis = [&](std::size_t index) {
      const Json vector = view["pinion_frame"].at(index);
      return Vec3(vector.at(0).number(), vector.at(1).number(), vector.at(2).number());
    };
    for (const Member member : kMembers) {
      const std::string name(name_of(member));
      std::istringstream numbers(view[name]["vertices"].string());
      Vec3 point;
      FacePlace place;
      int surface = 0;
      while (numbers >> point.x() >> point.y() >> point.z() >> place.u >> place.v >> surface &&
             !(place.u == 1 && place.v == 1))
        continue;
      point = turned(point, view[name + "_turn"].number() * kDegree);
      if (member == Member::pinion)
        point = point.x() * axis(0) + point.y() * axis(1) + point.z() * axis(2) + axis(3);
      double nearest = HUGE_VAL;
      for (const Vec3& vertex : job_solid({}, summary, {.members = {member}, .in_mesh = degrees(0)}).vertices)
        nearest = std::min(nearest, (vertex - point).norm());
      EXPECT_LT(nearest, 0.002) << kind << ", " << name;
    }
  }
}

}  // namespace
}  // namespace cradle

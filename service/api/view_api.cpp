// What the 3D views draw, and the solids and points that go to other programs.

#include <fmt/core.h>

#include "core/text.h"
#include "jobs/toml/document.h"
#include "service/routes.h"
#include "shop/jobs/studies/solids.h"
#include "shop/stored/inspections.h"

namespace cradle {
namespace {

const Message<Count> kInspectionHasNoPicture{"inspection-has-no-picture",
                                             "Inspection {} has no picture. Only a scan has one."};
const Message<Count, Count> kScanNoLongerKept{"scan-no-longer-kept",
                                              "The scan of inspection {} is no longer at hand. The service "
                                              "holds only the last {}, and none after it stops."};

Response get_pair_view(Call& call) {
  return {200, "application/json", cached_for_revision(call, "view", [&](const Revision& revision) {
            return pair_view(call.shop(), open_revision(revision)).dump(0);
          })};
}

Response get_solid(Call& call) {
  const Revision revision = call.revision();
  const std::vector<Member> members = call.query.read("member", members_named).value();
  const std::size_t format =
      call.query.read("type", [](const std::string& typed) { return read_choice(typed, kSolidEndings); })
          .value_or(0);
  return Response{200, "application/octet-stream",
                  solid_file(call.shop(), open_revision(revision), members, static_cast<SolidFormat>(format))}
      .named(fmt::format("job {} r{} {} mm{}", revision.job.id, revision.number,
                         members.size() > 1 ? "pair" : name_of(members.front()),
                         revision.is_verified_today() ? "" : " not verified"),
             split(kSolidEndings[format], '|').front());
}

Response get_picture(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  std::string picture = load_picture(call.shop(), inspection);
  if (picture.empty()) throw NotFound(kInspectionHasNoPicture(inspection.number));
  return {200, "application/json", std::move(picture)};
}

Response get_aligned_points(Call& call) {
  const InspectionRecord inspection = load_inspection(call.shop(), call.part("id"), call.part("number"));
  const std::shared_ptr<const PostedScan> scan = call.site.scans.find(inspection);
  if (!scan) throw NotFound(kScanNoLongerKept(inspection.number, KeptScans::kMost));
  const auto points = std::make_shared<UnnamedFile>(call.site.options.upload_folder);
  call.site.comparisons.run([&] {
    write_aligned_points(scan->open, scan->order.request,
                         [&](std::string_view bytes) { points->write(bytes); });
  });
  return Response{.type = "application/octet-stream", .file = points}.named(
      fmt::format("job {} inspection {} points", inspection.part.job, inspection.number), "ply");
}

}  // namespace

Routes view_api_routes() {
  const std::vector<Parameter> of_solid = {
      {"member", "Both are placed in mesh", "string", {"pinion", "gear", "both"}, true},
      {"type",
       "Default: stl. inp is a few teeth of one member, for CalculiX",
       "string",
       {"stl", "ply", "step", "inp"}},
      revision_parameter()};
  return {{"GET",
           "/api/jobs/{id}/view",
           Role::viewer,
           get_pair_view,
           "The pair in mesh, as the 3D view draws it",
           "PairView",
           {revision_parameter()}},
          {"GET", "/api/jobs/{id}/solid", Role::viewer, get_solid, "A closed solid, in millimetres", "Bytes",
           of_solid},
          {"GET", "/api/jobs/{id}/inspections/{number}/picture", Role::viewer, get_picture,
           "The scanned part, as the 3D view draws it", "Picture"},
          {"GET", "/api/jobs/{id}/inspections/{number}/points", Role::viewer, get_aligned_points,
           "The aligned points with their deviations as PLY, while the scan is at hand", "Bytes"}};
}

}  // namespace cradle

#include "shop/solids.h"

#include "jobs/job_solid.h"
#include "summaries/json/view_json.h"

namespace cradle {

std::string solid_file(Shop& shop, const OpenJob& open, const std::vector<Member>& members,
                       MeshFormat format) {
  return shop.calculate([&] {
    std::string bytes;
    write_mesh(job_solid(open.job, regenerate(open), {.members = members}), format, kSolidRemark,
               [&](std::string_view piece) { bytes += piece; });
    return bytes;
  });
}

Json pair_view(Shop& shop, const OpenJob& open) {
  return shop.calculate([&] { return pair_view_json(open.job, regenerate(open)); });
}

}  // namespace cradle

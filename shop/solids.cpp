#include "shop/solids.h"

#include "jobs/strength/job_rating.h"
#include "summaries/json/view_json.h"
#include "summaries/models/calculix_deck.h"
#include "summaries/models/step_file.h"

namespace cradle {

void write_solid(const Job& job, const Summary& summary, const SolidRequest& request, SolidFormat format,
                 const std::function<void(std::string_view)>& write) {
  const Member member = request.members.front();
  if (format == SolidFormat::step) {
    write(step_file(job_spline_solids(job, summary, request)));
  } else if (format == SolidFormat::inp) {
    write(calculix_deck(job_tooth_model(job, summary, request), materials_of(job)[member], member,
                        member == Member::pinion ? Side::concave : Side::convex));
  } else {
    write_mesh(job_solid(job, summary, request),
               format == SolidFormat::ply ? MeshFormat::ply : MeshFormat::stl, kSolidRemark, write);
  }
}

std::string solid_file(Shop& shop, const OpenJob& open, const std::vector<Member>& members,
                       SolidFormat format) {
  return shop.calculate([&] {
    std::string bytes;
    write_solid(open.job, regenerate(open), {.members = members}, format,
                [&](std::string_view piece) { bytes += piece; });
    return bytes;
  });
}

Json pair_view(Shop& shop, const OpenJob& open) {
  return shop.calculate([&] { return pair_view_json(open.job, regenerate(open)); });
}

}  // namespace cradle

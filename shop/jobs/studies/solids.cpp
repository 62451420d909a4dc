#include "shop/jobs/studies/solids.h"

#include "flanks/surface/measured_flanks.h"
#include "summaries/json/view_json.h"
#include "summaries/models/calculix_deck.h"
#include "summaries/models/step_file.h"
#include "summaries/sheets/dial_makeup.h"
#include "workflows/inspection/measured_part.h"
#include "workflows/strength/job_rating.h"

namespace cradle {
namespace {

const Message<Text, Diagnostic, FineLength> kShapeIsTarget{
    "shape-is-target", "This is the {}'s target, and not its design: {}. It is {} RMS from the design."};

}  // namespace

Diagnostics shape_to_targets(Summary& summary, const std::vector<Member>& members, Stage stage) {
  Diagnostics sentences;
  for (const Member member : members) {
    const FlankOffset target = summary.targets[member].at(stage);
    if (!target.is_given()) continue;
    CutMember& cut = member == Member::gear ? summary.set.gear : summary.set.pinion;
    cut = shaped_to(cut, target);
    sentences.push_back(
        kShapeIsTarget(name_of(member), target_in_words(summary.targets[member], stage), offset_rms(target))
            .in(summary.units));
  }
  return sentences;
}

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
    Summary summary = regenerate(open);
    shape_to_targets(summary, members);
    write_solid(open.job, summary, {.members = members}, format,
                [&](std::string_view piece) { bytes += piece; });
    return bytes;
  });
}

Json pair_view(Shop& shop, const OpenJob& open) {
  return shop.calculate([&] { return pair_view_json(open.job, regenerate(open)); });
}

}  // namespace cradle

#include "shop/jobs/studies/contact.h"

#include "shop/jobs/studies/typed_load.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/records/stamps.h"
#include "summaries/sheets/strength/load_pages.h"

namespace cradle {

ContactOutcome show_contact(Shop& shop, const OpenJob& open, ContactConditions conditions,
                            const std::vector<InspectionRequest>& scans, const Progress& progress,
                            const std::optional<ContactLoad>& load) {
  return shop.calculate([&] {
    ContactOutcome outcome{regenerate(open)};
    const auto warn = [&](const Diagnostics& more) {
      append(outcome.warnings, in_units(more, outcome.summary.units));
    };
    // Contact follows the part itself, whatever it is meant to be.
    Job without_target = open.job;
    without_target.request.targets = {};
    Summary of_design = outcome.summary;
    of_design.targets = {};
    for (const InspectionRequest& scan : scans) {
      const Comparison measured = inspect_scan(
                                      without_target, [&] { return of_design; }, scan, progress)
                                      .comparison;
      conditions.add_measured(outcome.summary, measured, scan.scan_path);
      warn(measured.warnings);
    }
    for (const Member member : kMembers) {
      if (std::ranges::count(scans, member, &InspectionRequest::member) == 0)
        conditions.add_as_kept(outcome.summary, open.job.request, member);
    }
    outcome.study = study_contact(outcome.summary, conditions);
    const ContactStudy& study = outcome.study;
    outcome.sheet = marked(open, contact_report(open.job, outcome.summary, study));
    warn(contact_warnings(study.contact));
    if (load) {
      const LoadStudy& loaded = outcome.loaded.emplace(
          study_load(TypedLoad{.torque = load->torque}.put_in(open.job), outcome.summary, study, load->fine));
      add_load_pages(outcome.sheet, outcome.summary, study, loaded);
      warn(load_warnings(loaded, outcome.summary.units));
      outcome.meshes = loaded.sides.concave && loaded.sides.convex;
    } else {
      outcome.meshes = study.meshes();
    }
    if (open.stored) outcome.sheet = linked(std::move(outcome.sheet), *open.stored);
    return outcome;
  });
}

}  // namespace cradle

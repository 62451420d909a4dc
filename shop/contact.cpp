#include "shop/contact.h"

#include <fmt/core.h>

#include "shop/reports/stamps.h"
#include "summaries/sheets/contact_report.h"

namespace cradle {

ContactOutcome show_contact(Shop& shop, const OpenJob& open, ContactConditions conditions,
                            const std::vector<InspectionRequest>& scans, const Progress& progress) {
  return shop.calculate([&] {
    ContactOutcome outcome{regenerate(open)};
    const auto warn = [&](const std::vector<std::string>& more) {
      outcome.warnings.insert(outcome.warnings.end(), more.begin(), more.end());
    };
    // Contact follows the part itself, whatever it is meant to be.
    Job without_target = open.job;
    without_target.request.targets = {};
    for (const InspectionRequest& scan : scans) {
      const Comparison measured = inspect_scan(
                                      without_target, [&] { return outcome.summary; }, scan, progress)
                                      .comparison;
      conditions.add_measured(outcome.summary, measured, scan.scan_path);
      warn(measured.warnings);
    }
    for (const Member member : kMembers) {
      const FlankOffset& master = open.job.request.targets[member].master;
      const FlankOffset& kept = open.job.request.measured[member];
      if (std::ranges::count(scans, member, &InspectionRequest::member) > 0) continue;
      if (kept.is_given()) {
        conditions.measured.push_back(fmt::format("The {} is as the job keeps it measured{}.",
                                                  name_of(member),
                                                  kept.source.empty() ? "" : ", from " + kept.source));
      } else if (master.is_given()) {
        conditions.add_master(outcome.summary, member, master);
      }
    }
    const ContactStudy study = study_contact(outcome.summary, conditions);
    outcome.sheet = marked(open, contact_report(open.job, outcome.summary, study));
    if (open.stored) outcome.sheet = linked(std::move(outcome.sheet), *open.stored);
    outcome.meshes = study.meshes();
    warn(contact_warnings(study.contact, outcome.summary.units));
    return outcome;
  });
}

}  // namespace cradle

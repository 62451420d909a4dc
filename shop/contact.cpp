#include "shop/contact.h"

#include "summaries/sheets/contact_report.h"

namespace cradle {

ContactOutcome show_contact(Shop& shop, const OpenJob& open, ContactConditions conditions,
                            const std::vector<InspectionRequest>& scans, const Progress& progress) {
  return shop.calculate([&] {
    ContactOutcome outcome{regenerate(open)};
    const auto warn = [&](const std::vector<std::string>& more) {
      outcome.warnings.insert(outcome.warnings.end(), more.begin(), more.end());
    };
    for (const InspectionRequest& scan : scans) {
      const Comparison measured = inspect_scan(
                                      open.job, [&] { return outcome.summary; }, scan, progress)
                                      .comparison;
      conditions.add_measured(outcome.summary, measured, scan.scan_path);
      warn(measured.warnings);
    }
    const ContactStudy study = study_contact(outcome.summary, conditions);
    outcome.sheet = marked(open, contact_report(open.job, outcome.summary, study));
    outcome.meshes = study.meshes();
    warn(contact_warnings(study.contact, outcome.summary.units));
    return outcome;
  });
}

}  // namespace cradle

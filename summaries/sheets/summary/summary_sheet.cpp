#include "summaries/sheets/summary/summary_sheet.h"

#include "summaries/json/contact_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/dial_makeup.h"
#include "summaries/sheets/job_report.h"
#include "summaries/sheets/summary/development_sheet.h"
#include "summaries/sheets/summary/setting_page.h"
#include "summaries/sheets/summary/verification_page.h"

namespace cradle {

Report summary_sheet(const Job& job, const Summary& summary) {
  Report report = report_on(job);
  report.identity.push_back(summary.machines.names());
  if (!summary.verification.passed()) report.stamps.emplace_back(kNotVerifiedStamp);
  const SetContact& contact = summary.verification.contact;
  report.pages = {setting_page(setting_values(job, summary, Member::gear)),
                  setting_page(setting_values(job, summary, Member::pinion)),
                  verification_page(job, summary, contact)};
  report.data = summary_json(job, summary);
  add_dial_makeup(report, summary);
  Json sides = Json::object();
  for (const Side side : kSides) sides.set(mesh_name(side), contact_brief_json(contact.sides[side]));
  report.data.set("contact", sides)
      .set("contact_warnings", worded(contact_warnings(contact), {.units = summary.units}));
  if (summary.verification.passed()) add_proportional_changes(report, summary);
  return report;
}

}  // namespace cradle

#include "summaries/summary_sheet.h"

#include "summaries/job_report.h"
#include "summaries/setting_page.h"
#include "summaries/summary_json.h"
#include "summaries/verification_page.h"

namespace cradle {

Report summary_sheet(const Job& job, const Summary& summary) {
  Report report = report_on(job);
  report.identity.push_back(summary.machine.name);
  if (!summary.verification.passed()) report.stamps.emplace_back("NOT VERIFIED - DO NOT CUT");
  report.pages = {setting_page(job, summary, Member::gear), setting_page(job, summary, Member::pinion),
                  verification_page(job, summary)};
  report.data = summary_json(job, summary);
  return report;
}

}  // namespace cradle

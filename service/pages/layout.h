#pragma once

#include <string>
#include <vector>

#include "service/call.h"
#include "service/pages/html.h"

namespace cradle {

/// A whole page, under the service's menu.
Response page(const Call& call, const std::string& title, const Html& main, int status = 200);
Response error_page(const Call& call, int status, const std::string& message);

/// Leads to the login and back. A form that was being sent is carried along, so nothing typed is lost.
Response login_needed(Call& call);

/// "/jobs/12/setup?revision=3". `tab` is "" or such as "/setup".
std::string job_url(const Revision& revision, const std::string& tab = "");

Response redirect_to_saved(const JobReference& saved, const std::string& tab = "");

/// A page of one job, under its name, standing and tabs.
Response job_page(const Call& call, const Revision& revision, const std::string& tab, const Html& main,
                  int status = 200);

Html alert(const std::string& message);
Html badge(const std::string& status, const std::string& words);

/// Cells are markup. The first of each row is its heading.
Html data_table(const std::string& caption, const Html& heading, const std::vector<std::vector<Html>>& rows);
Html headings(const Row& labels);

/// An inspection as a row of a list, with each flank's worst node.
Row inspection_headings();
std::vector<Html> inspection_cells(const InspectionRecord& inspection);

/// A job's inspections, newest first, and their trend.
Html inspection_list(const std::vector<InspectionRecord>& inspections);

/// Whether a calculation that is not yet stored passed its verification, and the dials that it would change.
Html verification_verdict(const Calculation& calculation);
Html dial_changes(const Revision& base, const Calculation& calculation);

/// Buttons to print the page's sheets and to get them from `api_url` as PDF, then `more`.
Html print_actions(const std::string& api_url, const Html& more = {});

/// A report's pages as they print, and its blocks alone.
Html sheets(const Report& report);
Html blocks_of(const Page& page);

/// A form that is only a button.
Html post_button(const std::string& url, const std::string& label, bool primary = false);

}  // namespace cradle

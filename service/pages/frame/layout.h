#pragma once

// The frame around every page, and the pieces that several pages share.

#include <string>
#include <vector>

#include "core/error.h"
#include "service/call.h"
#include "service/pages/frame/html.h"
#include "service/pages/frame/screen.h"

namespace cradle {

/// A whole page, under the service's menu.
Response page(const Call& call, const std::string& title, const Html& main, int status = 200);
Response error_page(const Call& call, int status, const Diagnostic& error);
/// The question, with a button that sends the same call again and says yes.
Response question_page(const Call& call, const Question& question);

/// Leads to the login and back. A form that was being sent is carried along, so nothing typed is lost.
Response login_needed(Call& call);

/// A URL such as "/jobs/12/setup?revision=3". `tab` is empty, or a path such as "/setup".
std::string job_url(const Revision& revision, const std::string& tab = "");

Response redirect_to_saved(const JobReference& saved);
/// Redirects to the Set up page of a revision that has new dials for this member.
Response redirect_to_set_up(const JobReference& saved, std::string_view member);

/// A page of one job, under its name, standing and tabs.
Response job_page(const Call& call, const Revision& revision, const std::string& tab, const Html& main,
                  int status = 200);

/// An error or a warning in a box. `wording` is the call's.
Html alert(const Diagnostic& fault, const Wording& wording);
Html badge(const std::string& status, const std::string& words);

/// A table whose cells are markup. The first cell of each row is its heading.
Html data_table(const std::string& caption, const Html& heading, const std::vector<std::vector<Html>>& rows);
Html headings(const Row& labels);

/// An inspection as a row of a list, with each flank's worst node.
Row inspection_headings(const Call& call);
std::vector<Html> inspection_cells(const Call& call, const InspectionRecord& inspection);

/// A job's inspections, newest first, and their trend.
Html inspection_list(const Call& call, const std::vector<InspectionRecord>& inspections);

Html link_button(const std::string& url, const std::string& label, bool primary = false);

/// A form that is only a button.
Html post_button(const std::string& url, const std::string& label, bool primary = false);

/// The next step for a sheet that is out of date. It is a button that makes the new revision, a link to
/// choose its machine, or a link to the newer revision.
Html refresh_offer(const Call& call, const Revision& revision);

}  // namespace cradle

#include "service/old_scans.h"

namespace cradle {
namespace {

/// Nothing is stored. The client can post the answer's `job_text` as a new job or as a revision.
Response proposal_response(const Call& call, Proposal proposal, const std::string& name) {
  proposal.sheet.data.set("job_text", proposal.job_text.empty() ? Json() : Json(proposal.job_text));
  return report_response(call, proposal.sheet, name);
}

}  // namespace

Routes recovery_api_routes() {
  return {{"POST", "/api/recover", Role::engineer,
           [](Call& call) { return proposal_response(call, recovery_of_call(call), "recovered job"); },
           "Make a job from old parts' scans, without storing it", "Recovery", old_scan_parameters(false),
           "application/octet-stream"},
          {"POST", "/api/jobs/{id}/mate", Role::engineer,
           [](Call& call) {
             return proposal_response(call, mate_of_call(call, open_revision(call.revision())), "mate");
           },
           "Fit the job's pinion to a scanned gear, without storing it", "Recovery",
           old_scan_parameters(true), "application/octet-stream"}};
}

}  // namespace cradle

#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/history.h"
#include "shop/jobs/objections.h"
#include "shop/jobs/release.h"
#include "shop/stored/inspections.h"

namespace cradle {
namespace {

const Message<> kDraftOutOfDate{"draft-out-of-date", "It is out of date."};

/// For each member, a line on the last inspected part that was cut to this revision.
std::vector<Html> proof_of(Call& call, const Revision& revision) {
  const std::vector<InspectionRecord> inspections = inspections_of(call.shop(), revision.job.id);
  std::vector<Html> lines;
  for (const Member member : kMembers) {
    const auto last =
        std::find_if(inspections.rbegin(), inspections.rend(), [&](const InspectionRecord& one) {
          return one.counts() && one.cut_to == revision.number && one.part.member == name_of(member);
        });
    lines.push_back(last == inspections.rend()
                        ? html("No {} has been inspected against it.", name_of(member))
                        : html(R"(Its last {} <a href="/jobs/{}/inspections/{}">{}</a>.)", name_of(member),
                               revision.job.id, last->number, last->passed ? "passed" : "FAILED"));
  }
  return lines;
}

Response show_release_page(Call& call) {
  const Revision revision = call.revision();
  const std::optional<std::int64_t> in_force = revision.job.released_revision;
  const Html back =
      link_button(job_url(revision), can_release(revision) ? "No, leave it a draft" : "Back to the summary");
  if (!can_release(revision)) {
    return job_page(
        call, revision, "",
        lead(call, {.verdict = in_force == revision.number ? "This revision is released already"
                                                           : "Only a verified revision of a job in use, "
                                                             "newer than the released one, can be released",
                    .next_step = back}));
  }
  Lead question{.verdict = fmt::format("Release revision {}?", revision.number),
                .reasons = proof_of(call, revision),
                .warnings = objections_to(revision).warnings};
  append(question.warnings, warnings_about(call.shop(), revision));
  for (const Diagnostic& reason : revision.out_of_date)
    question.warnings.push_back(kDraftOutOfDate().then(reason));
  question.reasons.insert(question.reasons.begin(),
                          in_force ? html("It takes the place of revision {}, whose papers go out of date. A "
                                          "release cannot be taken back.",
                                          *in_force)
                                   : html("It is the job's first release. A release cannot be taken back."));
  const Html changes =
      in_force
          ? blocks_of(call,
                      {changes_table(
                          fmt::format("What changes from revision {}", *in_force),
                          changes_from(load_revision(call.shop(), {revision.job.id, in_force}), revision))})
          : Html();
  const Html yes = post_button(job_url(revision, "/release"),
                               fmt::format("Yes, release revision {}", revision.number), true);
  return job_page(
      call, revision, "",
      lead(call, question) + changes +
          html(R"(<div class="actions">{}{}</div>)", only_if(call.may(Role::engineer), yes), back));
}

Response release_from_page(Call& call) {
  return redirect_to(job_url(release_revision(call.shop(), call.reference(), call.author())));
}

}  // namespace

Routes release_page_routes() {
  return {{"GET", "/jobs/{id}/release", Role::viewer, show_release_page},
          {"POST", "/jobs/{id}/release", Role::engineer, release_from_page}};
}

}  // namespace cradle

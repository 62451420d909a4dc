#include "summaries/sheets/records/stamps.h"

#include <fmt/core.h>

#include "core/digest.h"
#include "core/text.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

std::string status_line(const Revision& revision) {
  std::string line = fmt::format("Job {}, revision {}, ", revision.job.id, revision.number);
  if (revision.status() != "released" || !revision.release) return line + upper_case(revision.status());
  return line + fmt::format("RELEASED {} by {}", revision.release->created_at.substr(0, 10),
                            revision.release->author);
}

}  // namespace

std::optional<std::string> stamp_of(const Revision& revision) {
  std::vector<std::string> marks;
  if (revision.job.status == "archived") marks.emplace_back("ARCHIVED");
  if (!revision.release) marks.emplace_back("DRAFT");
  if (revision.status() == "superseded") {
    const std::int64_t in_force = revision.job.released_revision.value_or(0);
    marks.push_back(fmt::format("SUPERSEDED by revision {}",
                                in_force > revision.number ? in_force : revision.job.revision));
  }
  return marks.empty() ? std::nullopt : std::optional(joined(marks, " - "));
}

Report stamped(Report report, const Revision& revision) {
  report.identity.push_back(status_line(revision));
  if (const auto stamp = stamp_of(revision)) report.stamps.push_back(*stamp);
  if (report.data.is_object()) {
    report.data.set("id", revision.job.id).set("revision", revision.number).set("status", revision.status());
  }
  return report;
}

std::string paper_mark(const Revision& revision) {
  return Sha256().add(revision.created_at).add(revision.pinned_text).hex().substr(0, 6);
}

Report linked(Report report, const Revision& revision) {
  report.link =
      fmt::format("/jobs/{}?revision={}&sheet={}", revision.job.id, revision.number, paper_mark(revision));
  return report;
}

Report stamped_as_proposal(Report report, const Revision& revision) {
  report.identity.push_back(fmt::format("From job {}, revision {}", revision.job.id, revision.number));
  report.stamps.emplace_back("PROPOSED - NOT SAVED");
  return report;
}

Report marked_with_part(Report sheet, const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  sheet.identity.push_back(fmt::format("Job {}, revision {}, inspection {}, {} by {}", part.job,
                                       part.revision, inspection.number, inspection.created_at.substr(0, 10),
                                       part.author));
  sheet.link = fmt::format("/jobs/{}/inspections/{}", part.job, inspection.number);
  if (!part.serial.empty()) sheet.identity.push_back("Serial " + part.serial);
  if (!part.lot.empty()) sheet.identity.push_back("Lot " + part.lot);
  if (!part.machine.empty()) sheet.identity.push_back("Cut on " + part.machine);
  if (!inspection.voided.empty()) sheet.stamps.push_back("VOID - " + inspection.voided);
  if (!sheet.data.is_object()) return sheet;
  sheet.data.set("id", part.job)
      .set("revision", part.revision)
      .set("inspection", inspection.number)
      .set("serial", part.serial)
      .set("lot", part.lot)
      .set("scan_sha256", part.scan_sha256)
      .set("cut_to_revision", inspection.cut_to)
      .set("voided", inspection.voided.empty() ? Json() : Json(inspection.voided));
  return sheet;
}

std::string out_of_date_stamp(const Revision& revision) {
  return "OUT OF DATE - " + in_one(revision.out_of_date).worded();
}

std::string fails_today_stamp(const Revision& revision) {
  std::vector<std::string> names;
  names.reserve(revision.fails_today.size());
  for (const FailedCheck& check : revision.fails_today) names.push_back(check.name);
  return fmt::format("{} - It fails today's checks: {}", kNotVerifiedStamp, joined(names, "; "));
}

}  // namespace cradle

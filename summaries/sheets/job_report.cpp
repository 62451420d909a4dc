#include "summaries/sheets/job_report.h"

#include <fmt/core.h>

#include "core/version.h"

namespace cradle {

Report report_on(const Job& job) {
  const Design& design = job.request.design;
  Report report{
      .title = job.name, .footer = fmt::format("Cradle {}", program_version()), .data = Json::object()};
  if (!job.part_number.empty()) report.identity.push_back("Part " + job.part_number);
  if (!job.customer.empty()) report.identity.push_back(job.customer);
  report.identity.push_back(fmt::format("{} x {} {}, {}-hand pinion", design.pinion_teeth, design.gear_teeth,
                                        in_mm(design.offset) > 0                      ? "hypoid"
                                        : in_radians(design.pinion_spiral_angle) == 0 ? "Zerol bevel"
                                                                                      : "spiral bevel",
                                        name_of(design.pinion_hand)));
  report.identity.emplace_back(job.request.units == Units::inch ? "Lengths in inches" : "Lengths in mm");
  return report;
}

void stamp_if_unverified(Report& report, const Summary& summary) {
  if (!summary.verification.passed()) report.stamps.emplace_back("SETTINGS NOT VERIFIED");
}

}  // namespace cradle

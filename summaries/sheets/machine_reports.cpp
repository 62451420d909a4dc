#include "summaries/sheets/machine_reports.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "summaries/sheets/job_report.h"

namespace cradle {

Report confirmation_report(const Confirmation& confirmation, const std::string& saved) {
  const Machine& machine = confirmation.machine;
  Page page{"Conventions", {Note{"From " + joined(confirmation.sheets_used, ", ") + "."}}};
  if (!confirmation.failure.empty()) page.blocks.emplace_back(Note{confirmation.failure, true});
  for (const std::string& reason : confirmation.left_out)
    page.blocks.emplace_back(Note{"Left out: " + reason});

  Table table{.heading = {"Convention", "Result", "Found"}, .style = Table::Style::prose};
  Json conventions = Json::array();
  for (const auto& [convention, settled, changed, detail] : confirmation.findings) {
    const bool of_hand = convention.kind != Convention::Kind::ratio_constant;
    table.rows.push_back(
        {capitalised(convention.name()) + (of_hand ? fmt::format(", {} hand", name_of(convention.hand)) : ""),
         changed   ? "CHANGED"
         : settled ? "settled"
                   : "open",
         settled ? fmt::format("{}. {}", capitalised(convention.value_on(machine)), detail) : detail});
    conventions.add(Json::object()
                        .set("key", convention.key())
                        .set("settled", settled)
                        .set("changed", changed)
                        .set("value", settled ? Json(convention.value_on(machine)) : Json())
                        .set("detail", detail));
  }
  if (!table.rows.empty()) page.blocks.emplace_back(std::move(table));
  if (std::ranges::any_of(confirmation.findings, &ConventionFinding::settled)) {
    page.blocks.emplace_back(Note{
        saved.empty() ? "Nothing was written. Add --save to enter what is settled in the machine." : saved});
  }
  return {.title = machine.name,
          .pages = {std::move(page)},
          .data = Json::object()
                      .set("machine", machine.name)
                      .set("sheets", confirmation.sheets_used)
                      .set("left_out", confirmation.left_out)
                      .set("failure", confirmation.failure.empty() ? Json() : Json(confirmation.failure))
                      .set("conventions", conventions)
                      .set("saved", !saved.empty())};
}

Report machine_verdicts_report(const Job& job, const std::vector<MachineVerdict>& verdicts) {
  Report report = report_on(job);
  Table table{.heading = {"Machine", "Can cut", "Found"}, .style = Table::Style::prose};
  Json list = Json::array();
  for (const MachineVerdict& verdict : verdicts) {
    table.rows.push_back({fmt::format("{}, {}", verdict.machine, name_of(verdict.member)),
                          !verdict.can_cut   ? "not known"
                          : *verdict.can_cut ? "yes"
                                             : "NO",
                          verdict.detail});
    list.add(Json::object()
                 .set("machine", verdict.machine)
                 .set("member", name_of(verdict.member))
                 .set("can_cut", verdict.can_cut)
                 .set("miss_um", verdict.residual ? Json(in_um(*verdict.residual)) : Json())
                 .set("detail", verdict.detail));
  }
  report.pages = {{"Machines", {std::move(table)}}};
  report.data.set("name", job.name).set("machines", list);
  return report;
}

}  // namespace cradle

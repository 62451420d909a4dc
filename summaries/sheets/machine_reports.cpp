#include "summaries/sheets/machine_reports.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

const Message<Diagnostic> kOldSummaryLeftOut{"old-summary-left-out", "Left out: {}"};
const Message<Text, Diagnostic> kConventionSettledAs{"convention-settled-as", "{}. {}"};
const Message<> kConventionsNotSaved{"conventions-not-saved", "Nothing was written.",
                                     "Save to enter what is settled in the machine."};

/// Old summaries may differ in their units. A diagnostic about one of them has its own.
constexpr Units kUnitsOfNoJob = Units::mm;

}  // namespace

Report confirmation_report(const Confirmation& confirmation, const Diagnostic& saved) {
  const Machine& machine = confirmation.machine;
  Page page{"Conventions", {Note{"From " + joined(confirmation.sheets_used, ", ") + "."}}};
  add_notes(page.blocks, {confirmation.failure}, kUnitsOfNoJob, true);
  for (const Diagnostic& reason : confirmation.left_out)
    page.blocks.emplace_back(note_of(kOldSummaryLeftOut(reason), kUnitsOfNoJob));

  Table table{.heading = {"Convention", "Result", "Found"}, .style = Table::Style::prose};
  Json conventions = Json::array();
  for (const auto& [convention, settled, changed, detail] : confirmation.findings) {
    const bool of_hand = convention.kind != Convention::Kind::ratio_constant;
    table.add_row(
        {capitalised(convention.name()) + (of_hand ? fmt::format(", {} hand", name_of(convention.hand)) : ""),
         changed   ? "CHANGED"
         : settled ? "settled"
                   : "open"},
        settled ? kConventionSettledAs(capitalised(convention.value_on(machine)), detail) : detail,
        kUnitsOfNoJob);
    conventions.add(Json::object()
                        .set("key", convention.key())
                        .set("settled", settled)
                        .set("changed", changed)
                        .set("value", settled ? Json(convention.value_on(machine)) : Json())
                        .set("detail", detail.worded()));
  }
  if (!table.rows.empty()) page.blocks.emplace_back(std::move(table));
  if (std::ranges::any_of(confirmation.findings, &ConventionFinding::settled))
    page.blocks.emplace_back(note_of(saved ? saved : kConventionsNotSaved(), kUnitsOfNoJob));
  return {.title = machine.name,
          .pages = {std::move(page)},
          .data = Json::object()
                      .set("machine", machine.name)
                      .set("sheets", confirmation.sheets_used)
                      .set("left_out", worded(confirmation.left_out))
                      .set("failure", confirmation.failure ? Json(confirmation.failure.worded()) : Json())
                      .set("conventions", conventions)
                      .set("saved", static_cast<bool>(saved))};
}

Report machine_verdicts_report(const Job& job, const std::vector<MachineVerdict>& verdicts) {
  Report report = report_on(job);
  Table table{.heading = {"Machine", "Can cut", "Found"}, .style = Table::Style::prose};
  Json list = Json::array();
  for (const MachineVerdict& verdict : verdicts) {
    table.add_row(
        {fmt::format("{}, {}", verdict.machine, name_of(verdict.member)), !verdict.can_cut   ? "not known"
                                                                          : *verdict.can_cut ? "yes"
                                                                                             : "NO"},
        verdict.detail, job.request.units);
    list.add(Json::object()
                 .set("machine", verdict.machine)
                 .set("member", name_of(verdict.member))
                 .set("can_cut", verdict.can_cut)
                 .set("miss_um", verdict.residual ? Json(in_um(*verdict.residual)) : Json())
                 .set("detail", verdict.detail.in(job.request.units).worded()));
  }
  report.pages = {{"Machines", {std::move(table)}}};
  report.data.set("name", job.name).set("machines", list);
  return report;
}

}  // namespace cradle

#include "summaries/sheets/records/certificate_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "summaries/json/characteristics.h"
#include "summaries/sheets/inspection/inspection_verdict.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

struct CertifiedLine {
  Characteristic line;
  double nominal = 0;
};

/// The record has the thickness as an error. A certificate gives it whole, as a caliper reads it.
std::vector<CertifiedLine> certified_lines(const InspectionRecord& inspection, const Job& job,
                                           const std::optional<Length>& chordal_thickness) {
  const InspectedPart& part = inspection.part;
  const double per_excess = 1 / cos(job.request.design.pressure_angle);
  const double growth =
      part.is_soft() ? 0 : in_mm(job.request.targets[member_named(part.member)].heat_treatment.thickness);
  std::vector<CertifiedLine> lines;
  for (const Characteristic& found : characteristics_of(inspection)) {
    auto& [line, nominal] = lines.emplace_back(CertifiedLine{found});
    if (line.check != PartCheckKind::thickness || !chordal_thickness) continue;
    nominal = in_mm(*chordal_thickness) + per_excess * growth;
    line.label = "Chordal tooth thickness";
    for (std::optional<double>* value : {&line.least, &line.most, &line.found}) {
      if (*value) **value = nominal + per_excess * **value;
    }
  }
  return lines;
}

Table certified_part_table(const InspectionRecord& inspection, const Job& job) {
  const InspectedPart& part = inspection.part;
  const MemberBlank blank = blank_of(job)[member_named(part.member)];
  Table table{.rows = {{"Customer", job.customer},
                       {"Part", job.name},
                       {"Part number", job.part_number},
                       {"Member", fmt::format("{}, {} teeth, {} hand", capitalised(part.member), blank.teeth,
                                              name_of(blank.hand))},
                       {"Serial number", part.serial},
                       {"Lot", part.lot},
                       {"Condition", part.stage == name_of(Stage::soft) ? "Soft, before heat treatment"
                                                                        : capitalised(part.stage)},
                       {"Inspected", shown_day(inspection.created_at)}},
              .style = Table::Style::prose};
  std::erase_if(table.rows, [](const Row& row) { return row.back().empty(); });
  return table;
}

Table certified_table(const std::vector<CertifiedLine>& lines, Units units) {
  const auto shown = [&](const std::optional<double>& value) {
    return !value ? "" : units == Units::inch ? print_number(*value / kInch, 5) : print_number(*value, 4);
  };
  Table table{.title = units == Units::inch ? "Lengths in inches" : "Lengths in millimetres",
              .heading = {fmt::format("Characteristic, {}", unit_name(units)), "Nominal", "Lower limit",
                          "Upper limit", "Actual", "Result"}};
  for (const auto& [line, nominal] : lines) {
    const std::string result = line.passed  ? (*line.passed ? "within" : "OUT")
                               : line.found ? "not judged"
                                            : "not measured";
    table.rows.push_back(with_limit_marks({line.label, shown(nominal), line.is_size ? "" : shown(line.least),
                                           shown(line.most), shown(line.found), result},
                                          {.is_typed = line.is_typed_limit,
                                           .is_default = line.is_default_limit,
                                           .is_near = line.is_near_limit}));
  }
  return table;
}

std::string conformity_of(const InspectionRecord& inspection, const std::vector<CertifiedLine>& lines) {
  std::vector<std::string> out;
  std::vector<std::string> open;
  for (const CertifiedLine& one : lines) {
    if (!one.line.passed.value_or(false))
      (one.line.passed ? out : open).push_back(lower_case(one.line.label));
  }
  if (!inspection.passed)
    return "NOT CONFORMING: " +
           (out.empty() ? "the part is damaged, or too little of it was measured" : joined(out, ", ")) + ".";
  return open.empty() ? "CONFORMING in every characteristic below."
                      : "CONFORMING in what was judged. Not judged: " + joined(open, ", ") + ".";
}

/// Says how the part was judged, and explains each mark that the table has.
std::string certified_method(const InspectedPart& part, const Job& job, bool has_master,
                             const std::vector<CertifiedLine>& lines) {
  const bool allows_for_heat = part.stage == name_of(Stage::soft) &&
                               job.request.targets[member_named(part.member)].heat_treatment.is_given();
  std::string method = fmt::format(
      "Form is the worst of 45 points on a flank, along its normal, with plus for excess metal. Nominal form "
      "and thickness are {}{}.",
      has_master ? "the master part's" : "the design's",
      allows_for_heat ? ", with an allowance for heat treatment" : "");
  const auto any_has = [&](bool Characteristic::*mark) {
    return std::ranges::any_of(lines, [&](const CertifiedLine& one) { return one.line.*mark; });
  };
  if (any_has(&Characteristic::is_default_limit))
    method += " * The measuring program's own default limit, and not the drawing's or a standard's.";
  if (any_has(&Characteristic::is_typed_limit))
    method += " † This limit was typed for this one inspection, and is not the drawing's.";
  if (any_has(&Characteristic::is_near_limit))
    method += " A result that is near the limit is nearer to it than the uncertainty of the measurement.";
  return method;
}

Json certified_lines_json(const std::vector<CertifiedLine>& lines) {
  Json list = Json::array();
  for (const auto& [line, nominal] : lines) {
    list.add(Json::object()
                 .set("name", line.key)
                 .set("nominal", nominal)
                 .set("least", line.least)
                 .set("most", line.most)
                 .set("actual", line.found)
                 .set("passed", line.passed)
                 .set("default_limit", line.is_default_limit)
                 .set("typed_limit", line.is_typed_limit)
                 .set("near_limit", line.is_near_limit));
  }
  return list;
}

}  // namespace

Report certificate_report(const InspectionRecord& inspection, const Job& job, const CertificateFacts& facts) {
  const InspectedPart& part = inspection.part;
  const std::vector<CertifiedLine> lines = certified_lines(inspection, job, facts.chordal_thickness);
  const std::string number = fmt::format("{}-{}", part.job, inspection.number);
  return {
      .title = facts.issuer,
      .identity = {"Certificate " + number},
      .stamps = inspection.passed ? std::vector<std::string>() : std::vector<std::string>{"NOT CONFORMING"},
      .pages = {{"Inspection certificate",
                 {certified_part_table(inspection, job), Note{conformity_of(inspection, lines), true},
                  certified_table(lines, job.request.units),
                  Note{certified_method(part, job, facts.has_master, lines)},
                  Signatures{{"Inspected by", "Approved by", "Date"}}}}},
      .data = Json::object()
                  .set("shop", facts.issuer)
                  .set("certificate", number)
                  .set("customer", job.customer)
                  .set("name", job.name)
                  .set("part_number", job.part_number)
                  .set("member", part.member)
                  .set("serial", part.serial)
                  .set("lot", part.lot)
                  .set("stage", part.stage.empty() ? Json() : Json(part.stage))
                  .set("inspected", shown_day(inspection.created_at))
                  .set("passed", inspection.passed)
                  .set("characteristics", certified_lines_json(lines))};
}

}  // namespace cradle

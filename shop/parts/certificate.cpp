#include "shop/parts/certificate.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "records/characteristics.h"
#include "shop/admin/preferences.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

struct CertifiedLine {
  Characteristic line;
  double nominal = 0;
};

/// The thickness is given whole, as a caliper reads it.
std::vector<CertifiedLine> certified_lines(const InspectionRecord& inspection, const Revision& revision,
                                           const Job& job) {
  const Json chordal =
      Json::parse(revision.summary)["verification"][inspection.part.member]["chordal_thickness"];
  const double per_excess = 1 / cos(job.request.design.pressure_angle);
  std::vector<CertifiedLine> lines;
  for (const Characteristic& found : characteristics_of(inspection)) {
    auto& [line, nominal] = lines.emplace_back(CertifiedLine{found});
    if (line.key != "thickness" || chordal.is_null()) continue;
    const bool is_soft = inspection.part.stage.empty() || inspection.part.stage == name_of(Stage::soft);
    nominal =
        chordal.number() +
        (is_soft
             ? 0
             : per_excess *
                   in_mm(job.request.targets[member_named(inspection.part.member)].heat_treatment.thickness));
    line.label = "Chordal tooth thickness";
    for (std::optional<double>* value : {&line.least, &line.most, &line.found}) {
      if (*value) **value = nominal + per_excess * **value;
    }
  }
  return lines;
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
    table.rows.push_back({line.label + (line.is_typed_limit     ? " †"
                                        : line.is_default_limit ? " *"
                                                                : ""),
                          shown(nominal), line.is_size ? "" : shown(line.least), shown(line.most),
                          shown(line.found), result + (line.is_near_limit ? ", near the limit" : "")});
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

}  // namespace

Report certificate_of(Shop& shop, const InspectionRecord& inspection) {
  if (!inspection.voided.empty())
    throw Conflict(
        fmt::format("{} is void, so it has no certificate: {}", inspection.name(), inspection.voided));
  const std::string issuer = preferences_of(shop).name;
  if (issuer.empty())
    throw Conflict(
        "A certificate carries the shop's name, and none is stored yet. Give it on the Shop page, or "
        "with cradle shop name.");
  const InspectedPart& part = inspection.part;
  // Read whole, so that a damaged record is refused.
  const Json target = comparison_on_record(shop, inspection)["target"];
  const Revision revision = load_revision(shop, {.job = part.job, .revision = part.revision});
  const Job job = pinned_job_of(revision);
  const Member member = member_named(part.member);
  const MemberBlank blank = blank_of(job)[member];
  const std::vector<CertifiedLine> lines = certified_lines(inspection, revision, job);
  const std::string number = fmt::format("{}-{}", part.job, inspection.number);

  Table about{.rows = {{"Customer", job.customer},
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
  std::erase_if(about.rows, [](const Row& row) { return row.back().empty(); });
  const bool has_master = !target.is_null() && !target["master"].is_null();
  std::string method = fmt::format(
      "Form is the worst of 45 points on a flank, along its normal, with plus for excess metal. Nominal form "
      "and thickness are {}{}.",
      has_master ? "the master part's" : "the design's",
      part.stage == name_of(Stage::soft) && job.request.targets[member].heat_treatment.is_given()
          ? ", with an allowance for heat treatment"
          : "");
  if (std::ranges::any_of(lines, [](const CertifiedLine& one) { return one.line.is_default_limit; }))
    method += " * The measuring program's own default limit, and not the drawing's or a standard's.";
  if (std::ranges::any_of(lines, [](const CertifiedLine& one) { return one.line.is_typed_limit; }))
    method += " † This limit was typed for this one inspection, and is not the drawing's.";
  if (std::ranges::any_of(lines, [](const CertifiedLine& one) { return one.line.is_near_limit; }))
    method += " A result that is near the limit is nearer to it than the uncertainty of the measurement.";

  Json characteristics = Json::array();
  for (const auto& [line, nominal] : lines) {
    characteristics.add(Json::object()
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
  return {
      .title = issuer,
      .identity = {"Certificate " + number},
      .stamps = inspection.passed ? std::vector<std::string>() : std::vector<std::string>{"NOT CONFORMING"},
      .pages = {{"Inspection certificate",
                 {about, Note{conformity_of(inspection, lines), true},
                  certified_table(lines, job.request.units), Note{method},
                  Signatures{{"Inspected by", "Approved by", "Date"}}}}},
      .data = Json::object()
                  .set("shop", issuer)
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
                  .set("characteristics", characteristics)};
}

}  // namespace cradle

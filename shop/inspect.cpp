#include "shop/inspect.h"

#include <fmt/core.h>

#include "core/words.h"
#include "db/catalogue.h"
#include "db/inspections.h"
#include "jobs/files/typed_tolerance.h"
#include "shop/records/set_up_record.h"
#include "shop/reports/stamps.h"
#include "shop/upkeep/learn_machine.h"
#include "summaries/json/inspection_json.h"
#include "summaries/json/view_json.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/inspection/correction_report.h"
#include "summaries/sheets/inspection/inspection_report.h"

namespace cradle {
namespace {

InspectedPart part_labelled(const OpenJob& open, const InspectionRequest& request, const PartLabel& label) {
  const Member member = request.member;
  const Revision& revision = revision_in_use(open);
  const std::string machine = one_line(label.machine, "machine");
  return {.job = revision.job.id,
          .revision = revision.number,
          .member = std::string(name_of(member)),
          .serial = one_line(label.serial, "serial"),
          .machine = machine.empty() ? open.machines[member].name : machine,
          .scan_name = one_line(label.scan_name, "scan_name", kMostReasonCharacters),
          .author = one_line(label.author, "author"),
          .stage = request.stage ? std::string(name_of(*request.stage)) : "",
          .lot = one_line(label.lot, "lot")};
}

void add_correction(InspectionOutcome& outcome, const Job& job, const Inspection& inspection,
                    const DialChoice& dials) {
  Findings& findings = outcome.findings;
  try {
    JobCorrection correction = correct_job(job, inspection, dials);
    findings.correction_sheet = correction_report(job, inspection, correction);
    if (correction.has_changes()) findings.corrected_text = job_text(correction.job);
    outcome.correction = std::move(correction);
  } catch (const std::exception& error) {
    outcome.correction_failure = std::current_exception();
    findings.correction_sheet = {.title = job.name,
                                 .pages = {{"Correction", {Note{error.what(), true}}}},
                                 .data = Json::object().set("failures", Json::array().add(error.what()))};
  }
}

InspectionOutcome outcome_of(const Job& job, const Inspection& inspection, const InspectionOrder& order,
                             const Progress& progress) {
  InspectionOutcome outcome{
      .passed = inspection.comparison.passed(),
      .warnings = inspection.comparison.warnings,
      .findings = {.sheet = inspection_report(job, inspection, order.label ? std::nullopt : order.only_as)}};
  if (order.label || order.dials) {
    if (progress) progress("Finding the correction", 0.5);
    add_correction(outcome, job, inspection, order.dials.value_or(DialChoice()));
  }
  if (order.label) {
    if (progress) progress("Drawing the part", 0.8);
    outcome.findings.picture =
        while_unchanged(inspection.file, [&] { return picture_text(job, inspection); });
  }
  return outcome;
}

Measures measures_of_comparison(const Json& comparison) {
  Measures measures = measures_from(Json::object()
                                        .set("thickness_error_um", comparison["thickness_error_um"])
                                        .set("runout_um", comparison["runout_um"]));
  const auto keep_larger = [](std::optional<double>& largest, const Json& value) {
    if (!value.is_null()) largest = std::max(largest.value_or(0), std::abs(value.number()));
  };
  for (const std::string& name : comparison["flanks"].keys()) {
    const Json flank = comparison["flanks"][name];
    keep_larger(measures.rms_um, flank["rms_um"]);
    for (const Json& node : flank["grid"].items()) {
      keep_larger(measures.largest_deviation_um, node["deviation_um"]);
    }
  }
  return measures;
}

InspectionResult result_of(const InspectionOutcome& outcome) {
  const Findings& findings = outcome.findings;
  return {.passed = outcome.passed,
          .measures = measures_of_comparison(findings.sheet.data),
          .comparison = findings.sheet.data.dump(0),
          .sheet = sheet_text(findings.sheet),
          .correction_sheet = sheet_text(findings.correction_sheet),
          .corrected_text = findings.corrected_text,
          .picture = findings.picture};
}

}  // namespace

void check_order(Shop& shop, const OpenJob& open, const InspectionOrder& order) {
  target_for(open.job, order.request.member, order.request.stage);
  if (order.label) {
    part_labelled(open, order.request, *order.label);
    shop.use([](Connection& database) { database.require_writable(); });
  }
  if (order.dials && !(order.dials->freed.empty() && order.dials->locked.empty()))
    check_dial_choice(regenerate(open), order.request.member, *order.dials);
}

InspectionOutcome inspect_part(Shop& shop, const OpenJob& open, const InspectionOrder& order,
                               const Progress& progress, const Shop::Turn& turn) {
  check_order(shop, open, order);
  InspectionOutcome outcome;
  std::optional<InspectedPart> part;
  std::optional<Summary> measured;
  InspectionRequest request = order.request;
  const std::string own = open.machines[request.member].name;
  if (order.label) part = part_labelled(open, request, *order.label);
  const std::string cut_on = part ? part->machine : own;
  if (open.stored) request.as_set = dials_as_set(shop, *open.stored, request.member, cut_on);
  const auto examine = [&] {
    Inspection inspection = inspect_scan(
        open.job, [&] { return regenerate(open); }, request, progress);
    if (machine_key(cut_on) != machine_key(own) &&
        std::ranges::any_of(inspection.summary.finishing(request.member), &SetupSheet::departs)) {
      inspection.comparison.warnings.push_back(
          fmt::format("The part is taken to have been cut on {} with this revision's dials, which have "
                      "corrections for {}. If it had other dials, use no correction from it.",
                      cut_on, own));
    }
    if (order.when_measured) order.when_measured(inspection);
    if (part) {
      measured = inspection.summary;
      part->scan_sha256 = inspection.file.sha256();
    }
    outcome = outcome_of(open.job, inspection, order, progress);
  };
  turn ? turn(examine) : examine();

  Findings& findings = outcome.findings;
  if (!part) {
    findings.sheet = marked(open, std::move(findings.sheet));
    findings.correction_sheet = marked(open, std::move(findings.correction_sheet));
    return outcome;
  }
  const InspectionResult result = result_of(outcome);
  outcome.record = shop.use([&](Connection& database) {
    return load_inspection(database, part->job, record_inspection(database, *part, result));
  });
  note_evidence(shop, *outcome.record, findings.sheet.data, measured.value());
  findings.sheet = marked_with_part(std::move(findings.sheet), *outcome.record);
  findings.correction_sheet = marked_with_part(std::move(findings.correction_sheet), *outcome.record);
  return outcome;
}

void write_aligned_points(const OpenJob& open, const InspectionRequest& request, const ByteSink& sink) {
  write_deviation_cloud(inspect_scan(
                            open.job, [&] { return regenerate(open); }, request),
                        sink);
}

Json limits_for(const OpenJob& open, Member member, const std::optional<Length>& form) {
  const Units units = open.job.request.units;
  const Blank blank = blank_of(open.job);
  const PartLimits limits = limits_of(tolerances_with(open.job, member, form), blank, member, units);
  Json warnings = Json::array();
  if (const auto doubt = doubt_of_form_tolerance(limits, blank, units)) warnings.add(*doubt);
  return Json::object().set("limits", limits_json(limits)).set("warnings", warnings);
}

std::vector<InspectionRecord> inspections_of(Shop& shop, std::int64_t job) {
  return shop.use(
      [&](Connection& database) { return inspections_of(database, listing_of(database, job).id); });
}

InspectionRecord load_inspection(Shop& shop, std::int64_t job, std::int64_t number) {
  return shop.use([&](Connection& database) { return load_inspection(database, job, number); });
}

std::string load_picture(Shop& shop, const InspectionRecord& inspection) {
  return shop
      .use(
          [&](Connection& database) { return load_result(database, inspection.part.job, inspection.number); })
      .picture;
}

Findings load_findings(Shop& shop, const InspectionRecord& inspection) {
  const InspectionResult result = shop.use(
      [&](Connection& database) { return load_result(database, inspection.part.job, inspection.number); });
  return {.sheet = marked_with_part(sheet_from(result.sheet), inspection),
          .correction_sheet = marked_with_part(sheet_from(result.correction_sheet), inspection),
          .corrected_text = result.corrected_text,
          .picture = result.picture};
}

}  // namespace cradle

#include "summaries/json/stored_inspection.h"

#include <algorithm>

#include "core/diagnostic_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/json/whole_diagnostics.h"
#include "summaries/render/stored_sheet.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

const Message<> kStoredInspectionGridDamaged{"stored-inspection-grid-damaged",
                                             "A stored inspection does not have the standard grid."};

double stored_microns(const Json& value) { return value.is_null() ? NAN : value.number() * kMicron; }

DeviationGrid stored_grid(const Json& nodes, const char* key) {
  std::vector<double> values;
  for (const Json& node : nodes.items())
    values.push_back(key == nullptr                ? stored_microns(node)
                     : node["on_defect"].is_null() ? stored_microns(node[key])
                                                   : NAN);
  if (values.size() != kNodes) throw InputError(kStoredInspectionGridDamaged());
  return DeviationGrid::of([&](int node) { return values[node]; });
}

std::optional<double> microns_or_none(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(stored_microns(value));
}

bool is_stored_true(const Json& flag) { return !flag.is_null() && flag.boolean(); }

std::map<CutKind, Setup> stored_dials(const Json& by_table) {
  std::map<CutKind, Setup> dials;
  if (by_table.is_null()) return dials;
  for (const std::string& table : by_table.keys()) {
    if (const std::optional<CutKind> cut = cut_with_table(table)) dials[*cut] = values_from(by_table[table]);
  }
  return dials;
}

StoredCheck stored_part_check(PartCheckKind kind, const Json& json) {
  const Json limit = json["limit"];
  StoredCheck check{.kind = kind,
                    .most = (limit.is_array() ? limit.at(1) : limit).number(),
                    .is_default_limit = is_stored_true(json["default_limit"]),
                    .is_typed_limit = is_stored_true(json["typed_limit"]),
                    .is_near_limit = is_stored_true(json["near_limit"])};
  if (limit.is_array()) check.least = limit.at(0).number();
  if (json["passed"].is_null()) return check;
  check.passed = json["passed"].boolean();
  if (!json["found"].is_null()) check.found = json["found"].number();
  return check;
}

/// The releases that did not yet look for raised metal passed each tooth's form on any one flank, and gave an
/// empty flank a worst node of zero. Their records show that only through the checks of the pitch and of the
/// coverage. This takes such passes back, so that they read as not measured.
void take_back_unfounded_passes(StoredChecks& stored) {
  using enum PartCheckKind;
  const bool is_from_earlier_release = !stored.checks.empty() && stored.find(raised_metal) == nullptr;
  if (!is_from_earlier_release) return;
  const StoredCheck* nodes = stored.find(coverage);
  const bool may_lack_flank = stored.was_not_measured(form) || nodes == nullptr || nodes->passed != true;
  for (const Side side : kSides) {
    std::optional<double>& worst = stored.worst_nodes[side];
    if (may_lack_flank && worst && stored.form_tolerance && std::abs(*worst) <= *stored.form_tolerance)
      worst.reset();
  }
  for (StoredCheck& check : stored.checks) {
    if (check.kind != tooth_form || check.passed != true || !stored.was_not_measured(single_pitch)) continue;
    check.passed.reset();
    check.found.reset();
  }
}

}  // namespace

StoredInspection::StoredInspection(const InspectionRecord& record, const InspectionResult& result)
    : stored_(Json::parse(result.comparison)) {
  const Json said = diagnostics_stored_in(stored_);
  failures = diagnostics_from(said["failures"]);
  warnings = diagnostics_from(said["warnings"]);
  dials_warning = diagnostic_from(said["dials_in_doubt"]);
  other_job = diagnostic_from(said["other_job"]);
  not_measured = stored_["not_measured"].strings();
  // The first release measured only scans, and did not say so.
  const Json kind = stored_["scan"]["kind"];
  is_scan = kind.is_null() || kind.string() == "scan";
  has_master = !stored_["target"].is_null() && !stored_["target"]["master"].is_null();
  as_set = stored_dials(record.named_dials.empty() ? stored_["as_set"] : Json::parse(record.named_dials));
}

std::vector<std::optional<Length>> StoredInspection::deviations(Side side) const {
  std::vector<std::optional<Length>> nodes;
  for (const Json& node : stored_["flanks"][name_of(side)]["grid"].items()) {
    const std::optional<double> deviation = microns_or_none(node["deviation_um"]);
    nodes.push_back(deviation ? std::optional(mm(*deviation)) : std::nullopt);
  }
  return nodes;
}

MeasuredPart StoredInspection::part(const Summary& summary) const {
  const Json& result = stored_;
  const Json alignment = result["alignment"];
  MeasuredPart part;
  part.member = member_named(result["member"].string());
  part.on_own_flanks = alignment["axis_from"].string() == "flanks";
  // An earlier release did not store whether it was one slot, and then the safe reading is that it was.
  part.is_one_slot_on_own_flanks =
      part.on_own_flanks && (alignment["one_slot"].is_null() || alignment["one_slot"].boolean());
  if (!result["stage"].is_null()) part.stage = stage_named(result["stage"].string());

  part.summary = std::make_shared<const Summary>(with_dials_as_set(summary, as_set));

  const Json stored_target = result["target"];
  FlankOffset target;
  for (const Side side : kSides) {
    part.from_target.form[side] = stored_grid(result["flanks"][name_of(side)]["grid"], "deviation_um");
    std::size_t index = 0;
    for (const Json& node : result["flanks"][name_of(side)]["grid"].items())
      part.uncertainties[side][index++] = stored_microns(node["uncertainty_um"]);
    if (!stored_target.is_null())
      target.form[side] = stored_grid(stored_target[std::string(name_of(side)) + "_um"], nullptr);
  }
  if (!stored_target.is_null()) target.thickness = mm(stored_microns(stored_target["thickness_um"]));
  part.from_target.thickness =
      mm(alignment["place_from"].string() == "flanks" ? NAN : stored_microns(result["thickness_error_um"]));
  const Json root = result["depths"].is_null() ? Json() : result["depths"]["root"];
  if (!root.is_null() && !std::isnan(in_mm(part.from_target.thickness)))
    part.root = mm(stored_microns(root["middle_um"]));
  part.from_design = part.from_target.plus(1, target);

  // An earlier release stored neither the scanner's uncertainty nor anything about the datums.

  part.scanner_uncertainty = !is_scan ? mm(0)
                             : result["uncertainty_um"].is_null()
                                 ? ScannerUncertainty().rms
                                 : mm(stored_microns(result["uncertainty_um"]));
  part.has_misplaced_datum = !alignment["misplaced_datum"].is_null();
  const Json of_blank = result["place_doubt"].is_null() ? Json() : result["place_doubt"]["not_corrected"];
  if (of_blank.is_null()) return part;
  for (const Side side : kSides)
    part.of_blank.form[side] = stored_grid(of_blank[std::string(name_of(side)) + "_um"], nullptr);
  part.of_blank.thickness = mm(stored_microns(of_blank["thickness_um"]));
  part.root_of_blank = mm(stored_microns(of_blank["root_um"]));
  return part;
}

StoredChecks::StoredChecks(const InspectionRecord& record) {
  const Json brief = Json::parse(record.brief.empty() ? "{}" : record.brief);
  for (const Json& check : brief["checks"].is_array() ? brief["checks"].items() : std::vector<Json>()) {
    if (const std::optional<PartCheckKind> kind = part_check_with_key(check["name"].string()))
      checks.push_back(stored_part_check(*kind, check));
  }
  form_tolerance = microns_or_none(brief["tolerance_um"]);
  for (const Side side : kSides)
    worst_nodes[side] = microns_or_none(brief[std::string(name_of(side)) + "_um"]);
  take_back_unfounded_passes(*this);
}

const StoredCheck* StoredChecks::find(PartCheckKind kind) const {
  const auto check = std::ranges::find(checks, kind, &StoredCheck::kind);
  return check == checks.end() ? nullptr : &*check;
}

bool StoredChecks::was_not_measured(PartCheckKind kind) const {
  const StoredCheck* check = find(kind);
  return check != nullptr && !check->passed.has_value();
}

std::vector<PartCheckKind> StoredChecks::failed() const {
  std::vector<PartCheckKind> kinds;
  for (const StoredCheck& check : checks) {
    if (check.passed == false) kinds.push_back(check.kind);
  }
  return kinds;
}

StoredCorrection::StoredCorrection(const InspectionResult& result) {
  Json said = diagnostics_stored_in(Json::parse(result.comparison))["correction"];
  // An earlier release kept these only in the data of the correction's sheet.
  if (said.is_null()) said = sheet_from(result.correction_sheet).data;
  failures = diagnostics_from(said["failures"]);
  cautions = diagnostics_from(said["cautions"]);
  expected_to_fail = said["expected_to_fail"].strings();
}

std::string inspection_to_store(const Json& sheet_data, const Inspection& inspection,
                                const JobCorrection* correction, const Diagnostic& correction_failure) {
  const Units units = inspection.summary.units;
  const auto whole = [&](const Diagnostics& diagnostics) {
    return stored_diagnostics(in_units(diagnostics, units));
  };
  Json of_correction = Json::object().set(
      "failures", whole(correction != nullptr ? correction->failures : Diagnostics{correction_failure}));
  if (correction != nullptr)
    of_correction.set("cautions", whole(correction->cautions)).set("expected_to_fail", correction->unmet);
  return with_whole_diagnostics(
             sheet_data, Json::object()
                             .set("failures", whole(inspection.comparison.failures))
                             .set("warnings", whole(inspection.comparison.warnings))
                             .set("dials_in_doubt", stored_diagnostic(inspection.dials_warning.in(units)))
                             .set("other_job", stored_diagnostic(inspection.other_job.in(units)))
                             .set("correction", of_correction))
      .dump(0);
}

Measures measures_to_store(const Json& sheet_data) {
  Measures measures = measures_from(Json::object()
                                        .set("thickness_error_um", sheet_data["thickness_error_um"])
                                        .set("runout_um", sheet_data["runout_um"]));
  const auto keep_larger = [](std::optional<double>& largest, const Json& value) {
    if (!value.is_null()) largest = std::max(largest.value_or(0), std::abs(value.number()));
  };
  for (const Side side : kSides) {
    const Json flank = sheet_data["flanks"][name_of(side)];
    keep_larger(measures.rms_um, flank["rms_um"]);
    for (const Json& node : flank["grid"].items())
      keep_larger(measures.largest_deviation_um, node["deviation_um"]);
  }
  return measures;
}

Json dials_json(const std::map<CutKind, Setup>& dials) {
  // The tables stand in the order of the alphabet.
  std::map<std::string, Json> by_table;
  for (const auto& [cut, values] : dials) by_table[info_of(cut).table] = values_json(values);
  Json json = Json::object();
  for (const auto& [table, values] : by_table) json.set(table, values);
  return json;
}

}  // namespace cradle

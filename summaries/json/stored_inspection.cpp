#include "summaries/json/stored_inspection.h"

#include "summaries/json/summary_json.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

double stored_microns(const Json& value) { return value.is_null() ? NAN : value.number() * kMicron; }

std::vector<double> stored_grid(const Json& nodes, const char* key) {
  std::vector<double> form;
  for (const Json& node : nodes.items())
    form.push_back(key == nullptr                ? stored_microns(node)
                   : node["on_defect"].is_null() ? stored_microns(node[key])
                                                 : NAN);
  if (form.size() != kFormNodes) throw InputError("A stored inspection does not have the standard grid.");
  return form;
}

}  // namespace

MeasuredPart stored_part(const Json& result, const Summary& summary,
                         const std::map<std::string, Setup>& as_set) {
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
    for (const Json& node : result["flanks"][name_of(side)]["grid"].items()) {
      if (!node["uncertainty_um"].is_null())
        part.uncertainties[side].push_back(stored_microns(node["uncertainty_um"]));
    }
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

  // An earlier release stored none of these.
  const bool is_scan = result["scan"]["kind"].is_null() || result["scan"]["kind"].string() == "scan";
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

std::map<std::string, Setup> stored_dials(const Json& by_table) {
  std::map<std::string, Setup> dials;
  for (const std::string& table : by_table.is_null() ? std::vector<std::string>() : by_table.keys())
    dials[table] = values_from(by_table[table]);
  return dials;
}

Json dials_json(const std::map<std::string, Setup>& dials) {
  Json by_table = Json::object();
  for (const auto& [table, values] : dials) by_table.set(table, values_json(values));
  return by_table;
}

}  // namespace cradle

#include "summaries/json/stored_inspection.h"

#include "jobs/inspection.h"
#include "summaries/json/summary_json.h"

namespace cradle {
namespace {

double stored_microns(const Json& value) { return value.is_null() ? NAN : value.number() * kMicron; }

std::vector<double> stored_grid(const Json& nodes, const char* key) {
  std::vector<double> form;
  for (const Json& node : nodes.items()) form.push_back(stored_microns(key == nullptr ? node : node[key]));
  if (form.size() != kFormNodes) throw InputError("A stored inspection does not have the standard grid.");
  return form;
}

}  // namespace

MeasuredPart stored_part(const Json& result, const Summary& summary) {
  const Json alignment = result["alignment"];
  MeasuredPart part{.member = member_named(result["member"].string()),
                    .on_own_flanks = alignment["axis_from"].string() == "flanks"};
  if (!result["stage"].is_null()) part.stage = stage_named(result["stage"].string());
  std::map<std::string, Setup> as_set;
  for (const std::string& table :
       result["as_set"].is_null() ? std::vector<std::string>() : result["as_set"].keys())
    as_set[table] = values_from(result["as_set"][table]);
  part.summary = std::make_shared<const Summary>(with_dials_as_set(summary, as_set));

  const Json stored_target = result["target"];
  FlankOffset target;
  for (const Side side : kSides) {
    part.from_target.form[side] = stored_grid(result["flanks"][name_of(side)]["grid"], "deviation_um");
    if (!stored_target.is_null())
      target.form[side] = stored_grid(stored_target[std::string(name_of(side)) + "_um"], nullptr);
  }
  if (!stored_target.is_null()) target.thickness = mm(stored_microns(stored_target["thickness_um"]));
  part.from_target.thickness =
      mm(alignment["place_from"].string() == "flanks" ? NAN : stored_microns(result["thickness_error_um"]));
  part.from_design = part.from_target.plus(1, target);
  return part;
}

}  // namespace cradle

#include "summaries/json/inspection_json.h"

#include "core/diagnostic_json.h"
#include "core/printing.h"
#include "jobs/source.h"
#include "scans/measurement/verdict.h"
#include "summaries/json/stored_inspection.h"

namespace cradle {
namespace {

std::optional<Length> uncertainty_of(const GridNode& node) {
  return node.deviation ? std::optional(node.uncertainty) : std::nullopt;
}

Json alignment_json(const Alignment& alignment) {
  constexpr std::array kAxes{"turned_surfaces", "teeth", "flanks", "scan"};
  constexpr std::array kPlaces{"mounting_face", "face_cone", "flanks", "scan"};
  const Eigen::Matrix4d matrix = alignment.part_from_file().matrix();
  Json rows = Json::array();
  for (const auto& row : matrix.rowwise()) rows.add(std::vector<double>(row.begin(), row.end()));
  Json surfaces = Json::array();
  for (const TurnedSurface& surface : alignment.surfaces) {
    surfaces.add(
        Json::object()
            .set("kind", name_of(surface.kind))
            .set(surface.is_cylinder() ? "diameter" : "z", (surface.is_cylinder() ? 2 : 1) * surface.place)
            .set("scatter_um", micrometres_json(mm(surface.scatter))));
  }
  return Json::object()
      .set("mode", name_of(alignment.mode))
      .set("axis_from", kAxes[static_cast<std::size_t>(alignment.axis)])
      .set("place_from", kPlaces[static_cast<std::size_t>(alignment.place)])
      .set("one_slot", alignment.one_slot)
      .set("part_from_scan", rows)
      .set("surfaces", surfaces)
      .set("face_cone_excess_um", micrometres_json(alignment.face_cone_excess))
      .set("misplaced_datum", alignment.misplaced ? Json::object()
                                                        .set("kind", name_of(alignment.misplaced->kind))
                                                        .set("off", alignment.misplaced->off)
                                                  : Json());
}

Json tooth_flank_json(std::size_t index, const ToothFlank& tooth) {
  Json deviations = Json::array();
  Json uncertainties = Json::array();
  for (const GridNode& node : tooth.grid) {
    deviations.add(micrometres_json(node.deviation));
    uncertainties.add(micrometres_json(uncertainty_of(node)));
  }
  return Json::object()
      .set("tooth", index + 1)
      .set("coverage", coverage_of(tooth.grid))
      .set("pitch_error_um", micrometres_json(tooth.pitch_error))
      .set("place_error_um", micrometres_json(tooth.place_error))
      .set("deviation_um", deviations)
      .set("uncertainty_um", uncertainties);
}

/// A check that was not measured has no number anywhere.
Json if_measured(const Comparison& comparison, PartCheckKind check, const Json& value) {
  return comparison.is_measured(check) ? value : Json();
}

Json flank_errors_json(const Comparison& comparison, Side side) {
  const FlankErrors& flank = comparison.flanks[side];
  Json teeth = Json::array();
  for (std::size_t tooth = 0; tooth < flank.teeth.size(); ++tooth)
    teeth.add(tooth_flank_json(tooth, flank.teeth[tooth]));
  const auto of_form = [&](const Json& value) { return comparison.is_measured(side) ? value : Json(); };
  return Json::object()
      .set("rms_um", of_form(micrometres_json(deviations_of(flank.grid).rms())))
      .set("worst_um", of_form(micrometres_json(deviations_of(flank.grid).worst())))
      .set("coverage", coverage_of(flank.grid))
      .set("spiral_angle_error", of_form(flank.spiral_angle))
      .set("pressure_angle_error", of_form(flank.pressure_angle))
      .set("length_crowning_error_um", of_form(micrometres_json(flank.length_crowning)))
      .set("profile_crowning_error_um", of_form(micrometres_json(flank.profile_crowning)))
      .set("twist_error_um", of_form(micrometres_json(flank.twist)))
      .set("single_pitch_um",
           if_measured(comparison, PartCheckKind::single_pitch, micrometres_json(flank.single_pitch)))
      .set("cumulative_pitch_um",
           if_measured(comparison, PartCheckKind::cumulative_pitch, micrometres_json(flank.cumulative_pitch)))
      .set("scatter_um", micrometres_json(flank.scatter))
      .set("points", flank.points)
      .set("strays", flank.strays)
      .set("grid", deviation_grid_json(flank.grid))
      .set("teeth", teeth);
}

Json micrometres_list_json(const std::vector<std::optional<Length>>& lengths) {
  Json list = Json::array();
  for (const std::optional<Length>& length : lengths) list.add(micrometres_json(length));
  return list;
}

Json checks_json(const std::vector<PartCheck>& checks) {
  Json list = Json::array();
  for (const PartCheck& check : checks) {
    const Json limit = check.info().limit == LimitKind::range ? Json(std::vector{check.least, check.most})
                       : check.info().limit == LimitKind::least_share ? Json(check.least)
                                                                      : Json(check.most);
    list.add(Json::object()
                 .set("name", check.info().key)
                 .set("passed", check.passed)
                 .set("found", check.found ? Json(std::round(*check.found * 1e7) / 1e7 + 0.0) : Json())
                 .set("limit", limit)
                 .set("default_limit", check.is_default)
                 .set("typed_limit", check.is_typed)
                 .set("near_limit", check.is_near_limit()));
  }
  return list;
}

Json along_face_json(const std::optional<AlongFace>& line) {
  if (!line) return {};
  return Json::object()
      .set("toe_um", micrometres_json(line->toe))
      .set("middle_um", micrometres_json(line->middle()))
      .set("heel_um", micrometres_json(line->heel));
}

Json depths_json(const Comparison& comparison) {
  const Depths& depths = comparison.depths;
  const std::optional<AlongFace>& error = depths.whole_depth_error;
  return Json::object()
      .set("root", along_face_json(depths.root))
      .set("concave_fillet", along_face_json(depths.fillets.concave))
      .set("convex_fillet", along_face_json(depths.fillets.convex))
      .set("face_cone", along_face_json(depths.face_cone))
      .set("whole_depth_error", along_face_json(error))
      .set("whole_depth", error ? Json(depths.design_whole_depth + error->heel) : Json());
}

Json place_uncertainty_json(const std::optional<PlaceUncertainty>& uncertainty) {
  if (!uncertainty) return {};
  return Json::object()
      .set("of", uncertainty->on_diameter ? "outside_diameter" : "face_cone_height")
      .set("blank_error", uncertainty->blank_error)
      .set("worst_node_um", micrometres_json(uncertainty->worst_node))
      .set("rms_um", micrometres_json(uncertainty->rms))
      .set("thickness_um", micrometres_json(uncertainty->thickness))
      .set("may_explain_the_flanks", uncertainty->may_explain_the_flanks())
      .set("likeliest_blank_error", uncertainty->likeliest_error)
      .set("not_corrected", offset_json(uncertainty->of_blank)
                                .set("root_um", micrometres_json(uncertainty->root_of_blank))
                                .set("blank_error", uncertainty->error_set_aside));
}

Json defects_json(const Comparison& comparison) {
  if (!comparison.surface) return {};
  constexpr std::array kKinds{"raised_metal", "missing_metal", "tip_path"};
  constexpr std::array kCauses{"form",        "damage",      "short_roll",    "along_tips",
                               "along_roots", "along_teeth", "on_every_tooth"};
  const auto rounded = [](double value) { return std::round(1000 * value) / 1000 + 0.0; };
  Json list = Json::array();
  for (const Defect& defect : comparison.surface->defects) {
    list.add(Json::object()
                 .set("kind", kKinds[static_cast<std::size_t>(defect.kind)])
                 .set("tooth", defect.tooth + 1)
                 .set("flank", name_of(defect.side))
                 .set("u", rounded(defect.place.u))
                 .set("v", rounded(defect.place.v))
                 .set("height_um", micrometres_json(defect.height))
                 .set("length", rounded(in_mm(defect.length)))
                 .set("width", rounded(in_mm(defect.width)))
                 .set("area", rounded(defect.area))
                 .set("cause", kCauses[static_cast<std::size_t>(defect.cause)]));
  }
  return list;
}

Json short_rolls_json(const Comparison& comparison) {
  Json list = Json::array();
  for (const ShortRoll& roll :
       comparison.surface ? comparison.surface->short_rolls : std::vector<ShortRoll>()) {
    list.add(Json::object()
                 .set("flank", name_of(roll.side))
                 .set("end", roll.at_toe ? "toe" : "heel")
                 .set("short_by", roll.short_by)
                 .set("clears_at", roll.clears_at));
  }
  return list;
}

Json teeth_out_json(const Comparison& comparison) {
  Json list = Json::array();
  for (std::size_t tooth = 0; tooth < comparison.tooth_faults.size(); ++tooth) {
    if (!comparison.tooth_faults[tooth].empty())
      list.add(Json::object().set("tooth", tooth + 1).set("faults", comparison.tooth_faults[tooth]));
  }
  return list;
}

std::optional<Length> thickness_if_measured(const Comparison& comparison) {
  return comparison.is_measured(PartCheckKind::thickness) ? std::optional(comparison.thickness_error)
                                                          : std::nullopt;
}

Json target_json(const Target& target, const FlankOffset& used) {
  if (!used.is_given()) return {};
  return offset_json(used).set("master", target.master.is_given() ? Json(target.master.source) : Json());
}

std::string micrometres_cell(const std::optional<Length>& length) {
  return length ? print_number(in_um(*length), 2) : "";
}

}  // namespace

std::vector<std::optional<Length>> tooth_thicknesses_shown(const Comparison& comparison) {
  if (comparison.is_measured(PartCheckKind::thickness)) return comparison.tooth_thickness_errors;
  return std::vector<std::optional<Length>>(comparison.tooth_thickness_errors.size());
}

Json micrometres_json(const std::optional<Length>& length) {
  return length ? Json(std::round(in_um(*length) * 1000) / 1000 + 0.0) : Json();
}

Json offset_json(const FlankOffset& offset) {
  Json json = Json::object();
  for (const Side side : kSides) {
    Json nodes = Json::array();
    for (std::size_t node = 0; node < kNodes; ++node) nodes.add(micrometres_json(mm(offset.at(side, node))));
    json.set(std::string(name_of(side)) + "_um", nodes);
  }
  return json.set("thickness_um", micrometres_json(offset.thickness));
}

Json limits_json(const PartLimits& limits) {
  Json json = Json::object();
  using enum PartCheckKind;
  for (const auto& [check, limit] : {std::pair<PartCheckKind, std::optional<PartLimit>>{form, limits.form},
                                     {tooth_form, limits.tooth_form},
                                     {thickness, limits.thickness},
                                     {single_pitch, limits.single_pitch},
                                     {cumulative_pitch, limits.cumulative_pitch},
                                     {runout, limits.runout},
                                     {root, limits.root},
                                     {fillet, limits.fillet},
                                     {face_cone, limits.face_cone},
                                     {whole_depth, limits.whole_depth},
                                     {raised_metal, limits.patch},
                                     {missing_metal, limits.patch}}) {
    if (limit) json.set(info_of(check).key, std::vector{limit->least, limit->most});
  }
  return json;
}

Json deviation_grid_json(const InspectedGrid& grid) {
  Json nodes = Json::array();
  for (int index = 0; index < kNodes; ++index) {
    const GridNode& node = grid[index];
    Json entry = Json::object()
                     .set("column", index % kNodeColumns + 1)
                     .set("row", index / kNodeColumns + 1)
                     .set("z", node.section.z)
                     .set("r", node.section.r)
                     .set("deviation_um", micrometres_json(node.deviation))
                     .set("uncertainty_um", micrometres_json(uncertainty_of(node)))
                     .set("points", node.points);
    if (node.is_on_edge_break) entry.set("on_edge_break", true);
    if (node.is_on_defect) entry.set("on_defect", true);
    nodes.add(entry);
  }
  return nodes;
}

Json inspection_data(const Job& job, const Inspection& inspection) {
  const Comparison& comparison = inspection.comparison;
  constexpr std::array kSources{"scan", "probed_points", "deviations"};
  const std::optional<Runout> runout =
      comparison.is_measured(PartCheckKind::runout) ? comparison.runout : std::nullopt;
  const bool is_scan = comparison.source == Comparison::Source::scan;
  const bool is_graded = comparison.grades && runout && comparison.is_measured(PartCheckKind::single_pitch) &&
                         comparison.is_measured(PartCheckKind::cumulative_pitch);
  const Wording wording{.units = job.request.units};
  const auto sentence = [&](const Diagnostic& said) { return said ? Json(said.worded(wording)) : Json(); };
  Diagnostics diagnostics = comparison.failures;
  append(diagnostics, comparison.warnings);
  Json flanks = Json::object();
  for (const Side side : kSides) flanks.set(name_of(side), flank_errors_json(comparison, side));
  return Json::object()
      .set("name", job.name)
      .set("member", name_of(comparison.member))
      .set("stage", inspection.stage ? Json(name_of(*inspection.stage)) : Json())
      .set("target", target_json(inspection.summary.targets[comparison.member], comparison.options.target))
      .set("as_set", dials_json(inspection.as_set))
      .set("cut_to", sentence(inspection.cut_to))
      .set("dials_in_doubt", sentence(inspection.dials_warning))
      .set("other_job", sentence(inspection.other_job))
      .set("passed", comparison.passed())
      .set("verdict", verdict_line(comparison))
      .set("checks", checks_json(comparison.checks))
      .set("not_measured", comparison.not_measured())
      .set("teeth_out", teeth_out_json(comparison))
      .set("defects", defects_json(comparison))
      .set("short_rolls", short_rolls_json(comparison))
      .set("smallest_patch", comparison.surface && std::isfinite(comparison.surface->smallest_patch)
                                 ? Json(std::round(100 * comparison.surface->smallest_patch) / 100)
                                 : Json())
      .set("uncertainty_um", is_scan ? micrometres_json(comparison.uncertainty) : Json())
      .set("view_step_um", is_scan ? micrometres_json(comparison.view_step) : Json())
      .set("temperature", inspection.temperature)
      .set("probe_radius", comparison.probe_radius)
      .set("tolerance_um", micrometres_json(comparison.limits.form.most))
      .set("scan",
           Json::object()
               .set("name", inspection.scan.name)
               .set("format", name_of(inspection.scan.format))
               .set("units", name_of(comparison.options.units))
               .set("points", comparison.scan_points)
               .set("kind", kSources[static_cast<std::size_t>(comparison.source)])
               .set("columns", inspection.scan.columns.empty() ? Json() : Json(inspection.scan.columns))
               .set("unmeasured", inspection.scan.unmeasured)
               .set("points_from_triangles", comparison.filled_points))
      .set("points_used", comparison.points_used())
      .set("share_within_tolerance", comparison.share_within_tolerance())
      .set("teeth_measured", comparison.teeth_seen())
      .set("alignment", alignment_json(comparison.alignment))
      .set("spray_um", micrometres_json(comparison.options.spray))
      .set("thickness_error_um", micrometres_json(thickness_if_measured(comparison)))
      .set("tooth_thickness_errors_um", micrometres_list_json(tooth_thicknesses_shown(comparison)))
      .set("runout_um", runout ? micrometres_json(runout->radial) : Json())
      .set("cone_runout_um", runout ? micrometres_json(runout->cone) : Json())
      .set("ball_places_um", runout ? micrometres_list_json(runout->slots) : Json())
      .set("indicative_grade", is_graded ? Json(comparison.grades->overall()) : Json())
      .set("depths", depths_json(comparison))
      .set("warp_um", micrometres_json(comparison.distortion.warp))
      .set("ovality_um", micrometres_json(comparison.distortion.ovality))
      .set("place_doubt", place_uncertainty_json(comparison.place_uncertainty))
      .set("flanks", flanks)
      .set("failures", worded(comparison.failures, wording))
      .set("warnings", worded(comparison.warnings, wording))
      .set("diagnostics", diagnostics_json(diagnostics, wording.units));
}

std::vector<Row> inspection_records(const Comparison& comparison) {
  std::vector<Row> records{{"flank", "tooth", "column", "row", "z", "r", "deviation_um", "uncertainty_um",
                            "points", "thickness_error_um", "pitch_error_um", "place_error_um"}};
  const auto add_grid = [&](Side side, const std::string& tooth, const InspectedGrid& grid,
                            const Row& of_tooth) {
    for (int index = 0; index < kNodes; ++index) {
      const GridNode& node = grid[index];
      records.push_back({std::string(name_of(side)), tooth, std::to_string(index % kNodeColumns + 1),
                         std::to_string(index / kNodeColumns + 1), print_number(node.section.z, 4),
                         print_number(node.section.r, 4), micrometres_cell(node.deviation),
                         micrometres_cell(uncertainty_of(node)), std::to_string(node.points), of_tooth[0],
                         of_tooth[1], of_tooth[2]});
    }
  };
  for (const Side side : kSides)
    add_grid(side, "mean", comparison.flanks[side].grid,
             {micrometres_cell(thickness_if_measured(comparison)), "", ""});
  const std::vector<std::optional<Length>> thicknesses = tooth_thicknesses_shown(comparison);
  for (const Side side : kSides) {
    for (std::size_t index = 0; index < thicknesses.size(); ++index) {
      const ToothFlank& tooth = comparison.flanks[side].teeth[index];
      add_grid(side, std::to_string(index + 1), tooth.grid,
               {micrometres_cell(thicknesses[index]), micrometres_cell(tooth.pitch_error),
                micrometres_cell(tooth.place_error)});
    }
  }
  return records;
}

}  // namespace cradle

#include "summaries/sheets/inspection/inspection_report.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/text.h"
#include "jobs/source.h"
#include "scans/measurement/deviation_cloud.h"
#include "summaries/json/inspection_json.h"
#include "summaries/plots/inspection_plots.h"
#include "summaries/sheets/dial_makeup.h"
#include "summaries/sheets/inspection/defect_list.h"
#include "summaries/sheets/inspection/inspection_verdict.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

const Message<Diagnostic> kPartJudgedAgainstTarget{"part-judged-against-target",
                                                   "Form and thickness are judged against {}."};

constexpr const char* kNotMeasured = "not measured";

std::string size_text(const std::optional<Length>& length) {
  return length ? fine_number(in_um(*length)) : "none";
}

std::string percent_text(double share) { return print_number(std::floor(1000 * share) / 10, 1) + " %"; }

Table flank_results(const Comparison& comparison) {
  Table table{.heading = {"Mean of the teeth", "Concave", "Convex"}};
  const auto add = [&](const std::string& label, const std::function<std::string(const FlankErrors&)>& text) {
    Row& row = table.rows.emplace_back(Row{label});
    for (const Side side : kSides)
      row.push_back(comparison.is_measured(side) ? text(comparison.flanks[side]) : kNotMeasured);
  };
  add(with_fine_unit("Worst node, "),
      [](const FlankErrors& flank) { return deviation_text(deviations_of(flank.grid).worst()); });
  add(with_fine_unit("RMS of the nodes, "),
      [](const FlankErrors& flank) { return size_text(deviations_of(flank.grid).rms()); });
  add("Spiral angle error", [](const FlankErrors& flank) {
    return print_signed(in_radians(flank.spiral_angle) / kMinute, 1) + "'";
  });
  add("Pressure angle error", [](const FlankErrors& flank) {
    return print_signed(in_radians(flank.pressure_angle) / kMinute, 1) + "'";
  });
  add(with_fine_unit("Length crowning error, "),
      [](const FlankErrors& flank) { return deviation_text(flank.length_crowning); });
  add(with_fine_unit("Profile crowning error, "),
      [](const FlankErrors& flank) { return deviation_text(flank.profile_crowning); });
  add(with_fine_unit("Twist error, "), [](const FlankErrors& flank) { return deviation_text(flank.twist); });
  Row& nodes = table.rows.emplace_back(Row{"Nodes with data"});
  for (const Side side : kSides) {
    const InspectedGrid& grid = comparison.flanks[side].grid;
    const auto broken = std::ranges::count(grid, true, &GridNode::is_on_edge_break);
    nodes.push_back(fmt::format("{:.0f} of {}", (kNodes - broken) * coverage_of(grid), kNodes) +
                    (broken > 0 ? fmt::format("; {} on a chamfer", broken) : ""));
  }
  add(with_fine_unit("Uncertainty of a node, at most, "), [](const FlankErrors& flank) {
    return size_text(std::ranges::max(flank.grid, {}, &GridNode::uncertainty).uncertainty);
  });
  return table;
}

std::string grade_text(int grade) { return grade > 11 ? "over 11" : std::to_string(grade); }

Page verdict_page(const Inspection& inspection, bool with_figures) {
  const Comparison& comparison = inspection.comparison;
  Page page{capitalised(name_of(comparison.member)) + " inspection", verdict_blocks(comparison)};
  if (comparison.options.target.is_given()) {
    page.blocks.insert(page.blocks.begin() + 1,
                       note_of(kPartJudgedAgainstTarget(target_in_words(
                                   inspection.summary.targets[comparison.member], inspection.stage)),
                               inspection.summary.units));
  }
  add_notes(page.blocks, {inspection.cut_to}, inspection.summary.units);
  const Length scale = colour_scale(comparison);
  Figures maps;
  for (const Side side : kSides) {
    const FlankErrors& flank = comparison.flanks[side];
    page.blocks.emplace_back(
        deviation_table(flank_title(side) + with_fine_unit(", ", "; plus is excess metal"), flank.grid));
    if (!with_figures) continue;
    const std::string caption = flank_title(side) + with_fine_unit(", ");
    maps.figures.push_back(comparison.source == Comparison::Source::scan
                               ? deviation_map(caption, flank, scale, defects_to_mark(comparison, side))
                               : deviation_map(caption, flank.grid, scale));
  }
  if (with_figures)
    page.blocks.insert(page.blocks.end(),
                       {maps, Figures{{colour_legend(scale, comparison.limits.form.most)}}});
  page.blocks.emplace_back(Signatures{{"Serial no.", "Inspected by", "Date"}});
  return page;
}

/// Lists the errors of the root, the fillets, the face cone and the whole depth. The table is empty if the
/// scan shows none of them.
Table depth_results(const Comparison& comparison) {
  const Depths& depths = comparison.depths;
  const Units units = comparison.options.job_units;
  Table table{.heading = {with_fine_unit("Plus is excess metal, "), "Toe", "Middle", "Heel"}};
  bool any = false;
  const auto add = [&](const std::string& label, const std::optional<AlongFace>& line) {
    any = any || line;
    table.rows.push_back(line ? Row{label, deviation_text(line->toe), deviation_text(line->middle()),
                                    deviation_text(line->heel)}
                              : Row{label, "", kNotMeasured, ""});
  };
  add("Root", depths.root);
  for (const Side side : kSides) add(capitalised(name_of(side)) + " fillet", depths.fillets[side]);
  add(comparison.alignment.place == Alignment::Place::face_cone ? "Face cone, which placed the part"
                                                                : "Face cone",
      depths.face_cone);
  add("Whole depth; plus is deeper", depths.whole_depth_error);
  if (const std::optional<AlongFace>& error = depths.whole_depth_error) {
    table.rows.push_back({fmt::format("Whole depth at the heel; the design's is {}",
                                      print_with_unit(depths.design_whole_depth, units)),
                          "", "", print_with_unit(depths.design_whole_depth + error->heel, units)});
  }
  return any ? table : Table();
}

Table part_results(const Comparison& comparison) {
  const Length spray = comparison.options.spray;
  const Distortion& distortion = comparison.distortion;
  Table table{.heading = {"Whole part", ""}};
  if (comparison.is_measured(PartCheckKind::thickness)) {
    table.rows.push_back(
        {spray > mm(0) ? with_fine_unit(fmt::format("Tooth thickness error, less {} of spray on each flank, ",
                                                    fine_length(spray, Units::mm)))
         : comparison.source == Comparison::Source::scan
             ? with_fine_unit("Tooth thickness error, with any spray in it, ")
             : with_fine_unit("Tooth thickness error, "),
         deviation_text(comparison.thickness_error)});
  }
  if (distortion.warp) {
    table.rows.push_back(
        {with_fine_unit(fmt::format("Warp of the {}, lowest to highest, ",
                                    distortion.warp_of_top_lands ? "top lands" : "mounting face")),
         size_text(distortion.warp)});
  }
  if (distortion.ovality)
    table.rows.push_back(
        {with_fine_unit("Ovality, greatest diameter less least, "), size_text(distortion.ovality)});
  table.rows.push_back(
      {"Flank points within the tolerance", percent_text(comparison.share_within_tolerance())});
  return table;
}

Table pitch_results(const Comparison& comparison) {
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  Table table{.heading = {with_fine_unit(""), "Concave", "Convex", "Both", "Indicative grade"}};
  const auto add = [&](PartCheckKind check, Row row, int PitchGrades::*grade) {
    row.push_back(grade != nullptr && comparison.grades ? grade_text((*comparison.grades).*grade) : "");
    table.rows.push_back(comparison.is_measured(check) ? row : Row{row.front(), "", "", kNotMeasured, ""});
  };
  const Runout runout = comparison.runout.value_or(Runout());
  add(PartCheckKind::single_pitch,
      {"Single pitch", size_text(concave.single_pitch), size_text(convex.single_pitch), ""},
      &PitchGrades::single_pitch);
  add(PartCheckKind::cumulative_pitch,
      {"Cumulative pitch", size_text(concave.cumulative_pitch), size_text(convex.cumulative_pitch), ""},
      &PitchGrades::cumulative_pitch);
  add(PartCheckKind::runout, {"Runout, radial", "", "", size_text(runout.radial)}, nullptr);
  add(PartCheckKind::runout, {"Runout, square to the pitch cone", "", "", size_text(runout.cone)},
      &PitchGrades::runout);
  return table;
}

Table scan_details(const Inspection& inspection) {
  const Comparison& comparison = inspection.comparison;
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  const Units units = inspection.summary.units;
  Table table{.title = "Measurement", .style = Table::Style::prose};
  if (comparison.source == Comparison::Source::deviations) {
    table.rows.push_back({"Deviations", fmt::format("{} in the file, as the measuring machine aligned them",
                                                    comparison.scan_points)});
    return table;
  }
  std::string points = fmt::format("{} in the file", comparison.scan_points);
  if (inspection.scan.unmeasured > 0)
    points += fmt::format(" besides {} unmeasured", inspection.scan.unmeasured);
  if (comparison.filled_points > 0)
    points += fmt::format(", {} added in long triangles", comparison.filled_points);
  points += comparison.source == Comparison::Source::probed_points
                ? fmt::format(", {} used on the flanks, each taken as probed", comparison.points_used())
                : fmt::format(", {} used on the flanks, {} left out as strays", comparison.points_used(),
                              concave.strays + convex.strays);
  table.rows.insert(table.rows.end(),
                    {{"Alignment", alignment_text(comparison.alignment, units)},
                     {"Points", points},
                     {"Scatter", fine_length(std::max(concave.scatter, convex.scatter), units) +
                                     ", one standard deviation"}});
  if (const std::optional<SurfaceFindings>& surface = comparison.surface) {
    const auto square_of = [&](double area) {
      return print_with_unit(mm(std::sqrt(area)), units) + " square";
    };
    table.rows.push_back(
        {"Uncertainty", fmt::format("{} RMS, of the scanner{}", fine_length(comparison.uncertainty, units),
                                    comparison.view_step > mm(0) ? " and the step between its views" : "")});
    std::string patches =
        fmt::format("Patches of {} are judged, and an edge break of {} is allowed.",
                    square_of(surface->patch_area), print_with_unit(comparison.limits.edge_break, units));
    if (surface->smallest_patch > surface->patch_area && std::isfinite(surface->smallest_patch))
      patches += fmt::format(" The points lie too far apart to show one under {}.",
                             square_of(surface->smallest_patch));
    table.rows.push_back({"Whole surface", patches});
  }
  if (comparison.probe_radius > mm(0))
    table.rows.push_back({"Probe", fmt::format("The ball's radius of {} was taken off.",
                                               print_with_unit(comparison.probe_radius, units))});
  if (inspection.temperature != kStandardTemperature)
    table.rows.push_back(
        {"Temperature", fmt::format("{:.1f} °C, scaled back to 20 °C as steel", inspection.temperature)});
  return table;
}

Page form_page(const Inspection& inspection, bool with_figures) {
  const Comparison& comparison = inspection.comparison;
  Page page{"Form, depth and alignment"};
  Figures diagrams;
  for (const Side side : kSides) {
    if (!with_figures) break;
    diagrams.figures.push_back(grid_diagram(flank_title(side) + "; up is excess metal",
                                            comparison.flanks[side].grid, colour_scale(comparison)));
  }
  if (with_figures) page.blocks.emplace_back(std::move(diagrams));
  for (const Table& table : {flank_results(comparison), depth_results(comparison), part_results(comparison),
                             scan_details(inspection)}) {
    if (!table.rows.empty()) page.blocks.emplace_back(table);
  }
  return page;
}

Page pitch_page(const Comparison& comparison, bool with_figures) {
  Page page{"Pitch and runout", {pitch_results(comparison)}};
  page.blocks.emplace_back(Note{
      "The grades follow ISO 17485, but its coefficients are unconfirmed, so they are only indicative."});
  for (const auto& [caption, error] :
       {std::pair{with_fine_unit(": single pitch, "), &ToothFlank::pitch_error},
        {with_fine_unit(": cumulative pitch, "), &ToothFlank::place_error}}) {
    Figures charts;
    for (const Side side : kSides) {
      std::vector<std::optional<Length>> values;
      for (const ToothFlank& tooth : comparison.flanks[side].teeth) values.push_back(tooth.*error);
      charts.figures.push_back(tooth_chart(flank_title(side) + caption, values));
    }
    if (with_figures) page.blocks.emplace_back(std::move(charts));
  }
  Figures charts{
      {tooth_chart(with_fine_unit("Thickness error of each tooth, "), tooth_thicknesses_shown(comparison))}};
  if (comparison.runout && comparison.is_measured(PartCheckKind::runout))
    charts.figures.push_back(
        tooth_chart(with_fine_unit("Radial position of a ball in the slot after each tooth, "),
                    comparison.runout->slots));
  if (with_figures) page.blocks.emplace_back(std::move(charts));
  return page;
}

Page teeth_page(const Comparison& comparison, bool with_figures) {
  Page page{"Every tooth",
            {Note{"Teeth are numbered counter-clockwise, seen from the back. To find tooth 1 on the part, "
                  "open the aligned points, in which each point has its tooth."}}};
  const Length scale = colour_scale(comparison);
  for (std::size_t side = 0; with_figures && side < kSides.size(); ++side) {
    const std::string caption = flank_title(kSides[side]) + "s: toe on the left, tip at the top";
    for (Figure& figure : tooth_maps(caption, comparison.flanks[kSides[side]], scale,
                                     defects_to_mark(comparison, kSides[side])))
      page.blocks.emplace_back(Figures{{std::move(figure)}});
  }
  if (with_figures) page.blocks.emplace_back(Figures{{colour_legend(scale, comparison.limits.form.most)}});
  Table table{.title = with_fine_unit("Concave (cv) and convex (cx) flanks, "),
              .heading = {"Tooth", "Thickness", "Worst cv", "Pitch cv", "Cumul. cv", "Worst cx", "Pitch cx",
                          "Cumul. cx", "Nodes", ""}};
  const std::vector<std::optional<Length>> thicknesses = tooth_thicknesses_shown(comparison);
  for (std::size_t index = 0; index < thicknesses.size(); ++index) {
    Row& row = table.rows.emplace_back(Row{std::to_string(index + 1), deviation_text(thicknesses[index])});
    double coverage = 0;
    for (const Side side : kSides) {
      const ToothFlank& tooth = comparison.flanks[side].teeth[index];
      coverage += coverage_of(tooth.grid) / 2;
      row.insert(row.end(),
                 {coverage_of(tooth.grid) > 0 ? deviation_text(deviations_of(tooth.grid).worst()) : "none",
                  deviation_text(tooth.pitch_error), deviation_text(tooth.place_error)});
    }
    row.insert(row.end(), {fmt::format("{:.0f} %", 100 * coverage),
                           comparison.tooth_faults[index].empty() ? "" : "OUT"});
    if (coverage == 0 && comparison.tooth_faults[index].empty()) table.rows.pop_back();
  }
  page.blocks.emplace_back(std::move(table));
  return page;
}

}  // namespace

std::string flank_title(Side side) { return capitalised(name_of(side)) + " flank"; }

std::string alignment_text(const Alignment& alignment, Units units) {
  if (alignment.axis == Alignment::Axis::scan) return "None: the measurement's own axis and origin.";
  if (alignment.axis == Alignment::Axis::flanks) return "Best fit on the flanks.";
  std::vector<std::string> sources;
  if (alignment.axis == Alignment::Axis::teeth) sources.emplace_back("the symmetry of the teeth");
  for (const TurnedSurface& surface : alignment.surfaces) {
    const std::string kind = replaced(std::string(name_of(surface.kind)), "_", " ");
    sources.push_back(surface.is_cylinder()
                          ? fmt::format("{} of {}", kind, print_with_unit(mm(2 * surface.place), units))
                          : fmt::format("{} at {}", kind, print_with_unit(mm(surface.place), units)));
  }
  const char* place = alignment.place == Alignment::Place::mounting_face ? "mounting face"
                      : alignment.place == Alignment::Place::face_cone   ? "face cone"
                                                                         : "flanks";
  return fmt::format("On the datums. The axis is from: {}. The position along the axis is from the {}.",
                     joined(sources, ", "), place);
}

std::string measurement_identity(const Inspection& inspection) {
  const Scan& scan = inspection.scan;
  return fmt::format("{} {}{}",
                     inspection.comparison.source == Comparison::Source::deviations ? "Deviations" : "Scan",
                     std::filesystem::path(scan.name).filename().string(),
                     scan.columns.empty() ? "" : ", columns " + scan.columns);
}

Report inspection_report(const Job& job, const Inspection& inspection, std::optional<Format> only_as) {
  const auto wanted = [&](Format format) { return only_as.value_or(format) == format; };
  const bool figures = wanted(Format::html) || wanted(Format::pdf);
  Report report = report_on(job);
  report.identity.push_back(measurement_identity(inspection));
  if (inspection.stage) report.identity.push_back(capitalised(name_of(*inspection.stage)));
  const Comparison& comparison = inspection.comparison;
  if (figures || wanted(Format::text)) {
    report.pages.push_back(verdict_page(inspection, figures));
    if (Page defects = defects_page(comparison); !defects.blocks.empty())
      report.pages.push_back(std::move(defects));
    report.pages.push_back(form_page(inspection, figures));
    if (comparison.flanks.concave.cumulative_pitch || comparison.flanks.convex.cumulative_pitch)
      report.pages.push_back(pitch_page(comparison, figures));
    if (comparison.teeth_seen() > 1) report.pages.push_back(teeth_page(comparison, figures));
  }
  if (wanted(Format::json)) report.data = inspection_data(job, inspection);
  if (wanted(Format::csv)) report.records = inspection_records(inspection.comparison);
  return report;
}

}  // namespace cradle

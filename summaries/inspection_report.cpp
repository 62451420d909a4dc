#include "summaries/inspection_report.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/text.h"
#include "scans/deviation_cloud.h"
#include "summaries/inspection_json.h"
#include "summaries/inspection_plots.h"
#include "summaries/job_report.h"

namespace cradle {
namespace {

std::string size_text(const std::optional<Length>& length) {
  return length ? print_number(in_um(*length), 1) : "none";
}

std::string percent_text(double share) { return print_number(std::floor(1000 * share) / 10, 1) + " %"; }

Table flank_results(const Comparison& comparison) {
  Table table{.heading = {"Mean of the teeth", "Concave", "Convex"}};
  const auto add = [&](const char* label, const std::function<std::string(const FlankErrors&)>& text) {
    table.rows.push_back({label, text(comparison.flanks.concave), text(comparison.flanks.convex)});
  };
  add("Worst node, µm", [](const FlankErrors& flank) { return deviation_text(worst_of(flank.grid)); });
  add("RMS of the nodes, µm", [](const FlankErrors& flank) { return size_text(rms_of(flank.grid)); });
  add("Spiral angle error", [](const FlankErrors& flank) {
    return print_signed(in_radians(flank.spiral_angle) / kMinute, 1) + "'";
  });
  add("Pressure angle error", [](const FlankErrors& flank) {
    return print_signed(in_radians(flank.pressure_angle) / kMinute, 1) + "'";
  });
  add("Length crowning error, µm",
      [](const FlankErrors& flank) { return deviation_text(flank.length_crowning); });
  add("Profile crowning error, µm",
      [](const FlankErrors& flank) { return deviation_text(flank.profile_crowning); });
  add("Twist error, µm", [](const FlankErrors& flank) { return deviation_text(flank.twist); });
  add("Nodes with data", [](const FlankErrors& flank) {
    return fmt::format("{:.0f} of {}", kNodes * coverage_of(flank.grid), kNodes);
  });
  add("Uncertainty of a node, at most, µm", [](const FlankErrors& flank) {
    return size_text(std::ranges::max(flank.grid, {}, &GridNode::uncertainty).uncertainty);
  });
  return table;
}

std::string grade_text(int grade) { return grade > 11 ? "over 11" : std::to_string(grade); }

Table part_results(const Comparison& comparison) {
  const Length spray = comparison.options.spray;
  return {
      .heading = {"Whole part", ""},
      .rows = {{spray > mm(0) ? fmt::format("Tooth thickness error, less {:g} µm of spray on each flank, µm",
                                            in_um(spray))
                              : "Tooth thickness error, with any spray in it, µm",
                deviation_text(comparison.thickness_error)},
               {"Pitch and runout grade, indicative (ISO 17485)",
                comparison.grades ? grade_text(comparison.grades->overall()) : "none"},
               {"Flank points within the tolerance", percent_text(comparison.share_within_tolerance())}}};
}

Page flanks_page(const Inspection& inspection, bool with_figures) {
  const Comparison& comparison = inspection.comparison;
  Page page{capitalised(name_of(comparison.member)) + " inspection"};
  page.blocks.emplace_back(Note{
      comparison.passed() ? fmt::format("PASS. Every measured node of both mean flanks is within ±{:g} µm.",
                                        in_um(comparison.options.tolerance))
                          : "FAIL. " + joined(comparison.failures, " "),
      true});
  for (const std::string& warning : comparison.warnings)
    page.blocks.emplace_back(Note{"Warning: " + warning});
  const Length scale = colour_scale(comparison);
  Figures maps;
  Figures diagrams;
  for (const Side side : kSides) {
    const FlankErrors& flank = comparison.flanks[side];
    page.blocks.emplace_back(deviation_table(flank_title(side) + ", µm; plus is excess metal", flank.grid));
    if (!with_figures) continue;
    maps.figures.push_back(deviation_map(flank_title(side) + ", µm", flank, scale));
    diagrams.figures.push_back(grid_diagram(flank_title(side) + "; up is excess metal", flank.grid, scale));
  }
  if (with_figures)
    page.blocks.insert(page.blocks.end(),
                       {maps, Figures{{colour_legend(scale, comparison.options.tolerance)}}, diagrams});
  page.blocks.insert(page.blocks.end(), {flank_results(comparison), part_results(comparison)});
  return page;
}

Table pitch_results(const Comparison& comparison) {
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  const auto grade = [&](int PitchGrades::*which) {
    return comparison.grades ? grade_text((*comparison.grades).*which) : "";
  };
  const auto runout = [&](Length Runout::*which) {
    return comparison.runout ? size_text((*comparison.runout).*which) : "none";
  };
  return {.heading = {"µm", "Concave", "Convex", "Both", "Grade"},
          .rows = {{"Single pitch", size_text(concave.single_pitch), size_text(convex.single_pitch), "",
                    grade(&PitchGrades::single_pitch)},
                   {"Cumulative pitch", size_text(concave.cumulative_pitch),
                    size_text(convex.cumulative_pitch), "", grade(&PitchGrades::cumulative_pitch)},
                   {"Runout, radial", "", "", runout(&Runout::radial), ""},
                   {"Runout, square to the pitch cone", "", "", runout(&Runout::cone),
                    grade(&PitchGrades::runout)}}};
}

Table scan_details(const Inspection& inspection) {
  const Comparison& comparison = inspection.comparison;
  const FlankErrors& concave = comparison.flanks.concave;
  const FlankErrors& convex = comparison.flanks.convex;
  Table table{
      .title = "Scan",
      .rows = {{"Alignment", alignment_text(comparison.alignment, inspection.summary.units)},
               {"Points", fmt::format("{} in the file, {} used on the flanks, {} left out as strays",
                                      comparison.scan_points, comparison.points_used(),
                                      concave.strays + convex.strays)},
               {"Scatter",
                size_text(std::max(concave.scatter, convex.scatter)) + " µm, one standard deviation"},
               {"Teeth", fmt::format("{} of {} measured", comparison.teeth_seen(), concave.teeth.size())}},
      .style = Table::Style::prose};
  if (const auto excess = comparison.alignment.face_cone_excess) {
    table.rows.push_back({"Face cone", deviation_text(excess) + " µm from the design's, square to it"});
  }
  return table;
}

Page pitch_page(const Inspection& inspection, bool with_figures) {
  const Comparison& comparison = inspection.comparison;
  Page page{"Pitch, runout and alignment", {pitch_results(comparison)}};
  for (const auto& [caption, error] : {std::pair{": single pitch, µm", &ToothFlank::pitch_error},
                                       {": cumulative pitch, µm", &ToothFlank::place_error}}) {
    Figures charts;
    for (const Side side : kSides) {
      std::vector<std::optional<Length>> values;
      for (const ToothFlank& tooth : comparison.flanks[side].teeth) values.push_back(tooth.*error);
      charts.figures.push_back(tooth_chart(flank_title(side) + caption, values));
    }
    if (with_figures) page.blocks.emplace_back(std::move(charts));
  }
  Figures charts{{tooth_chart("Thickness error of each tooth, µm", comparison.tooth_thickness_errors)}};
  if (comparison.runout)
    charts.figures.push_back(
        tooth_chart("Radial place of a ball after each tooth, µm", comparison.runout->slots));
  if (with_figures) page.blocks.emplace_back(std::move(charts));
  page.blocks.emplace_back(scan_details(inspection));
  page.blocks.emplace_back(Signatures{{"Serial no.", "Inspected by", "Date"}});
  return page;
}

Page teeth_page(const Comparison& comparison, bool with_figures) {
  Page page{"Every tooth",
            {Note{"Teeth are numbered anticlockwise, seen from the back. The file of points shows which is "
                  "tooth 1."}}};
  const Length scale = colour_scale(comparison);
  for (std::size_t side = 0; with_figures && side < kSides.size(); ++side) {
    const std::string caption = flank_title(kSides[side]) + "s: toe on the left, tip at the top";
    for (Figure& figure : tooth_maps(caption, comparison.flanks[kSides[side]], scale))
      page.blocks.emplace_back(Figures{{std::move(figure)}});
  }
  if (with_figures) page.blocks.emplace_back(Figures{{colour_legend(scale, comparison.options.tolerance)}});
  Table table{.title = "Concave (cv) and convex (cx) flanks, µm",
              .heading = {"Tooth", "Thickness", "Worst cv", "Pitch cv", "Cumul. cv", "Worst cx", "Pitch cx",
                          "Cumul. cx", "Nodes"}};
  for (std::size_t index = 0; index < comparison.tooth_thickness_errors.size(); ++index) {
    Row& row = table.rows.emplace_back(
        Row{std::to_string(index + 1), deviation_text(comparison.tooth_thickness_errors[index])});
    double coverage = 0;
    for (const Side side : kSides) {
      const ToothFlank& tooth = comparison.flanks[side].teeth[index];
      coverage += coverage_of(tooth.grid) / 2;
      row.insert(row.end(), {coverage_of(tooth.grid) > 0 ? deviation_text(worst_of(tooth.grid)) : "none",
                             deviation_text(tooth.pitch_error), deviation_text(tooth.place_error)});
    }
    row.push_back(fmt::format("{:.0f} %", 100 * coverage));
  }
  page.blocks.emplace_back(std::move(table));
  return page;
}

}  // namespace

std::string flank_title(Side side) { return capitalised(name_of(side)) + " flank"; }

std::string alignment_text(const Alignment& alignment, Units units) {
  if (alignment.mode == AlignMode::none) return "None: the scan's own axis and origin.";
  if (alignment.mode == AlignMode::best_fit) return "Best fit on the flanks.";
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
  return fmt::format("On the datums. Axis: {}. Place along it: the {}.", joined(sources, ", "), place);
}

Report inspection_report(const Job& job, const Inspection& inspection, std::optional<Format> only_as) {
  const auto wanted = [&](Format format) { return only_as.value_or(format) == format; };
  const bool figures = wanted(Format::html) || wanted(Format::pdf);
  Report report = report_on(job);
  report.identity.push_back("Scan " + std::filesystem::path(inspection.scan.name).filename().string());
  if (figures || wanted(Format::text)) {
    report.pages.push_back(flanks_page(inspection, figures));
    report.pages.push_back(pitch_page(inspection, figures));
    report.pages.push_back(teeth_page(inspection.comparison, figures));
  }
  if (wanted(Format::json)) report.data = inspection_data(job, inspection);
  if (wanted(Format::csv)) report.records = inspection_records(inspection.comparison);
  return report;
}

}  // namespace cradle

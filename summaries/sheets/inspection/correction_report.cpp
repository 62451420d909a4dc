#include "summaries/sheets/inspection/correction_report.h"

#include <fmt/core.h>

#include "core/text.h"
#include "scans/measurement/deviation_cloud.h"
#include "settings/compensation/compensated_dials.h"
#include "settings/setup_sheet.h"
#include "summaries/json/inspection_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/inspection_plots.h"
#include "summaries/sheets/inspection/inspection_report.h"
#include "summaries/sheets/inspection/thickness_advice.h"
#include "summaries/sheets/job_report.h"
#include "summaries/sheets/setting_changes.h"

namespace cradle {
namespace {

using CorrectionVerdict = SetupCorrection::Verdict;

/// Smaller errors of pitch and runout are within what a scan can tell.
constexpr double kLeastMentionedError = 5 * kMicron;

std::string corrected_setup_title(const SetupCorrection& setup) {
  return setup.sides.size() == 1 ? flank_title(setup.sides.front()) : "Both flanks";
}

std::string correction_verdict_text(const SetupCorrection& setup, Units units) {
  const std::string now = fmt::format("{:.1f} µm RMS", in_um(setup.measured_rms));
  switch (setup.verdict) {
    case CorrectionVerdict::within_noise:
      return fmt::format(
          "no change. The deviation of {} is within the noise and the uncertainty of the measurement.", now);
    case CorrectionVerdict::cannot_improve:
      return fmt::format("no change. No short move of the free dials is sure to lessen the deviation of {}.",
                         now);
    case CorrectionVerdict::already_corrected:
      return fmt::format(
          "no change. The part is {} out, and the dials that the job now prints allow for that already.",
          now);
    case CorrectionVerdict::too_little_data:
      return "no change can be given. Too little of the flank was scanned.";
    default:
      break;
  }
  const double depth = in_mm(setup.depth_change);
  std::string text =
      fmt::format("the deviation should fall from {} to {:.1f} µm or less. ", now, in_um(setup.expected_rms));
  text += std::abs(depth) < 0.02
              ? "The depth is kept."
              : fmt::format("The cut becomes {} {}.", print_with_unit(mm(std::abs(depth)), units),
                            depth > 0 ? "shallower" : "deeper");
  if (in_mm(setup.root_tilt) >= 0.05)
    text += fmt::format(" The ends of the root move by up to {}.", print_with_unit(setup.root_tilt, units));
  return text;
}

std::string form_left_text(const SetupCorrection& setup) {
  const std::string left =
      fmt::format("{}: {:.1f} µm RMS of form.", corrected_setup_title(setup), in_um(setup.expected_rms));
  if (!setup.expected_with_cutter) {
    return left +
           " Check the cutter's diameter and blades, and that the part was cut to this job. Or free the "
           "ratio, or lock fewer dials.";
  }
  return fmt::format("{} Check the blades: with the cutter freed, {:.1f} would be left.", left,
                     in_um(*setup.expected_with_cutter));
}

std::vector<std::string> what_no_dial_mends(const Comparison& comparison, const JobCorrection& correction) {
  const Units units = correction.summary.units;
  std::vector<std::string> remarks;
  for (const SetupCorrection& setup : correction.setups) {
    const bool judged =
        setup.verdict == CorrectionVerdict::change || setup.verdict == CorrectionVerdict::cannot_improve;
    if (judged && in_um(setup.expected_rms) > 2) remarks.push_back(form_left_text(setup));
    if (setup.nodes_on_relief > 0) {
      remarks.push_back(fmt::format(
          "{}: Toprem's relief, at or near {} of the points. Only the depth of cut or the blade changes it.",
          corrected_setup_title(setup), setup.nodes_on_relief));
    }
  }
  if (comparison.surface) {
    for (const ShortRoll& roll : comparison.surface->short_rolls) {
      remarks.push_back(
          fmt::format("{}: the roll stopped short at the {}. Roll on to the end that the sheet gives.",
                      flank_title(roll.side), roll.at_toe ? "toe" : "heel"));
    }
  }
  if (correction.setups.empty()) return remarks;
  const SetupCorrection& first = correction.setups.front();
  if (first.thickness_left && !first.is_fed && std::abs(in_mm(*first.thickness_left)) > kLeastRealThickness) {
    remarks.push_back(fmt::format(
        "Teeth {}. Allow for any spray, then {}.", thickness_error_text(*first.thickness_left, units),
        first.turn                    ? "turn the work as the first page says"
        : first.feed && !first.is_fed ? "feed the work or change the point width, as the first page says"
                                      : "check the point width and the depth"));
  }
  const Length pitch =
      std::max(comparison.flanks.concave.cumulative_pitch, comparison.flanks.convex.cumulative_pitch)
          .value_or(mm(0));
  if (in_mm(pitch) > kLeastMentionedError && comparison.is_measured("cumulative_pitch")) {
    remarks.push_back(fmt::format("{} of cumulative pitch error. Check the index and the work's mounting.",
                                  print_fine(pitch, units)));
  }
  if (comparison.runout && comparison.is_measured("runout") &&
      in_mm(comparison.runout->cone) > kLeastMentionedError) {
    remarks.push_back(fmt::format("{} of radial runout. Check the arbor and the blank.",
                                  print_fine(comparison.runout->radial, units)));
  }
  return remarks;
}

/// What a scan of the next part should show of one of the set-up's flanks.
DeviationGrid expected_grid(const Comparison& comparison, const SetupCorrection& setup, std::size_t flank) {
  DeviationGrid grid = comparison.flanks[setup.sides[flank]].grid;
  auto value = setup.expected.begin() + static_cast<std::ptrdiff_t>(flank * kFormNodes);
  for (GridNode& node : grid) {
    node.deviation = std::isnan(*value) ? std::nullopt : std::optional(mm(*value));
    ++value;
  }
  return grid;
}

Page new_settings_page(const Inspection& inspection, const JobCorrection& correction) {
  const Member member = inspection.comparison.member;
  const Units units = inspection.summary.units;
  Page page{capitalised(name_of(member)) + " correction"};
  for (const std::string& failure : correction.failures) page.blocks.emplace_back(Note{failure, true});
  if (!correction.failures.empty()) return page;
  if (!correction.unmet.empty()) {
    page.blocks.emplace_back(
        Note{fmt::format("The next part cannot be expected to pass. Not mended here: {}.",
                         joined(correction.unmet, ", ")),
             true});
  }
  for (const std::string& caution : correction.cautions) page.blocks.emplace_back(Note{caution, true});
  if (!inspection.cut_to.empty()) page.blocks.emplace_back(Note{inspection.cut_to});
  for (const SetupCorrection& setup : correction.setups) {
    const bool changes = setup.verdict == CorrectionVerdict::change;
    if (changes) {
      const Side side = setup.sides.front();
      page.blocks.emplace_back(
          setting_changes_table(fmt::format("{}, {}", corrected_setup_title(setup), unit_name(units)),
                                inspection.summary.sheet(member, side),
                                correction.summary.sheet(member, side), inspection.summary.context(member)));
    }
    page.blocks.emplace_back(
        Note{corrected_setup_title(setup) + ": " + correction_verdict_text(setup, units), !changes});
    if (!changes && setup.sheet && setup.after == setup.before && !setup.turn && !setup.feed)
      page.blocks.emplace_back(
          Note{"The part was cut with other dials than the job now prints. Saving keeps the part's."});
  }
  if (correction.has_changes()) {
    page.blocks.emplace_back(Note{
        fmt::format("These changes do not name the setting that was wrong. The prediction is the worst of "
                    "several faults of the dials and the cutter that would explain the part. It holds for "
                    "the machine and cutter that cut that part.{}",
                    correction.setups.size() == 2 ? " Divide the stock again." : "")});
  }
  const std::vector<Block> thickness = thickness_advice(correction, units);
  page.blocks.insert(page.blocks.end(), thickness.begin(), thickness.end());
  if (correction.has_changes() || !thickness.empty())
    page.blocks.emplace_back(Signatures{{"Machine no.", "Set by", "Checked by", "Date"}});
  return page;
}

Page expected_page(const Inspection& inspection, const JobCorrection& correction,
                   const std::vector<std::string>& unmended) {
  const Comparison& comparison = inspection.comparison;
  const Length scale = colour_scale(comparison);
  Page page{"Before and after"};
  for (const SetupCorrection& setup : correction.setups) {
    for (std::size_t i = 0; i < setup.sides.size(); ++i) {
      const std::string title = flank_title(setup.sides[i]);
      page.blocks.emplace_back(deviation_table(title + with_fine_unit(" expected afterwards, "),
                                               expected_grid(comparison, setup, i)));
      page.blocks.emplace_back(Figures{{deviation_map(title + with_fine_unit(" as measured, "),
                                                      comparison.flanks[setup.sides[i]].grid, scale),
                                        deviation_map(with_fine_unit("Expected afterwards, "),
                                                      expected_grid(comparison, setup, i), scale)}});
    }
  }
  page.blocks.emplace_back(Figures{{colour_legend(scale, comparison.limits.form.most)}});
  Table left{.title = "What no dial can mend", .style = Table::Style::prose};
  for (const std::string& remark : unmended)
    left.rows.push_back({std::to_string(left.rows.size() + 1), remark});
  page.blocks.push_back(unmended.empty() ? Block(Note{"Nothing is left that no dial can mend."})
                                         : Block(left));
  page.blocks.emplace_back(
      Note{"Alignment: " + alignment_text(comparison.alignment, inspection.summary.units)});
  return page;
}

Json corrected_flank_json(const Comparison& comparison, const SetupCorrection& setup, std::size_t index) {
  constexpr std::array kVerdicts{"change", "within_noise", "cannot_improve", "too_little_data",
                                 "already_corrected"};
  Json changes = Json::object();
  for (const Setting setting : setup.after.settings()) {
    const double change = setup.after.value(setting) - setup.before.value(setting);
    const bool angle = info_of(setting).is_angle();
    if (std::abs(change) > 1e-10)
      changes.set(info_of(setting).key,
                  std::round(1e8 * (angle ? wrap_signed(change) / kDegree : change)) / 1e8);
  }
  return Json::object()
      .set("verdict", kVerdicts[static_cast<std::size_t>(setup.verdict)])
      .set("changes", changes)
      .set("depth_change_um", micrometres_json(setup.depth_change))
      .set("root_tilt_um", micrometres_json(setup.root_tilt))
      .set("measured_rms_um", micrometres_json(rms_of(comparison.flanks[setup.sides[index]].grid)))
      .set("expected_rms_um", micrometres_json(rms_of(expected_grid(comparison, setup, index))))
      .set("expected_with_cutter_freed_um", micrometres_json(setup.expected_with_cutter))
      .set("expected_grid", deviation_grid_json(expected_grid(comparison, setup, index)));
}

}  // namespace

Report correction_report(const Job& job, const Inspection& inspection, const JobCorrection& correction) {
  const Comparison& comparison = inspection.comparison;
  const bool usable = correction.failures.empty();
  const std::vector<std::string> unmended = what_no_dial_mends(comparison, correction);
  Report report = report_on(job);
  report.identity.push_back(inspection.summary.machines[comparison.member].name);
  report.identity.push_back(measurement_identity(inspection));
  if (!usable) report.stamps.emplace_back("NOT VERIFIED - DO NOT CUT");
  report.pages.push_back(new_settings_page(inspection, correction));
  if (usable) report.pages.push_back(expected_page(inspection, correction, unmended));
  for (const std::string& warning : correction.warnings)
    report.pages.back().blocks.emplace_back(Note{"Warning: " + warning});

  Json cuts = Json::object();
  Json flanks = Json::object();
  for (const SetupCorrection& setup : correction.setups) {
    for (std::size_t i = 0; i < setup.sides.size(); ++i) {
      const Side side = setup.sides[i];
      cuts.set(fmt::format("{}_{}", name_of(comparison.member), name_of(side)),
               cut_json(correction.summary.context(comparison.member), setup.after, side,
                        cutter_name(correction.summary.sheet(comparison.member, side))));
      flanks.set(name_of(side), corrected_flank_json(comparison, setup, i));
    }
  }
  report.data.set("name", job.name)
      .set("member", name_of(comparison.member))
      .set("columns", inspection.scan.columns.empty() ? Json() : Json(inspection.scan.columns))
      .set("cut_to", inspection.cut_to.empty() ? Json() : Json(inspection.cut_to))
      .set("changed", correction.has_changes())
      .set("expected_to_pass", correction.expected_to_pass())
      .set("expected_to_fail", correction.unmet)
      .set("cuts", usable ? cuts : Json())
      .set("flanks", usable ? flanks : Json())
      .set("thickness", usable ? thickness_advice_json(correction) : Json())
      .set("cautions", correction.cautions)
      .set("not_mended", unmended)
      .set("failures", correction.failures)
      .set("warnings", correction.warnings);
  return report;
}

}  // namespace cradle

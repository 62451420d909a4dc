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

const Message<FineLength> kFormLeftAfterCorrection{
    "form-left-after-correction", "{} RMS of form.",
    "Check the cutter's diameter and blades, and that the part was cut to this job. Or free the ratio, or "
    "lock fewer dials."};
const Message<FineLength, FineLength> kFormLeftByCutter{
    "form-left-by-cutter", "{} RMS of form.", "Check the blades: with the cutter freed, {1} would be left."};
const Message<Count> kTopremReliefLeft{"toprem-relief-left", "Toprem's relief, at or near {} of the points.",
                                       "Only the depth of cut or the blade changes it."};
const Message<Text> kRollStoppedShortLeft{"roll-stopped-short-left", "the roll stopped short at the {}.",
                                          "Roll on to the end that the sheet gives."};
const Message<FineLength, Text> kThicknessLeftToTurn{
    "thickness-left-to-turn", "Teeth {} too {}.",
    "Allow for any spray, then turn the work as the first page says."};
const Message<FineLength, Text> kThicknessLeftToFeed{
    "thickness-left-to-feed", "Teeth {} too {}.",
    "Allow for any spray, then feed the work or change the point width, as the first page says."};
const Message<FineLength, Text> kThicknessLeftToCheck{
    "thickness-left-to-check", "Teeth {} too {}.",
    "Allow for any spray, then check the point width and the depth."};
const Message<FineLength> kPitchErrorLeft{"pitch-error-left", "{} of cumulative pitch error.",
                                          "Check the index and the work's mounting."};
const Message<FineLength> kRunoutLeft{"runout-left", "{} of radial runout.",
                                      "Check the arbor and the blank."};

using CorrectionVerdict = SetupCorrection::Verdict;

/// Smaller errors of pitch and runout are within what a scan can tell.
constexpr double kLeastMentionedError = 5 * kMicron;

std::string corrected_setup_title(const SetupCorrection& setup) {
  return setup.sides.size() == 1 ? flank_title(setup.sides.front()) : "Both flanks";
}

std::string correction_verdict_text(const SetupCorrection& setup, Units units) {
  const std::string now = fine_length(setup.measured_rms, units) + " RMS";
  switch (setup.verdict) {
    case CorrectionVerdict::within_noise:
      return fmt::format(
          "no change. The deviation of {} is within the noise and the uncertainty of the measurement.", now);
    case CorrectionVerdict::cannot_improve:
      return fmt::format(
          "no change. No small move of the unlocked dials is sure to reduce the deviation of {}.", now);
    case CorrectionVerdict::already_corrected:
      return fmt::format("no change. The part is {} out, but the job's present dials allow for that already.",
                         now);
    case CorrectionVerdict::too_little_data:
      return "no change can be given. Too little of the flank was scanned.";
    default:
      break;
  }
  const double depth = in_mm(setup.depth_change);
  std::string text = fmt::format("the deviation should fall from {} to {} or less. ", now,
                                 fine_length(setup.expected_rms, units));
  text += std::abs(depth) < 0.02
              ? "The depth is kept."
              : fmt::format("The cut becomes {} {}.", print_with_unit(mm(std::abs(depth)), units),
                            depth > 0 ? "shallower" : "deeper");
  if (in_mm(setup.root_tilt) >= 0.05)
    text += fmt::format(" The ends of the root move by up to {}.", print_with_unit(setup.root_tilt, units));
  return text;
}

Diagnostic form_left_remark(const SetupCorrection& setup) {
  return setup.expected_with_cutter ? kFormLeftByCutter(setup.expected_rms, *setup.expected_with_cutter)
                                    : kFormLeftAfterCorrection(setup.expected_rms);
}

Diagnostics what_no_dial_mends(const Comparison& comparison, const JobCorrection& correction) {
  Diagnostics remarks;
  for (const SetupCorrection& setup : correction.setups) {
    const std::string title = corrected_setup_title(setup);
    const bool judged =
        setup.verdict == CorrectionVerdict::change || setup.verdict == CorrectionVerdict::cannot_improve;
    if (judged && in_um(setup.expected_rms) > 2) remarks.push_back(form_left_remark(setup).under(title));
    if (setup.nodes_on_relief > 0) remarks.push_back(kTopremReliefLeft(setup.nodes_on_relief).under(title));
  }
  if (comparison.surface) {
    for (const ShortRoll& roll : comparison.surface->short_rolls)
      remarks.push_back(kRollStoppedShortLeft(roll.at_toe ? "toe" : "heel").under(flank_title(roll.side)));
  }
  if (correction.setups.empty()) return remarks;
  const SetupCorrection& first = correction.setups.front();
  if (first.thickness_left && !first.is_fed && std::abs(in_mm(*first.thickness_left)) > kLeastRealThickness) {
    const double left = in_mm(*first.thickness_left);
    const auto& message = first.turn   ? kThicknessLeftToTurn
                          : first.feed ? kThicknessLeftToFeed
                                       : kThicknessLeftToCheck;
    remarks.push_back(message(mm(std::abs(left)), left > 0 ? "thick" : "thin"));
  }
  const Length pitch =
      std::max(comparison.flanks.concave.cumulative_pitch, comparison.flanks.convex.cumulative_pitch)
          .value_or(mm(0));
  if (in_mm(pitch) > kLeastMentionedError && comparison.is_measured(PartCheckKind::cumulative_pitch))
    remarks.push_back(kPitchErrorLeft(pitch));
  if (comparison.runout && comparison.is_measured(PartCheckKind::runout) &&
      in_mm(comparison.runout->cone) > kLeastMentionedError)
    remarks.push_back(kRunoutLeft(comparison.runout->radial));
  return remarks;
}

/// What a scan of the next part should show of one of the set-up's flanks.
InspectedGrid expected_grid(const Comparison& comparison, const SetupCorrection& setup, std::size_t flank) {
  InspectedGrid grid = comparison.flanks[setup.sides[flank]].grid;
  set_deviations(grid, setup.expected[flank]);
  return grid;
}

Page new_settings_page(const Inspection& inspection, const JobCorrection& correction) {
  const Member member = inspection.comparison.member;
  const Units units = inspection.summary.units;
  Page page{capitalised(name_of(member)) + " correction"};
  add_notes(page.blocks, correction.failures, units, true);
  if (!correction.failures.empty()) return page;
  if (!correction.unmet.empty()) {
    page.blocks.emplace_back(
        Note{fmt::format("The next part cannot be expected to pass. Not mended here: {}.",
                         joined(correction.unmet, ", ")),
             true});
  }
  add_notes(page.blocks, correction.cautions, units, true);
  add_notes(page.blocks, {inspection.cut_to}, units);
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
          Note{"The part was not cut with the job's present dials. If you save this, the job goes back to "
               "the dials that cut the part."});
  }
  if (correction.has_changes()) {
    page.blocks.emplace_back(
        Note{fmt::format("Use these settings only with the machine and cutter that cut the measured part.{} "
                         "The changes reduce the deviation, but do not show which setting was wrong.",
                         correction.setups.size() == 2 ? " Divide the stock again." : "")});
  }
  const std::vector<Block> thickness = thickness_advice(correction, units);
  page.blocks.insert(page.blocks.end(), thickness.begin(), thickness.end());
  if (correction.has_changes() || !thickness.empty())
    page.blocks.emplace_back(Signatures{{"Machine no.", "Set by", "Checked by", "Date"}});
  return page;
}

Page expected_page(const Inspection& inspection, const JobCorrection& correction,
                   const Diagnostics& unmended) {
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
  for (const Diagnostic& remark : unmended)
    left.add_row({std::to_string(left.rows.size() + 1)}, remark, inspection.summary.units);
  page.blocks.push_back(unmended.empty() ? Block(Note{"The dials can mend every error that was found."})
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
      .set("measured_rms_um",
           micrometres_json(deviations_of(comparison.flanks[setup.sides[index]].grid).rms()))
      .set("expected_rms_um", micrometres_json(deviations_of(expected_grid(comparison, setup, index)).rms()))
      .set("expected_with_cutter_freed_um", micrometres_json(setup.expected_with_cutter))
      .set("expected_grid", deviation_grid_json(expected_grid(comparison, setup, index)));
}

}  // namespace

Report correction_report(const Job& job, const Inspection& inspection, const JobCorrection& correction) {
  const Comparison& comparison = inspection.comparison;
  const bool usable = correction.failures.empty();
  const Units units = inspection.summary.units;
  const Diagnostics unmended = what_no_dial_mends(comparison, correction);
  Report report = report_on(job);
  report.identity.push_back(inspection.summary.machines[comparison.member].name);
  report.identity.push_back(measurement_identity(inspection));
  if (!usable) report.stamps.emplace_back(kNotVerifiedStamp);
  report.pages.push_back(new_settings_page(inspection, correction));
  if (usable) report.pages.push_back(expected_page(inspection, correction, unmended));
  add_warning_notes(report.pages.back().blocks, correction.warnings, units);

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
      .set("cut_to", inspection.cut_to ? Json(inspection.cut_to.in(units).worded()) : Json())
      .set("changed", correction.has_changes())
      .set("expected_to_pass", correction.expected_to_pass())
      .set("expected_to_fail", correction.unmet)
      .set("cuts", usable ? cuts : Json())
      .set("flanks", usable ? flanks : Json())
      .set("thickness", usable ? thickness_advice_json(correction) : Json())
      .set("cautions", worded(correction.cautions, {.units = units}))
      .set("not_mended", worded(unmended, {.units = units}));
  set_failures_and_warnings(report.data, correction.failures, correction.warnings, units);
  return report;
}

}  // namespace cradle

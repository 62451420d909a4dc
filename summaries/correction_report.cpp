#include "summaries/correction_report.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/text.h"
#include "scans/deviation_cloud.h"
#include "summaries/inspection_json.h"
#include "summaries/inspection_plots.h"
#include "summaries/inspection_report.h"
#include "summaries/job_report.h"
#include "summaries/setting_changes.h"
#include "summaries/summary_json.h"

namespace cradle {
namespace {

using CorrectionVerdict = SetupCorrection::Verdict;

/// Smaller errors of pitch, runout and thickness are within what a scan can tell.
constexpr double kLeastMentionedError = 5 * kMicron;

std::string corrected_setup_title(const SetupCorrection& setup) {
  return setup.sides.size() == 1 ? flank_title(setup.sides.front()) : "Both flanks";
}

std::string correction_verdict_text(const SetupCorrection& setup, Units units) {
  const std::string now = fmt::format("{:.1f} µm RMS", in_um(setup.measured_rms));
  switch (setup.verdict) {
    case CorrectionVerdict::within_noise:
      return fmt::format("no change. The deviation of {} is within the noise.", now);
    case CorrectionVerdict::cannot_improve:
      return fmt::format("no change. No step of the free dials would lessen the deviation of {}.", now);
    case CorrectionVerdict::too_little_data:
      return "no change can be given. Too little of the flank was scanned.";
    default:
      break;
  }
  const double depth = in_mm(setup.depth_change);
  return fmt::format("the deviation should fall from {} to {:.1f}. {}", now, in_um(setup.expected_rms),
                     std::abs(depth) < 0.02
                         ? "The depth is kept."
                         : fmt::format("The cut becomes {} {}.", print_with_unit(mm(std::abs(depth)), units),
                                       depth > 0 ? "shallower" : "deeper"));
}

std::vector<std::string> what_no_dial_mends(const Comparison& comparison, const JobCorrection& correction) {
  std::vector<std::string> remarks;
  Length thickness = comparison.thickness_error;
  for (const SetupCorrection& setup : correction.setups) {
    thickness += setup.thickness_change;
    if (in_um(setup.expected_rms) <= 2 || setup.verdict == CorrectionVerdict::within_noise ||
        setup.verdict == CorrectionVerdict::too_little_data)
      continue;
    remarks.push_back(fmt::format(
        "{}: {:.1f} µm RMS of form. Check the blades, or free the cutter or the ratio, or lock fewer dials.",
        corrected_setup_title(setup), in_um(setup.expected_rms)));
  }
  if (std::abs(in_mm(thickness)) > kLeastMentionedError) {
    remarks.push_back(fmt::format("Teeth {:.0f} µm too {}. {}", std::abs(in_um(thickness)),
                                  thickness > mm(0) ? "thick" : "thin",
                                  comparison.member == Member::pinion
                                      ? "Allow for any spray, then divide the stock again."
                                      : "Allow for any spray, then check the point width and the depth."));
  }
  const Length pitch =
      std::max(comparison.flanks.concave.cumulative_pitch, comparison.flanks.convex.cumulative_pitch)
          .value_or(mm(0));
  if (in_mm(pitch) > kLeastMentionedError) {
    remarks.push_back(fmt::format(
        "{:.0f} µm of cumulative pitch error. Check the index and the work's mounting.", in_um(pitch)));
  }
  if (comparison.runout && in_mm(comparison.runout->cone) > kLeastMentionedError) {
    remarks.push_back(fmt::format("{:.0f} µm of radial runout. Check the arbor and the blank.",
                                  in_um(comparison.runout->radial)));
  }
  return remarks;
}

Page new_settings_page(const Inspection& inspection, const JobCorrection& correction) {
  const Member member = inspection.comparison.member;
  const Units units = inspection.summary.units;
  Page page{capitalised(name_of(member)) + " correction"};
  for (const std::string& failure : correction.failures) page.blocks.emplace_back(Note{failure, true});
  if (!correction.failures.empty()) return page;
  if (!correction.suffices) {
    page.blocks.emplace_back(Note{fmt::format("The next part cannot be expected to pass at ±{:g} µm.",
                                              in_um(inspection.comparison.options.tolerance)),
                                  true});
  }
  for (const SetupCorrection& setup : correction.setups) {
    const bool changes = setup.verdict == CorrectionVerdict::change;
    if (changes) {
      const Side side = setup.sides.front();
      page.blocks.emplace_back(setting_changes_table(
          fmt::format("{}, {}", corrected_setup_title(setup), unit_name(units)),
          inspection.summary.sheet(member, side), correction.summary.sheet(member, side), units));
    }
    page.blocks.emplace_back(
        Note{corrected_setup_title(setup) + ": " + correction_verdict_text(setup, units), !changes});
  }
  if (!correction.has_changes()) return page;
  page.blocks.emplace_back(
      Note{fmt::format("These changes cancel the deviation; they do not name the dial that was wrong. They "
                       "hold for the machine "
                       "and cutter that cut the scanned part.{}",
                       member == Member::pinion ? " Divide the stock again." : "")});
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
      page.blocks.emplace_back(deviation_table(title + " expected afterwards, µm", setup.expected[i]));
      page.blocks.emplace_back(
          Figures{{deviation_map(title + " as measured, µm", comparison.flanks[setup.sides[i]].grid, scale),
                   deviation_map("Expected afterwards, µm", setup.expected[i], scale)}});
    }
  }
  page.blocks.emplace_back(Figures{{colour_legend(scale, comparison.options.tolerance)}});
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
  constexpr std::array kVerdicts{"change", "within_noise", "cannot_improve", "too_little_data"};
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
      .set("measured_rms_um", micrometres_json(rms_of(comparison.flanks[setup.sides[index]].grid)))
      .set("expected_rms_um", micrometres_json(rms_of(setup.expected[index])))
      .set("expected_grid", deviation_grid_json(setup.expected[index]));
}

}  // namespace

Report correction_report(const Job& job, const Inspection& inspection, const JobCorrection& correction) {
  const Comparison& comparison = inspection.comparison;
  const bool usable = correction.failures.empty();
  const std::vector<std::string> unmended = what_no_dial_mends(comparison, correction);
  Report report = report_on(job);
  report.identity.push_back(inspection.summary.machine.name);
  report.identity.push_back("Scan " + std::filesystem::path(inspection.scan.name).filename().string());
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
               cut_json(correction.summary.station(comparison.member), setup.after, side));
      flanks.set(name_of(side), corrected_flank_json(comparison, setup, i));
    }
  }
  report.data.set("name", job.name)
      .set("member", name_of(comparison.member))
      .set("changed", correction.has_changes())
      .set("expected_to_pass", usable && correction.suffices)
      .set("cuts", usable ? cuts : Json())
      .set("flanks", usable ? flanks : Json())
      .set("not_mended", unmended)
      .set("failures", correction.failures)
      .set("warnings", correction.warnings);
  return report;
}

}  // namespace cradle

#include "summaries/sheets/summary/development_sheet.h"

#include <fmt/core.h>

#include <map>

#include "core/text.h"
#include "settings/correcting/proportional_changes.h"
#include "settings/setup_sheet.h"
#include "summaries/json/contact_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/contact_plots.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/job_report.h"
#include "summaries/sheets/setting_changes.h"

namespace cradle {
namespace {

const Message<> kAddRowToCompletedPinion{
    "add-row-to-completed-pinion",
    "Add the whole row to the pinion's settings. The other flank and the thickness stay as they are."};
const Message<> kAddRowAndDivideStock{
    "add-row-and-divide-stock", "Add the whole row to the pinion's settings, and divide the stock again."};

const Message<> kProportionalRowsInWholeSteps{
    "proportional-rows-in-whole-steps",
    "Each row was checked as printed, in whole steps of the dials. A row may be doubled unless it is marked "
    "†.",
    "For other amounts, or several changes at once, have Cradle develop the pinion."};

std::string side_title(Side side) {
  return fmt::format("{} side: pinion {} flank", capitalised(mesh_name(side)), name_of(side));
}

std::string short_dial_label(Setting dial) {
  using enum Setting;
  for (const auto& [setting, label] : {std::pair{machine_root_angle, "Root angle"},
                                       {machine_center_to_back, "Ctr. to back"},
                                       {eccentric_angle, "Eccentric"},
                                       {swivel_angle, "Swivel"},
                                       {tilt_angle, "Tilt"},
                                       {basic_swivel, "Swivel"},
                                       {basic_tilt, "Tilt"},
                                       {modified_roll_2c, "2C"},
                                       {modified_roll_6d, "6D"},
                                       {helical_motion, "Helical"}}) {
    if (dial == setting) return label;
  }
  return std::string(info_of(dial).label);
}

std::string row_label(PatternMove move) {
  constexpr std::array kLabels{"To heel", "To toe", "To tip",   "To root", "Longer",
                               "Shorter", "Wider",  "Narrower", "Bias in", "Bias out"};
  return kLabels[static_cast<std::size_t>(move)];
}

std::string why_left_out(ProportionalChange::Verdict verdict) {
  if (verdict == ProportionalChange::Verdict::too_fine)
    return "whole steps of the dials are too coarse for it";
  if (verdict == ProportionalChange::Verdict::not_alone)
    return "no small move of the dials makes that change alone";
  return fmt::format("at this tilt it needs more than {:g}° of swivel", in_degrees(kMostSwivelInARow));
}

/// Adds a table of the changes that hold, and a note for each reason why others were left out.
void add_proportional_rows(Page& page, Side side, const std::vector<ProportionalChange>& changes,
                           const MachineContext& context) {
  Table table{.title = side_title(side)};
  std::map<ProportionalChange::Verdict, std::vector<std::string>> left_out;
  for (const ProportionalChange& one : changes) {
    if (!one.holds()) {
      left_out[one.verdict].push_back(lower_case(row_label(one.move)));
      continue;
    }
    table.heading = {"Pattern", with_fine_unit("")};
    Row& row = table.rows.emplace_back(Row{row_label(one.move) + (one.scales ? "" : " †"),
                                           fine_number(largest_term(one.wanted) / kMicron, 0)});
    for (const Setting dial : context.machine.settings_in_order()) {
      if (!one.change.has(dial)) continue;
      table.heading.push_back(short_dial_label(dial));
      row.push_back(
          setting_change_text(dial, one.change.value(dial), context.units, context.machine.digits(dial)));
    }
  }
  if (!table.rows.empty()) page.blocks.emplace_back(std::move(table));
  for (const auto& [verdict, moves] : left_out) {
    page.blocks.emplace_back(Note{fmt::format("Left out on the {} side, because {}: {}.", mesh_name(side),
                                              why_left_out(verdict), joined(moves, ", "))});
  }
}

Json left_out_json(const std::vector<ProportionalChange>& changes) {
  Json json = Json::object();
  for (const ProportionalChange& one : changes) {
    if (!one.holds())
      json.set(kPatternMoveNames[static_cast<std::size_t>(one.move)], why_left_out(one.verdict));
  }
  return json;
}

Json proportional_json(const std::vector<ProportionalChange>& changes) {
  Json json = Json::object();
  for (const ProportionalChange& one : changes) {
    const auto index = static_cast<std::size_t>(one.move);
    Json dials = Json::object().set("step_um", one.wanted[index / 2] / kMicron).set("scales", one.scales);
    for (const Setting dial : one.change.settings())
      dials.set(info_of(dial).key, one.change.value(dial) / (info_of(dial).is_angle() ? kDegree : 1));
    json.set(kPatternMoveNames[index], one.holds() ? dials : Json());
  }
  return json;
}

std::string development_remarks(const DevelopedSide& side, Units units) {
  const Development& found = side.development;
  std::string text = fmt::format("The flank must change by {} RMS. The new settings do that to within {}.",
                                 fine_length(found.wanted, units), fine_length(found.left, units));
  if (found.request.has_tester_moves() && !found.request.gear_axial)
    text += fmt::format(" G is taken as {}, which keeps the backlash.",
                        print_small_move(found.moves.gear_axial, units));
  if (side.before && side.after) {
    text += fmt::format(" The pattern's center was {}, and becomes {}.",
                        pattern_centre_text(side.before->pattern), pattern_centre_text(side.after->pattern));
  }
  return text;
}

Figures patterns_before_and_after(const Summary& summary, Side side, const DevelopedSide& developed) {
  const DevelopmentRequest& request = developed.development.request;
  Figures row{{pattern_plot(capitalised(mesh_name(side)) + ", as calculated before", developed.before.value(),
                            27, false),
               pattern_plot(capitalised(mesh_name(side)) + ", after", developed.after.value(), 27, false)}};
  if (!request.seen) return row;
  const FacePlace wanted =
      request.wanted ? *request.wanted : analyse_contact(summary.set).sides[side].value().pattern.centre;
  for (Figure& plot : row.figures) plot = with_marks(std::move(plot), *request.seen, wanted);
  return row;
}

Json developed_side_json(const DevelopedSide& side) {
  const Development& found = side.development;
  return Json::object()
      .set("tester_moves", tester_moves_json(found.moves))
      .set("wanted_um", in_um(found.wanted))
      .set("left_um", in_um(found.left))
      .set("depth_change", found.depth_change)
      .set("before", contact_brief_json(side.before))
      .set("after", contact_brief_json(side.after));
}

}  // namespace

void add_proportional_changes(Report& report, const Summary& summary) {
  Page page{"Proportional changes"};
  page.blocks.emplace_back(Note{with_fine_unit(
      "Each row changes the pattern on the gear's tooth in one way only, and keeps the depth, "
      "the cutter and the ratio gears. A row for the heel or the toe moves it by a tenth of the face. The ",
      " column is the change in ease-off at the tooth's edge.")});
  Json data = Json::object();
  Json left_out = Json::object();
  for (const Side side : kSides) {
    const std::vector<ProportionalChange> changes = proportional_changes(summary, side);
    add_proportional_rows(page, side, changes, summary.context(Member::pinion));
    data.set(mesh_name(side), proportional_json(changes));
    left_out.set(mesh_name(side), left_out_json(changes));
  }
  const Diagnostic how_to_apply =
      summary.pinion.concave.cuts_both() ? kAddRowToCompletedPinion() : kAddRowAndDivideStock();
  page.blocks.emplace_back(note_of(how_to_apply.then(kProportionalRowsInWholeSteps()), summary.units));
  report.pages.insert(report.pages.end() - 1, std::move(page));
  report.data.set("proportional_changes", data).set("proportional_changes_left_out", left_out);
}

Report development_sheet(const Job& job, const Summary& summary, const JobDevelopment& developed) {
  const bool good = developed.failures.empty();
  Report report = report_on(job);
  report.identity.push_back(summary.machines.pinion.name);
  report.data.set("name", job.name).set("passed", good).set("moves_target", developed.moves_target);
  if (!good) report.stamps.emplace_back(kNotVerifiedStamp);
  BySide<DevelopmentRequest> requests;
  for (const Side side : kSides) {
    if (developed.sides[side]) requests[side] = developed.sides[side]->development.request;
  }
  Page page{
      "Pinion development",
      {Note{"Asked for " + describe(requests, summary.units) +
            (developed.moves_target
                 ? ". This is a new target: later parts are judged against the new flank, on any machine."
                 : ". This is a correction for this machine: later parts are still judged against the same "
                   "flank.")}}};
  add_notes(page.blocks, developed.failures, summary.units, true);
  add_warning_notes(page.blocks, developed.warnings, summary.units);
  Json cuts = Json::object();
  for (const Side side : kSides) {
    const std::optional<DevelopedSide>& one = developed.sides[side];
    const SetupSheet& before = summary.pinion[side];
    // A completed pinion's one set-up is changed for either side, and is shown once.
    const bool shared = before.cuts_both();
    const std::optional<DevelopedSide>& changed = one || !shared ? one : developed.sides[opposite(side)];
    report.data.set(mesh_name(side), one ? developed_side_json(*one) : Json());
    cuts.set(fmt::format("pinion_{}", name_of(side)),
             cut_json(summary.context(Member::pinion), (changed ? changed->sheet : before).printed, side,
                      cutter_name(before)));
    if (!one || !good) continue;
    if (one->before && one->after) page.blocks.emplace_back(patterns_before_and_after(summary, side, *one));
    if (!shared || side == Side::concave || !developed.sides.concave) {
      page.blocks.emplace_back(setting_changes_table(shared ? "Both flanks" : side_title(side), before,
                                                     one->sheet, summary.context(Member::pinion)));
    }
    page.blocks.emplace_back(Note{(shared ? capitalised(mesh_name(side)) + " side. " : "") +
                                  development_remarks(*one, summary.units)});
  }
  if (good) {
    page.blocks.emplace_back(
        Note{summary.pinion.concave.cuts_both()
                 ? "The cutter, the ratio gears, the depth and the thickness stay as they are."
                 : "The cutter, the ratio gears and the depth stay as they are. Divide the stock again."});
    page.blocks.emplace_back(Signatures{{"Machine no.", "Set by", "Checked by", "Date"}});
  }
  report.pages = {std::move(page)};
  report.data.set("cuts", good ? cuts : Json());
  set_failures_and_warnings(report.data, developed.failures, developed.warnings, summary.units);
  return report;
}

}  // namespace cradle

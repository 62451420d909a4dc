#include "summaries/sheets/strength/crowning_report.h"

#include <fmt/core.h>

#include <functional>

#include "core/text.h"
#include "jobs/values/typed_quantity.h"
#include "summaries/json/contact_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/load_plots.h"
#include "summaries/sheets/contact/contact_words.h"
#include "summaries/sheets/job_report.h"
#include "summaries/sheets/strength/load_pages.h"
#include "summaries/sheets/summary/setting_page.h"

namespace cradle {
namespace {

using CrownedSides = BySide<std::optional<CrownedSide>>;

/// Lists the crownings that stand side by side, each with the word for its column.
std::vector<std::pair<std::string, const CrownedSides*>> crowning_stages(const JobCrowning& crowned) {
  if (!crowned.after.concave && !crowned.after.convex) return {{"now", &crowned.before}};
  return {{"before", &crowned.before}, {crowned.job ? "after" : "nearest", &crowned.after}};
}

Json crowned_side_json(const std::optional<CrownedSide>& side) {
  if (!side) return {};
  Json json = shape_json(side->shape)
                  .set("depth_center", side->shape.depth_center)
                  .set("motion_error_urad", 1e6 * in_radians(side->motion_error))
                  .set("peak_pressure", side->worst.peak.pressure)
                  .set("edge_contact", edges_json(side->edges));
  for (const Member member : kMembers)
    json.set(name_of(member), Json::object().set("root_stress", side->root_stress[member]));
  return json.set("worst_errors", assembly_errors_json(side->worst_errors))
      .set("true_position", cycle_brief_json(side->nominal));
}

Table before_and_after_table(const JobCrowning& crowned, Units units) {
  Table table{.heading = {""}};
  std::vector<const std::optional<CrownedSide>*> columns;
  for (const Side side : kSides) {
    for (const auto& [word, sides] : crowning_stages(crowned)) {
      table.heading.push_back(fmt::format("{} {}", capitalised(mesh_name(side)), word));
      columns.push_back(&(*sides)[side]);
    }
  }
  const auto add = [&](const std::string& label, const std::function<std::string(const CrownedSide&)>& cell) {
    Row& row = table.rows.emplace_back(Row{label});
    for (const auto* column : columns) row.push_back(*column ? cell(column->value()) : "out of mesh");
  };
  using S = const CrownedSide&;
  const std::string unit(stress_unit(units));
  add("Center, from the toe", [](S side) { return print_number(side.shape.center, 2); });
  add("Center, from the root", [](S side) { return print_number(side.shape.depth_center, 2); });
  add(with_fine_unit("Length crowning, "),
      [](S side) { return fine_number(in_um(side.shape.length_crowning)); });
  add(with_fine_unit("Profile crowning, "),
      [](S side) { return fine_number(in_um(side.shape.profile_crowning)); });
  add(with_fine_unit("Twist, "), [](S side) { return fine_number(in_um(side.shape.twist)); });
  table.rows.push_back({"In the true position"});
  add("Motion error at the lightest load, µrad", [](S side) { return microradians_text(side.motion_error); });
  add("Motion error at this load, µrad", [](S side) { return microradians_text(side.nominal.motion_error); });
  add("Peak pressure, " + unit, [&](S side) { return peak_pressure_text(side.nominal, units); });
  table.rows.push_back({"In the worst mounting"});
  add("Peak pressure, " + unit, [&](S side) { return peak_pressure_text(side.worst, units); });
  for (const Member member : kMembers) {
    add(fmt::format("{} root stress, {}", capitalised(name_of(member)), unit),
        [&](S side) { return stress_number(side.root_stress[member], units); });
  }
  add("Edges that bear",
      [](S side) { return side.edges.empty() ? "none" : std::to_string(side.edges.size()); });
  return table;
}

std::string crowning_objectives_text(const JobCrowning& crowned, Units units) {
  const AssemblyErrors& errors = crowned.errors;
  const auto size = [&](Length error) {
    return fmt::format("±{} {}", print_small_move(error, units).substr(error > mm(0) ? 1 : 0),
                       unit_name(units));
  };
  return fmt::format(
      "Asked for: the least peak pressure with {} on the drive side and {} on the coast side. No edge may "
      "bear with any mix of offset {}, pinion axial {}, gear axial {} and shaft angle ±{}°. The motion error "
      "may be at most {:g} µrad at the lightest load.",
      print_torque(crowned.torques.concave, units), print_torque(crowned.torques.convex, units),
      size(errors.offset), size(errors.pinion_axial), size(errors.gear_axial),
      print_decimals(in_degrees(errors.shaft_angle), 0, 3),
      std::round(1e7 * in_radians(crowned.motion_limit)) / 10);
}

void add_crowning_plots(Page& page, const JobCrowning& crowned, Units units) {
  double greatest = 0;
  bool on_edge = false;
  for (const auto& [word, sides] : crowning_stages(crowned)) {
    for (const std::optional<CrownedSide>& side : {sides->concave, sides->convex}) {
      if (side) greatest = std::max(greatest, side->worst.peak.pressure);
      on_edge = on_edge || (side && (side->worst.peak_on_edge() || side->nominal.peak_on_edge()));
    }
  }
  if (greatest == 0) return;
  if (on_edge) page.blocks.emplace_back(Note{kEdgePressureNote});
  const PressureScale scale(greatest, units);
  for (const auto& [word, sides] : crowning_stages(crowned)) {
    Figures row;
    for (const Side side : kSides) {
      if (const std::optional<CrownedSide>& found = (*sides)[side]) {
        row.figures.push_back(
            pressure_plot(fmt::format("{} {}, in its worst mounting", capitalised(mesh_name(side)), word),
                          found->worst, scale, 29));
      }
    }
    if (!row.figures.empty()) page.blocks.emplace_back(std::move(row));
  }
  page.blocks.emplace_back(Figures{{pressure_key(scale)}});
}

}  // namespace

Report crowning_report(const Job& job, const Summary& summary, const JobCrowning& crowned) {
  const bool good = crowned.failures.empty();
  Report report = report_on(job);
  report.identity.push_back(summary.machines.pinion.name);
  if (!good) report.stamps.emplace_back(kNotVerifiedStamp);
  Page page{"Crowning", {Note{crowning_objectives_text(crowned, summary.units)}}};
  add_notes(page.blocks, crowned.failures, summary.units, true);
  if (good && !crowned.job)
    page.blocks.emplace_back(Note{
        "Keep the present crowning. It meets all that, and no other was found that is 3 % better.", true});
  add_warning_notes(page.blocks, crowned.warnings, summary.units);
  page.blocks.emplace_back(before_and_after_table(crowned, summary.units));
  add_crowning_plots(page, crowned, summary.units);
  page.blocks.emplace_back(
      Note{"Only the pinion changes. The figures are for the flanks that the printed settings cut. On a "
           "rolling tester, where the load is light, more crowning gives a smaller pattern. Nothing was "
           "checked on a test rig."});
  report.pages = {std::move(page)};

  report.data.set("name", job.name)
      .set("passed", good)
      .set("changed", crowned.job.has_value())
      .set("assembly_errors", assembly_errors_json(crowned.errors))
      .set("motion_error_limit_urad", 1e6 * in_radians(crowned.motion_limit));
  for (const Side side : kSides) {
    report.data.set(mesh_name(side), Json::object()
                                         .set("torque", crowned.torques[side])
                                         .set("before", crowned_side_json(crowned.before[side]))
                                         .set("after", crowned_side_json(crowned.after[side])));
  }
  Json cuts;
  if (crowned.job && crowned.summary) {
    report.pages.push_back(setting_page(setting_values(*crowned.job, *crowned.summary, Member::pinion)));
    cuts = summary_json(*crowned.job, *crowned.summary)["cuts"];
  }
  report.data.set("cuts", cuts);
  set_failures_and_warnings(report.data, crowned.failures, crowned.warnings, summary.units);
  return report;
}

}  // namespace cradle

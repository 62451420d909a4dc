#include "summaries/sheets/strength/load_pages.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/text.h"
#include "flanks/strength/pressure_map.h"
#include "jobs/values/typed_quantity.h"
#include "summaries/json/contact_json.h"
#include "summaries/plots/load_plots.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/contact/contact_words.h"
#include "workflows/job_development.h"

namespace cradle {
namespace {

const Message<Text> kLoadedSideLeavesMesh{"loaded-side-leaves-mesh",
                                          "The {} side does not stay in mesh, so it cannot be loaded."};
const Message<Text, Text, Text> kLoadedSideBearsOnEdge{
    "loaded-side-bears-on-edge",
    "At {} the {} side bears on an edge: {}. The real pressure there may be far higher than shown."};
const Message<Text> kPressureMayYieldTeeth{
    "pressure-may-yield-teeth",
    "The {} side's pressure is over twice the material's contact limit. The teeth may yield, and these "
    "figures assume that they do not."};
const Message<Text> kRootStressAtSharpFillet{
    "root-stress-at-sharp-fillet",
    "The {}'s blades have nearly sharp corners, so its root stress cannot be calculated reliably."};

Pattern loaded_pattern(const LoadedCycle& cycle, const Summary& summary, Side side) {
  return PressureMap(cycle).pattern(summary.set.gear.face, opposite(side));
}

Json loaded_pair_json(const LoadedPosition& position, std::size_t index, double torque) {
  const LoadedPair& pair = position.load.pairs[index];
  double force = 0;
  double length = 0;
  for (const LoadedStrip& strip : pair.strips) {
    force += strip.force;
    if (strip.force > 0) length += strip.strip.length;
  }
  const LoadedStrip peak = std::ranges::max(pair.strips, {}, &LoadedStrip::pressure);
  return Json::object()
      .set("share", pair.torque / torque)
      .set("force", force)
      .set("u", pair.centre.u)
      .set("v", pair.centre.v)
      .set("peak_pressure", peak.pressure)
      .set("length", length)
      .set("width", 2 * peak.strip.half_width)
      .set("pinion_root_stress", position.root[index].pinion.stress)
      .set("gear_root_stress", position.root[index].gear.stress);
}

Json edge_torque_json(const std::optional<EdgeTorque>& found) {
  return found ? Json::object().set("torque", found->torque).set("edge", name_of(found->edge)) : Json();
}

Json loaded_side_json(const LoadedSideStudy& study, const Summary& summary, Side side) {
  const LoadedCycle& full = study.full();
  Json positions = Json::array();
  for (const LoadedPosition& position : full.positions) {
    Json pairs = Json::array();
    for (std::size_t i = 0; i < position.load.pairs.size(); ++i)
      pairs.add(loaded_pair_json(position, i, full.torque));
    positions.add(Json::object()
                      .set("pinion_angle", position.pinion_angle)
                      .set("gear_error_urad", 1e6 * in_radians(position.gear_error))
                      .set("pairs", pairs));
  }
  Json growing = Json::array();
  for (const LoadedCycle& cycle : study.growing)
    growing.add(cycle_brief_json(cycle).set("pattern", pattern_json(loaded_pattern(cycle, summary, side))));
  std::optional<double> first_edge;
  for (const std::optional<EdgeTorque>& found : {study.end_torque, study.tip_torque}) {
    if (found) first_edge = std::min(found->torque, first_edge.value_or(HUGE_VAL));
  }
  const Pattern pattern = loaded_pattern(full, summary, side);
  return cycle_brief_json(full)
      .set("pattern", pattern_json(pattern))
      .set("pattern_outlines", outlines_json(pattern))
      .set("edge_torque", first_edge)
      .set("reaches_toe_or_heel", edge_torque_json(study.end_torque))
      .set("reaches_tip_or_fillet", edge_torque_json(study.tip_torque))
      .set("edges_sought_to", study.sought_to)
      .set("growing", growing)
      .set("mesh_cycle", positions);
}

std::string edge_torque_text(const std::optional<EdgeTorque>& found, const LoadedSideStudy& study,
                             Units units) {
  if (!found) return "not up to " + print_torque(study.sought_to, units);
  return fmt::format("{}, {}", found->torque > 0 ? print_torque(found->torque, units) : "any load",
                     title_of(found->edge));
}

Table loaded_figures_table(const LoadStudy& study, Units units) {
  Table table{.heading = {"", "Drive", "Coast"}};
  const auto add = [&](const std::string& label,
                       const std::function<std::string(const LoadedSideStudy&)>& cell) {
    Row& row = table.rows.emplace_back(Row{label});
    for (const Side side : kSides)
      row.push_back(study.sides[side] ? cell(study.sides[side].value()) : "out of mesh");
  };
  using S = const LoadedSideStudy&;
  const std::string unit(stress_unit(units));
  add("Pinion torque", [&](S side) { return print_torque(side.full().torque, units); });
  add("Peak pressure, " + unit, [&](S side) { return peak_pressure_text(side.full(), units); });
  add("Where it is", [](S side) { return place_in_words(side.full().peak.point.place); });
  add("Greatest away from the edges, " + unit, [&](S side) {
    return side.full().inner_pressure > 0 ? stress_number(side.full().inner_pressure, units) : "none";
  });
  for (const Member member : kMembers) {
    add(fmt::format("{} root stress, {}", capitalised(name_of(member)), unit),
        [&](S side) { return stress_number(side.full().root[member].stress, units); });
  }
  add("Motion error, µrad", [](S side) { return microradians_text(side.full().motion_error); });
  add("Gear's mean lag, µrad", [](S side) { return microradians_text(side.full().wind_up); });
  add("Pairs that bear, on average", [](S side) { return print_number(side.full().contact_ratio, 2); });
  add("Most on one pair", [](S side) { return share_text(side.full().greatest_share); });
  add("Reaches a tip or fillet at", [&](S side) { return edge_torque_text(side.tip_torque, side, units); });
  add("Reaches a toe or heel at", [&](S side) { return edge_torque_text(side.end_torque, side, units); });
  return table;
}

/// Draws one figure for each side that stays in mesh.
Figures loaded_figures(const LoadStudy& study,
                       const std::function<Figure(Side, const LoadedSideStudy&)>& draw) {
  Figures row;
  for (const Side side : kSides) {
    if (const auto& found = study.sides[side]) row.figures.push_back(draw(side, *found));
  }
  return row;
}

Page growing_page(const Summary& summary, const LoadStudy& study, const PressureScale& scale) {
  Page page{"Growing load"};
  Table table{.heading = {"Pinion torque", fmt::format("Peak {}", stress_unit(summary.units)), "Length",
                          "Motion µrad", "Pinion root", "Gear root", "Edges that bear"}};
  std::size_t torques = 0;
  for (const Side side : kSides) {
    const std::optional<LoadedSideStudy>& found = study.sides[side];
    if (!found) continue;
    torques = found->growing.size();
    table.rows.push_back({capitalised(mesh_name(side))});
    for (const LoadedCycle& cycle : found->growing) {
      table.rows.push_back(
          {print_torque(cycle.torque, summary.units), peak_pressure_text(cycle, summary.units),
           share_text(loaded_pattern(cycle, summary, side).length), microradians_text(cycle.motion_error),
           stress_number(cycle.root.pinion.stress, summary.units),
           stress_number(cycle.root.gear.stress, summary.units), edges_text(cycle.edges)});
    }
  }
  for (std::size_t i = 0; i < torques; ++i) {
    page.blocks.emplace_back(loaded_figures(study, [&](Side side, const LoadedSideStudy& found) {
      const LoadedCycle& cycle = found.growing[i];
      return pressure_plot(
          fmt::format("{} at {}", capitalised(mesh_name(side)), print_torque(cycle.torque, summary.units)),
          cycle, scale, 29);
    }));
  }
  page.blocks.emplace_back(Figures{{pressure_key(scale)}});
  page.blocks.emplace_back(std::move(table));
  return page;
}

}  // namespace

std::string peak_pressure_text(const LoadedCycle& cycle, Units units) {
  return stress_number(cycle.peak.pressure, units) + (cycle.peak_on_edge() ? " †" : "");
}

Json cycle_brief_json(const LoadedCycle& cycle) {
  Json json = Json::object()
                  .set("torque", cycle.torque)
                  .set("peak_pressure", cycle.peak.pressure)
                  .set("peak_on_edge", cycle.peak_on_edge())
                  .set("peak_u", cycle.peak.point.place.u)
                  .set("peak_v", cycle.peak.point.place.v)
                  .set("inner_pressure", cycle.inner_pressure)
                  .set("motion_error_urad", 1e6 * in_radians(cycle.motion_error))
                  .set("mean_lag_urad", 1e6 * in_radians(cycle.wind_up))
                  .set("contact_ratio", cycle.contact_ratio)
                  .set("greatest_share", cycle.greatest_share)
                  .set("edge_contact", edges_json(cycle.edges));
  for (const Member member : kMembers)
    json.set(name_of(member),
             Json::object().set("root_stress", cycle.root[member].stress).set("u", cycle.root[member].u));
  return json;
}

Diagnostics load_warnings(const LoadStudy& study, Units units) {
  Diagnostics warnings;
  const double limit = std::min(study.materials.pinion.contact_limit, study.materials.gear.contact_limit);
  for (const Side side : kSides) {
    const std::optional<LoadedSideStudy>& found = study.sides[side];
    if (!found) {
      warnings.push_back(kLoadedSideLeavesMesh(mesh_name(side)));
      continue;
    }
    const LoadedCycle& full = found->full();
    if (!full.edges.empty())
      warnings.push_back(
          kLoadedSideBearsOnEdge(print_torque(full.torque, units), mesh_name(side), edges_text(full.edges)));
    if (full.inner_pressure > 2 * limit) warnings.push_back(kPressureMayYieldTeeth(mesh_name(side)));
  }
  for (const Member member : kMembers) {
    if (study.has_sharp_fillet[member]) warnings.push_back(kRootStressAtSharpFillet(name_of(member)));
  }
  return in_units(std::move(warnings), units);
}

void add_load_pages(Report& report, const Summary& summary, const ContactStudy& unloaded,
                    const LoadStudy& study) {
  const Units units = summary.units;
  Diagnostics warnings = contact_warnings(unloaded.contact);
  append(warnings, load_warnings(study, units));
  set_warnings(report.data, warnings, units);
  double greatest = 0;
  for (const Side side : kSides) {
    const std::optional<LoadedSideStudy>& found = study.sides[side];
    Json of_side = report.data[mesh_name(side)];
    report.data.set(mesh_name(side),
                    of_side.set("loaded", found ? loaded_side_json(*found, summary, side) : Json()));
    if (found) greatest = std::max(greatest, found->full().peak.pressure);
  }
  Page page{"Contact under load"};
  add_notes(page.blocks, warnings, units, true);
  page.blocks.emplace_back(Note{mounting_text(unloaded.conditions.mounting.errors, units) + "."});
  add_notes(page.blocks, unloaded.conditions.measured, units);
  if (greatest > 0) {
    const PressureScale scale(greatest, units);
    const int teeth = summary.set.blank.pinion.teeth;
    page.blocks.emplace_back(loaded_figures(study, [&](Side side, const LoadedSideStudy& found) {
      return pressure_plot(fmt::format("{} pressure, on the gear's {} flank", capitalised(mesh_name(side)),
                                       name_of(opposite(side))),
                           found.full(), scale, 34);
    }));
    page.blocks.emplace_back(Figures{{pressure_key(scale)}});
    page.blocks.emplace_back(loaded_figures_table(study, units));
    const auto is_on_edge = [&](Side side) {
      return study.sides[side] && study.sides[side].value().full().peak_on_edge();
    };
    if (std::ranges::any_of(kSides, is_on_edge)) page.blocks.emplace_back(Note{kEdgePressureNote});
    page.blocks.emplace_back(loaded_figures(study, [&](Side side, const LoadedSideStudy& found) {
      return sharing_plot(side, found.full(), teeth, 27);
    }));
    page.blocks.emplace_back(loaded_figures(study, [&](Side side, const LoadedSideStudy& found) {
      return loaded_motion_plot(side, found.growing, teeth, 27);
    }));
    page.blocks.emplace_back(Note{
        "Only the teeth and their rims deflect here. Enter the deflection of shafts, bearings and housing as "
        "assembly errors. Friction, pitch error and shock are left out. Nothing was checked on a test rig."});
    report.pages.insert(report.pages.begin(), growing_page(summary, study, scale));
  }
  report.pages.insert(report.pages.begin(), std::move(page));
}

}  // namespace cradle

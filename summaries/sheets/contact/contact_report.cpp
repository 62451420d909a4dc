#include "summaries/sheets/contact/contact_report.h"

#include <fmt/core.h>

#include <functional>

#include "core/text.h"
#include "summaries/json/contact_json.h"
#include "summaries/plots/contact_plots.h"
#include "summaries/plots/ease_off_plot.h"
#include "summaries/plots/face_plot.h"
#include "summaries/sheets/contact/contact_words.h"
#include "summaries/sheets/job_report.h"
#include "workflows/job_development.h"

namespace cradle {
namespace {

const Message<Text> kMountedFlanksDoNotMeet{"mounted-flanks-do-not-meet",
                                            "No contact on the {} side: the flanks do not meet."};
const Message<Text, Text> kContactLeavesTooth{
    "contact-leaves-tooth",
    "The {} contact leaves the tooth: even at its best it bears on an edge, at the {}."};
const Message<Text, double, Text> kContactNearToothEnd{
    "contact-near-tooth-end",
    "The {} contact is near an edge: its center is {:.0f} % of the face from the {}."};
const Message<Text> kToothPairsLeaveGap{"tooth-pairs-leave-gap",
                                        "On the {} side one pair of teeth parts before the next one meets."};
const Message<FineLength> kMountedTeethBind{
    "mounted-teeth-bind",
    "The teeth bind: they overlap by {}, so the pair cannot be put together like this."};

constexpr std::array<std::string_view, 4> kAssemblyErrorLabels{"Offset", "Shaft angle", "Pinion axial",
                                                               "Gear axial"};

/// A pattern whose centre is beyond this u lies within a fifth of the face from the toe or the heel. Load or
/// a small assembly error would then take it over the edge.
constexpr double kNearAnEnd = 0.6;

/// The direction comes first, since "8° in" would read as inches.
std::string pattern_bias_text(const Pattern& pattern) {
  const double bias = std::round(in_degrees(pattern.bias));
  return bias == 0 ? "none" : fmt::format("{}, {:g}°", bias > 0 ? "in" : "out", std::abs(bias));
}

std::string extended_error_text(const SideContact& contact) {
  return contact.extended_curve.empty() ? "no tangency" : microradians_text(contact.motion_error);
}

/// Adds one figure for each side that has contact.
void add_side_figures(std::vector<Block>& blocks, const SetContact& contact,
                      const std::function<Figure(Side, const SideContact&)>& draw) {
  Figures row;
  for (const Side side : kSides) {
    if (contact.sides[side]) row.figures.push_back(draw(side, *contact.sides[side]));
  }
  if (!row.figures.empty()) blocks.emplace_back(std::move(row));
}

void add_patterns_and_motion(std::vector<Block>& blocks, const Summary& summary, const SetContact& contact,
                             bool large) {
  add_side_figures(blocks, contact, [&](Side side, const SideContact& found) {
    return pattern_plot(pattern_caption(side), found, large ? 38 : 27, large);
  });
  add_side_figures(blocks, contact, [&](Side side, const SideContact& found) {
    return motion_plot(side, found, summary.set.blank.pinion.teeth, large ? 36 : 23);
  });
}

Table contact_figures_table(const SetContact& contact) {
  Table table{.heading = {"", "Drive", "Coast"}};
  const auto add = [&](const char* label, const std::function<std::string(const SideContact&)>& cell) {
    Row& row = table.rows.emplace_back(Row{label});
    for (const Side side : kSides)
      row.push_back(contact.sides[side] ? cell(*contact.sides[side]) : "no contact");
  };
  add("Pattern center", [](const SideContact& found) { return pattern_centre_text(found.pattern); });
  add("Pattern length and width", [](const SideContact& found) {
    return found.pattern.outlines.empty()
               ? "a thin line"
               : fmt::format("{} of face, {} of depth", share_text(found.pattern.length),
                             share_text(found.pattern.width));
  });
  add("Bias", [](const SideContact& found) { return pattern_bias_text(found.pattern); });
  add("Motion error, flanks extended, µrad", extended_error_text);
  add("Motion error with edges, µrad",
      [](const SideContact& found) { return microradians_text(found.motion_error_with_edges); });
  add("Edge contact", [](const SideContact& found) { return edges_text(found.edges); });
  return table;
}

Table vh_table(const ContactStudy& study, Units units) {
  Table table{.title = "V-H check",
              .heading = {"Contact moved to", "Drive V", "H", "G", "Coast V", "H", "G"},
              .rows = {{"Toe quarter"}, {"Center"}, {"Heel quarter"}, {"Total, toe to heel"}}};
  for (const Side side : kSides) {
    const VhCheck& check = study.vh[side];
    std::optional<TesterMoves> total;
    if (check.toe && check.heel) {
      total = {check.heel->vertical - check.toe->vertical, check.heel->horizontal - check.toe->horizontal,
               check.heel->gear_axial - check.toe->gear_axial};
    }
    auto row = table.rows.begin();
    for (const auto& moves : {check.toe, check.middle, check.heel, total}) {
      for (const auto slide : {&TesterMoves::vertical, &TesterMoves::horizontal, &TesterMoves::gear_axial})
        row->push_back(moves ? print_small_move(*moves.*slide, units) : "none");
      ++row;
    }
  }
  return table;
}

Page contact_page(const Summary& summary, const ContactStudy& study, const Diagnostics& warnings) {
  const SetContact& contact = study.contact;
  Page page{"Tooth contact"};
  add_notes(page.blocks, warnings, summary.units, true);
  std::string opening = mounting_text(study.conditions.mounting.errors, summary.units) + ", unloaded.";
  if (contact.backlash) {
    opening += fmt::format(" Backlash at the heel is {} (normal) and {} (transverse).",
                           print_with_unit(contact.backlash->normal, summary.units),
                           print_with_unit(contact.backlash->transverse, summary.units));
  }
  page.blocks.emplace_back(Note{opening});
  add_notes(page.blocks, study.conditions.measured, summary.units);
  if (!contact.sides.concave && !contact.sides.convex) return page;

  add_patterns_and_motion(page.blocks, summary, contact, true);
  page.blocks.emplace_back(contact_figures_table(contact));
  page.blocks.emplace_back(
      Note{"The pattern is where the flanks come within " +
           either(summary.units == Units::inch ? "0.00025 in (6.35 µm)" : "6.35 µm", "0.00025 in") +
           ". The path of contact is drawn heavy while this tooth carries, with crosses on an edge. Dashed "
           "motion curves are for flanks extended past their edges."});
  Figures plots;
  for (const Side side : kSides) {
    const Table table = ease_off_table(side, contact.ease_off[side]);
    FacePlot plot(table.title, 91, 32);
    for (const EaseOff::Node& node : contact.ease_off[side].nodes)
      plot.label(node.place, node.gap ? fine_number(*node.gap / kMicron, 0) : "×");
    plots.figures.push_back(plot.finish());
    page.blocks.emplace_back(table);
  }
  page.blocks.emplace_back(std::move(plots));
  page.blocks.emplace_back(vh_table(study, summary.units));
  page.blocks.emplace_back(
      Note{"Plus V adds offset and plus H withdraws the pinion. Plus G withdraws the gear, and the G that is "
           "listed keeps the backlash as it was. The contact stays at mid-depth."});
  return page;
}

Table path_table(Side side, const SideContact& contact, const ContactConditions& conditions, Units units) {
  Table table{
      .title = fmt::format("{} mesh cycle, with sliding at {:g} rpm of the pinion",
                           capitalised(mesh_name(side)), conditions.pinion_rpm),
      .heading = {"Pinion", "u", "v", "Gear µrad", "Pinion ratio", "Gear ratio", "m/s", "Ellipse", "Edge"}};
  for (std::size_t i = 0; i < contact.cycle.size(); i += 4) {
    const PathPoint& point = contact.cycle[i];
    Row row{print_signed(in_degrees(point.pinion_angle), 1) + "°", print_signed(point.touch.place.u, 2),
            print_signed(point.touch.place.v, 2), microradians_text(point.gear_error)};
    if (point.patch) {
      const auto& [ellipse, sliding] = *point.patch;
      row.insert(row.end(),
                 {print_signed(sliding.pinion_ratio, 3), print_signed(sliding.gear_ratio, 3),
                  print_number(sliding_velocity(sliding.speed, conditions.pinion_rpm) / 1000, 2),
                  print_length(ellipse.length, units) + " × " + print_length(ellipse.width, units)});
    }
    row.resize(table.heading.size() - 1);
    row.push_back(point.touch.edge ? title_of(*point.touch.edge) : "");
    table.rows.push_back(std::move(row));
  }
  return table;
}

std::string error_amount_text(std::size_t error, double amount, Units units) {
  return fmt::format("{} {}", kAssemblyErrorLabels[error],
                     kAssemblyErrors[error] == AssemblyError::shaft_angle
                         ? print_signed(amount, 3) + "°"
                         : print_small_move(mm(amount), units));
}

/// Each end is rounded toward zero, so that a shim of that size does keep the pattern on.
std::string shim_range_text(const std::optional<ShimRange>& range, Units units) {
  if (!range) return "none";
  const double digit = length_digit(units) / (units == Units::inch ? 2 : 1);
  const auto end_text = [&](const ShimRange::End& end) {
    return print_small_move(mm(digit * std::trunc(in_mm(end.shim) / digit)), units) +
           (end.binds ? " (binds)" : "");
  };
  return end_text(range->least) + " to " + end_text(range->most);
}

Table pattern_moves_table(Side side, const SideContact& contact, const ContactStudy& study) {
  const FacePlace from = contact.pattern.centre;
  Table table{
      .title = fmt::format("{} sensitivity of the pattern, whose center is at {}",
                           capitalised(mesh_name(side)), place_in_words(from)),
      .heading = {"Error", "Center goes to", "Moves u", "Moves v", "Shim that keeps it on the tooth"}};
  for (std::size_t i = 0; i < kAssemblyErrors.size(); ++i) {
    const AssemblyError error = kAssemblyErrors[i];
    const std::optional<FacePlace>& to = study.moved_patterns[side][i];
    table.rows.push_back(
        {error_amount_text(i, study.error_step(error), study.units), to ? place_in_words(*to) : "no contact",
         to ? print_signed(to->u - from.u, 2) : "", to ? print_signed(to->v - from.v, 2) : "",
         error == AssemblyError::pinion_axial ? shim_range_text(study.shims[side].pinion, study.units)
         : error == AssemblyError::gear_axial ? shim_range_text(study.shims[side].gear, study.units)
                                              : ""});
  }
  return table;
}

Table sliding_changes_table(Side side, const ContactStudy& study) {
  const std::vector<Sensitivity>& all = study.sensitivities[side];
  Table table{.title = capitalised(mesh_name(side)) +
                       " sensitivity of the sliding: RMS change of each ratio over a mesh cycle",
              .heading = {"Error", "Pinion", "Gear", "Best cancelled by", "Share left"}};
  for (std::size_t i = 0; i < all.size(); ++i) {
    const double amount = study.error_step(kAssemblyErrors[i]);
    const auto& offsets = all[i].offset_by;
    std::size_t best = i == 0 ? 1 : 0;
    for (std::size_t other = 0; other < all.size(); ++other) {
      if (other != i && offsets[other].left < offsets[best].left) best = other;
    }
    table.rows.push_back({error_amount_text(i, amount, study.units),
                          print_number(amount * all[i].pinion_rms, 4),
                          print_number(amount * all[i].gear_rms, 4),
                          error_amount_text(best, amount * offsets[best].change, study.units),
                          share_text(offsets[best].left)});
  }
  return table;
}

Page sensitivity_page(const ContactStudy& study) {
  Page page{"Sensitivity"};
  for (const Side side : kSides) {
    if (const std::optional<SideContact>& contact = study.contact.sides[side])
      page.blocks.emplace_back(pattern_moves_table(side, *contact, study));
  }
  page.blocks.emplace_back(
      Note{"A plus error adds offset, widens the shaft angle, or withdraws the member from the mesh. Past "
           "the end of a shim's range the teeth bear on an edge, or bind where it says so."});
  for (const Side side : kSides) {
    if (!study.sensitivities[side].empty()) page.blocks.emplace_back(sliding_changes_table(side, study));
  }
  return page;
}

Page sliding_page(const ContactStudy& study, Units units) {
  Page page{"Sliding"};
  add_side_figures(page.blocks, study.contact,
                   [](Side side, const SideContact& found) { return sliding_plot(side, found, 40); });
  for (const Side side : kSides) {
    if (!study.contact.sides[side]) continue;
    page.blocks.emplace_back(path_table(side, *study.contact.sides[side], study.conditions, units));
  }
  page.blocks.emplace_back(
      Note{"On the gear's tooth, u runs from -1 at the toe to 1 at the heel, and v from -1 at the "
           "root to 1 at the tip."});
  return page;
}

}  // namespace

std::string pattern_centre_text(const Pattern& pattern) { return place_in_words(pattern.centre); }

Diagnostics contact_warnings(const SetContact& contact) {
  Diagnostics warnings;
  for (const Side side : kSides) {
    const std::optional<SideContact>& found = contact.sides[side];
    if (!found) {
      warnings.push_back(kMountedFlanksDoNotMeet(mesh_name(side)));
      continue;
    }
    if (found->peak.edge && !found->is_on_tooth) {
      warnings.push_back(kContactLeavesTooth(mesh_name(side), title_of(*found->peak.edge)));
    } else if (const double along = found->pattern.centre.u; std::abs(along) > kNearAnEnd) {
      warnings.push_back(
          kContactNearToothEnd(mesh_name(side), 100 * (1 - std::abs(along)) / 2, along < 0 ? "toe" : "heel"));
    }
    if (!found->hands_over) warnings.push_back(kToothPairsLeaveGap(mesh_name(side)));
  }
  if (contact.backlash && contact.backlash->normal < mm(0))
    warnings.push_back(kMountedTeethBind(Length(-contact.backlash->normal)));
  return warnings;
}

std::vector<Block> contact_in_brief(const Summary& summary, const SetContact& contact) {
  std::vector<Block> blocks;
  add_notes(blocks, contact_warnings(contact), summary.units);
  add_patterns_and_motion(blocks, summary, contact, false);
  Table table{.heading = {"Contact", "Length", "Bias", "Motion error µrad", "With edges", "Edge contact"}};
  for (const Side side : kSides) {
    const std::optional<SideContact>& found = contact.sides[side];
    if (!found) continue;
    table.rows.push_back({capitalised(mesh_name(side)), share_text(found->pattern.length),
                          pattern_bias_text(found->pattern), extended_error_text(*found),
                          microradians_text(found->motion_error_with_edges), edges_text(found->edges)});
  }
  if (!table.rows.empty()) blocks.emplace_back(std::move(table));
  return blocks;
}

Report contact_report(const Job& job, const Summary& summary, const ContactStudy& study) {
  const Diagnostics warnings = contact_warnings(study.contact);
  Report report = report_on(job);
  stamp_if_unverified(report, summary);
  report.pages = {contact_page(summary, study, warnings)};
  if (study.contact.sides.concave || study.contact.sides.convex)
    report.pages.insert(report.pages.end(), {sensitivity_page(study), sliding_page(study, summary.units)});
  set_contact_json(report.data.set("name", job.name), study);
  set_warnings(report.data, warnings, summary.units);
  return report;
}

}  // namespace cradle

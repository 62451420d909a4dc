#include "summaries/sheets/recovery_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scans/measurement/deviation_cloud.h"
#include "summaries/plots/blank_drawing.h"
#include "summaries/plots/inspection_plots.h"
#include "summaries/plots/old_part_plots.h"
#include "workflows/recovery/findings.h"
#include "workflows/recovery/recovery_words.h"

namespace cradle {
namespace {

Table findings_table(std::string title, const std::vector<Finding>& findings, Units units, Json& json) {
  Table table{.title = std::move(title),
              .heading = {"", fmt::format("In the job ({})", unit_name(units)), "From the scan", "How known"},
              .style = Table::Style::prose};
  for (const Finding& finding : findings) {
    const bool is_text = finding.kind == Finding::Kind::text;
    const std::string basis(name_of(finding.basis));
    table.rows.push_back({finding.label, finding.job_value_text(units), finding.found_text(units),
                          (finding.basis == Finding::Basis::assumed ? upper_case(basis) : basis) +
                              (is_text || finding.words.empty() ? "" : ", " + finding.words)});
    const auto amount = [&](const std::optional<double>& value) {
      return value ? Json(*value / (finding.kind == Finding::Kind::angle ? kDegree : 1)) : Json();
    };
    json.set(finding.key, Json::object()
                              .set("basis", basis)
                              .set("value", is_text ? Json(finding.words) : amount(finding.in_job))
                              .set("found", amount(finding.found))
                              .set("uncertainty", finding.found ? amount(finding.uncertainty) : Json()));
  }
  return table;
}

Json add_mesh_evidence(Page& page, const MeshEvidence& mesh, Units units) {
  Table table{.title = "What the two parts' mesh suggests for each value, if the others are as given",
              .heading = {"", "Given", "Suggested", "Within about"}};
  Json json = Json::object().set("agrees", mesh.agrees());
  for (const HousingValue value : kHousingValues) {
    const MeshEvidence::Suggestion& one = mesh[value];
    const auto shown = [&](double amount) {
      return std::isfinite(amount + one.strain) ? print_housing_value(value, amount, units) : "none";
    };
    table.rows.push_back({capitalised(name_of(value)),
                          one.given ? print_housing_value(value, *one.given, units) : "",
                          shown(one.suggested), shown(2 * one.uncertainty)});
    const double unit = value == HousingValue::shaft_angle ? kDegree : 1;
    json.set(key_of(value), Json::object()
                                .set("suggested", std::isfinite(one.strain) ? one.suggested / unit : NAN)
                                .set("uncertainty", 2 * one.uncertainty / unit));
  }
  page.blocks.emplace_back(std::move(table));
  if (mesh.agrees())
    page.blocks.emplace_back(
        Note{"The given values agree with the mesh. This check finds a gross mistake, but not a shim: it "
             "assumes that both patterns were near the middle, with a usual backlash."});
  return json;
}

Json copy_json(const PartCopy& copy) {
  const std::vector<ToothState>& teeth = copy.part.mean.teeth;
  Json flanks = Json::object();
  for (const Side side : kSides) {
    const MeanFlank& flank = copy.part.mean[side];
    Json grid = Json::array();
    for (const GridNode& node : copy.left[side].grid)
      grid.add(node.deviation ? Json(in_um(*node.deviation)) : Json());
    flanks.set(name_of(side), Json::object()
                                  .set("copied", copy.is_copied[side])
                                  .set("rms_um", in_um(deviations_of(copy.left[side].grid).rms()))
                                  .set("left_um", grid)
                                  .set("wear_um", flank.wear / kMicron)
                                  .set("worn_share", flank.share(FlankPatch::State::worn))
                                  .set("pitted_share", flank.pitted_share()));
  }
  return Json::object()
      .set("within_tolerance", copy.is_within_tolerance())
      .set("rms_um", in_um(copy.rms()))
      .set("worst_um", in_um(copy.worst()))
      .set("thickness_um", in_um(copy.thickness))
      .set("root", copy.root)
      .set("looks_face_hobbed", copy.looks_face_hobbed)
      .set("teeth_used", std::ranges::count(teeth, ToothState::sound))
      .set("teeth_broken", std::ranges::count(teeth, ToothState::broken))
      .set("flanks", flanks);
}

std::string copy_in_words(const PartCopy& copy, Units units) {
  const auto size = [&](Length length) { return fine_length(mm(std::abs(in_mm(length))), units); };
  if (!copy.is_copied.concave && !copy.is_copied.convex)
    return "This part is not copied. The maps show it against the nearest flanks that a cutter leaves.";
  std::string text = fmt::format(
      "The old part differs from what the settings cut by {} RMS, and by {} at most. That is {} the "
      "tolerance of {}. Its teeth are {} {}",
      size(copy.rms()), size(copy.worst()), copy.is_within_tolerance() ? "within" : "OUTSIDE",
      size(copy.tolerance), size(copy.thickness), copy.thickness < mm(0) ? "thinner" : "thicker");
  if (copy.root)
    text += fmt::format(", and its root is within {} of the new root",
                        print_with_unit(mm(std::abs(in_mm(*copy.root))), units));
  return text + ".";
}

void add_copy(Page& page, const PartCopy& copy, Units units) {
  page.blocks.emplace_back(Note{copy_in_words(copy, units), true});
  const Length scale = round_scale(
      std::max({copy.tolerance, mm(std::abs(in_mm(deviations_of(copy.left.concave.grid).worst()))),
                mm(std::abs(in_mm(deviations_of(copy.left.convex.grid).worst())))}));
  Figures maps;
  for (const Side side : kSides) {
    const std::string caption = with_fine_unit(capitalised(name_of(side)) + " flank, part less settings, ");
    maps.figures.push_back(old_flank_map(caption, copy.left[side], copy.part.mean[side], scale));
    page.blocks.emplace_back(deviation_table(caption, copy.left[side].grid));
  }
  page.blocks.emplace_back(std::move(maps));
  page.blocks.emplace_back(Figures{{colour_legend(scale, copy.tolerance)}});
  const Diagnostics left_out = left_out_of(copy.part, units);
  if (left_out.empty()) return;
  page.blocks.emplace_back(Figures{{old_teeth_strip(copy.part.mean.teeth)}});
  add_notes(page.blocks, left_out, units);
}

std::string purpose_of(const Recovery& recovery) {
  if (!recovery.parts.gear)
    return "The pinion's settings copy the scanned pinion. The gear is the best that the machine cuts for "
           "it.";
  if (!recovery.copies_pinion())
    return "The pinion is a new mate for the scanned gear, as measured. The gear's settings copy that gear.";
  return "The settings copy both scanned parts. The contact is that of the new pinion with the old gear.";
}

/// A gear has too few settings to give any pinion the contact that is asked for.
Note best_gear_note(const Summary& summary) {
  const auto size = [&](Length length) { return fine_length(length, summary.units); };
  std::string text = "The old pinion sets the crowning, and the gear can only place the contact.";
  for (const Side side : kSides) {
    const MeshProof& proof = summary.verification.mesh[side];
    const ContactTarget& shape = proof.ease_off.shape;
    text += fmt::format(
        " The {} side has {} of length crowning, {} of profile crowning and {} of twist, which is {} RMS "
        "from the customary ease-off.",
        mesh_name(side), size(shape.length_crowning), size(shape.profile_crowning), size(shape.twist),
        size(proof.ease_off.residual(proof.target)));
  }
  return {text + " The verification page shows the patterns."};
}

}  // namespace

void add_recovery(Report& summary_sheet, const Recovery& recovery, const Summary& summary) {
  const Units units = summary.units;
  Page page{"Recovered from the parts"};
  page.blocks.emplace_back(
      Note{(summary.verification.passed() ? "VERIFIED. " : "NOT VERIFIED. ") + purpose_of(recovery), true});
  add_notes(page.blocks, summary.verification.failures(), units, true);
  add_warning_notes(page.blocks, recovery.warnings, units);
  if (!recovery.mesh)
    page.blocks.emplace_back(
        Note{"One part cannot check the mate's teeth, the offset, the shaft angle or the mounting distance. "
             "If one is wrong, the new mate will suit these values, and not the housing."});
  if (!recovery.parts.gear) page.blocks.emplace_back(best_gear_note(summary));
  Figures drawings;
  for (const Member member : kMembers)
    drawings.figures.push_back(blank_drawing(summary.set.blank, member, units));
  page.blocks.emplace_back(std::move(drawings));
  Json values = Json::object();
  page.blocks.emplace_back(
      findings_table("The design", design_findings(recovery, summary.set), units, values));
  Json json =
      Json::object().set("mesh", recovery.mesh ? add_mesh_evidence(page, *recovery.mesh, units) : Json());

  std::vector<Page> pages{page};
  for (const Member member : kMembers) {
    json.set(name_of(member), recovery.copies[member] ? copy_json(*recovery.copies[member]) : Json());
    if (!recovery.copies[member]) continue;
    Page& part = pages.emplace_back(Page{fmt::format("The scanned {}", name_of(member))});
    add_copy(part, *recovery.copies[member], units);
    part.blocks.emplace_back(findings_table(scan_label(recovery.parts[member].value().name),
                                            part_findings(recovery, summary.set, member), units, values));
  }
  summary_sheet.pages.insert(summary_sheet.pages.begin(), pages.begin(), pages.end());
  set_warnings(json.set("values", values), recovery.warnings, units);
  summary_sheet.data.set("recovery", json);
}

void add_mate(Report& summary_sheet, const Mate& mate) {
  Page page{"The scanned gear"};
  page.blocks.emplace_back(
      Note{fmt::format("The pinion is fitted to the gear in {}, and is for that gear alone.",
                       scan_label(mate.gear.part.name))});
  add_copy(page, mate.gear, mate.summary.units);
  const Diagnostics said = left_out_of(mate.gear.part, mate.summary.units);
  Diagnostics unsaid = mate.warnings;
  std::erase_if(unsaid, [&](const Diagnostic& warning) { return std::ranges::count(said, warning) > 0; });
  add_warning_notes(page.blocks, unsaid, mate.summary.units);
  summary_sheet.pages.insert(summary_sheet.pages.begin(), std::move(page));
  Json json = Json::object().set("gear", copy_json(mate.gear));
  set_warnings(json, mate.warnings, mate.summary.units);
  summary_sheet.data.set("recovery", json);
}

}  // namespace cradle

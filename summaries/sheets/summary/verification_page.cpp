#include "summaries/sheets/summary/verification_page.h"

#include <fmt/core.h>

#include "core/text.h"
#include "summaries/plots/ease_off_plot.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/summary/blank_sheet.h"

namespace cradle {
namespace {

Table checks_table(const Verification& verification, Units units) {
  Table table{.heading = {"Check", "Result", "Found"}, .style = Table::Style::prose};
  for (const Check& check : verification.checks)
    table.add_row({check.name(), !check.passed    ? "FAIL"
                                 : check.is_known ? "pass"
                                                  : "not known"},
                  check.detail, units);
  return table;
}

Table crowning_table(const Verification& verification) {
  Table table{.heading = {"Ease-off, found (asked)", "Center", with_fine_unit("Length crowning "),
                          with_fine_unit("Profile crowning "), with_fine_unit("Twist ")}};
  for (const Side side : kSides) {
    const MeshProof& proof = verification.mesh[side];
    const auto both = [&](const std::string& found, const std::string& asked) {
      return proof.judged ? fmt::format("{} ({})", found, asked) : found;
    };
    Row row{capitalised(mesh_name(side)),
            both(print_number(proof.ease_off.shape.center, 2), print_number(proof.target.center, 2))};
    if (proof.judged && proof.target.own_depth_center()) {
      const FacePlace lowest = proof.ease_off.lowest.value_or(FacePlace{NAN, NAN});
      row.back() =
          both(proof.ease_off.lowest ? fmt::format("{:.2f}/{:.2f}", (lowest.u + 1) / 2, (lowest.v + 1) / 2)
                                     : "none",
               fmt::format("{:.2f}/{:.2f}", proof.target.center, proof.target.depth_center));
    }
    for (const auto term :
         {&ContactTarget::length_crowning, &ContactTarget::profile_crowning, &ContactTarget::twist}) {
      row.push_back(
          both(fine_number(in_um(proof.ease_off.shape.*term)), fine_number(in_um(proof.target.*term))));
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

/// Says which of a cut's values were given and which calculated. Only the shorter list is written out.
Row origin_row(const SetupSheet& sheet) {
  std::vector<std::string> given;
  std::vector<std::string> calculated;
  for (const Setting setting : sheet.design.settings()) {
    const bool has_none = !sheet.design.is_generated() && sheet.design.value(setting) == 0 &&
                          sheet.given.was_calculated(setting);
    if (setting == Setting::cutter_diameter || has_none) continue;
    (sheet.given.was_calculated(setting) ? calculated : given)
        .push_back(replaced(std::string(info_of(setting).key), "_", " "));
  }
  const bool name_given = given.size() <= calculated.size();
  const std::vector<std::string>& named = name_given ? given : calculated;
  const std::string first = name_given ? "Given" : "Calculated";
  const std::string rest = name_given ? "calculated" : "given";
  std::string text = named.empty() ? fmt::format("All {}.", rest)
                                   : fmt::format("{}: {}. The rest is {}.", first, joined(named, ", "), rest);
  if (sheet.departs()) text += " The values marked * are corrections, and have checks of their own.";
  return {capitalised(sheet.info().title), text};
}

}  // namespace

Page verification_page(const Job& job, const Summary& summary, const SetContact& contact) {
  const Verification& verification = summary.verification;
  Page page{"Verification"};
  page.blocks.emplace_back(
      Note{verification.passed() ? "VERIFIED. A set made to these settings can be cut, assembled and rolled."
                                 : "NOT VERIFIED. Do not cut from this summary until every check passes.",
           true});
  page.blocks.emplace_back(checks_table(verification, summary.units));
  add_warning_notes(page.blocks, summary.all_warnings(), summary.units);
  Figures plots;
  for (const Side side : kSides) {
    plots.figures.push_back(ease_off_plot(summary.set, side, verification.mesh[side].ease_off));
    page.blocks.emplace_back(ease_off_table(side, verification.mesh[side].ease_off));
  }
  page.blocks.emplace_back(std::move(plots));
  page.blocks.emplace_back(crowning_table(verification));

  for (Block& block : contact_in_brief(summary, contact)) page.blocks.push_back(std::move(block));
  page.blocks.emplace_back(
      widths_table("", verification.pinion.widths, verification.gear.widths, summary.units));
  Table origins{.heading = {"Cut", "Given and calculated values"}, .style = Table::Style::prose};
  for (const CutInfo& cut : all_cuts()) {
    const SetupSheet* sheet = summary.sheet(cut.kind);
    if (sheet != nullptr && (cut.kind != CutKind::gear_roughing || job.request.roughing.gear.is_given()))
      origins.rows.push_back(origin_row(*sheet));
  }
  page.blocks.emplace_back(std::move(origins));
  if (!job.notes.empty()) page.blocks.emplace_back(Note{"Notes: " + job.notes});
  return page;
}

}  // namespace cradle

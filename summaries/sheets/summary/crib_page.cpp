#include "summaries/sheets/summary/crib_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "flanks/contact/contact.h"
#include "summaries/json/contact_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/contact_plots.h"
#include "summaries/sheets/contact/contact_report.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

constexpr std::size_t kRanksShown = 5;

std::string cut_in_words(const RankedCut& ranked) { return replaced(ranked.cut.table, ".", " "); }

std::string cutter_to_buy(const RankedCut& ranked, const Job& job) {
  const Design& design = job.request.design;
  std::vector<std::string> values;
  for (const Setting setting : ranked.to_buy.settings()) {
    const bool is_length = info_of(setting).kind == SettingInfo::Kind::length;
    values.push_back(fmt::format("{} {}{}", lower_case(info_of(setting).label),
                                 print_setting(setting, ranked.to_buy.value(setting), job.request.units),
                                 is_length ? fmt::format(" {}", unit_name(job.request.units)) : ""));
  }
  const std::vector<Side>& sides = ranked.cut.sides;
  return fmt::format(
      "No cutter of the crib will do for the {}. The one to buy is {}, for {}-hand work: {}.",
      cut_in_words(ranked),
      sides.size() == 2                ? "spread-blade"
      : sides.front() == Side::concave ? "single-side with outside blades"
                                       : "single-side with inside blades",
      name_of(ranked.cut.member == Member::pinion ? design.pinion_hand : opposite(design.pinion_hand)),
      joined(values, ", "));
}

std::string trial_in_words(const CutterTrial& trial, Units units) {
  std::vector<std::string> parts;
  if (!trial.result.empty())
    parts.push_back(capitalised(trial.result) +
                    (trial.reach == CutterTrial::Reach::estimated ? ", by a quick fit." : "."));
  if (trial.fault.empty() && std::abs(in_mm(trial.diameter - trial.cutter.diameter.value())) > 1e-6)
    parts.push_back(fmt::format("Shim it from {} to {}.",
                                print_length(trial.cutter.diameter.value(), units, Digits::exact),
                                print_length(trial.diameter, units, Digits::exact)));
  if (!trial.fault.empty()) parts.push_back(trial.fault);
  return parts.empty() ? "Not tried: others are nearer." : joined(parts, " ");
}

Json trial_json(const CutterTrial& trial, Units units) {
  return Json::object()
      .set("name", trial.cutter.name)
      .set("will_do", trial.will_do()       ? Json(true)
                      : trial.fault.empty() ? Json()
                                            : Json(false))
      .set("score", trial.reach == CutterTrial::Reach::the_jobs_own ? 0 : trial.score)
      .set("verified", trial.reach >= CutterTrial::Reach::verified)
      .set("diameter", trial.diameter)
      .set("detail", trial_in_words(trial, units));
}

/// Returns its JSON.
Json add_nearest(Page& page, const RankedCut& ranked, const CutterTrial& nearest, Units units) {
  page.blocks.emplace_back(
      Note{fmt::format("The nearest is {}. {}", nearest.cutter.name, trial_in_words(nearest, units))});
  Json json = trial_json(nearest, units);
  if (!nearest.summary || ranked.is_roughing()) return json;
  const SetContact& contact = nearest.summary->verification.contact;
  Figures plots;
  for (const Side side : ranked.cut.sides) {
    const std::optional<SideContact>& one = contact.sides[side];
    const ContactTarget& shape = contact.ease_off[side].shape;
    json.set(mesh_name(side), contact_brief_json(one));
    page.blocks.emplace_back(Note{
        !one ? fmt::format("With it the {} side would not touch.", mesh_name(side))
             : fmt::format("With it the {} pattern's center would be {}, with {:.0f} µm of length crowning, "
                           "{:.0f} µm of profile crowning and {:.0f} µm of twist.",
                           mesh_name(side), pattern_centre_text(one->pattern), in_um(shape.length_crowning),
                           in_um(shape.profile_crowning), in_um(shape.twist))});
    if (one)
      plots.figures.push_back(
          pattern_plot(fmt::format("{} pattern with {}", capitalised(mesh_name(side)), nearest.cutter.name),
                       *one, 27, false));
  }
  if (!plots.figures.empty()) page.blocks.emplace_back(std::move(plots));
  return json;
}

}  // namespace

std::vector<std::string> cutters_to_buy(const CribChoice& choice) {
  std::vector<std::string> sentences;
  for (const RankedCut& ranked : choice.cuts) {
    if (ranked.lacks_cutter()) sentences.push_back(cutter_to_buy(ranked, choice.job));
  }
  return sentences;
}

void add_crib_ranking(Report& summary_sheet, const CribChoice& choice) {
  const Units units = choice.job.request.units;
  Page page{"Cutters from the crib"};
  for (const std::string& warning : choice.warnings) page.blocks.emplace_back(Note{warning, true});
  Json cuts = Json::object();
  for (const RankedCut& ranked : choice.cuts) {
    Table table{.title = capitalised(cut_in_words(ranked)), .style = Table::Style::prose};
    Json ranking = Json::array();
    for (const CutterTrial& trial : ranked.ranking) {
      ranking.add(trial_json(trial, units));
      if (table.rows.size() < kRanksShown)
        table.rows.push_back({trial.cutter.name,
                              !trial.fault.empty() ? "will not do"
                              : !trial.will_do()   ? "may do"
                              : table.rows.empty() ? "CHOSEN"
                                                   : "will do",
                              trial_in_words(trial, units)});
    }
    if (ranked.ranking.size() > kRanksShown)
      table.title += fmt::format(": the first {} of {}", kRanksShown, ranked.ranking.size());
    if (!table.rows.empty()) page.blocks.emplace_back(std::move(table));
    if (ranked.lacks_cutter())
      page.blocks.emplace_back(
          Note{cutter_to_buy(ranked, choice.job) + " The summary is for that one.", true});
    cuts.set(ranked.cut.table,
             Json::object()
                 .set("cutter", ranked.has_cutter() ? Json(ranked.ranking.front().cutter.name) : Json())
                 .set("buy", ranked.lacks_cutter() ? values_json(ranked.to_buy) : Json())
                 .set("nearest", ranked.nearest ? add_nearest(page, ranked, *ranked.nearest, units) : Json())
                 .set("ranking", ranking));
  }
  summary_sheet.pages.insert(summary_sheet.pages.begin(), std::move(page));
  summary_sheet.data.set("crib", cuts);
}

}  // namespace cradle

#include "summaries/sheets/summary/crib_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "flanks/contact/contact.h"
#include "summaries/json/contact_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/contact_plots.h"
#include "summaries/sheets/contact/contact_report.h"

namespace cradle {
namespace {

const Message<Text, Text, Text, Diagnostic> kNoCribCutterWillDo{
    "no-crib-cutter-will-do",
    "No cutter of the crib will do for the {}. The one to buy is {}, for {}-hand work: {}."};
const Message<> kSummaryIsForCutterToBuy{"summary-is-for-cutter-to-buy", "The summary is for that cutter."};
const Message<Diagnostic> kCutterTrialResult{"cutter-trial-result", "Result: {}."};
const Message<Diagnostic> kCutterTrialEstimate{"cutter-trial-estimate", "Result, by a quick fit: {}."};
const Message<Text, Text> kCutterNeedsShims{"cutter-needs-shims", "Shim it from {} to {}."};
const Message<> kCutterNotTried{"cutter-not-tried", "Not tried: others are nearer."};
const Message<Text> kNearestCribCutter{"nearest-crib-cutter", "The nearest is {}."};

constexpr std::size_t kRanksShown = 5;

Diagnostic cutter_to_buy(const RankedCut& ranked, const Job& job) {
  const Design& design = job.request.design;
  std::vector<Argument> values;
  for (const Setting setting : ranked.to_buy.settings()) {
    const bool is_length = info_of(setting).kind == SettingInfo::Kind::length;
    values.emplace_back(fmt::format("{} {}{}", lower_case(info_of(setting).label),
                                    print_setting(setting, ranked.to_buy.value(setting), job.request.units),
                                    is_length ? fmt::format(" {}", unit_name(job.request.units)) : ""));
  }
  const std::vector<Side>& sides = ranked.cut.sides;
  return kNoCribCutterWillDo(
      ranked.cut.title,
      sides.size() == 2                ? "spread-blade"
      : sides.front() == Side::concave ? "single-side with outside blades"
                                       : "single-side with inside blades",
      name_of(ranked.cut.member == Member::pinion ? design.pinion_hand : opposite(design.pinion_hand)),
      listed(values, ", "));
}

Diagnostic trial_in_words(const CutterTrial& trial, Units units) {
  Diagnostic words;
  if (trial.result)
    words = trial.reach == CutterTrial::Reach::estimated ? kCutterTrialEstimate(trial.result)
                                                         : kCutterTrialResult(trial.result);
  if (!trial.fault && std::abs(in_mm(trial.diameter - trial.cutter.diameter.value())) > 1e-6)
    words = words.then(kCutterNeedsShims(print_length(trial.cutter.diameter.value(), units, Digits::exact),
                                         print_length(trial.diameter, units, Digits::exact)));
  words = words.then(trial.fault);
  return (words ? words : kCutterNotTried()).in(units);
}

/// The ranked cuts in the order of cutting.
std::vector<const RankedCut*> ranked_as_cut(const CribChoice& choice) {
  std::vector<const RankedCut*> cuts;
  cuts.reserve(choice.cuts.size());
  for (const RankedCut& ranked : choice.cuts) cuts.push_back(&ranked);
  std::ranges::sort(cuts, {}, [](const RankedCut* ranked) { return ranked->cut.kind; });
  return cuts;
}

Json trial_json(const CutterTrial& trial, Units units) {
  return Json::object()
      .set("name", trial.cutter.name)
      .set("will_do", trial.will_do() ? Json(true)
                      : !trial.fault  ? Json()
                                      : Json(false))
      .set("score", trial.reach == CutterTrial::Reach::the_jobs_own ? 0 : trial.score)
      .set("verified", trial.reach >= CutterTrial::Reach::verified)
      .set("diameter", trial.diameter)
      .set("detail", trial_in_words(trial, units).worded());
}

/// Shows what the nearest cutter would give, where none will do, and returns the same as JSON.
Json add_nearest(Page& page, const RankedCut& ranked, const CutterTrial& nearest, Units units) {
  page.blocks.emplace_back(
      note_of(kNearestCribCutter(nearest.cutter.name).then(trial_in_words(nearest, units)), units));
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
             : fmt::format("With it the {} pattern's center would be {}, with {} of length crowning, {} of "
                           "profile crowning and {} of twist.",
                           mesh_name(side), pattern_centre_text(one->pattern),
                           fine_length(shape.length_crowning, units),
                           fine_length(shape.profile_crowning, units), fine_length(shape.twist, units))});
    if (one)
      plots.figures.push_back(
          pattern_plot(fmt::format("{} pattern with {}", capitalised(mesh_name(side)), nearest.cutter.name),
                       *one, 27, false));
  }
  if (!plots.figures.empty()) page.blocks.emplace_back(std::move(plots));
  return json;
}

}  // namespace

Diagnostics cutters_to_buy(const CribChoice& choice) {
  Diagnostics sentences;
  for (const RankedCut* ranked : ranked_as_cut(choice)) {
    if (ranked->lacks_cutter()) sentences.push_back(cutter_to_buy(*ranked, choice.job));
  }
  return in_units(std::move(sentences), choice.job.request.units);
}

void add_crib_ranking(Report& summary_sheet, const CribChoice& choice) {
  const Units units = choice.job.request.units;
  Page page{"Cutters from the crib"};
  add_notes(page.blocks, choice.warnings, units, true);
  Json cuts = Json::object();
  for (const RankedCut* cut : ranked_as_cut(choice)) {
    const RankedCut& ranked = *cut;
    Table table{.title = capitalised(ranked.cut.title), .style = Table::Style::prose};
    Json ranking = Json::array();
    for (const CutterTrial& trial : ranked.ranking) {
      ranking.add(trial_json(trial, units));
      if (table.rows.size() < kRanksShown)
        table.add_row({trial.cutter.name, trial.fault          ? "will not do"
                                          : !trial.will_do()   ? "may do"
                                          : table.rows.empty() ? "CHOSEN"
                                                               : "will do"},
                      trial_in_words(trial, units), units);
    }
    if (ranked.ranking.size() > kRanksShown)
      table.title += fmt::format(": the first {} of {}", kRanksShown, ranked.ranking.size());
    if (!table.rows.empty()) page.blocks.emplace_back(std::move(table));
    if (ranked.lacks_cutter())
      page.blocks.emplace_back(
          note_of(cutter_to_buy(ranked, choice.job).then(kSummaryIsForCutterToBuy()), units, true));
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

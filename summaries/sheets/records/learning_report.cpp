#include "summaries/sheets/records/learning_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "core/times.h"
#include "summaries/json/inspection_json.h"
#include "summaries/plots/run_chart.h"

namespace cradle {
namespace {

const Message<FineLength, Count, FineLength> kStandingErrorFigures{
    "standing-error-figures",
    "The machine adds {} RMS to a flank. Correcting each of {} jobs from the others alone leaves {}."};
const Message<Diagnostic, double> kStandingErrorFound{
    "standing-error-found", "A standing error is found. {} That takes away {:.0f} %."};
const Message<FineLength> kMachineCutsTrue{
    "machine-cuts-true",
    "Nothing is learned: the machine cuts true. Its parts' flanks are off by {} RMS, with no error in common "
    "that is worth moving a dial for.",
    "Thickness is not part of this. Where the teeth are too thick or too thin, correct each job."};
const Message<Diagnostic> kJobsDisagreeOnError{"jobs-disagree-on-error",
                                               "Nothing is learned: the jobs do not agree on one error. {}",
                                               "Check the cutters and the set-ups, or inspect more jobs."};
const Message<Text> kTooFewJobsToLearn{"too-few-jobs-to-learn",
                                       "Nothing is learned: it takes soft parts of two jobs at least, and "
                                       "this machine has {}. One job's error may be its cutter's."};

/// A machine's jobs may differ in their units. The sheet has only deviations, which follow the shop's choice.
constexpr Units kUnitsOfStudy = Units::mm;

constexpr std::size_t kMostJobsListed = 30;
constexpr std::size_t kMostOddNamed = 10;

std::string part_name(const MachineStudy::Part& part) { return fmt::format("@{}/{}", part.job, part.number); }

double share_explained(const Learning& learning) {
  return 1 - in_mm(learning.after) / in_mm(learning.before);
}

Diagnostic learning_verdict(const Learning& learning) {
  const Diagnostic figures = kStandingErrorFigures(
      learning.before, std::ranges::count(learning.jobs, false, &Learning::JobResult::odd), learning.after);
  switch (learning.verdict) {
    case Learning::Verdict::learned:
      return kStandingErrorFound(figures, 100 * share_explained(learning));
    case Learning::Verdict::is_true:
      return kMachineCutsTrue(learning.before);
    case Learning::Verdict::unsupported:
      return kJobsDisagreeOnError(figures);
    default:
      return kTooFewJobsToLearn(learning.jobs.empty() ? "none" : "one");
  }
}

Figure learning_chart(const MachineStudy& study) {
  RunChart chart{.caption = with_fine_unit("The machine over time, ", " RMS of flank"),
                 .series = {{.name = "added to each part"},
                            {.name = "standing error by then", .mark = RunChart::Series::Mark::line_only}},
                 .flag_name = "odd",
                 .width = 99};
  double highest = 0;
  for (const Learning::Moment& moment : study.learning.moments)
    highest = std::max(highest, moment.odd ? 0 : in_um(moment.added));
  for (std::size_t i = 0; i < study.parts.size(); ++i) {
    const Learning::Moment& moment = study.learning.moments[i];
    chart.days.push_back(shown_day(study.parts[i].cut_at));
    // A wild part would flatten the rest.
    chart.series[0].values.push_back(std::min(in_um(moment.added), 2 * highest + 5));
    chart.series[0].flagged.push_back(moment.odd);
    chart.series[1].values.push_back(in_um(moment.estimate));
    if (in_um(moment.added) > chart.series[0].values.back())
      chart.flag_name = "odd, and at the top if off the scale";
  }
  for (const Learning::Step& step : study.learning.steps) chart.steps.push_back(step.part);
  return chart.figure();
}

Json learning_json(const MachineStudy& study) {
  constexpr std::array kVerdicts{"learned", "too_few_jobs", "true", "unsupported"};
  const Learning& learning = study.learning;
  const bool has_figures = learning.verdict != Learning::Verdict::too_few_jobs;
  Json jobs = Json::array();
  for (const Learning::JobResult& job : learning.jobs) {
    jobs.add(Json::object()
                 .set("id", job.job)
                 .set("parts", job.parts)
                 .set("before_um", micrometres_json(job.before))
                 .set("after_um", micrometres_json(job.after))
                 .set("odd", job.odd));
  }
  Json parts = Json::array();
  for (std::size_t i = 0; i < study.parts.size(); ++i) {
    const Learning::Moment& moment = learning.moments[i];
    parts.add(Json::object()
                  .set("id", study.parts[i].job)
                  .set("inspection", study.parts[i].number)
                  .set("created_at", time_of(study.parts[i].cut_at))
                  .set("added_um", micrometres_json(moment.added))
                  .set("estimate_um", micrometres_json(moment.estimate))
                  .set("odd", moment.odd));
  }
  Json steps = Json::array();
  for (const Learning::Step& step : learning.steps) {
    steps.add(Json::object()
                  .set("after", time_of(study.parts[step.part - 1].cut_at))
                  .set("by", time_of(study.parts[step.part].cut_at))
                  .set("first_part", part_name(study.parts[step.part]))
                  .set("size_um", micrometres_json(step.size)));
  }
  return Json::object()
      .set("machine", study.machine)
      .set("learned", learning.verdict == Learning::Verdict::learned)
      .set("verdict", kVerdicts.at(static_cast<std::size_t>(learning.verdict)))
      .set("detail", learning_verdict(learning).worded())
      .set("before_um", has_figures ? micrometres_json(learning.before) : Json())
      .set("after_um", has_figures ? micrometres_json(learning.after) : Json())
      .set("explained", has_figures ? Json(share_explained(learning)) : Json())
      .set("in_force_since", study.in_force_since.empty() ? Json() : Json(study.in_force_since))
      .set("period", study.period.number)
      .set("period_since", study.period.number > 1 ? Json(time_of(study.period.since)) : Json())
      .set("left_out", study.left_out)
      .set("steps", steps)
      .set("jobs", jobs)
      .set("parts", parts);
}

void add_odd_parts(const MachineStudy& study, Page& page) {
  std::vector<std::string> odd;
  for (std::size_t i = study.parts.size(); i-- > 0 && odd.size() < kMostOddNamed;) {
    if (study.learning.moments[i].odd) odd.insert(odd.begin(), part_name(study.parts[i]));
  }
  if (odd.empty()) return;
  const bool is_latest = study.learning.moments.back().odd;
  page.blocks.emplace_back(
      Note{fmt::format("Odd, and so counting for little: {}.{}", joined(odd, ", "),
                       is_latest ? " The latest part is among them. If the machine was crashed or repaired, "
                                   "a second job will show the step; until then check each first part."
                                 : ""),
           is_latest});
}

}  // namespace

Report learning_report(const MachineStudy& study) {
  const Learning& learning = study.learning;
  Page page{"Standing error", {note_of(learning_verdict(learning), kUnitsOfStudy, true)}};
  for (const Learning::Step& step : learning.steps) {
    page.blocks.emplace_back(
        Note{fmt::format("A step of {} RMS came between {} ({}) and {} ({}), as after a crash or a repair. "
                         "Earlier parts do not count, and jobs' corrections from before it no longer hold.",
                         fine_length(step.size, kUnitsOfStudy), part_name(study.parts[step.part - 1]),
                         shown_time(study.parts[step.part - 1].cut_at), part_name(study.parts[step.part]),
                         shown_time(study.parts[step.part].cut_at)),
             true});
  }
  const std::string in_force = study.in_force_since.empty()
                                   ? "No standing correction is in force."
                                   : fmt::format("The standing correction in force was saved on {}.",
                                                 shown_time(study.in_force_since));
  page.blocks.emplace_back(study.saved ? note_of(study.saved, kUnitsOfStudy) : Note{in_force});
  add_odd_parts(study, page);
  if (!study.parts.empty()) page.blocks.emplace_back(Figures{{learning_chart(study)}});
  Table jobs{.title = with_fine_unit("Each job, left out in turn, ", " RMS"),
             .heading = {"Job", "Parts", "The machine added", "Left by the others' estimate", ""}};
  if (learning.jobs.size() > kMostJobsListed)
    jobs.title += fmt::format(": the last {} of {}", kMostJobsListed, learning.jobs.size());
  for (const Learning::JobResult& job :
       std::span(learning.jobs).last(std::min(kMostJobsListed, learning.jobs.size())))
    jobs.rows.push_back({fmt::format("@{}", job.job), std::to_string(job.parts),
                         fine_number(in_um(job.before)), fine_number(in_um(job.after)),
                         job.odd ? "odd" : ""});
  if (jobs.rows.size() > 1) page.blocks.emplace_back(std::move(jobs));
  if (study.period.number > 1) {
    page.blocks.emplace_back(Note{fmt::format("The machine {} on {}, so earlier parts do not count.",
                                              study.period.reason, shown_day(study.period.since))});
  }
  if (study.left_out > 0) {
    page.blocks.emplace_back(Note{
        fmt::format("Inspections left out: {}. Their dials are uncertain, or the parts were not aligned on "
                    "their datums, show too little, or were cut from another machine's corrected sheet.",
                    study.left_out)});
  }
  page.blocks.emplace_back(
      Note{"This does not show which dial is at fault. The correction holds best for work like these jobs."});
  return {.title = study.machine, .pages = {page}, .data = learning_json(study)};
}

}  // namespace cradle

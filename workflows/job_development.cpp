#include "workflows/job_development.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/evidence.h"
#include "settings/setup_sheet.h"
#include "settings/verifying/mesh_check.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Text, Text> kDevelopmentLosesCrowning{"development-loses-crowning",
                                                    "On the design's flank this would leave the {} side no "
                                                    "{} crowning, and the teeth would bear on their edges."};
const Message<Text> kNotAToothMark{
    "not-a-tooth-mark",
    "{} is not a place such as 20/50: percent of the face from the toe, and of the depth from the root."};
const Message<> kNothingToDevelop{
    "nothing-to-develop", "Nothing to change.",
    "Give the tester's V and H, or a move of the pattern, for the drive or coast side."};
const Message<Text, Text, Text> kMarkOutOfReach{
    "mark-out-of-reach", "On the {} side a pattern's center cannot lie at {}, so {} is taken.",
    "Expect to need a second change."};
const Message<Text, Angle> kDevelopmentSwivelsTooFar{
    "development-swivels-too-far",
    "The {} side's change would turn the swivel by more than {}, because the cutter has so little tilt.",
    "Ask for less at a time, or ask for it in the job's contact table."};
const Message<Text, FineLength, FineLength, Length> kDevelopmentBeyondTheDials{
    "development-beyond-the-dials",
    "The dials cannot make the {} side's change: {} of {} RMS is left, and the depth changes by {}.",
    "Ask for less, or lock fewer dials."};
const Message<Text> kDevelopmentBelowDialStep{"development-below-dial-step",
                                              "The {} side's change is smaller than the dials can set."};
const Message<Text> kSeenMarkMissing{"seen-mark-missing",
                                     "Mark where the {} side's pattern is, as well as where it is wanted."};

DevelopedSide developed_side(const Summary& summary, Side side, const DevelopmentRequest& request,
                             const std::vector<Setting>& locked) {
  DevelopedSide result{develop(summary, side, request, locked)};
  const TesterMoves& moves = result.development.moves;
  Mounting as_cut{.errors = TesterMoves{-moves.vertical, -moves.horizontal, -moves.gear_axial}.added_to({})};
  as_cut.pinion[side] = result.development.as_seen;
  result.before = analyse_contact(summary.set, as_cut).sides[side];
  as_cut.pinion[side] = result.development.as_changed;
  result.after = analyse_contact(summary.set, as_cut).sides[side];
  return result;
}

void warn_of_lost_crowning(const Summary& summary, Side side, const DevelopmentRequest& request,
                           Diagnostics& warnings) {
  const ContactTarget& designed = summary.verification.mesh[side].ease_off.shape;
  for (const auto& [term, name, crowning] :
       {std::tuple{2, "length", designed.length_crowning}, {3, "profile", designed.profile_crowning}}) {
    double added = 0;
    for (const auto& [move, steps] : request.steps) added += steps * step_of(summary, side, move)[term];
    if (added >= 0 || in_mm(crowning) + added > 0) continue;
    warnings.push_back(kDevelopmentLosesCrowning(mesh_name(side), name));
  }
}

}  // namespace

std::vector<std::pair<PatternMove, double>> read_pattern_steps(std::string_view typed) {
  std::vector<std::string> items;
  for (const std::string& part : split(replaced(std::string(typed), ";", ","), ',')) {
    // A comma before a digit is a decimal comma.
    const bool continues = !items.empty() && !part.empty() && part.front() >= '0' && part.front() <= '9';
    if (continues) items.back() += "," + part;
    if (!continues && !trimmed(part).empty()) items.push_back(part);
  }
  std::vector<std::pair<PatternMove, double>> steps;
  for (const std::string& item : items) {
    const std::size_t end = item.find_first_of("=0123456789.");
    const std::size_t move =
        read_choice(item.substr(0, end), {kPatternMoveNames.begin(), kPatternMoveNames.end()});
    steps.emplace_back(
        static_cast<PatternMove>(move),
        end == std::string::npos ? 1 : read_number(item.substr(end + (item[end] == '=' ? 1 : 0))));
  }
  return steps;
}

FacePlace read_tooth_mark(std::string_view typed) {
  std::string text = replaced(replaced(replaced(std::string(typed), "%", " "), "/", " "), ";", " ");
  text = replaced(text, trimmed(text).find(' ') == std::string::npos ? "," : ", ", " ");
  std::vector<std::string> parts = split(text, ' ');
  std::erase(parts, "");
  std::erase(parts, ",");
  std::vector<double> shares;
  for (std::size_t i = 0; parts.size() == 2 && i < 2; ++i) shares.push_back(read_number(parts[i]));
  // Fractions such as 0.2/0.5 are refused, since they would pass for a mark in the toe's corner.
  if (shares.empty() || std::min(shares[0], shares[1]) < 0 || std::max(shares[0], shares[1]) > 100 ||
      (std::max(shares[0], shares[1]) <= 1 && shares[0] + shares[1] > 0))
    throw InputError(kNotAToothMark(in_quotes(typed)));
  return {shares[0] / 50 - 1, shares[1] / 50 - 1};
}

std::string place_in_words(FacePlace place) {
  return fmt::format("{} % to heel, {} % to tip", print_number(50 * (place.u + 1), 0),
                     print_number(50 * (place.v + 1), 0));
}

namespace {

/// Finds the dials that make the change, starting from those that the summary prints. The result has no job
/// yet.
JobDevelopment developed_dials(const Summary& summary, const BySide<DevelopmentRequest>& requests,
                               const std::vector<Setting>& locked) {
  if (requests.concave.is_empty() && requests.convex.is_empty()) throw InputError(kNothingToDevelop());
  JobDevelopment result;
  for (const Side side : kSides) {
    if (requests[side].is_empty()) continue;
    // A completed pinion has one set-up, so its second change starts from its first.
    const bool follows = side == Side::convex && result.sides.concave && summary.pinion[side].cuts_both();
    Summary before = summary;
    if (follows)
      before.replace(with_dials(summary.context(Member::pinion), summary.pinion[side],
                                result.sides.concave->development.setup));
    const Development& found =
        result.sides[side].emplace(developed_side(before, side, requests[side], locked)).development;

    warn_of_lost_crowning(summary, side, requests[side], result.warnings);
    for (const auto& [mark, reached] : found.marks_out_of_reach)
      result.warnings.push_back(
          kMarkOutOfReach(mesh_name(side), place_in_words(mark), place_in_words(reached)));
    if (found.needs_long_swivel) {
      result.failures.push_back(kDevelopmentSwivelsTooFar(mesh_name(side), kMostDevelopedSwivel));
    } else if (!found.holds) {
      result.failures.push_back(
          kDevelopmentBeyondTheDials(mesh_name(side), found.left, found.wanted, found.depth_change));
    } else if (found.setup == before.pinion[side].printed) {
      result.warnings.push_back(kDevelopmentBelowDialStep(mesh_name(side)));
    }
  }
  return result;
}

/// Refuses a wanted place that comes with no seen one, since it does not tell how far the pattern must move.
void require_seen_marks(const BySide<DevelopmentRequest>& requests) {
  for (const Side side : kSides) {
    if (requests[side].wanted && !requests[side].seen) {
      throw InputError(kSeenMarkMissing(mesh_name(side)), fmt::format("{}_seen", mesh_name(side)));
    }
  }
}

/// Returns the last dials that were found for the set-up that cuts this flank of the pinion.
std::optional<Setup> dials_found(const JobDevelopment& developed, const Summary& summary, Side side) {
  const auto& last = summary.pinion[side].cuts_both() && developed.sides.convex ? developed.sides.convex
                     : summary.pinion[side].cuts_both()                         ? developed.sides.concave
                                                                                : developed.sides[side];
  return last ? std::optional(last->development.setup) : std::nullopt;
}

/// The summary with the pinion's dials as another prints them.
Summary with_dials_of(Summary summary, const Summary& other) {
  for (const SetupSheet* sheet : other.finishing(Member::pinion))
    summary.replace(
        with_dials(summary.context(Member::pinion), summary.pinion[sheet->sides().front()], sheet->printed));
  return summary;
}

/// Records the tester's finding that these dials cut the summary's target.
void enter_tested(Job& job, const Summary& summary, Side side, const Setup& dials) {
  enter(job.request.finishing(Member::pinion, side).observations,
        observation_of_dials(summary, summary.pinion[side], Observation::Kind::tester, dials));
}

JobDevelopment verified(JobDevelopment result, const Machines& machines) {
  const Summary changed = summarize(result.job, machines, Cuts::finishing);
  result.job = pinned(result.job, changed);
  for (const Side side : kSides) {
    if (result.sides[side]) result.sides[side]->sheet = changed.pinion[side];
  }
  append(result.failures, changed.verification.failures());
  append(result.warnings, changed.all_warnings());
  result.failures = in_units(result.failures, changed.units);
  result.warnings = in_units(result.warnings, changed.units);
  return result;
}

/// The job with these dials as its pinion's design, and the contact that they give as what it asks for.
Job with_design_dials(Job job, const Summary& summary, const JobDevelopment& developed,
                      const BySide<DevelopmentRequest>& requests) {
  for (const Side side : kSides) {
    if (requests[side].is_empty()) continue;
    job.request.finishing(Member::pinion, side).held = dials_found(developed, summary, side).value();
    job.request.contact[side] = {};
  }
  // A master's offset moves along with the flank.
  job.request.targets.pinion.master.counts_from.clear();
  const Summary reported = summarize(job, summary.machines, Cuts::finishing);
  for (const Side side : kSides) {
    const EaseOff& ease = reported.verification.mesh[side].ease_off;
    const ContactTarget& shape = ease.shape;
    // An ease-off that no contact table describes is only reported, as an old summary's is.
    const bool describes = in_mm(ease.residual(shape)) < 0.9 * kEaseOffTolerance && shape.center >= 0.1 &&
                           shape.center <= 0.9 && shape.length_crowning > mm(0) &&
                           shape.profile_crowning > mm(0) && lowest_on_flank(ease);
    const auto tenths = [](Length length) { return mm(std::round(in_um(length) * 10) / 10 * kMicron); };
    if (requests[side].is_empty() || !describes) continue;
    job.request.contact[side] = {std::round(1000 * shape.center) / 1000, tenths(shape.length_crowning),
                                 tenths(shape.profile_crowning), tenths(shape.twist)};
  }
  return job;
}

}  // namespace

JobDevelopment develop_job(const Job& job, const Summary& summary, const Summary& tested,
                           const BySide<DevelopmentRequest>& requests,
                           const std::vector<Setting>& locked) try {
  require_seen_marks(requests);
  JobDevelopment result = developed_dials(with_dials_of(summary, tested), requests, locked);
  result.job = pinned(job, summary);
  for (const Side side : kSides) {
    if (const std::optional<Setup> dials = dials_found(result, summary, side))
      enter_tested(result.job, summary, side, *dials);
  }
  return verified(std::move(result), summary.machines);
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

JobDevelopment develop_target(const Job& job, const Summary& summary, const Summary& tested,
                              const BySide<DevelopmentRequest>& requests,
                              const std::vector<Setting>& locked) try {
  require_seen_marks(requests);
  JobDevelopment result = developed_dials(with_dials_of(summary, tested), requests, locked);
  result.moves_target = true;
  result.job = pinned(job, summary);

  // A seen mark shows how the part came out. Its distance from the design's pattern is the machine's error,
  // so only the move from the design's pattern to the wanted place changes the target.
  BySide<DevelopmentRequest> of_design = requests;
  Summary bare = summary;
  for (const Side side : kSides) {
    of_design[side].seen.reset();
    SetupSheet sheet = summary.pinion[side];
    sheet.given.compensation = {};
    bare.replace(completed_sheet(summary.context(Member::pinion), sheet));
  }
  if (result.failures.empty() && !(of_design.concave.is_empty() && of_design.convex.is_empty())) {
    const JobDevelopment design = developed_dials(bare, of_design, locked);
    result.failures = design.failures;
    if (design.failures.empty()) result.job = with_design_dials(result.job, summary, design, of_design);
  }
  if (!result.failures.empty()) return verified(std::move(result), summary.machines);
  const Summary moved = summarize(result.job, summary.machines, Cuts::finishing);
  for (const Side side : kSides) {
    if (requests[side].seen)
      enter_tested(result.job, moved, side, dials_found(result, summary, side).value());
  }
  return verified(std::move(result), summary.machines);
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

std::string describe(const BySide<DevelopmentRequest>& requests, Units units) {
  std::vector<std::string> sides;
  for (const Side side : kSides) {
    const DevelopmentRequest& request = requests[side];
    std::vector<std::string> parts;
    for (const auto& [letter, move] :
         {std::pair{'V', request.vertical}, {'H', request.horizontal}, {'G', request.gear_axial}}) {
      if (move)
        parts.push_back(
            fmt::format("{} {}{}", letter, *move > mm(0) ? "+" : "", print_with_unit(*move, units)));
    }
    if (request.seen) {
      parts.push_back(
          fmt::format("the pattern from ({}) to {}", place_in_words(*request.seen),
                      request.wanted ? "(" + place_in_words(*request.wanted) + ")" : "the design's place"));
    }
    for (const auto& [move, steps] : request.steps)
      parts.push_back(fmt::format("{} {:g}", kPatternMoveNames[static_cast<std::size_t>(move)], steps));
    if (!parts.empty()) sides.push_back(fmt::format("{}: {}", mesh_name(side), joined(parts, ", ")));
  }
  return joined(sides, "; ");
}

}  // namespace cradle

#include "workflows/job_development.h"

#include <fmt/core.h>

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
                           std::vector<std::string>& warnings) {
  const ContactTarget& designed = summary.verification.mesh[side].ease_off.shape;
  for (const auto& [term, name, crowning] :
       {std::tuple{2, "length", designed.length_crowning}, {3, "profile", designed.profile_crowning}}) {
    double added = 0;
    for (const auto& [move, steps] : request.steps) added += steps * step_of(summary, side, move)[term];
    if (added >= 0 || in_mm(crowning) + added > 0) continue;
    warnings.push_back(
        fmt::format("On the design's flank this would leave the {} side no {} crowning, and the teeth would "
                    "bear on their edges.",
                    mesh_name(side), name));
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
  // Shares of one would pass for a mark in the toe's corner.
  if (shares.empty() || std::min(shares[0], shares[1]) < 0 || std::max(shares[0], shares[1]) > 100 ||
      (std::max(shares[0], shares[1]) <= 1 && shares[0] + shares[1] > 0)) {
    throw InputError(
        in_quotes(typed) +
        " is not a place such as 20/50: percent of the face from the toe, and of the depth from the root.");
  }
  return {shares[0] / 50 - 1, shares[1] / 50 - 1};
}

std::string place_in_words(FacePlace place) {
  return fmt::format("{} % to heel, {} % to tip", print_number(50 * (place.u + 1), 0),
                     print_number(50 * (place.v + 1), 0));
}

namespace {

/// The dials that make the change, from those that the summary prints. The result has no job yet.
JobDevelopment developed_dials(const Summary& summary, const BySide<DevelopmentRequest>& requests,
                               const std::vector<Setting>& locked) {
  if (requests.concave.is_empty() && requests.convex.is_empty())
    throw InputError(
        "Nothing to change. Give the tester's V and H, or a move of the pattern, for the drive or coast "
        "side.");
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
    for (const auto& [mark, reached] : found.marks_out_of_reach) {
      result.warnings.push_back(
          fmt::format("On the {} side a pattern's center cannot lie at {}, so {} is taken. Expect to need a "
                      "second change.",
                      mesh_name(side), place_in_words(mark), place_in_words(reached)));
    }
    if (found.needs_long_swivel) {
      result.failures.push_back(fmt::format(
          "The {} side's change would turn the swivel by more than {}, because the cutter has so little "
          "tilt. Ask for less at a time, or ask for it in the job's contact table.",
          mesh_name(side), print_angle(kMostDevelopedSwivel)));
    } else if (!found.holds) {
      result.failures.push_back(
          fmt::format("The dials cannot make the {} side's change: {:.1f} µm of {:.1f} µm RMS is left, and "
                      "the depth changes by {}. Ask for less, or lock fewer dials.",
                      mesh_name(side), in_um(found.left), in_um(found.wanted),
                      print_with_unit(found.depth_change, summary.units)));
    } else if (found.setup == before.pinion[side].printed) {
      result.warnings.push_back(
          fmt::format("The {} side's change is smaller than the dials can set.", mesh_name(side)));
    }
  }
  return result;
}

/// A wanted place says nothing of the dials until it is known where they put the pattern.
void require_seen_marks(const BySide<DevelopmentRequest>& requests) {
  for (const Side side : kSides) {
    if (requests[side].wanted && !requests[side].seen) {
      throw InputError(
          fmt::format("Mark where the {} side's pattern is, as well as where it is wanted.", mesh_name(side)),
          fmt::format("{}_seen", mesh_name(side)));
    }
  }
}

/// By the pinion's flank, the last dials that were found for its set-up.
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
        with_dials(summary.context(Member::pinion), summary.pinion[sheet->sides.front()], sheet->printed));
  return summary;
}

/// Enters that the tester showed these dials to cut the summary's target.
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
  for (std::string& failure : changed.verification.failures()) result.failures.push_back(std::move(failure));
  result.warnings.insert(result.warnings.end(), changed.warnings.begin(), changed.warnings.end());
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
                           const BySide<DevelopmentRequest>& requests, const std::vector<Setting>& locked) {
  require_seen_marks(requests);
  JobDevelopment result = developed_dials(with_dials_of(summary, tested), requests, locked);
  result.job = pinned(job, summary);
  for (const Side side : kSides) {
    if (const std::optional<Setup> dials = dials_found(result, summary, side))
      enter_tested(result.job, summary, side, *dials);
  }
  return verified(std::move(result), summary.machines);
}

JobDevelopment develop_target(const Job& job, const Summary& summary, const Summary& tested,
                              const BySide<DevelopmentRequest>& requests,
                              const std::vector<Setting>& locked) {
  require_seen_marks(requests);
  JobDevelopment result = developed_dials(with_dials_of(summary, tested), requests, locked);
  result.moves_target = true;
  result.job = pinned(job, summary);

  // A mark shows how the part came out. How far that is from the design is the machine's doing, and only the
  // way from the design to the wanted place moves the target.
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

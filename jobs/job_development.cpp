#include "jobs/job_development.h"

#include <fmt/core.h>

#include "core/reading.h"
#include "core/text.h"
#include "settings/verifying/corrected_check.h"

namespace cradle {
namespace {

DevelopedSide developed_side(const Summary& summary, Side side, const DevelopmentRequest& request,
                             const std::vector<Setting>& locked) {
  DevelopedSide result{develop(summary, side, request, locked)};
  const TesterMoves& moves = result.development.moves;
  Mounting as_cut{.errors = TesterMoves{-moves.vertical, -moves.horizontal, -moves.gear_axial}.added_to({})};
  result.before = analyse_contact(summary.set, as_cut).sides[side];
  as_cut.pinion[side] = result.development.effect;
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

JobDevelopment develop_job(const Job& job, const Summary& summary, const BySide<DevelopmentRequest>& requests,
                           const std::vector<Setting>& locked) {
  if (requests.concave.is_empty() && requests.convex.is_empty())
    throw InputError(
        "Nothing to change. Give the tester's V and H, or a move of the pattern, for the drive or coast "
        "side.");
  JobDevelopment result{.job = job};
  for (const Side side : kSides) {
    if (requests[side].is_empty()) continue;
    // A completed pinion has one set-up, so its second change starts from its first.
    const bool follows = side == Side::convex && result.sides.concave && summary.pinion[side].cuts_both();
    const Summary before = follows ? summarize(result.job, summary.machines, Cuts::finishing) : summary;
    const Development& found =
        result.sides[side].emplace(developed_side(before, side, requests[side], locked)).development;
    result.job =
        with_correction(result.job, summary, Member::pinion, side, found.setup,
                        record_of_development(DesignCut(summary, summary.pinion[side]), found.setup));
    warn_of_lost_crowning(summary, side, requests[side], result.warnings);
    if (found.needs_long_swivel) {
      result.failures.push_back(fmt::format(
          "The {} side's change would turn the swivel by more than {}, because the cutter has so little "
          "tilt. Ask for less at a time, or ask for it in the job's contact table.",
          mesh_name(side), print_angle(kMostDevelopedSwivel)));
    } else if (!found.holds) {
      result.failures.push_back(
          fmt::format("The dials cannot make the {} side's change: {:.1f} of {:.1f} µm RMS is left, and the "
                      "depth changes by {}. "
                      "Ask for less, or lock fewer dials.",
                      mesh_name(side), in_um(found.left), in_um(found.wanted),
                      print_with_unit(found.depth_change, summary.units)));
    } else if (found.setup == before.pinion[side].printed) {
      result.warnings.push_back(
          fmt::format("The {} side's change is smaller than the dials can set.", mesh_name(side)));
    }
  }
  const Summary corrected = summarize(result.job, summary.machines, Cuts::finishing);
  for (const Side side : kSides) {
    if (result.sides[side]) result.sides[side]->sheet = corrected.pinion[side];
  }
  for (const Check& check : corrected.verification.checks) {
    if (!check.passed) result.failures.push_back(fmt::format("{}: {}", check.name, check.detail));
  }
  result.warnings.insert(result.warnings.end(), corrected.warnings.begin(), corrected.warnings.end());
  return result;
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
    for (const auto& [move, steps] : request.steps)
      parts.push_back(fmt::format("{} {:g}", kPatternMoveNames[static_cast<std::size_t>(move)], steps));
    if (!parts.empty()) sides.push_back(fmt::format("{}: {}", mesh_name(side), joined(parts, ", ")));
  }
  return joined(sides, "; ");
}

}  // namespace cradle

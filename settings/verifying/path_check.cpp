#include "settings/verifying/path_check.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "flanks/solids/cutter_path.h"

namespace cradle {
namespace {

constexpr Angle kUsualOvertravel = degrees(2);

CutterPath path_of_blades(const Summary& summary, Member member) {
  const MachineContext context = summary.context(member);
  const double overtravel = in_radians(summary.limits.overtravel.value_or(kUsualOvertravel));
  CutterPath path(context.face);
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->member != member) continue;
    std::pair<double, double> rolls;
    if (sheet->roll) {
      const auto [toe, heel] = sheet->roll->range;
      rolls = {std::min(toe, heel) - overtravel, std::max(toe, heel) + overtravel};
    }
    for (const Side side : sheet->sides) {
      if (const std::optional<Flank> flank = context.flank(sheet->printed, side)) path.add(*flank, rolls);
    }
  }
  return path;
}

/// The largest diameter within this radius. It is rounded down, so that a part of that size does clear.
std::string diameter_within(double radius, Units units) {
  const double digit = 10 * length_digit(units);
  return print_with_unit(mm(digit * std::floor(2 * radius / digit)), units);
}

}  // namespace

Check check_cutter_path(const Summary& summary, Member member, const Body& body) {
  const CutMember& work = summary.set[member];
  const CutterPath path = path_of_blades(summary, member);
  const auto shown = [&](double length) { return print_with_unit(mm(length), summary.units); };
  const auto root_z = [&](double u) { return work.face.at_height(u, work.face.root_height(u)).z; };
  Check check{fmt::format("Cutter's path, {}", name_of(member)), true};
  std::vector<std::string> sentences;

  if (path.height_on_way_back() < 0) {
    check.passed = false;
    check.keys.emplace_back("design.cutter_diameter");
    sentences.push_back(
        fmt::format("On their way back round the cutter, the blades cut {} into the tips of other teeth.",
                    shown(-path.height_on_way_back())));
  }

  const Body whole = complete_body(work, body);
  std::vector<std::string> clear;
  if (body.journal_diameter) {
    const double back = in_mm(whole.mounting_distance.value());
    const double room = path.least_radius(back, back + in_mm(whole.journal_length.value()));
    const double gap = room - in_mm(*body.journal_diameter) / 2;
    if (gap < 0) {
      if (check.passed) check.kind = Check::Kind::own_cause;
      check.passed = false;
      check.keys.push_back(fmt::format("{}.journal_diameter", name_of(member)));
      if (body.mounting_distance) check.keys.push_back(fmt::format("{}.mounting_distance", name_of(member)));
      sentences.push_back(fmt::format("The blades cut {} into the journal. Its diameter may be {} at most.",
                                      shown(-gap), diameter_within(room, summary.units)));
    } else {
      sentences.push_back(std::isfinite(gap) ? fmt::format("The blades clear the journal by {}.", shown(gap))
                                             : "The blades do not come near the journal.");
    }
    if (!body.mounting_distance)
      sentences.push_back(
          fmt::format("The job has no mounting distance, so it is taken to start at {}.", shown(back)));
  } else {
    const double room = path.least_radius(in_mm(body.mounting_distance.value_or(mm(root_z(1)))), HUGE_VAL);
    clear.push_back(std::isfinite(room) ? "a journal of " + diameter_within(room, summary.units)
                                        : "any journal");
  }
  // The blades follow the root cone to its apex, so only a short hub has any room.
  const double to_apex = root_z(-1) + in_mm(work.blank.root_apex);
  const double digit = 100 * length_digit(summary.units);
  const double hub_length =
      digit * std::max(1.0, std::round(std::min(to_apex / 3, work.face.half_width()) / digit));
  const double front = path.least_radius(root_z(-1) - hub_length, root_z(-1));
  clear.push_back(fmt::format(
      "{} up to {} long",
      std::isfinite(front) ? "a front hub of " + diameter_within(front, summary.units) : "any front hub",
      shown(hub_length)));
  sentences.push_back(fmt::format("The blades would clear {}.", joined(clear, ", and ")));
  check.detail = joined(sentences, " ");
  return check;
}

}  // namespace cradle

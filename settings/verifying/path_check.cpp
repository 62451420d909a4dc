#include "settings/verifying/path_check.h"

#include "core/printing.h"
#include "flanks/solids/cutter_path.h"

namespace cradle {
namespace {

const Message<Length> kBladesCutOtherTeeth{
    "blades-cut-other-teeth",
    "On their way back round the cutter, the blades cut {} into the tips of other teeth."};
const Message<Length, Length> kBladesCutJournal{"blades-cut-journal", "The blades cut {} into the journal.",
                                                "Its diameter may be {1} at most."};
const Message<Length> kBladesClearJournal{"blades-clear-journal", "The blades clear the journal by {}."};
const Message<> kBladesFarFromJournal{"blades-far-from-journal", "The blades do not come near the journal."};
const Message<Length> kJournalStartAssumed{
    "journal-start-assumed", "The job has no mounting distance, so the journal is taken to start at {}."};
const Message<Diagnostic> kBladesWouldClear{"blades-would-clear", "The blades would clear {}."};
const Message<Length> kJournalOfDiameter{"journal-of-diameter", "a journal of {}"};
const Message<> kAnyJournal{"any-journal", "any journal"};
const Message<Length, Length> kFrontHubOfDiameter{"front-hub-of-diameter", "a front hub of {} up to {} long"};
const Message<Length> kAnyFrontHub{"any-front-hub", "any front hub up to {} long"};

constexpr Angle kUsualOvertravel = degrees(2);

CutterPath path_of_blades(const Summary& summary, Member member) {
  const MachineContext context = summary.context(member);
  const double overtravel = in_radians(summary.limits.overtravel.value_or(kUsualOvertravel));
  CutterPath path(context.face);
  for (const SetupSheet* sheet : summary.sheets()) {
    if (sheet->member() != member) continue;
    std::pair<double, double> rolls;
    if (sheet->roll) {
      const auto [toe, heel] = sheet->roll->range;
      rolls = {std::min(toe, heel) - overtravel, std::max(toe, heel) + overtravel};
    }
    for (const Side side : sheet->sides()) {
      if (const std::optional<Flank> flank = context.flank(sheet->printed, side)) path.add(*flank, rolls);
    }
  }
  return path;
}

/// The largest diameter within this radius. It is rounded down, so that a part of that size does clear.
Length diameter_within(double radius, Units units) {
  const double digit = 10 * length_digit(units);
  return mm(digit * std::floor(2 * radius / digit));
}

}  // namespace

Check check_cutter_path(const Summary& summary, Member member, const Body& body) {
  const CutMember& work = summary.set[member];
  const CutterPath path = path_of_blades(summary, member);

  const auto root_z = [&](double u) { return work.face.at_height(u, work.face.root_height(u)).z; };
  Check check{CheckKind::cutter_path, std::string(name_of(member)), true};
  Diagnostics sentences;

  if (path.height_on_way_back() < 0) {
    check.passed = false;
    check.keys.emplace_back("design.cutter_diameter");
    sentences.push_back(kBladesCutOtherTeeth(mm(-path.height_on_way_back())));
  }

  const Body whole = complete_body(work, body);
  Diagnostics clear;
  if (body.journal_diameter) {
    const double back = in_mm(whole.mounting_distance.value());
    const double room = path.least_radius(back, back + in_mm(whole.journal_length.value()));
    const double gap = room - in_mm(*body.journal_diameter) / 2;
    if (gap < 0) {
      check.names_its_cause = check.passed;
      check.passed = false;
      check.keys.push_back(key_of(member, "journal_diameter"));
      if (body.mounting_distance) check.keys.push_back(key_of(member, "mounting_distance"));
      sentences.push_back(kBladesCutJournal(mm(-gap), diameter_within(room, summary.units)));
    } else {
      sentences.push_back(std::isfinite(gap) ? kBladesClearJournal(mm(gap)) : kBladesFarFromJournal());
    }
    if (!body.mounting_distance) sentences.push_back(kJournalStartAssumed(mm(back)));
  } else {
    const double room = path.least_radius(in_mm(body.mounting_distance.value_or(mm(root_z(1)))), HUGE_VAL);
    clear.push_back(std::isfinite(room) ? kJournalOfDiameter(diameter_within(room, summary.units))
                                        : kAnyJournal());
  }
  // The blades follow the root cone to its apex, so only a short hub has any room.
  const double to_apex = root_z(-1) + in_mm(work.blank.root_apex);
  const double digit = 100 * length_digit(summary.units);
  const double hub_length =
      digit * std::max(1.0, std::round(std::min(to_apex / 3, work.face.half_width()) / digit));
  const double front = path.least_radius(root_z(-1) - hub_length, root_z(-1));
  clear.push_back(std::isfinite(front)
                      ? kFrontHubOfDiameter(diameter_within(front, summary.units), mm(hub_length))
                      : kAnyFrontHub(mm(hub_length)));
  check.detail = in_one(sentences).then(kBladesWouldClear(listed(clear, ", and ")));
  return check;
}

}  // namespace cradle

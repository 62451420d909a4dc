#include "settings/compensation/targets.h"

#include <algorithm>

#include "blanks/design_mark.h"
#include "core/error.h"
#include "flanks/surface/measured_flanks.h"
#include "settings/compensation/evidence.h"
#include "settings/correcting/cut_difference.h"

namespace cradle {
namespace {

const Message<Key, Text, Text> kTargetOfOtherDesign{
    "target-of-other-design", "{} was measured against another design, \"{}\", and this one is \"{}\".",
    "Remove it. If the part still suits, adopt it again afterwards."};
const Message<Key> kTargetNamesNoDesign{"target-names-no-design",
                                        "{} does not say which design it was measured against.",
                                        "Check that it is this one's."};
const Message<Text> kInheritedMasterSetAside{
    "inherited-master-set-aside", "The {}'s master was measured against other flanks, and is set aside.",
    "If it still suits, adopt it again."};
const Message<Key> kGivenMasterOfOtherFlanks{
    "given-master-of-other-flanks", "{} was measured against other flanks than this job's settings cut.",
    "Remove it. If the part still suits, adopt it again afterwards."};

/// A master still suits flanks that were fitted anew, or moved to another machine, within this much.
constexpr Length kSameFlanks = mm(3 * kMicron);

void tie_to_design(Summary& summary, Member member, const Request& request) {
  Target& target = summary.targets[member];
  const auto table = [&](Text word) { return Key("[" + key_of(member, word) + "]"); };
  for (const auto& [offset, word] :
       {std::pair{&target.master, "master"}, {&target.heat_treatment, "heat_treatment"}}) {
    if (!offset->is_given()) continue;
    const std::string mark = design_mark(summary.set.blank);
    if (!offset->design.empty() && offset->design != mark)
      throw InputError(kTargetOfOtherDesign(table(word), offset->design, mark),
                       key_of(member, word) + ".design");
    if (offset->design.empty()) summary.warnings.push_back({kTargetNamesNoDesign(table(word))});
    offset->design = mark;
  }
  if (!target.master.is_given()) return;
  if (counts_from(target.master, summary.set[member], kSameFlanks)) {
    if (target.master.counts_from.empty()) target.master.counts_from = shape_marks(summary.set[member]);
  } else if (request.inherits_master[member]) {
    summary.set_aside.push_back(kInheritedMasterSetAside(name_of(member)));
    target.master = {};
  } else {
    throw InputError(kGivenMasterOfOtherFlanks(table("master")), key_of(member, "master.counts_from"));
  }
}

/// Enters the statement that the sheet cut good parts on its machine, if it is an old summary that lacks one.
void enter_as_proven(const Summary& summary, SetupSheet& sheet, const Request& request) {
  std::vector<Observation>& all = sheet.given.observations;
  Observation statement =
      observation_of_dials(summary, sheet, Observation::Kind::proven,
                           summary.context(sheet.member()).printed_form(sheet.design, sheet.cut));
  // The statement holds for the machine's present period, and nothing says when within that.
  statement.cut_at = request.machine_states[sheet.member()].period_start;
  statement.entered_at.clear();
  const bool is_typed = gives_every_dial(sheet, sheet.given.typed);
  std::erase_if(all, [&](const Observation& one) {
    return one.kind == Observation::Kind::proven &&
           (!request.is_proven[sheet.member()] || one.design != statement.design ||
            (is_typed && !one.dials.agrees_with(statement.dials)));
  });
  const auto proven = std::ranges::find(all, Observation::Kind::proven, &Observation::kind);
  if (!is_typed || !request.is_proven[sheet.member()]) return;
  if (proven == all.end()) {
    all.push_back(statement);
  } else if (is_on(*proven, summary.machines[sheet.member()])) {
    proven->counts_from = statement.counts_from;
  }
}

/// What the machine's standing error adds to the flanks of a summary that was proven on it.
std::optional<CutDifference> added_when_proven(const Summary& summary, const SetupSheet& sheet,
                                               const Observation& proven, const StandingError& error) {
  try {
    const DesignCut design(summary, sheet);
    const Dials then(error.described_as.value_or(summary.machines[sheet.member()]),
                     design.context.work().hand);
    std::optional<CutDifference> cut =
        design.difference(then.in_basic_form(Setup(proven.dials).add(error.of(proven.dials))));
    const std::optional<CutDifference> typed = design.difference(proven.counts_from);
    return cut && typed ? std::optional(*cut -= *typed) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // a slip in the summary, which is for the verification to name
  }
}

void settle_proven_target(Summary& summary, Member member, const Request& request) {
  FlankOffset& target = summary.targets[member].as_proven;
  for (const SetupSheet* found : summary.finishing(member)) {
    SetupSheet sheet = *found;
    enter_as_proven(summary, sheet, request);
    summary.replace(sheet);
    const std::vector<Observation>& all = sheet.given.observations;
    const auto proven = std::ranges::find(all, Observation::Kind::proven, &Observation::kind);
    std::optional<StandingError> error = request.error_when_proven[member];
    if (proven == all.end()) {
      error.emplace();
    } else if (const MachineState& state = request.machine_states[member];
               state.is_known && counts_on(*proven, summary.machines[member], state)) {
      error = state.error;
    }
    // Once the shop has corrected the summary on that machine, the target that it corrected toward stays.
    const auto corrects_it = [&](const Observation& one) {
      return one.kind != Observation::Kind::proven && is_same_machine(one, *proven);
    };
    if (!error ||
        (proven != all.end() && (sheet.given.is_corrected() || std::ranges::any_of(all, corrects_it))))
      continue;

    for (const Side side : sheet.sides()) target.form[side].reset();
    if (sheet.cuts_both()) target.thickness = mm(0);
    if (proven == all.end() || error->of(proven->dials) == Setup()) continue;
    const std::optional<CutDifference> cut = added_when_proven(summary, sheet, *proven, *error);
    if (!cut) continue;
    for (std::size_t flank = 0; flank < sheet.sides().size(); ++flank) {
      const DeviationGrid& added = cut->form[flank];
      target.form[sheet.sides()[flank]] =
          DeviationGrid::of([&](int node) { return added.has(node) ? as_kept(added[node]) : 0; });
    }
    if (sheet.cuts_both()) target.thickness = mm(as_kept(cut->thickness));
    target.source = proven->machine;
  }
  if (!target.is_given()) target = {};
}

}  // namespace

bool gives_every_dial(const SetupSheet& sheet, const Setup& values) {
  using enum Setting;
  const Setup& design = sheet.design;
  Setup given = values;
  if (values.typed_ratio != Setup::TypedRatio()) given.set(ratio_of_roll, design.value(ratio_of_roll));
  if (!given.agrees_with(design)) return false;
  // A paper leaves out what its cut does not use, and the fit leaves that at zero.
  return has_machine_settings(values) &&
         std::ranges::all_of(settings_left_free(design, given), [&](Setting setting) {
           return info_of(setting).is_cutter() || design.value(setting) == 0;
         });
}

std::string design_mark(const Blank& blank) { return design_mark(with_defaults_given(blank.design, blank)); }

std::string flank_design_mark(const Blank& blank) {
  return flank_design_mark(with_defaults_given(blank.design, blank));
}

void settle_targets(Summary& summary, const Request& request) {
  summary.targets = request.targets;
  for (const Member member : kMembers) {
    if (!request.is_stored) {
      tie_to_design(summary, member, request);
      settle_proven_target(summary, member, request);
    }
    for (const SetupSheet* found : summary.finishing(member)) {
      SetupSheet sheet = *found;
      sheet.target = summary.targets[member].at(Stage::soft);
      summary.replace(sheet);
    }
  }
}

}  // namespace cradle

#include "workflows/inspection/other_dials.h"

#include <algorithm>

namespace cradle {
namespace {

/// A part that differs from what was expected by less than this RMS is within a set-up's own scatter.
constexpr double kLeastSurprise = 2 * kMicron;
/// Other dials must leave no more than this share of the residual.
constexpr double kClearlyBetter = 0.5;

}  // namespace

OtherDials printed_dials_of(const Summary& summary, Member member, const Diagnostic& name) {
  OtherDials other{.name = name};
  for (const SetupSheet* sheet : summary.finishing(member)) {
    other.dials[sheet->cut] = sheet->printed;
    if (const std::optional<MachineRecord>& record = sheet->given.compensation.record)
      other.adds[sheet->cut] = {record->adds, summary.machines[member]};
  }
  return other;
}

OtherDials uncorrected_dials_of(const Summary& summary, Member member, const Diagnostic& name) {
  OtherDials other = printed_dials_of(summary, member, name);
  for (const SetupSheet* sheet : summary.finishing(member))
    other.dials[sheet->cut] = summary.context(member)
                                  .printed_form(sheet->design, sheet->cut)
                                  .add(sheet->given.compensation.for_target);
  return other;
}

DialsTest::DialsTest(const MeasuredPart& part, const Summary& known)
    : part_(part), known_(printed_dials_of(known, part.member)), known_machine_(known.machines[part.member]) {
  OtherDials own = printed_dials_of(*part.summary, part.member);
  // What the machine was expected to add at the time may since have proved wrong, as a tester's correction
  // may. So what is known today takes its place.
  for (const auto& [cut, adds] : known_.adds) own.adds[cut] = adds;
  own_residual_ = residual_of(own);
}

bool DialsTest::is_surprising() const {
  return own_residual_ > kLeastSurprise && std::isfinite(own_residual_);
}

const OtherDials* DialsTest::clearly_better(const std::vector<OtherDials>& others) const {
  const OtherDials* best = nullptr;
  double least = is_surprising() ? kClearlyBetter * own_residual_ : 0;
  for (const OtherDials& other : others) {
    if (const double residual = residual_of(other); residual < least) {
      best = &other;
      least = residual;
    }
  }
  return best;
}

double DialsTest::residual_of(const OtherDials& other) const {
  const Summary& summary = *part_.summary;
  const FlankOffset soft =
      part_.from_design.plus(part_.is_hardened() ? -1 : 0, summary.targets[part_.member].heat_treatment);
  // The machine is taken as it is known today, and as it was known when those dials were printed.
  std::array<double, 2> worst{};
  // Only the part's own dials have no name. Any others must differ from them to count.
  bool differs = !other.name;
  for (const SetupSheet* found : summary.finishing(part_.member)) {
    const auto dials = other.dials.find(found->cut);
    if (dials == other.dials.end() || dials->second.is_by_slides() != found->printed.is_by_slides() ||
        dials->second.tilt() != found->printed.tilt())
      return HUGE_VAL;
    differs = differs || !dials->second.agrees_with(found->printed);
    SetupSheet sheet = *found;
    sheet.target = {};
    const DesignCut design(summary, sheet);
    const Machine& on_sheet = summary.machines[part_.member];
    for (std::size_t i = 0; i < worst.size(); ++i) {
      const auto& adds = i == 0 || other.adds.empty() ? known_.adds : other.adds;
      const auto expected = adds.find(sheet.cut);
      // A dial's true zero may have been entered since the part's sheet was printed.
      const Machine& described = expected != adds.end() && expected->second.described.id == known_machine_.id
                                     ? expected->second.described
                                     : known_machine_;
      const Dials scales(is_other_mechanism(on_sheet, described) ? on_sheet : described,
                         summary.set.blank[part_.member].hand);
      std::optional<CutDifference> residual = design.difference(scales.in_basic_form(dials->second));
      if (!residual) return HUGE_VAL;
      *residual -= {form_of(soft, sheet.sides())};
      if (expected != adds.end()) *residual += {expected->second.form};
      worst[i] = std::max(worst[i], in_mm(worst_flank_rms(residual->form)));
    }
  }
  return differs ? std::ranges::min(worst) : HUGE_VAL;
}

}  // namespace cradle

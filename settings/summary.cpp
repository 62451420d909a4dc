#include "settings/summary.h"

#include <algorithm>

namespace cradle {

std::vector<CutKind> cuts_to_warn(Member member) {
  std::vector<CutKind> cuts;
  for (const CutInfo& cut : all_cuts()) {
    if (cut.member == member) cuts.push_back(cut.kind);
  }
  return cuts;
}

std::vector<CutKind> cuts_to_warn(CutKind cut) {
  return cut == CutKind::gear ? cuts_to_warn(Member::gear) : std::vector{cut};
}

Diagnostics Summary::all_warnings() const {
  Diagnostics all;
  all.reserve(warnings.size());
  for (const Warning& warning : warnings) all.push_back(warning.diagnostic);
  return all;
}

Diagnostics Summary::warnings_for(CutKind cut) const {
  Diagnostics own;
  for (const Warning& warning : warnings) {
    if (warning.cuts.empty() || std::ranges::count(warning.cuts, cut) > 0) own.push_back(warning.diagnostic);
  }
  return own;
}

Diagnostics Summary::warnings_since(const Summary& earlier) const {
  const Diagnostics known = earlier.all_warnings();
  Diagnostics added = all_warnings();
  std::erase_if(added, [&](const Diagnostic& warning) { return std::ranges::count(known, warning) > 0; });
  return added;
}

void Summary::warn_first(const Diagnostics& more) {
  auto place = warnings.begin();
  for (const Diagnostic& warning : more) place = warnings.insert(place, Warning{warning.in(units)}) + 1;
}

const SetupSheet* Summary::sheet(CutKind cut) const {
  for (const SetupSheet* one : sheets()) {
    if (one->cut == cut) return one;
  }
  return nullptr;
}

void Summary::replace(const SetupSheet& sheet) {
  for (const Side side : sheet.sides()) (sheet.member() == Member::gear ? gear : pinion[side]) = sheet;
}

std::vector<const SetupSheet*> Summary::finishing(Member member) const {
  std::vector<const SetupSheet*> all{&sheet(member, Side::concave)};
  if (!all.front()->cuts_both()) all.push_back(&pinion.convex);
  return all;
}

std::vector<const SetupSheet*> Summary::sheets() const {
  std::vector<const SetupSheet*> all = finishing(Member::pinion);
  all.insert(all.begin(), &gear);
  for (const Member member : kMembers) {
    if (roughing[member]) all.push_back(&roughing[member]->sheet);
  }
  return all;
}

ContactRequest contact_kept(const Summary& summary, Side side) {
  const MeshProof& proof = summary.verification.mesh[side];
  const ContactTarget& shape = proof.judged ? proof.target : proof.ease_off.shape;
  return {std::clamp(shape.center, 0.1, 0.9), std::max(shape.length_crowning, mm(0)),
          std::max(shape.profile_crowning, mm(0)), shape.twist, shape.own_depth_center()};
}

Request pinned(Request request, const Summary& summary) {
  request.design = with_defaults_given(request.design, summary.set.blank);

  request.gear.held = as_held(summary.gear.design, request.design, Member::gear);
  for (const Member member : kMembers) {
    for (const SetupSheet* sheet : summary.finishing(member)) {
      SetupRequest& setup = request.finishing(member, sheet->sides().front());
      setup.observations = sheet->given.observations;
      setup.compensation = sheet->given.compensation;
    }
    request.targets[member] = summary.targets[member];
  }
  for (const Side side : kSides) {
    request.finishing(Member::pinion, side).held = summary.pinion[side].design;
    const MeshProof& proof = summary.verification.mesh[side];
    if (proof.judged)
      request.contact[side] = {proof.target.center, proof.target.length_crowning,
                               proof.target.profile_crowning, proof.target.twist,
                               proof.target.own_depth_center()};
  }
  for (const Member member : kMembers) {
    const std::optional<Roughing>& roughing = summary.roughing[member];
    // A gear's roughing that the job leaves out follows its finishing cut, and must go on doing so.
    if (!roughing || (member == Member::gear && !request.roughing.gear.is_given())) continue;
    request.roughing[member].held = roughing->sheet.design;
    request.roughing[member].stock_allowance = roughing->allowance;
  }
  return request;
}

bool Verification::passed() const { return !checks.empty() && std::ranges::all_of(checks, &Check::passed); }

Diagnostics Verification::failures() const {
  Diagnostics failed;
  for (const Check& check : checks) {
    if (!check.passed) failed.push_back(check.named_detail());
  }
  return failed;
}

}  // namespace cradle

#include "settings/summary.h"

#include <fmt/core.h>

#include <algorithm>

namespace cradle {

std::vector<std::string> Summary::warnings_since(const Summary& earlier) const {
  std::vector<std::string> added = warnings;
  std::erase_if(
      added, [&](const std::string& warning) { return std::ranges::count(earlier.warnings, warning) > 0; });
  return added;
}

std::vector<std::string> Summary::warnings_for(const std::string& table) const {
  std::vector<std::string> own = warnings;
  std::erase_if(own, [&](const std::string& warning) {
    return warned_cuts.contains(warning) && !table.starts_with(warned_cuts.at(warning));
  });
  return own;
}

void Summary::replace(const SetupSheet& sheet) {
  for (const Side side : sheet.sides) (sheet.member == Member::gear ? gear : pinion[side]) = sheet;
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
      SetupRequest& setup = request.finishing(member, sheet->sides.front());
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

std::vector<std::string> Verification::failures() const {
  std::vector<std::string> failed;
  for (const Check& check : checks) {
    if (!check.passed) failed.push_back(fmt::format("{}: {}", check.name, check.detail));
  }
  return failed;
}

}  // namespace cradle

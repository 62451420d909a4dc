#include "settings/correcting/cut_difference.h"

#include <algorithm>
#include <span>

#include "core/error.h"
#include "settings/finding/setup_fit.h"

namespace cradle {
namespace {

const Message<Key> kSettingsMissRoot{
    "settings-miss-root", "The settings of {} do not cut the whole root, so they cannot be corrected.",
    "Mend them first."};

}  // namespace

double CutDifference::root_tilt() const {
  return std::max(std::abs(root[0] - root[1]), std::abs(root[2] - root[1]));
}

CutDifference& CutDifference::add_times(double times, const CutDifference& other) {
  for (std::size_t i = 0; i < form.size(); ++i) form[i].add_times(times, other.form[i]);
  for (std::size_t i = 0; i < root.size(); ++i) root[i] += times * other.root[i];
  thickness += times * other.thickness;
  return *this;
}

DesignCut::DesignCut(const Summary& summary, const SetupSheet& of_sheet)
    : context(summary.context(of_sheet.member())), sheet(of_sheet), sections_(context.face.grid()) {
  const std::optional<Sample> design = sample(sheet.design);
  if (!design) {
    throw InputError(kSettingsMissRoot(sheet.info().table), sheet.info().table + ".settings");
  }
  design_ = *design;
}

std::optional<DesignCut::Sample> DesignCut::sample(const Setup& setup) const {
  Sample found;
  found.angles.reserve(sheet.sides().size() * kNodes);
  found.levers.reserve(sheet.sides().size() * kNodes);
  for (const Side side : sheet.sides()) {
    const auto flank = context.flank(setup, side);
    if (!flank || !append_root_residuals(*flank, context.face, 1, found.roots)) return std::nullopt;
    for (const auto& point : flank->at(sections_, kNodeColumns)) {
      found.angles.push_back(point ? point->angle : NAN);
      found.levers.push_back(point ? point->lever() : NAN);
    }
  }
  return found;
}

std::optional<CutDifference> DesignCut::difference(const Setup& setup) const {
  const std::optional<Sample> cut = sample(setup);
  if (!cut) return std::nullopt;
  const std::size_t flanks = sheet.sides().size();
  CutDifference result{CutForm(flanks)};
  double widening = 0;
  double angle_per_excess = 0;
  for (std::size_t flank = 0; flank < flanks; ++flank) {
    const std::size_t centre = flank * kNodes + kCentreNode;
    const double turn = cut->angles[centre] - design_.angles[centre];
    for (std::size_t node = 0; node < kNodes; ++node) {
      const std::size_t i = flank * kNodes + node;
      result.form[flank][node] = (cut->angles[i] - design_.angles[i] - turn) * design_.levers[i] -
                                 sheet.target.at(sheet.sides()[flank], node);
    }
    widening += turn * std::copysign(1.0, design_.levers[centre]);
    angle_per_excess += 1 / std::abs(design_.levers[centre]);
  }
  for (std::size_t i = 0; i < cut->roots.size(); ++i)
    result.root[i % 3] += (cut->roots[i] - design_.roots[i]) / static_cast<double>(flanks);
  // An inspection turns the part until both flanks have the same excess.
  if (flanks == 2) result.thickness = 2 * widening / angle_per_excess - in_mm(sheet.target.thickness);
  return result;
}

bool DesignCut::append_residuals(const CutForm& form, const CutForm& where, std::vector<double>& residuals,
                                 std::array<double, 2> weights) const {
  for (std::size_t flank = 0; flank < sheet.sides().size(); ++flank) {
    std::vector<double> levers;
    levers.reserve(kNodes);
    for (std::size_t node = 0; node < kNodes; ++node) {
      if (!where[flank].has(node)) continue;
      if (!form[flank].has(node)) return false;
      residuals.push_back(weights[flank] * form[flank][node] / kMicron);
      levers.push_back(design_.levers[flank * kNodes + node]);
    }
    remove_turn(std::span(residuals).last(levers.size()), levers);
  }
  return true;
}

}  // namespace cradle

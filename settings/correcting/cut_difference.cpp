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

Length rms_of_nodes(std::span<const double> nodes) {
  double sum = 0;
  int count = 0;
  for (const double node : nodes) {
    if (std::isnan(node)) continue;
    sum += square(node);
    ++count;
  }
  return mm(count == 0 ? 0 : std::sqrt(sum / count));
}

}  // namespace

Length form_rms(const CutForm& form) { return rms_of_nodes(form); }

Length flank_rms(const CutForm& form, std::size_t flank) {
  return rms_of_nodes(std::span(form).subspan(flank * kFormNodes, kFormNodes));
}

Length worst_flank_rms(const CutForm& form) {
  return std::max(flank_rms(form, 0), flank_rms(form, form.size() / kFormNodes - 1));
}

std::size_t nodes_lacking(const CutForm& form) {
  return std::ranges::count_if(form, [](double node) { return std::isnan(node); });
}

double CutDifference::root_tilt() const {
  return std::max(std::abs(root[0] - root[1]), std::abs(root[2] - root[1]));
}

CutDifference& CutDifference::add_times(double times, const CutDifference& other) {
  for (std::size_t i = 0; i < form.size(); ++i) form[i] += times * other.form[i];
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
  found.angles.reserve(sheet.sides().size() * kFormNodes);
  found.levers.reserve(sheet.sides().size() * kFormNodes);
  for (const Side side : sheet.sides()) {
    const auto flank = context.flank(setup, side);
    if (!flank || !append_root_residuals(*flank, context.face, 1, found.roots)) return std::nullopt;
    for (const auto& point : flank->at(sections_, GridSize{}.columns)) {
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
  CutDifference result{CutForm(flanks * kFormNodes)};
  double widening = 0;
  double angle_per_excess = 0;
  for (std::size_t flank = 0; flank < flanks; ++flank) {
    const std::size_t centre = flank * kFormNodes + kFormNodes / 2;
    const double turn = cut->angles[centre] - design_.angles[centre];
    for (std::size_t i = flank * kFormNodes; i < (flank + 1) * kFormNodes; ++i)
      result.form[i] = (cut->angles[i] - design_.angles[i] - turn) * design_.levers[i] -
                       sheet.target.at(sheet.sides()[flank], i % kFormNodes);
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
    levers.reserve(kFormNodes);
    for (std::size_t i = flank * kFormNodes; i < (flank + 1) * kFormNodes; ++i) {
      if (std::isnan(where[i])) continue;
      if (std::isnan(form[i])) return false;
      residuals.push_back(weights[flank] * form[i] / kMicron);
      levers.push_back(design_.levers[i]);
    }
    remove_turn(std::span(residuals).last(levers.size()), levers);
  }
  return true;
}

}  // namespace cradle

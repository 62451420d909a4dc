#include "settings/correcting/faulty_machine.h"

#include <algorithm>
#include <functional>

#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

/// A suspected setting may be out by this many times its usual error, and a dial among many by less.
constexpr double kSuspicion = 15;
constexpr double kSuspicionOfMany = 7;
/// Spray and stock left for finishing also change the thickness, so it says less than the form does.
constexpr double kThicknessUncertainty = 0.03;
/// Each suspect is one more way to fit by chance, and costs this much, up to as many as a flank can show.
constexpr double kCostOfSuspect = 3;
constexpr int kMostSuspectsShown = 4;
/// An explanation that costs this much more than the best is some hundreds of times less likely.
constexpr double kUnlikelyCost = 12;
constexpr double kHiddenTilt = 2 * kMinute;

/// How far this setting is usually out, in millimetres or radians.
double usual_error(const Setup& setup, Setting setting) {
  using enum Setting;
  if (setting == ratio_of_roll) return 1e-4 * setup.value(setting);
  if (setting == point_diameter || setting == cutter_diameter) return 0.08;
  if (setting == tilt_angle || setting == setup.swivel()) return 3 * kMinute;
  if (setting == modified_roll_2c) return 3e-4;
  if (setting == modified_roll_6d) return 2e-3;
  if (!info_of(setting).is_angle()) return 0.04;
  return (info_of(setting).is_cutter() ? 4 : 2) * kMinute;
}

std::vector<Setting> settings_that_may_be_out(const Setup& setup) {
  using enum Setting;
  std::vector<Setting> settings = setup.settings();
  std::erase_if(settings, [&](Setting setting) {
    if (setting == edge_radius || info_of(setting).group == SettingInfo::Group::blade_form) return true;
    return setup.is_generated()
               ? setting == setup.cradle() && !setup.has_motions()
               : setting == ratio_of_roll || setting == blank_offset || setting == sliding_base;
  });
  return settings;
}

struct Explanation {
  Setup fault;
  double cost = 0;
};

/// The least fault that gives the measurement: a maximum a posteriori fit, in which the suspected settings
/// have a wider prior. The `supposed` errors are taken as given, and are part of the result.
std::optional<Explanation> explain(const DesignCut& design, const MeasuredCut& measured,
                                   const std::function<bool(Setting)>& suspected,
                                   const Setup& supposed = {}) {
  const Setup& printed = design.sheet.printed;
  std::vector<Setting> settings = settings_that_may_be_out(printed);
  std::erase_if(settings, [&](Setting setting) { return supposed.has(setting); });
  FitOptions options{.most_steps = 8, .least_gain = 1e-2, .difference = 1e-4};
  const int suspects = std::min<int>(kMostSuspectsShown, std::ranges::count_if(settings, suspected));
  for (const Setting setting : settings) {
    const bool of_many = suspects > 1 && !info_of(setting).is_cutter();
    const double times = !suspected(setting) ? 1 : of_many ? kSuspicionOfMany : kSuspicion;
    options.scales.push_back(times * usual_error(printed, setting));
  }
  const auto fault_of = [&](const std::vector<double>& values) {
    Setup fault = supposed;
    for (std::size_t i = 0; i < settings.size(); ++i) fault.set(settings[i], values[i]);
    return fault;
  };
  // A large deviation is seldom all a setting's, and following it closely would take an absurd fault.
  const double node_uncertainty = std::max(in_um(measured.noise), 0.05 * in_um(form_rms(measured.form)));
  const auto found = fit_least_squares(
      [&](const std::vector<double>& values, std::vector<double>& residuals) {
        std::optional<CutDifference> cut = design.difference(Setup(printed).add(fault_of(values)));
        if (!cut) return false;
        // A node that undercut takes from this machine's flank is left unexplained.
        for (std::size_t flank = 0; flank < cut->form.size(); ++flank) {
          DeviationGrid& grid = cut->form[flank];
          for (int node = 0; node < kNodes; ++node)
            grid[node] = (grid.has(node) ? grid[node] : 0) - measured.form[flank][node];
        }
        if (!design.append_residuals(cut->form, measured.form, residuals,
                                     {1 / node_uncertainty, 1 / node_uncertainty}))
          return false;
        if (measured.thickness && design.sheet.cuts_both())
          residuals.push_back((cut->thickness - in_mm(*measured.thickness)) / kThicknessUncertainty);
        for (std::size_t i = 0; i < values.size(); ++i) residuals.push_back(values[i] / options.scales[i]);
        return true;
      },
      std::vector<double>(settings.size()), options);
  if (!found) return std::nullopt;
  return Explanation{fault_of(found->values), found->sum_of_squares + kCostOfSuspect * suspects};
}

}  // namespace

std::optional<FaultyMachine> FaultyMachine::with(const DesignCut& design, const Setup& fault,
                                                 const CutForm& measured) {
  const std::optional<CutDifference> cut = design.difference(Setup(design.sheet.printed).add(fault));
  if (!cut) return std::nullopt;
  FaultyMachine machine(design, fault);
  machine.unexplained_ = {measured};
  machine.unexplained_ -= *cut;
  return machine;
}

std::optional<CutDifference> FaultyMachine::recut(const Setup& setup) const {
  std::optional<CutDifference> cut = design_->difference(Setup(setup).add(fault_));
  if (cut) *cut += unexplained_;
  return cut;
}

std::vector<FaultyMachine> machines_explaining(const DesignCut& design, const MeasuredCut& measured) {
  const std::optional<FaultyMachine> faultless = FaultyMachine::with(design, {}, measured.form);
  if (!faultless) return {};
  std::vector<Explanation> explanations;
  const auto suspect = [&](const std::function<bool(Setting)>& suspected) {
    if (const auto found = explain(design, measured, suspected)) explanations.push_back(*found);
  };
  suspect([](Setting) { return true; });
  suspect([](Setting setting) { return info_of(setting).is_cutter(); });
  suspect([](Setting setting) { return !info_of(setting).is_cutter(); });
  for (const Setting one : settings_that_may_be_out(design.sheet.printed))
    suspect([=](Setting setting) { return setting == one; });
  // Other settings can hide an error of the tilt dial until the swivel carries it round.
  for (const double way : {-1, 1}) {
    const Setting tilt = design.sheet.printed.tilt();
    if (!design.sheet.printed.has(tilt)) break;
    const Setup supposed =
        Setup().set(tilt, way * kHiddenTilt * design.context.machine.mechanism.turn_per_tilt());
    if (const auto found = explain(
            design, measured, [](Setting) { return true; }, supposed))
      explanations.push_back(*found);
  }
  std::ranges::stable_sort(explanations, {}, &Explanation::cost);

  std::vector<FaultyMachine> machines;
  for (const Explanation& explanation : explanations) {
    if (explanation.cost > explanations.front().cost + kUnlikelyCost) break;
    if (const auto machine = FaultyMachine::with(design, explanation.fault, measured.form))
      machines.push_back(*machine);
  }
  // Where no fault of a setting accounts for the flank, its cause may be one that no move changes.
  if (machines.empty() || explanations.front().cost > static_cast<double>(node_count(measured.form)))
    machines.push_back(*faultless);
  return machines;
}

}  // namespace cradle

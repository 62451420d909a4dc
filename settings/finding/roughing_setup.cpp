#include "settings/finding/roughing_setup.h"

#include <algorithm>

#include "flanks/surface/root_line.h"
#include "settings/finding/finished_slot.h"
#include "settings/finding/midway_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/finding/rounding.h"
#include "settings/finding/setup_fit.h"
#include "settings/request.h"

namespace cradle {
namespace {

/// The start of the fit. For a gear it comes to the finishing set-up, with a narrower point.
Setup roughing_start(const MachineContext& context, const CutMember& work, Length allowance) {
  Setup start = midway_setup(context, work.flanks);
  if (context.machine.mechanism.tilt == Mechanism::Tilt::none)
    start.erase(Setting::basic_tilt).erase(Setting::basic_swivel);
  const double slot = in_mm(measure_widths(work).slot_width[1] - 2.0 * allowance);
  return start.set(Setting::point_width, std::isfinite(slot) ? slot : 1);
}

/// A gear's root follows its finishing cut's, which a flat cutter leaves off the cone.
double root_to_follow(const CutMember& work, Side side, double u) {
  const auto root = work.member == Member::gear ? root_point(work.flanks[side], work.face, u) : std::nullopt;
  return root ? root->height : 0;
}

struct RoughingObjective {
  double stock = 0;
  double root_weight = 30;
  /// The wanted height of the root at the three places of `append_root_residuals`, flank by flank.
  std::vector<double> root;
};

bool append_roughing_residuals(const MachineContext& context, const FinishedSlot& slot, const Setup& start,
                               const RoughingObjective& objective, const Setup& setup,
                               std::vector<double>& residuals) {
  const auto excess = slot.excess(setup, true);
  if (!excess) return false;
  const double module = in_mm(context.blank.mean_normal_module);
  for (const double stock : excess->stock) residuals.push_back(100 * (stock - objective.stock) / module);
  remove_turn(residuals, excess->levers);
  // Steep blades and a fine point would follow a tapered slot better, but would not last.
  for (const Setting blade : {Setting::outside_blade_angle, Setting::inside_blade_angle}) {
    residuals.push_back(
        20 * std::max(0.0, std::min(12.0, in_degrees(start.angle(blade))) - in_degrees(setup.angle(blade))));
  }
  residuals.push_back(2000 * std::max(0.0, kLeastBladePoint - setup.value(Setting::point_width) / module));
  for (const Side side : kSides) {
    if (!append_root_residuals(context.flank(setup, side).value(), context.face, objective.root_weight,
                               residuals))
      return false;
  }
  const std::span roots = std::span(residuals).last(objective.root.size());
  for (std::size_t i = 0; i < roots.size(); ++i) roots[i] -= objective.root_weight * objective.root[i];
  return true;
}

}  // namespace

Length customary_stock(const MachineContext& context) {
  const double step = context.units == Units::inch ? 0.001 * kInch : 0.01;
  return mm(step * std::max(1.0, std::round(std::min(0.254, 0.05 * in_mm(context.blank.mean_normal_module)) /
                                            step)));
}

std::optional<Stock> measure_stock(const MachineContext& context, const CutMember& work,
                                   const Setup& roughing) {
  auto excess =
      FinishedSlot(context, work, {Side::concave, Side::convex}, {.span = 1}).excess(roughing, false);
  if (!excess) return std::nullopt;
  const double concave_way = work.facing(Side::concave);
  const auto stock_after = [&](double turn) {
    Stock stock{{mm(HUGE_VAL), mm(HUGE_VAL)}, {mm(-HUGE_VAL), mm(-HUGE_VAL)}};
    for (std::size_t i = 0; i < excess->stock.size(); ++i) {
      const Side side = excess->levers[i] * concave_way > 0 ? Side::concave : Side::convex;
      const Length here = mm(excess->stock[i] + turn * concave_way * excess->levers[i]);
      stock.least[side] = std::min(stock.least[side], here);
      stock.most[side] = std::max(stock.most[side], here);
    }
    return stock;
  };
  // Bisection finds the turn of the work that leaves the same least stock on both flanks.
  double low = -4 * kPi;
  double high = 4 * kPi;
  while (high - low > 1e-9) {
    const Stock stock = stock_after((low + high) / 2);
    (stock.least.concave < stock.least.convex ? low : high) = (low + high) / 2;
  }
  Stock stock = stock_after(low);
  if (!std::isfinite(in_mm(stock.least.concave + stock.least.convex))) return std::nullopt;
  for (const Side side : kSides) {
    const Flank flank = context.flank(roughing, side).value();
    for (const FacePlace& place : GridSize{.rows = 1}.places()) {
      const auto deepest = root_point(flank, context.face, place.u);
      const double root = deepest ? deepest->height - root_to_follow(work, side, place.u) : HUGE_VAL;
      if (std::abs(root) > std::abs(in_mm(stock.root))) stock.root = mm(root);
    }
  }
  return stock;
}

std::optional<Setup> narrowed_for_stock(const MachineContext& context, const CutMember& work,
                                        Length allowance, Setup setup) {
  for (int pass = 0; pass < 4; ++pass) {
    const auto stock = measure_stock(context, work, setup);
    if (!stock) return std::nullopt;
    const double lack = in_mm(allowance - stock->least.concave);
    if (lack <= 0 && setup.value(Setting::point_width) > 0) break;
    setup.set(Setting::point_width,
              context.step_below(Setting::point_width, setup.value(Setting::point_width) - 2 * lack));
  }
  return setup;
}

namespace {

std::optional<Setup> fitted_roughing_setup(const MachineContext& context, const CutMember& work,
                                           Length allowance, const Setup& held, bool quick) {
  using enum Setting;
  const CutInfo& cut = info_of(roughing_cut(work.member));
  const Setup start = context.holding(roughing_start(context, work, allowance), held, cut.kind);
  const bool upright = work.member == Member::gear && in_radians(context.dials.basic(start).tilt) == 0;
  const FreeSettings free = [&](const Setup& setup) { return settings_to_move(setup, held, upright); };
  const FinishedSlot slot(context, work, cut.sides, {5, 3, 0.7});
  RoughingObjective objective{in_mm(allowance)};
  for (const Side side : kSides) {
    for (const double u : {-0.8, 0.0, 0.8}) objective.root.push_back(root_to_follow(work, side, u));
  }
  const SetupFit fit{context,
                     [&](const Setup& setup, std::vector<double>& residuals) {
                       return append_roughing_residuals(context, slot, start, objective, setup, residuals);
                     },
                     start,
                     1.5,
                     Bounds::every_limit,
                     quick ? 4 : 60};
  if (quick) return fit.fit(start, free(start));

  // The fit leaves the wanted stock on average, and a narrower point then leaves it everywhere; where the
  // point cannot narrow enough, the wanted stock is raised. A tapered slot tempts the fit to tilt the root,
  // which is held more firmly if it strays.
  const double root_allowed = std::min(0.8 * kPinionRootTolerance, 0.4 * in_mm(context.blank.clearance));
  std::optional<Setup> setup = start;
  for (int pass = 0; pass < 10; ++pass) {
    setup = fit.fit(*setup, free(start));
    const auto stock = setup ? measure_stock(context, work, *setup) : std::nullopt;
    if (!stock) return std::nullopt;
    const double lack = held.has(point_width) ? 0 : in_mm(allowance - stock->least.concave);
    const bool root_strays = std::abs(in_mm(stock->root)) > root_allowed;
    const bool point_can_give =
        setup->value(point_width) - 2 * lack > kLeastBladePoint * in_mm(context.blank.mean_normal_module);
    if ((lack < 0.01 || point_can_give) && !root_strays) break;
    objective.stock += std::max(lack, 0.0);
    if (root_strays) objective.root_weight = std::min(4 * objective.root_weight, 2000.0);
  }
  const BasicSettings settings = context.dials.basic(*setup);
  const bool out_of_reach = settings.radial > context.dials.most_radial() ||
                            std::abs(in_radians(settings.tilt)) > in_radians(context.dials.most_tilt());
  if (out_of_reach && setup->is_generated()) return std::nullopt;

  setup = settable_setup(fit, *setup, held, cut.kind, free);
  return setup && !held.has(point_width) ? narrowed_for_stock(context, work, allowance, *setup) : setup;
}

}  // namespace

std::optional<Setup> find_roughing_setup(const MachineContext& context, const CutMember& work,
                                         Length allowance, const Setup& held, bool quick) {
  constexpr Setting kWidth = Setting::point_width;
  // A narrow point leaves more all over. Widening its slot by the settings would bend the flanks.
  if (held.has(kWidth) && !has_machine_settings(held)) {
    std::optional<Setup> wider =
        fitted_roughing_setup(context, work, allowance, Setup(held).erase(kWidth), quick);
    if (wider && wider->value(kWidth) >= held.value(kWidth)) return wider->set(kWidth, held.value(kWidth));
  }
  return fitted_roughing_setup(context, work, allowance, held, quick);
}

}  // namespace cradle

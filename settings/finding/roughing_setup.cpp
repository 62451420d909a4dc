#include "settings/finding/roughing_setup.h"

#include <algorithm>

#include "settings/finding/pinion_setup.h"
#include "settings/finding/setup_fit.h"
#include "settings/request.h"

namespace cradle {
namespace {

/// The finished flanks at the nodes of a grid, to measure a roughed slot against.
class FinishedSlot {
 public:
  struct Excess {
    std::vector<double> stock;
    /// Of opposite sign on the two flanks, so that turning the slot adds to one and takes from the other.
    std::vector<double> levers;
  };

  FinishedSlot(const Station& station, const CutMember& pinion, const GridSize& size)
      : station_(station), columns_(size.columns) {
    for (const Side side : kSides) {
      for (const auto& point : pinion.flanks[side].at(pinion.face.grid(size), columns_)) {
        if (!point) continue;
        points_[side].push_back(*point);
        sections_[side].push_back(section_of(point->position));
      }
    }
  }

  /// With `all`, empty unless the roughed flanks reach every node.
  [[nodiscard]] std::optional<Excess> excess(const Setup& roughing, bool all) const {
    Excess found;
    for (const Side side : kSides) {
      const auto flank = station_.flank(roughing, side);
      if (!flank) return std::nullopt;
      const auto rough = flank->at(sections_[side], columns_);
      for (std::size_t i = 0; i < rough.size(); ++i) {
        if (!rough[i] && all) return std::nullopt;
        if (!rough[i]) continue;
        found.levers.push_back(points_[side][i].lever());
        found.stock.push_back((rough[i]->angle - points_[side][i].angle) * found.levers.back());
      }
    }
    return found;
  }

 private:
  const Station& station_;
  std::size_t columns_;
  BySide<std::vector<FlankPoint>> points_;
  BySide<std::vector<Section>> sections_;
};

/// Midway between the two finishing set-ups, each taken at the roll where it cuts the middle of the tooth.
Setup roughing_start(const Station& station, const CutMember& pinion, Length allowance) {
  using enum Setting;
  Setup start;
  Vec3 centre = Vec3::Zero();
  Vec3 axis = Vec3::Zero();
  for (const Side side : kSides) {
    const Flank& flank = pinion.flanks[side];
    centre += turned(flank.frame().cutter_centre, flank.middle().roll) / 2;
    axis += turned(flank.frame().cutter_axis, flank.middle().roll);
    const Setup finishing = setup_of(flank.cut().settings);
    for (const Setting setting : finishing.settings())
      start.set(setting, start.value_or(setting, 0) + finishing.value(setting) / 2);
    start.set(side == Side::concave ? outside_blade_angle : inside_blade_angle,
              flank.cut().blade.blade_angle);
  }
  BasicSettings settings = station.dials.basic(start);
  place_cutter(settings, centre, axis.normalized());
  const double slot = in_mm(measure_widths(pinion).slot_width[1] - 2.0 * allowance);
  return start.set(setup_of(settings))
      .set(cutter_diameter, station.blank.design.cutter_diameter)
      .set(point_width, std::isfinite(slot) ? slot : 1);
}

/// The narrowest blade point that is asked for, in modules.
constexpr double kLeastPoint = 0.12;

struct RoughingAim {
  double stock = 0;
  double root_weight = 30;
};

bool append_roughing_misses(const Station& station, const FinishedSlot& slot, const Setup& start,
                            const RoughingAim& aim, const Setup& setup, std::vector<double>& misses) {
  const auto excess = slot.excess(setup, true);
  if (!excess) return false;
  const double module = in_mm(station.blank.mean_normal_module);
  for (const double stock : excess->stock) misses.push_back(100 * (stock - aim.stock) / module);
  remove_turn(misses, excess->levers);
  // Steep blades and a fine point would follow a tapered slot better, but would not last.
  for (const Setting blade : {Setting::outside_blade_angle, Setting::inside_blade_angle}) {
    misses.push_back(
        20 * std::max(0.0, std::min(12.0, in_degrees(start.angle(blade))) - in_degrees(setup.angle(blade))));
  }
  misses.push_back(2000 * std::max(0.0, kLeastPoint - setup.value(Setting::point_width) / module));
  return std::ranges::all_of(kSides, [&](Side side) {
    return append_root_misses(station.flank(setup, side).value(), station.face, 0, aim.root_weight, misses);
  });
}

}  // namespace

Length customary_stock(const Station& station) {
  const double step = station.machine.step(Setting::sliding_base, station.units);
  return mm(step * std::max(1.0, std::round(std::min(0.254, 0.05 * in_mm(station.blank.mean_normal_module)) /
                                            step)));
}

std::optional<Stock> measure_stock(const Station& station, const CutMember& pinion, const Setup& roughing) {
  auto excess = FinishedSlot(station, pinion, {.span = 1}).excess(roughing, false);
  if (!excess) return std::nullopt;
  const double concave_way = pinion.facing(Side::concave);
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
  double low = -4 * kPi;
  double high = 4 * kPi;
  while (high - low > 1e-9) {
    const Stock stock = stock_after((low + high) / 2);
    (stock.least.concave < stock.least.convex ? low : high) = (low + high) / 2;
  }
  Stock stock = stock_after(low);
  if (!std::isfinite(in_mm(stock.least.concave + stock.least.convex))) return std::nullopt;
  for (const Side side : kSides) {
    const double root = worst_pinion_root(station.flank(roughing, side).value(), station.face);
    if (std::abs(root) > std::abs(in_mm(stock.root))) stock.root = mm(root);
  }
  return stock;
}

std::optional<Setup> find_roughing_setup(const Station& station, const CutMember& pinion, Length allowance,
                                         const Setup& held) {
  using enum Setting;
  const std::string table = "pinion.roughing";
  check_held(held, station.blank.design, table);
  const Setup start = station.holding(roughing_start(station, pinion, allowance), held, table);
  const FinishedSlot slot(station, pinion, {5, 3, 0.7});
  RoughingAim aim{in_mm(allowance)};
  const SetupFit fit{station,
                     [&](const Setup& setup, std::vector<double>& misses) {
                       return append_roughing_misses(station, slot, start, aim, setup, misses);
                     },
                     start, 1.5};

  // The fit leaves its aim on average, and a narrower point then leaves it everywhere; where the point cannot
  // narrow enough, the aim rises. A tapered slot tempts the fit to tilt the root, which is held more
  // firmly if it strays.
  const double root_allowed = std::min(0.8 * kPinionRootTolerance, 0.4 * in_mm(station.blank.clearance));
  std::optional<Setup> setup = start;
  for (int pass = 0; pass < 10; ++pass) {
    setup = fit.fit(*setup, settings_left_free(start, held));
    const auto stock = setup ? measure_stock(station, pinion, *setup) : std::nullopt;
    if (!stock) return std::nullopt;
    const double lack = held.has(point_width) ? 0 : in_mm(allowance - stock->least.concave);
    const bool root_strays = std::abs(in_mm(stock->root)) > root_allowed;
    const bool point_can_give =
        setup->value(point_width) - 2 * lack > kLeastPoint * in_mm(station.blank.mean_normal_module);
    if ((lack < 0.01 || point_can_give) && !root_strays) break;
    aim.stock += std::max(lack, 0.0);
    if (root_strays) aim.root_weight = std::min(4 * aim.root_weight, 2000.0);
  }
  if (!station.dials.every_form(*setup).has(swivel_angle)) return std::nullopt;  // out of reach
  setup = station.printed_form(*setup, held, table);
  setup = fit.rounded(*setup, settings_left_free(*setup, held));
  if (!setup) return std::nullopt;

  for (int pass = 0; pass < 4 && !held.has(point_width); ++pass) {
    const auto stock = measure_stock(station, pinion, *setup);
    if (!stock) return std::nullopt;
    const double lack = in_mm(allowance - stock->least.concave);
    if (lack <= 0 && setup->value(point_width) > 0) break;
    setup->set(point_width, station.step_below(point_width, setup->value(point_width) - 2 * lack));
  }
  return station.with_roll_centred(*setup, held, {Side::concave, Side::convex});
}

}  // namespace cradle

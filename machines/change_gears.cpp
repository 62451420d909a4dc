#include "machines/change_gears.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "core/error.h"

namespace cradle {
namespace {

const Message<> kNoChangeGearsMesh{"no-change-gears-mesh",
                                   "The machine's box has no four change gears that mesh.",
                                   "Check its gears and pair_teeth."};

/// Two drivers or two driven gears.
struct GearPair {
  int product;
  int smaller;
  int larger;
};

std::vector<GearPair> pairs_by_product(const std::map<int, int>& stock) {
  std::vector<GearPair> pairs;
  for (auto smaller = stock.begin(); smaller != stock.end(); ++smaller) {
    for (auto larger = smaller; larger != stock.end(); ++larger) {
      if (smaller->second > (larger == smaller ? 1 : 0) && larger->second > 0) {
        pairs.push_back({smaller->first * larger->first, smaller->first, larger->first});
      }
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const GearPair& a, const GearPair& b) { return a.product < b.product; });
  return pairs;
}

bool can_mount(const Machine& machine, const std::map<int, int>& stock, const ChangeGears& gears) {
  for (const int pair : {gears[0] + gears[1], gears[2] + gears[3]}) {
    if (pair < machine.least_pair_teeth || pair > machine.most_pair_teeth) return false;
  }
  return std::ranges::all_of(gears,
                             [&](int teeth) { return std::ranges::count(gears, teeth) <= stock.at(teeth); });
}

int unevenness(const ChangeGears& gears) {
  return *std::ranges::max_element(gears) - *std::ranges::min_element(gears);
}

/// How many gears the machine has of each number of teeth.
std::map<int, int> stock_of(const Machine& machine) {
  std::map<int, int> stock;
  for (const int teeth : machine.change_gears) ++stock[teeth];
  return stock;
}

}  // namespace

double decimal_ratio(const Machine& machine, double ratio_of_roll, int teeth) {
  return ratio_of_roll * teeth / machine.ratio_constant;
}

double ratio_of_roll_with(const Machine& machine, const ChangeGears& gears, int teeth) {
  return ratio_of(gears) * machine.ratio_constant / teeth;
}

std::optional<ChangeGears> nearest_gears(const Machine& machine, double ratio,
                                         const std::vector<int>& in_use) {
  std::map<int, int> stock = stock_of(machine);
  for (const int teeth : in_use) --stock[teeth];
  // A fit searches the same box many times, so the sorted pairs are kept between calls.
  thread_local std::map<int, int> last_stock;
  thread_local std::vector<GearPair> pairs;
  if (stock != last_stock) {
    pairs = pairs_by_product(stock);
    last_stock = stock;
  }

  std::optional<ChangeGears> best;
  double least_residual = HUGE_VAL;
  // Returns false once the drivers are too far off, since the pairs beyond them are further still.
  const auto consider = [&](const GearPair& drivers, const GearPair& driven) {
    const double residual = std::abs(static_cast<double>(drivers.product) / driven.product - ratio);
    if (residual > least_residual) return false;
    for (const ChangeGears& gears :
         {ChangeGears{drivers.smaller, driven.smaller, drivers.larger, driven.larger},
          ChangeGears{drivers.smaller, driven.larger, drivers.larger, driven.smaller}}) {
      if (!can_mount(machine, stock, gears)) continue;
      if (!best || residual < least_residual || unevenness(gears) < unevenness(*best)) best = gears;
      least_residual = residual;
    }
    return true;
  };
  // For each driven pair, a binary search finds the drivers nearest the ratio, and the scan works outward
  // from them.
  for (const GearPair& driven : pairs) {
    const auto above = std::ranges::lower_bound(pairs, ratio * driven.product, {}, &GearPair::product);
    for (auto up = above; up != pairs.end() && consider(*up, driven);) ++up;
    for (auto down = above; down != pairs.begin() && consider(*(down - 1), driven);) --down;
  }
  return best;
}

bool has_gears_that_mesh(const Machine& machine) {
  const std::map<int, int> stock = stock_of(machine);
  std::vector<std::pair<int, int>> meshing;
  for (auto one = stock.begin(); one != stock.end(); ++one) {
    for (auto other = one; other != stock.end(); ++other) {
      const int teeth = one->first + other->first;
      if (teeth < machine.least_pair_teeth || teeth > machine.most_pair_teeth ||
          (one == other && one->second < 2))
        continue;
      meshing.emplace_back(one->first, other->first);
      const auto goes_with_it = [&](const auto& pair) {
        return can_mount(machine, stock, {one->first, other->first, pair.first, pair.second});
      };
      if (std::ranges::any_of(meshing, goes_with_it)) return true;
    }
  }
  return false;
}

ChangeGears ratio_gears(const Machine& machine, double ratio_of_roll, int teeth) {
  const auto gears = nearest_gears(machine, decimal_ratio(machine, ratio_of_roll, teeth));
  if (!gears) throw InputError(kNoChangeGearsMesh());
  return *gears;
}

ChangeGears ratio_gears(const Machine& machine, const Setup& setup, int teeth) {
  return setup.typed_ratio.gears ? *setup.typed_ratio.gears
                                 : ratio_gears(machine, setup.value(Setting::ratio_of_roll), teeth);
}

std::optional<ChangeGears> index_gears(const Machine& machine, int teeth, const ChangeGears& in_use) {
  if (!machine.index_constant) return std::nullopt;
  const double index = *machine.index_constant / teeth;
  const auto is_exact = [&](const ChangeGears& gears) { return std::abs(ratio_of(gears) - index) < 1e-12; };
  if (!machine.index_by_pair) {
    const auto gears = nearest_gears(machine, index, {in_use.begin(), in_use.end()});
    return gears && is_exact(*gears) ? gears : std::nullopt;
  }
  // Take the pair that the machine's rule gives, or else its least multiple in which neither gear is smaller
  // than the smallest change gear.
  for (int times = 1; times <= 20; ++times) {
    const ChangeGears pair{static_cast<int>(std::lround(*machine.index_constant * times)), teeth * times, 1,
                           1};
    if (is_exact(pair) && std::min(pair[0], pair[1]) >= std::ranges::min(machine.change_gears)) return pair;
  }
  return std::nullopt;
}

std::string print_gears(const ChangeGears& gears) {
  const std::string first = fmt::format("{}/{}", gears[0], gears[1]);
  return gears[2] == 1 ? first : fmt::format("{} × {}/{}", first, gears[2], gears[3]);
}

}  // namespace cradle

#include "shop/cutters/crib.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/words.h"
#include "db/tables/cutters.h"

namespace cradle {
namespace {

const Message<> kCribEmpty{"crib-empty", "The crib is empty.", "Add or import the shop's cutters first."};

/// One cut of one job.
struct CutInUse {
  CutterUse use;
  std::string cutter_key;
  Hand hand = Hand::left;
  BySide<std::optional<JobFacts::Blade>> blades;

  [[nodiscard]] bool takes(const CribCutter& cutter) const {
    const auto has = [&](Side side) {
      const std::optional<JobFacts::Blade>& blade = blades[side];
      return !blade || cutter.has_blade(side, blade->point_diameter, blade->blade_angle);
    };
    return cutter.hand.value_or(hand) == hand && std::ranges::all_of(kSides, has);
  }
};

/// The cut of a stored blade, whose name is that of `blades_of` in shop/jobs/calculate.cpp. The two blades of
/// a completing cutter are stored as those of two cuts, and are listed so.
CutKind cut_of_blade(const std::string& stored_name, Side side) {
  const std::string of = stored_name.substr(0, stored_name.rfind('_'));
  if (of == "pinion") return pinion_cut(side);
  if (of == "roughing") return CutKind::pinion_roughing;
  return of == "gear_roughing" ? CutKind::gear_roughing : CutKind::gear;
}

/// A job lists each blade alone. This joins the two blades of a gear's or a roughing cut, which are one
/// cutter's.
std::vector<CutInUse> cuts_in_use(const std::vector<BladeInUse>& blades) {
  std::vector<CutInUse> cuts;
  for (const BladeInUse& blade : blades) {
    const Side side = blade.cut.ends_with(name_of(Side::concave)) ? Side::concave : Side::convex;
    const CutKind cut = cut_of_blade(blade.cut, side);
    const Hand pinion_hand = blade.pinion_hand == name_of(Hand::left) ? Hand::left : Hand::right;
    if (cuts.empty() || cuts.back().use.job != blade.job || cuts.back().use.cut != cut) {
      cuts.push_back({.use = {.job = blade.job,
                              .job_name = blade.job_name,
                              .cut = cut,
                              .by_name = !blade.cutter.empty()},
                      .cutter_key = blade.cutter,
                      .hand = info_of(cut).member == Member::gear ? opposite(pinion_hand) : pinion_hand});
    }
    cuts.back().blades[side] = blade;
  }
  return cuts;
}

}  // namespace

std::int64_t store_cutters(Shop& shop, const std::vector<CribCutter>& cutters, const std::string& author,
                           bool replace) {
  std::vector<StoredCutter> stored;
  stored.reserve(cutters.size());
  for (const CribCutter& cutter : cutters)
    stored.push_back({.name = cutter.name, .values = cutter_json(cutter), .author = author});
  return shop.use([&](Connection& database) { return store_cutters(database, stored, replace); });
}

Json CribImport::json() const {
  return Json::object().set("cutters", cutters).set("changed", changed).set("warnings", worded(warnings));
}

std::string CribImport::in_words() const {
  return fmt::format("Cutters read: {}. New or changed: {}.", cutters, changed);
}

CribImport import_cutters(Shop& shop, const CribFile& file, const std::string& author, bool replace) {
  return {.cutters = file.cutters.size(),
          .changed = store_cutters(shop, file.cutters, author, replace),
          .warnings = file.warnings};
}

void remove_cutter(Shop& shop, const std::string& name) {
  shop.use([&](Connection& database) { remove_cutter(database, name); });
}

std::vector<CribCutter> all_cutters(Shop& shop) {
  std::vector<CribCutter> cutters;
  if (!shop.has_database()) return cutters;
  for (const StoredCutter& stored : shop.use([](Connection& database) { return all_cutters(database); }))
    cutters.push_back(cutter_from(stored.values));
  return cutters;
}

std::vector<CribCutter> cutters_to_choose_from(Shop& shop, const std::string& key) {
  std::vector<CribCutter> cutters = all_cutters(shop);
  if (cutters.empty()) throw InputError(kCribEmpty(), key);
  return cutters;
}

std::vector<ListedCutter> cutters_with_uses(Shop& shop) {
  std::vector<ListedCutter> listed;
  for (CribCutter& cutter : all_cutters(shop)) listed.push_back({.cutter = std::move(cutter)});
  if (listed.empty()) return listed;
  const std::vector<CutInUse> cuts =
      cuts_in_use(shop.use([](Connection& database) { return blades_in_use(database); }));
  for (auto& [cutter, uses] : listed) {
    const std::string key = folded(cutter.name);
    for (const CutInUse& cut : cuts) {
      const auto is_listed = [&](const CutterUse& use) {
        return use.job == cut.use.job && use.cut == cut.use.cut;
      };
      if ((cut.use.by_name ? cut.cutter_key == key : cut.takes(cutter)) &&
          std::ranges::none_of(uses, is_listed))
        uses.push_back(cut.use);
    }
    std::ranges::stable_sort(uses, {}, &CutterUse::job);
  }
  return listed;
}

}  // namespace cradle

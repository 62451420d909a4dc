#include "shop/admin/preferences.h"

#include <filesystem>

#include "core/printing.h"
#include "core/text.h"
#include "core/words.h"
#include "db/schema/database.h"
#include "db/tables/shop_items.h"
#include "jobs/toml/document.h"
#include "workflows/inspection/inspection.h"

namespace cradle {
namespace {

const Message<Text, Count> kShopAddressUnreadable{
    "shop-address-unreadable",
    "{} is not an address such as http://cradle.shop.example:8116, with no path and {} characters at most."};
const Message<> kShopNameEmpty{"shop-name-empty", "The shop's name cannot be empty."};

/// A longer address would make the QR code too fine to print.
constexpr std::size_t kLongestAddress = 60;

std::string read_address(const std::string& typed) {
  std::string address = lower_case(trimmed(typed));
  if (address.empty()) return address;
  if (address.ends_with('/')) address.pop_back();
  const std::size_t host = address.starts_with("https://") ? 8 : address.starts_with("http://") ? 7 : 0;
  if (host == 0 || host >= address.size() || address.size() > kLongestAddress ||
      address.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]", host) != std::string::npos) {
    throw InputError(kShopAddressUnreadable(in_quotes(typed), kLongestAddress));
  }
  return address;
}

void read_preference(Preferences& preferences, const std::string& key, const std::string& typed) {
  if (key == "name") {
    preferences.name = one_line(typed, "name");
    if (preferences.name.empty()) throw InputError(kShopNameEmpty());
  } else if (key == "units") {
    preferences.units = read_units(typed);
  } else if (key == "deviations") {
    preferences.deviations = static_cast<FineUnit>(
        read_choice(typed, {"micrometres|micrometers|microns|um|µm", "ten-thousandths|tenths"}));
  } else if (key == "address") {
    preferences.address = read_address(typed);
  } else if (key == "uncertainty") {
    preferences.scanner =
        trimmed(typed).empty() ? std::nullopt : std::optional(read_uncertainty(typed, Units::mm));
  }
}

Preferences with_typed(Preferences preferences, const std::map<std::string, std::string>& typed) {
  for (const auto& [key, text] : typed) {
    try {
      read_preference(preferences, key, text);
    } catch (const InputError& error) {
      throw InputError(error.diagnostic(), key);
    }
  }
  return preferences;
}

std::string uncertainty_in_words(const std::optional<ScannerUncertainty>& scanner) {
  return scanner ? print_decimals(in_um(scanner->rms), 0, 2) + " um" : "";
}

/// This item is JSON, with the scanner's uncertainty for each check in millimetres. It holds only until
/// another uncertainty is typed.
constexpr const char* kRepeatabilityItem = "repeatability";

Preferences preferences_in(ShopItems items) {
  Preferences preferences = with_typed({}, items);
  if (!preferences.scanner || items[kRepeatabilityItem].empty()) return preferences;
  const Json of_checks = Json::parse(items[kRepeatabilityItem]);
  for (const std::string& key : of_checks.keys()) {
    if (const std::optional<PartCheckKind> check = part_check_with_key(key))
      preferences.scanner->of_checks[*check] = mm(of_checks[key].number());
  }
  return preferences;
}

}  // namespace

std::map<std::string, std::string> Preferences::in_words() const {
  return {{"name", name},
          {"units", units_word(units)},
          {"deviations", deviations == FineUnit::tenths ? "ten-thousandths" : "micrometres"},
          {"address", address},
          {"uncertainty", uncertainty_in_words(scanner)}};
}

Json Preferences::json() const {
  Json json = Json::object();
  for (const auto& [key, value] : in_words()) json.set(key, value);
  return json;
}

Wording Preferences::wording(FrontEnd front_end) const { return wording_for(front_end, units, deviations); }

Report Preferences::applied_to(Report report, Wording of_front_end) const {
  report.address = address;
  report.wording = std::move(of_front_end);
  report.wording.units = units;
  report.wording.fine_unit = deviations;
  return report;
}

Preferences preferences_of(Shop& shop) {
  if (!shop.has_database()) return {};
  return preferences_in(shop.use([](Connection& database) { return shop_items(database); }));
}

Preferences preferences_if_readable(const std::string& database_path) {
  try {
    if (!std::filesystem::is_regular_file(database_path)) return {};
    Database database(database_path, schema_migrations(), Database::Purpose::copy);
    return preferences_in(shop_items(database));
  } catch (const std::runtime_error&) {
    return {};  // a task that needs the database reports what is wrong with it
  }
}

Preferences set_preferences(Shop& shop, const std::map<std::string, std::string>& typed) {
  const Preferences before = preferences_of(shop);
  Preferences preferences = with_typed(before, typed);
  ShopItems changed = preferences.in_words();
  std::erase_if(changed, [&](const auto& item) { return !typed.contains(item.first); });
  if (uncertainty_in_words(preferences.scanner) != uncertainty_in_words(before.scanner))
    changed[kRepeatabilityItem] = "";
  shop.use([&](Connection& database) { store_shop_items(database, changed); });
  return preferences;
}

void set_scanner_uncertainty(Shop& shop, const ScannerUncertainty& scanner) {
  std::map<std::string, Length> by_key;
  for (const auto& [check, size] : scanner.of_checks) by_key.emplace(info_of(check).key, size);
  Json of_checks = Json::object();
  for (const auto& [key, size] : by_key) of_checks.set(key, size);
  const ShopItems items{{"uncertainty", uncertainty_in_words(scanner)},
                        {kRepeatabilityItem, of_checks.dump(0)}};
  with_typed({}, items);  // refuses one that could not be read back
  shop.use([&](Connection& database) { store_shop_items(database, items); });
}

}  // namespace cradle

#include "shop/upkeep/preferences.h"

#include "core/text.h"
#include "core/words.h"
#include "db/shelves/shop_items.h"
#include "jobs/files/document.h"

namespace cradle {
namespace {

/// Longer ones would make the QR code too fine to print.
constexpr std::size_t kLongestAddress = 60;

std::string read_address(const std::string& typed) {
  std::string address = lower_case(trimmed(typed));
  if (address.empty()) return address;
  if (address.ends_with('/')) address.pop_back();
  const std::size_t host = address.starts_with("https://") ? 8 : address.starts_with("http://") ? 7 : 0;
  if (host == 0 || host >= address.size() || address.size() > kLongestAddress ||
      address.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]", host) != std::string::npos) {
    throw InputError(in_quotes(typed) +
                     " is not an address such as http://cradle.shop.example:8116, with no path and " +
                     std::to_string(kLongestAddress) + " characters at most.");
  }
  return address;
}

void read_preference(Preferences& preferences, const std::string& key, const std::string& typed) {
  if (key == "name") {
    preferences.name = one_line(typed, "name");
    if (preferences.name.empty()) throw InputError("The shop's name cannot be empty.");
  } else if (key == "units") {
    preferences.units = read_units(typed);
  } else if (key == "deviations") {
    preferences.deviations = static_cast<FineUnit>(
        read_choice(typed, {"micrometres|micrometers|microns|um|µm", "ten-thousandths|tenths"}));
  } else if (key == "address") {
    preferences.address = read_address(typed);
  }
}

Preferences with_typed(Preferences preferences, const std::map<std::string, std::string>& typed) {
  for (const auto& [key, text] : typed) {
    try {
      read_preference(preferences, key, text);
    } catch (const InputError& error) {
      throw InputError(error.what(), key);
    }
  }
  return preferences;
}

}  // namespace

std::map<std::string, std::string> Preferences::in_words() const {
  return {{"name", name},
          {"units", units_word(units)},
          {"deviations", deviations == FineUnit::tenths ? "ten-thousandths" : "micrometres"},
          {"address", address}};
}

Json Preferences::json() const {
  Json json = Json::object();
  for (const auto& [key, value] : in_words()) json.set(key, value);
  return json;
}

Report Preferences::applied_to(Report report) const {
  report.address = address;
  report.fine_unit = deviations;
  return report;
}

Preferences preferences_of(Shop& shop) {
  if (!shop.has_database()) return {};
  return with_typed({}, shop.use([](Connection& database) { return shop_items(database); }));
}

Preferences set_preferences(Shop& shop, const std::map<std::string, std::string>& typed) {
  Preferences preferences = with_typed(preferences_of(shop), typed);
  ShopItems changed = preferences.in_words();
  std::erase_if(changed, [&](const auto& item) { return !typed.contains(item.first); });
  shop.use([&](Connection& database) { store_shop_items(database, changed); });
  return preferences;
}

}  // namespace cradle

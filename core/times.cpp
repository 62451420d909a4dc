#include "core/times.h"

#include <fmt/chrono.h>

#include <ctime>
#include <optional>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kNotADate{"not-a-date", "{} is not a date in the order year, month, day.",
                              "Write it as 2026-01-31."};

std::optional<std::tm> time_in_form(const std::string& text, const char* form) {
  std::tm parts{};
  const char* end = strptime(text.c_str(), form, &parts);
  if (end != text.c_str() + text.size() || parts.tm_year < 0) return std::nullopt;
  const std::chrono::year_month_day day =
      std::chrono::year(parts.tm_year + 1900) / (parts.tm_mon + 1) / parts.tm_mday;
  return day.ok() ? std::optional(parts) : std::nullopt;
}

std::optional<std::tm> parts_of_stored(const std::string& text) {
  return text.size() == 20 ? time_in_form(text, "%Y-%m-%dT%H:%M:%SZ") : std::nullopt;
}

std::string utc_text(std::time_t time) { return fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(time)); }

}  // namespace

std::string stored_time(std::chrono::system_clock::time_point time) {
  return utc_text(std::chrono::system_clock::to_time_t(time));
}

bool is_stored_time(const std::string& text) { return parts_of_stored(text).has_value(); }

std::string stored_moment() {
  const auto now = std::chrono::system_clock::now();
  const auto microseconds = std::chrono::duration_cast<std::chrono::microseconds>(now.time_since_epoch());
  return fmt::format("{}.{:06}Z", stored_time(now).substr(0, 19), microseconds.count() % 1'000'000);
}

std::string moment_of(const std::string& stored) {
  return stored.size() == 20 ? stored.substr(0, 19) + ".000000Z" : stored;
}

std::string time_of(const std::string& moment) {
  return moment.size() == 27 ? moment.substr(0, 19) + "Z" : moment;
}

bool is_stored_moment(const std::string& text) {
  return text.size() == 27 && text[19] == '.' && text.find_first_not_of("0123456789", 20) == 26 &&
         is_stored_time(text.substr(0, 19) + text.back());
}

std::string shown_time(const std::string& stored, const std::string& form) {
  std::optional<std::tm> parts = parts_of_stored(time_of(stored));
  return parts ? fmt::format(fmt::runtime("{:" + form + "}"), fmt::localtime(timegm(&*parts))) : stored;
}

std::string start_of_day(std::string_view typed, int days_later) {
  // 01/02/2026 is left out: it is January in one country and February in the next.
  for (const char* form : {"%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y"}) {
    if (std::optional<std::tm> day = time_in_form(std::string(trimmed(typed)), form)) {
      day->tm_mday += days_later;
      day->tm_isdst = -1;
      return utc_text(std::min<std::time_t>(std::mktime(&*day), 253402300799));  // the year 9999 ends
    }
  }
  throw InputError(kNotADate(in_quotes(typed)));
}

}  // namespace cradle

#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace cradle {

// A stored time is UTC text, "2026-01-31T08:15:00Z", which sorts as time does. People see local time.

std::string stored_time(std::chrono::system_clock::time_point time = std::chrono::system_clock::now());
bool is_stored_time(const std::string& text);

/// A stored time to the microsecond, "2026-01-31T08:15:00.123456Z". It tells whether a part came before a
/// repair or after it.
std::string stored_moment();
/// A stored time as a moment, so that the two sort together. A moment, and empty text, stay as they are.
std::string moment_of(const std::string& stored);
/// A moment as a stored time, cut to the second.
std::string time_of(const std::string& moment);
bool is_stored_moment(const std::string& text);

/// The local time, as "2026-01-31 09:15" or in another format of strftime.
std::string shown_time(const std::string& stored, const std::string& form = "%Y-%m-%d %H:%M");
inline std::string shown_day(const std::string& stored) { return shown_time(stored, "%Y-%m-%d"); }

/// The stored time at which a local day such as "2026-01-31" or "31.1.2026" begins, `days_later` on.
std::string start_of_day(std::string_view typed, int days_later = 0);

}  // namespace cradle

#pragma once

// Names and labels as people type them: how they are stored, and when two are the same.

#include <string>
#include <string_view>
#include <vector>

namespace cradle {

inline constexpr std::size_t kMostLabelCharacters = 200;
inline constexpr std::size_t kMostReasonCharacters = 2000;

/// UTF-8 text without case or accents, and with plain quotes and dashes: "Müller–Ø" is "muller-o".
std::string folded(std::string_view text);

/// Two names of one machine have the same key: "Bay 2" and "BAY 2", or "116" and "Gleason No. 116".
std::string machine_key(std::string_view name);

/// Splits valid UTF-8 text into its characters.
std::vector<std::string_view> characters_of(std::string_view text);

/// A name, serial number or reason as it is stored: UTF-8, trimmed, on one line. Throws InputError, with
/// `key`, if it is too long.
std::string one_line(std::string_view typed, const std::string& key,
                     std::size_t most_characters = kMostLabelCharacters);

/// "true", "yes", "on" or "1", or their opposites.
bool read_yes_or_no(std::string_view typed);

}  // namespace cradle

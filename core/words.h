#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cradle {

inline constexpr std::size_t kMostLabelCharacters = 200;
inline constexpr std::size_t kMostReasonCharacters = 2000;

/// UTF-8 text without case or accents, and with plain quotes and dashes: "Müller–Ø" is "muller-o".
std::string folded(std::string_view text);

/// The words of a search, folded. Double quotes around several words keep them together.
std::vector<std::string> search_words(std::string_view search);

/// Every run of one to three characters in the words of folded text, as tokens for the search index.
std::string index_fragments(std::string_view text);

/// Tokens that the index holds for any text that contains the folded `phrase`.
std::string query_fragments(std::string_view phrase);

/// A name, serial number or reason as it is stored: UTF-8, trimmed, on one line. Throws InputError, with
/// `key`, if it is too long.
std::string one_line(std::string_view typed, const std::string& key,
                     std::size_t most_characters = kMostLabelCharacters);

/// "true", "yes", "on" or "1", or their opposites.
bool read_yes_or_no(std::string_view typed);

}  // namespace cradle

#pragma once

// Small operations on UTF-8 text.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cradle {

/// A text file's bytes as UTF-8 with LF line ends. It reads UTF-8, UTF-16 and Windows-1252, and throws
/// InputError for binary data.
std::string decode_text(std::string_view bytes);

/// The first line, counted from 1, that Windows-1252 would garble in a file that is not Unicode: one with a
/// run of letters from another code page, or with UTF-8 among stray bytes. Zero if there is none.
std::size_t doubtfully_encoded_line(std::string_view bytes);

bool is_utf8(std::string_view bytes);

/// Empty if the UTF-8 text has a character that Windows-1252 lacks.
std::optional<std::string> in_windows_1252(std::string_view text);

/// The number of characters in UTF-8 text.
std::size_t character_count(std::string_view text);

/// These change ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

std::string_view trimmed(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// Users' text as it may stand in a message: in quotes, short, and free of control characters.
std::string in_quotes(std::string_view text);

/// The known word that `word` is most likely a misspelling of, or empty if none is close.
std::string nearest_word(std::string_view word, const std::vector<std::string>& known);

/// The fewest letters to add, drop or change to make one word the other: the Levenshtein distance.
std::size_t edit_distance(std::string_view from, std::string_view to);

/// The word with a capital first letter: "Pinion".
std::string capitalised(std::string_view word);

}  // namespace cradle

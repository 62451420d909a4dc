#pragma once

// The search index holds n-grams, so that a search finds any part of a word.

#include <string>
#include <string_view>
#include <vector>

namespace cradle {

/// The words of a search, folded. Double quotes around several words keep them together.
std::vector<std::string> search_words(std::string_view search);

/// Every run of one to three characters in the words of folded text, as tokens for the search index.
std::string index_ngrams(std::string_view text);

/// Tokens that the index holds for any text that contains the folded `phrase`.
std::string query_ngrams(std::string_view phrase);

}  // namespace cradle

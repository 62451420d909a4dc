#include "db/ngrams.h"

#include <algorithm>
#include <set>

#include "core/digest.h"
#include "core/text.h"
#include "core/words.h"

namespace cradle {
namespace {

std::string ngrams_of(std::string_view text, bool longest_only) {
  std::set<std::string> ngrams;
  for (const std::string& word : split(replaced(std::string(text), "\n", " "), ' ')) {
    const std::vector<std::string_view> characters = characters_of(word);
    const std::size_t longest = std::min<std::size_t>(3, characters.size());
    for (std::size_t start = 0; start < characters.size(); ++start) {
      std::string run;
      for (std::size_t size = 1; size <= longest && start + size <= characters.size(); ++size) {
        run += characters[start + size - 1];
        if (!longest_only || size == longest) ngrams.insert(hex_of(run));
      }
    }
  }
  return joined({ngrams.begin(), ngrams.end()}, " ");
}

}  // namespace

std::vector<std::string> search_words(std::string_view search) {
  const std::string text = folded(search) + " ";
  std::vector<std::string> words;
  for (std::size_t start = 0; start < text.size();) {
    // A quote that does not open and close a phrase is an inch mark, to be searched for.
    const std::size_t closing = text[start] == '"' ? text.find("\" ", start + 2) : std::string::npos;
    const bool phrase = closing != std::string::npos;
    const std::size_t end = phrase ? closing : text.find(' ', start);
    const std::size_t first = phrase ? start + 1 : start;
    const std::string_view word = trimmed(std::string_view(text).substr(first, end - first));
    if (!word.empty()) words.emplace_back(word);
    start = end + 1;
  }
  return words;
}

std::string index_ngrams(std::string_view text) { return ngrams_of(text, false); }

std::string query_ngrams(std::string_view phrase) { return ngrams_of(phrase, true); }

}  // namespace cradle

#include "jobs/toml/unknown_key.h"

#include <algorithm>
#include <array>
#include <functional>

#include "core/text.h"

namespace cradle {
namespace {

const Message<Text, Text> kKeyUnknownNearAnother{"key-unknown-near-another", "{0} is not a known key.",
                                                 "Did you mean {1}?"};
const Message<Text, Diagnostic> kKeyUnderWrongTable{"key-under-wrong-table", "{0} is not a known key.",
                                                    "It belongs {1}."};
const Message<> kKeyHomeTop{"key-home-top", "at the top of the file, before any table"};
const Message<Text> kKeyHomeTable{"key-home-table", "under [{}]"};
const Message<Text, Text> kKeyAmbiguous{"key-ambiguous", "{0} is not a known key.",
                                        "Say which is meant: {1}."};
const Message<Text> kKeyForNoQuantity{"key-for-no-quantity", "{0} is not a known key.",
                                      "No key here is for that quantity. The keys with similar names mean "
                                      "something else, and the manual lists them all."};
const Message<Text, Text> kKeyUnknown{"key-unknown", "{0} is not a known key.", "Known here: {1}."};

std::string last_word(const std::string& key) { return key.substr(key.rfind('.') + 1); }

std::string digits_of(std::string word) {
  std::erase_if(word, [](char letter) { return letter < '0' || letter > '9'; });
  return word;
}

/// Whether each word is the same but for a slip of the finger, or the words only run together.
bool is_misspelling(const std::string& typed, const std::string& key) {
  const auto letters = [](const std::string& text) {
    return replaced(replaced(replaced(text, "_", ""), "-", ""), " ", "");
  };
  if (letters(typed) == letters(key)) return true;
  // Two letters of a short word may make another word, unless they have only changed places.
  const auto is_near = [](const std::string& one, const std::string& other) {
    const std::size_t distance = edit_distance(one, other);
    return digits_of(one) == digits_of(other) &&
           (distance <= 1 ||
            (distance == 2 && (other.size() > 6 || std::ranges::is_permutation(one, other))));
  };
  return std::ranges::equal(split(typed, '_'), split(key, '_'), is_near);
}

/// Whether the typed words are the key's, with some left out or in another order.
bool has_all_words(const std::string& key, const std::string& typed) {
  const std::vector<std::string> words = split(key, '_');
  return std::ranges::all_of(split(typed, '_'),
                             [&](const std::string& word) { return std::ranges::count(words, word) > 0; });
}

/// Whether the key is a tolerance that is named after a quantity. It limits the error of that quantity, so it
/// is never suggested for the quantity itself.
bool is_only_a_limit(const std::string& key) {
  constexpr std::array kLimited{"whole_depth", "thickness", "root", "fillet", "face_cone"};
  return key.starts_with("tolerances.") && std::ranges::count(kLimited, last_word(key)) > 0;
}

}  // namespace

Diagnostic unknown_key(const std::string& key, const std::vector<std::string>& known) {
  const std::string shown = in_quotes(key);
  const std::string word = last_word(key);
  const std::string table = key.substr(0, key.size() - word.size());
  std::vector<std::string> siblings;
  Diagnostics homes;
  for (const std::string& other : known) {
    if (other.starts_with(table)) {
      std::string sibling = split(other.substr(table.size()), '.').front();
      if (std::ranges::count(siblings, sibling) == 0) siblings.push_back(std::move(sibling));
    }
    if (last_word(other) != word || (is_only_a_limit(other) && !table.starts_with("tolerance"))) continue;
    homes.push_back(other == word ? kKeyHomeTop() : kKeyHomeTable(other.substr(0, other.rfind('.'))));
  }
  const auto siblings_where = [&](auto test) {
    std::vector<std::string> some = siblings;
    std::erase_if(some, std::not_fn(test));
    return some;
  };
  // "offset" among the settings is the blank offset, and not the design's. "face_width" is the gear's face
  // width. But "gear_addendum" is not "gear_addendum_angle", so the last word, which names the quantity, must
  // be there.
  const std::vector<std::string> longer = siblings_where([&](const std::string& sibling) {
    return has_all_words(sibling, word) && has_all_words(word, split(sibling, '_').back());
  });
  if (longer.size() == 1) return kKeyUnknownNearAnother(shown, longer.front());
  if (!homes.empty()) return kKeyUnderWrongTable(shown, listed(homes, " or "));
  const std::vector<std::string> alike =
      siblings_where([&](const std::string& sibling) { return is_misspelling(word, sibling); });
  if (!alike.empty())
    return kKeyUnknownNearAnother(
        shown, std::ranges::min(alike, {}, [&](const std::string& one) { return edit_distance(word, one); }));
  if (!longer.empty()) return kKeyAmbiguous(shown, joined(longer, " or "));
  const auto shares_a_word = [&](const std::string& sibling) {
    return std::ranges::any_of(split(word, '_'),
                               [&](const std::string& part) { return has_all_words(sibling, part); });
  };
  if (!siblings_where(shares_a_word).empty()) return kKeyForNoQuantity(shown);
  return kKeyUnknown(shown, joined(siblings, ", "));
}

}  // namespace cradle

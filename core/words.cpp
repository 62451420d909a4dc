#include "core/words.h"

#include <glib.h>

#include <algorithm>
#include <memory>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text, Count> kLabelTooLong{"label-too-long",
                                         "The {} is longer than the limit of {} characters."};
const Message<Text> kNotTrueOrFalse{"not-true-or-false", "{} must be true or false."};

std::string taken_from_glib(gchar* text) {
  const std::unique_ptr<gchar, void (*)(gpointer)> owner(text, g_free);
  return text == nullptr ? "" : text;
}

/// Letters and marks that Unicode does not take apart, but that people type plainly.
std::string_view plain_form(std::string_view character) {
  static constexpr std::pair<std::string_view, std::string_view> kPlain[] = {
      {"ø", "o"}, {"ł", "l"}, {"đ", "d"}, {"ħ", "h"},  {"ı", "i"},  {"æ", "ae"}, {"œ", "oe"},
      {"‘", "'"}, {"’", "'"}, {"′", "'"}, {"“", "\""}, {"”", "\""}, {"„", "\""}, {"–", "-"},
      {"—", "-"}, {"‐", "-"}, {"−", "-"}, {"×", "x"},  {"\t", " "}, {"\n", " "}, {"\r", " "}};
  for (const auto& [marked, plain] : kPlain) {
    if (character == marked) return plain;
  }
  return character;
}

}  // namespace

std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    const auto size = static_cast<unsigned char>(g_utf8_skip[static_cast<unsigned char>(text.front())]);
    characters.push_back(text.substr(0, size));
    text.remove_prefix(characters.back().size());
  }
  return characters;
}

std::string folded(std::string_view text) {
  const std::string valid =
      taken_from_glib(g_utf8_make_valid(std::string(text).c_str(), static_cast<gssize>(text.size())));
  const std::string apart = taken_from_glib(g_utf8_normalize(valid.c_str(), -1, G_NORMALIZE_ALL));
  const std::string lower = taken_from_glib(g_utf8_casefold(apart.c_str(), -1));
  std::string plain;
  for (const std::string_view character : characters_of(lower)) {
    // Only the accents of the European scripts go. In others a mark makes a different letter.
    const gunichar code = g_utf8_get_char(character.data());
    const std::string_view form = plain_form(character);
    if ((code < 0x300 || code > 0x36F) && !(form == " " && plain.ends_with(' '))) plain += form;
  }
  return taken_from_glib(g_utf8_normalize(plain.c_str(), -1, G_NORMALIZE_DEFAULT_COMPOSE));
}

std::string machine_key(std::string_view name) {
  const std::string plain = folded(trimmed(name));
  std::string bare = plain;
  for (const char* noise : {" ", ".", "#", "gleason", "no", "settings"}) bare = replaced(bare, noise, "");
  return bare == "116" || bare == "16" || bare == "basic" ? bare : plain;
}

std::string one_line(std::string_view typed, const std::string& key, std::size_t most_characters) {
  std::string text(typed);
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; }, ' ');
  if (!is_utf8(text)) text = decode_text(text);
  text = std::string(trimmed(text));
  if (character_count(text) > most_characters) {
    throw InputError(kLabelTooLong(replaced(key, "_", " "), most_characters), key);
  }
  return text;
}

bool read_yes_or_no(std::string_view typed) {
  const std::string word = lower_case(trimmed(typed));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw InputError(kNotTrueOrFalse(in_quotes(typed)));
}

}  // namespace cradle

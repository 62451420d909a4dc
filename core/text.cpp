#include "core/text.h"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>

#include "core/error.h"

namespace cradle {
namespace {

const Message<> kNotText{"not-text", "This is not a text file, or it is cut short.",
                         "Save it as plain text in UTF-8."};

std::optional<std::string> converted(std::string_view bytes, const char* from, const char* to) {
  gsize size = 0;
  const std::unique_ptr<gchar, void (*)(gpointer)> result(
      g_convert(bytes.empty() ? "" : bytes.data(), std::ssize(bytes), to, from, nullptr, &size, nullptr),
      g_free);
  return result ? std::optional(std::string(result.get(), size)) : std::nullopt;
}

/// Windows programs save text in one of these three encodings, and only UTF-16 starts with zero bytes. The
/// libraries that guess an encoding from its letters take some clean UTF-8 files for Latin-1.
const char* encoding_of(std::string_view bytes) {
  if (bytes.substr(0, 16).find('\0') != std::string_view::npos) return "UTF-16";
  return is_utf8(bytes) ? "UTF-8" : "WINDOWS-1252";
}

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// True if `key` has all the words of `part`, as gear_pitch_diameter has those of gear_diameter.
bool has_words(std::string_view key, std::string_view part) {
  const std::vector<std::string> words = split(key, '_');
  return std::ranges::all_of(split(part, '_'),
                             [&](const std::string& word) { return std::ranges::count(words, word) > 0; });
}

}  // namespace

bool is_utf8(std::string_view bytes) { return converted(bytes, "UTF-8", "UTF-8").has_value(); }

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> text = converted(bytes, encoding_of(bytes), "UTF-8");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(kNotText());
  }
  while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
  if (text->ends_with('\x1A')) text->pop_back();  // the end-of-file mark of DOS editors
  return replaced(replaced(*text, "\r\n", "\n"), "\r", "\n");
}

std::size_t doubtfully_encoded_line(std::string_view bytes) {
  if (std::string_view(encoding_of(bytes)) != "WINDOWS-1252") return 0;
  std::size_t line = 1;
  std::size_t run = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\n') ++line;
    const auto byte = static_cast<unsigned char>(bytes[i]);
    run = byte > 0x7F && byte != 0xA0 ? run + 1 : 0;
    // UTF-8 for the accented Latin letters starts with one of these two bytes.
    const bool utf8_letter =
        (byte == 0xC2 || byte == 0xC3) && i + 1 < bytes.size() && continues_character(bytes[i + 1]);
    if (run >= 3 || utf8_letter) return line;
  }
  return 0;
}

std::optional<std::string> in_windows_1252(std::string_view text) {
  return converted(text, "UTF-8", "WINDOWS-1252");
}

std::size_t character_count(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (; at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  return result.append(text, done);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    parts.emplace_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  parts.emplace_back(text);
  return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  const bool readable = is_utf8(shown);
  for (char& letter : shown) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x20 || byte == 0x7F || (byte > 0x7F && !readable)) letter = '?';
  }
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t substitute = diagonal + (letter == to[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substitute, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string nearest_word(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = lower_case(word.substr(0, 100));
  std::string nearest;
  std::size_t least = typed.size() / 2 + 2;
  for (const std::string& candidate : known) {
    std::size_t distance = edit_distance(typed, lower_case(candidate));
    // A key with a word left off, such as "spiral_angle", is closer than its letters suggest.
    if (typed.size() >= 4 && (candidate.find(typed) != std::string::npos || has_words(candidate, typed)))
      distance = std::min<std::size_t>(distance, 3);
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string capitalised(std::string_view word) {
  return upper_case(word.substr(0, 1)) + std::string(word.substr(word.empty() ? 0 : 1));
}

}  // namespace cradle

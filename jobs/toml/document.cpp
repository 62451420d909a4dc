#include "jobs/toml/document.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <functional>

#include "core/files.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/toml/toml_depth.h"
#include "jobs/toml/unknown_key.h"

namespace cradle {
namespace {

const Message<Count> kTomlNestedTooDeep{"toml-nested-too-deep",
                                        "dotted keys and brackets are nested more than {} deep.",
                                        "Is it the right file?"};
const Message<Text> kKeyGivenTwice{"key-given-twice", "{} is given twice.", "Keep one."};
const Message<Text, Text> kTomlLineUnreadable{
    "toml-line-unreadable", "{} cannot be read ({}).",
    "Write key = value. Put double quotes round text, and round a number that has a unit, a direction word "
    "or a decimal comma: \"9 in\", \"45D 3M\", \"25,4\"."};
const Message<Count> kTomlFileTooLarge{"toml-file-too-large", "the file is larger than the limit of {} KiB."};
const Message<> kTomlEncodingUnclear{"toml-encoding-unclear",
                                     "this line is in an old code page, or the file mixes encodings.",
                                     "Save it as UTF-8."};
const Message<Text> kShopLinesAsTable{"shop-lines-as-table", "{} is a list, not a table.",
                                      "Write lines = [\"Arbor: A-17\", \"Feed gears: 40/60\"]."};
const Message<Text> kTableWrittenAsValue{"table-written-as-value", "{0} is a table.", "Write it as [{0}]."};
const Message<Text> kValueWrittenAsTable{"value-written-as-table", "{} is a value, not a table."};
const Message<Key> kValueNotNumberOrText{"value-not-number-or-text", "{} must be a number or text.",
                                         "Put it in double quotes."};
const Message<Key> kRequiredKeyMissing{"required-key-missing", "{} is missing, and has no default."};
const Message<Key> kListInPlaceOfValue{"list-in-place-of-value", "{} takes one value, not a list."};
const Message<Key> kValueInPlaceOfList{"value-in-place-of-list", "{} takes a list in square brackets."};
const Message<Text, Text> kChoiceUnknown{"choice-unknown", "{} is not one of {}."};
const Message<Text> kNumberNotWhole{"number-not-whole", "{} is not a whole number in range."};

/// Puts quotes round each bare number, so that forms which TOML refuses, such as .064, 08 and 21-15, reach
/// Cradle's own readers.
std::string with_numbers_quoted(const std::string& line) {
  std::string result;
  for (std::size_t at = 0; at < line.size();) {
    if (line[at] == '#') return result + line.substr(at);
    std::size_t end = std::max(std::min(line.find_first_of(" \t,=[]{}#\"'", at), line.size()), at + 1);
    if (line[at] == '"' || line[at] == '\'') {
      while (end < line.size() && line[end] != line[at]) end += line[at] == '"' && line[end] == '\\' ? 2 : 1;
      end = std::min(end + 1, line.size());
    }
    const std::string word = line.substr(at, end - at);
    const bool is_number = word.find_first_not_of("0123456789.+-/:") == std::string::npos &&
                           word.find_first_of("0123456789") != std::string::npos;
    // In "[0,05]" the comma is a decimal mark, and does not separate two values.
    const bool is_decimals =
        at > 0 && line[at - 1] == ',' && word.starts_with('0') && word.find('.') != 1 && word != "0";
    result += is_number && !is_decimals ? toml_string(word) : word;
    at = end;
  }
  return result;
}

/// Undoes what word processors and pasting do to a line's TOML, outside its strings and comments.
std::string mended_line(std::string line) {
  if (line.starts_with("```")) return {};
  const std::size_t end = std::min(line.find_first_of("\"'#"), line.size());
  std::string head = replaced(replaced(line.substr(0, end), "\u00A0", " "), "−", "-");
  line = head + line.substr(end);
  const std::size_t equals = line.find('=');
  if (equals == std::string::npos || line.find('#') < equals) return with_numbers_quoted(line);
  const std::string_view value = trimmed(std::string_view(line).substr(equals + 1));
  for (const std::string_view opening : {"“", "”", "„", "‘"}) {
    if (!value.starts_with(opening)) continue;
    const std::size_t closing = value.rfind(opening == "„" ? "“" : opening == "‘" ? "’" : "”");
    if (closing == std::string::npos || closing == 0) break;
    return line.substr(0, equals + 1) + toml_string(value.substr(opening.size(), closing - opening.size())) +
           std::string(value.substr(closing + opening.size()));
  }
  return with_numbers_quoted(line);
}

/// TOML is tried as it stands. A line that it refuses is mended and the file tried again, so that valid
/// TOML, such as curly quotes within a note, is never changed.
toml::table parse_toml(std::vector<std::string>& lines, const Source& source) {
  const std::vector<std::string> as_typed = lines;
  for (int mends = 0;; ++mends) {
    const std::string text = joined(lines, "\n");
    if (const std::size_t deep = line_nested_too_deep(text)) {
      throw InputError(kTomlNestedTooDeep(kMostTomlDepth).at(source.at_line(deep)));
    }
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      const std::size_t number = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
      std::string& line = lines[number - 1];
      const std::string mended = mended_line(line);
      if (mended != line && mends < 300) {
        line = mended;
        continue;
      }
      const std::string shown = in_quotes(trimmed(as_typed[number - 1]));
      const bool twice = error.description().find("redefine") != std::string_view::npos;
      throw InputError((twice ? kKeyGivenTwice(shown) : kTomlLineUnreadable(shown, error.description()))
                           .at(source.at_line(number)));
    }
  }
}

/// A string's text, or a bare value as it stands in its line.
std::string verbatim_of_node(const toml::node& node, const std::vector<std::string>& lines) {
  if (const auto* text = node.as_string()) return text->get();
  const toml::source_position start = node.source().begin;
  std::string_view rest = lines.at(start.line - 1);
  // Columns count characters, from 1.
  for (std::size_t column = 1; column < start.column && !rest.empty(); ++column) {
    do rest.remove_prefix(1);
    while (!rest.empty() && character_count(rest.substr(0, 1)) == 0);
  }
  return std::string(trimmed(rest.substr(0, rest.find_first_of(",]}#"))));
}

std::optional<std::string> text_of_node(const toml::node& node, const std::vector<std::string>& lines) {
  if (node.is_table() || node.is_array()) return std::nullopt;
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  // Any other value stays as typed: 356.40 may mean 356°40', and 21:15:00 is an angle, not a time.
  const std::string typed = verbatim_of_node(node, lines);
  return node.is_floating_point() ? replaced(typed, "_", "") : typed;
}

}  // namespace

Document::Document(std::string_view bytes, const std::string& source_name,
                   const std::vector<std::string>& known, const std::vector<std::string>& open_tables)
    : source_{source_name} {
  if (bytes.size() > kMostTextFileBytes) refuse("", kTomlFileTooLarge(kMostTextFileBytes / 1024));
  if (const std::size_t line = doubtfully_encoded_line(bytes)) {
    throw InputError(kTomlEncodingUnclear().at(source_.at_line(line)));
  }
  std::vector<std::string> lines = split(source_.locating([&] { return decode_text(bytes); }), '\n');
  const std::function<void(const toml::table&, const std::string&)> flatten = [&](const toml::table& table,
                                                                                  const std::string& prefix) {
    for (const auto& [word, node] : table) {
      const std::string key = prefix + lower_case(word.str());
      source_.lines[key] = word.source().begin.line;
      const bool is_open = std::ranges::any_of(open_tables, [&](const std::string& open) {
        return key.starts_with(open) && (key.size() == open.size() || key[open.size()] == '.');
      });
      if (is_open && node.is_array_of_tables()) {
        std::size_t number = 0;
        for (const toml::node& item : *node.as_array()) {
          const std::string numbered = fmt::format("{}.{}", key, ++number);
          source_.lines[numbered] = item.source().begin.line;
          flatten(*item.as_table(), numbered + ".");
        }
        continue;
      }
      const bool is_value = is_open || std::ranges::count(known, key) > 0;
      const std::string within = key + ".";
      const bool is_table = is_open ? node.is_table() || std::ranges::count(open_tables, key) > 0
                                    : std::ranges::any_of(known, [&](const std::string& other) {
                                        return other.starts_with(within);
                                      });
      if (!is_value && !is_table) refuse(key, unknown_key(key, known));
      if (node.is_table() && key.ends_with(".lines")) refuse(key, kShopLinesAsTable(key));
      if (node.is_table() != is_table)
        refuse(key, is_table ? kTableWrittenAsValue(key) : kValueWrittenAsTable(key));
      if (const toml::table* inner = node.as_table()) {
        flatten(*inner, key + ".");
        continue;
      }
      if (has(key)) refuse(key, kKeyGivenTwice(key));
      Value& value = values_[key];
      const auto add = [&](const toml::node& item) {
        const auto typed = text_of_node(item, lines);
        if (!typed) refuse(key, kValueNotNumberOrText(key));
        value.items.push_back(*typed);
      };
      value.is_list = node.is_array();
      if (value.is_list) {
        std::ranges::for_each(*node.as_array(), add);
      } else {
        add(node);
        value.verbatim = verbatim_of_node(node, lines);
      }
      source_.typed[key] = *text_or_list(key);
    }
  };
  flatten(parse_toml(lines, source_), "");
}

std::vector<std::string> Document::keys_under(const std::string& table) const {
  const std::string within = table + ".";
  std::vector<std::string> keys;
  for (auto value = values_.lower_bound(within); value != values_.end() && value->first.starts_with(within);
       ++value)
    keys.push_back(value->first.substr(within.size()));
  return keys;
}

void Document::refuse(const std::string& key, const Diagnostic& fault) const {
  throw InputError(source_.locate(fault.about(key)));
}

void Document::require(const std::string& key) const {
  if (!has(key)) refuse(key, kRequiredKeyMissing(key));
}

std::optional<std::string> Document::text(const std::string& key) const {
  if (!has(key)) return std::nullopt;
  if (values_.at(key).is_list) refuse(key, kListInPlaceOfValue(key));
  return values_.at(key).items.front();
}

std::optional<std::string> Document::verbatim(const std::string& key) const {
  return text(key) ? std::optional(values_.at(key).verbatim) : std::nullopt;
}

std::optional<std::string> Document::text_or_list(const std::string& key) const {
  if (!has(key) || !values_.at(key).is_list) return text(key);
  return "[" + joined(values_.at(key).items, ", ") + "]";
}

std::optional<std::vector<std::string>> Document::list(const std::string& key) const {
  if (!has(key)) return std::nullopt;
  if (!values_.at(key).is_list) refuse(key, kValueInPlaceOfList(key));
  return values_.at(key).items;
}

std::optional<double> Document::number(const std::string& key) const { return read(key, read_number); }

std::optional<Length> Document::length(const std::string& key, Units units) const {
  return read(key, [&](const std::string& typed) { return read_length(typed, units); });
}

std::optional<Angle> Document::angle(const std::string& key) const { return read(key, read_angle); }

std::size_t read_choice(std::string_view text, const std::vector<std::string_view>& choices) {
  const std::string typed =
      replaced(replaced(lower_case(trimmed(replaced(std::string(text), "\u00A0", " "))), " ", "-"), "_", "-");
  std::vector<std::string> usual;
  for (const std::string_view choice : choices) {
    const std::vector<std::string> words = split(choice, '|');
    if (std::ranges::count(words, typed) > 0) return usual.size();
    usual.push_back("\"" + words.front() + "\"");
  }
  throw InputError(kChoiceUnknown(in_quotes(text), joined(usual, ", ")));
}

Units read_units(std::string_view text) { return static_cast<Units>(read_choice(text, kUnitChoices)); }

const char* units_word(Units units) { return units == Units::inch ? "inch" : "mm"; }

int read_whole(std::string_view text) {
  const double value = read_number(text);
  if (value != std::floor(value) || std::abs(value) > 1e9) throw InputError(kNumberNotWhole(in_quotes(text)));
  return static_cast<int>(value);
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter == '\n'                ? "\\n"
              : byte < 0x20 || byte == 0x7F ? fmt::format("\\u{:04X}", byte)
                                            : std::string(1, letter);
  }
  return quoted + "\"";
}

std::string toml_value_of(const std::string& text) {
  return text.find_first_not_of("0123456789.-") == std::string::npos ? text : toml_string(text);
}

}  // namespace cradle

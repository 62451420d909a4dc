#include "core/diagnostic.h"

#include <fmt/args.h>
#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"

namespace cradle {
namespace {

/// An imported file brings its own patterns, and one could otherwise ask for a field that is gigabytes wide.
constexpr std::size_t kMostSentenceBytes = 64 * 1024;

const Message<Text> kStoredSentence{"stored-sentence", "{}"};
/// `listed` gives this message as many arguments as it has items.
const Message<Diagnostic> kList{"list", "{}"};

std::vector<const MessageText*>& message_register() {
  static std::vector<const MessageText*> messages;
  return messages;
}

/// Each example differs with its place among the arguments, so that a test can tell that it was printed.
Argument example_argument(char kind, int index) {
  const double number = 11 + index;
  if (kind == kArgumentKind<Count>) return Count{11 + index};
  if (kind == kArgumentKind<double>) return number;
  if (kind == kArgumentKind<Length>) return mm(number);
  if (kind == kArgumentKind<FineLength>) return FineLength(mm(number * kMicron));
  if (kind == kArgumentKind<Area>) return Area{number};
  if (kind == kArgumentKind<Angle>) return degrees(number);
  const std::string letter(1, static_cast<char>('A' + index));
  if (kind == kArgumentKind<Key>) return Key("KEY_" + letter);
  if (kind == kArgumentKind<Diagnostic>) return stored_sentence("PHRASE_" + letter);
  return "TEXT_" + letter;
}

std::string as_literal_pattern(Text text) {
  return replaced(replaced(std::string(text), "{", "{{"), "}", "}}");
}

/// Words the parts of one diagnostic.
class Speaker {
 public:
  Speaker(const Diagnostic& diagnostic, Wording wording) : wording_(std::move(wording)) {
    wording_.units = diagnostic.units.value_or(wording_.units);
    for (const Argument& argument : diagnostic.arguments)
      std::visit([&](const auto& value) { arguments_.push_back((*this)(value)); }, argument.value);
  }

  [[nodiscard]] const Wording& wording() const { return wording_; }

  [[nodiscard]] std::string filled(std::string_view pattern) const {
    std::vector<std::string> pieces = split(pattern, '`');
    for (std::size_t i = 1; i < pieces.size(); i += 2)
      pieces[i] = as_literal_pattern((*this)(Key(pieces[i])));
    std::string words;
    fmt::vformat_to_n(std::back_inserter(words), kMostSentenceBytes, joined(pieces, ""), arguments_);
    return words;
  }

  // Numbers stay numbers, so that a pattern can give their format.
  Count operator()(Count count) const { return count; }
  double operator()(double number) const { return number; }
  std::string operator()(const std::string& text) const { return text; }
  std::string operator()(Length length) const { return print_with_unit(length, wording_.units); }
  std::string operator()(Angle angle) const { return print_angle(angle); }
  std::string operator()(const Diagnostic& phrase) const { return phrase.worded(wording_); }
  std::string operator()(FineLength fine) const {
    const bool only_inches = wording_.units == Units::inch && !wording_.is_beside_tables;
    return print_deviation(fine.length, wording_.units, only_inches ? FineUnit::tenths : wording_.fine_unit,
                           fine.with_sign);
  }
  std::string operator()(Area area) const {
    return wording_.units == Units::inch ? print_decimals(area.square_mm / square(kInch), 1, 5) + " in²"
                                         : print_decimals(area.square_mm, 0, 2) + " mm²";
  }
  std::string operator()(const Key& key) const {
    return wording_.name_of_key ? wording_.name_of_key(key.key) : key.key;
  }

 private:
  Wording wording_;
  fmt::dynamic_format_arg_store<fmt::format_context> arguments_;
};

std::string words_of(const Diagnostic& diagnostic, const Wording& wording, std::string_view separator) {
  const Speaker speaker(diagnostic, wording);
  std::string words = diagnostic.place.empty() ? "" : diagnostic.place + ": ";
  for (const Argument& subject : diagnostic.subjects)
    std::visit([&](const auto& value) { words += fmt::format("{}: ", speaker(value)); }, subject.value);
  words += speaker.filled(diagnostic.cause);
  const auto own_remedy = wording.remedy_for ? wording.remedy_for(diagnostic.code) : std::nullopt;
  if (!diagnostic.remedy.empty() && !own_remedy.value_or(diagnostic.remedy).empty())
    words.append(separator).append(speaker.filled(own_remedy.value_or(diagnostic.remedy)));
  for (const Diagnostic& note : diagnostic.notes)
    words.append(separator).append(words_of(note, speaker.wording(), separator));
  return words;
}

}  // namespace

Argument::Argument(Text text) : value(std::string(text)) {}
Argument::Argument(const std::string& text) : value(text) {}
Argument::Argument(const char* text) : value(std::string(text)) {}
Argument::Argument(Count count) : value(count) {}
Argument::Argument(double number) : value(number) {}
Argument::Argument(Length length) : value(length) {}
Argument::Argument(FineLength length) : value(length) {}
Argument::Argument(Area area) : value(area) {}
Argument::Argument(Angle angle) : value(angle) {}
Argument::Argument(const Key& key) : value(key) {}
Argument::Argument(const Diagnostic& phrase) : value(phrase) {}
Argument::Argument(const Argument& other) = default;
Argument::Argument(Argument&& other) noexcept = default;
Argument& Argument::operator=(const Argument& other) = default;
Argument::~Argument() = default;

Diagnostic::Diagnostic() = default;
Diagnostic::Diagnostic(const Diagnostic& other) = default;
Diagnostic::Diagnostic(Diagnostic&& other) noexcept = default;
Diagnostic& Diagnostic::operator=(const Diagnostic& other) = default;
Diagnostic& Diagnostic::operator=(Diagnostic&& other) noexcept = default;
Diagnostic::~Diagnostic() = default;

bool Diagnostic::operator==(const Diagnostic& other) const {
  if (code != other.code) return false;
  // Only the pattern knows how many digits of a number are shown.
  const Wording wording{.units = units.value_or(other.units.value_or(Units::mm))};
  return worded(wording) == other.worded(wording);
}

Diagnostic Diagnostic::about(const std::string& at_fault) const {
  Diagnostic changed = *this;
  changed.keys.assign(at_fault.empty() ? 0 : 1, at_fault);
  return changed;
}

Diagnostic Diagnostic::at(const std::string& file_and_line) const {
  Diagnostic changed = *this;
  if (place.empty()) changed.place = file_and_line;
  return changed;
}

Diagnostic Diagnostic::in(Units of_job) const {
  Diagnostic changed = *this;
  changed.units = units.value_or(of_job);
  return changed;
}

Diagnostic Diagnostic::under(const Argument& subject) const {
  Diagnostic changed = *this;
  changed.subjects.insert(changed.subjects.begin(), subject);
  return changed;
}

Diagnostic Diagnostic::then(const Diagnostic& note) const {
  if (!*this) return note;
  Diagnostic changed = *this;
  if (note) changed.notes.push_back(note);
  return changed;
}

Diagnostic Diagnostic::cause_only() const {
  Diagnostic changed = *this;
  changed.remedy.clear();
  changed.notes.clear();
  return changed;
}

std::string Diagnostic::worded(const Wording& wording) const { return words_of(*this, wording, " "); }

std::string Diagnostic::worded_in_lines(const Wording& wording) const {
  return words_of(*this, wording, "\n");
}

MessageText::MessageText(const char* kinds, const char* code, const char* cause, const char* remedy)
    : kinds_(kinds), code_(code), cause_(cause), remedy_(remedy) {
  message_register().push_back(this);
}

Diagnostic MessageText::with(std::initializer_list<Argument> arguments) const {
  Diagnostic diagnostic;
  diagnostic.code = code_;
  diagnostic.cause = cause_;
  diagnostic.remedy = remedy_;
  diagnostic.arguments = arguments;
  return diagnostic;
}

Diagnostic MessageText::example() const {
  Diagnostic diagnostic = with({});
  for (int index = 0; kinds_[index] != '\0'; ++index)
    diagnostic.arguments.push_back(example_argument(kinds_[index], index));
  return diagnostic;
}

std::vector<const MessageText*> all_messages() {
  std::vector<const MessageText*> messages = message_register();
  std::ranges::sort(messages, {}, &MessageText::code);
  return messages;
}

Diagnostic listed(const std::vector<Argument>& items, Text separator, Text last) {
  Diagnostic list;
  list.code = kList.code();
  list.arguments = items;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const bool is_last = i + 1 == items.size() && !last.empty();
    list.cause += (i == 0 ? "" : as_literal_pattern(is_last ? last : separator)) + "{}";
  }
  return list;
}

Diagnostic listed(const Diagnostics& items, Text separator, Text last) {
  return listed(std::vector<Argument>(items.begin(), items.end()), separator, last);
}

Diagnostic in_one(const Diagnostics& sentences) {
  Diagnostic all;
  for (const Diagnostic& sentence : sentences) {
    if (!all) {
      all = sentence;
    } else if (sentence) {
      all.notes.push_back(sentence);
    }
  }
  return all;
}

Diagnostic stored_sentence(Text text) { return text.empty() ? Diagnostic() : kStoredSentence(text); }

Diagnostics in_units(Diagnostics diagnostics, Units of_job) {
  for (Diagnostic& diagnostic : diagnostics) diagnostic.units = diagnostic.units.value_or(of_job);
  return diagnostics;
}

std::vector<std::string> worded(const Diagnostics& diagnostics, const Wording& wording) {
  std::vector<std::string> sentences;
  sentences.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) sentences.push_back(diagnostic.worded(wording));
  return sentences;
}

void append(Diagnostics& diagnostics, const Diagnostics& more) {
  std::ranges::copy_if(more, std::back_inserter(diagnostics),
                       [](const Diagnostic& one) { return bool(one); });
}

}  // namespace cradle

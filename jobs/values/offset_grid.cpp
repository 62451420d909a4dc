#include "jobs/values/offset_grid.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/error.h"
#include "core/printing.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "settings/correcting/cut_difference.h"

namespace cradle {
namespace {

const Message<Text, double> kFlankOffsetTooLarge{"flank-offset-too-large",
                                                 "{} is past the limit of {} micrometres."};
const Message<Count, Count> kGridNodeCountWrong{"grid-node-count-wrong",
                                                "the list has {} values, and the grid has {} nodes."};
const Message<> kGridMostlyEmpty{"grid-mostly-empty", "most of the grid's nodes have no value."};
const Message<> kFlankOffsetCentreNotZero{"flank-offset-centre-not-zero",
                                          "the grid's centre, which is the 23rd value, must be 0."};

std::string as_list(const std::vector<std::string>& items) {
  return items.empty() ? "" : "[" + joined(items, ", ") + "]";
}

}  // namespace

std::vector<std::string> listed_words(const std::string& typed) {
  std::vector<std::string> words;
  std::istringstream text(replaced(replaced(replaced(typed, "[", " "), "]", " "), "\"", " "));
  for (std::string word; text >> word;) {
    if (word.ends_with(',')) word.pop_back();
    if (!word.empty()) words.push_back(word);
  }
  return words;
}

std::string print_words(std::vector<std::string> words) {
  std::ranges::transform(words, words.begin(), toml_string);
  return as_list(words);
}

std::string print_offset_grid(const std::vector<double>& form) {
  std::vector<std::string> nodes;
  nodes.reserve(form.size());
  for (const double node : form)
    nodes.push_back(std::isnan(node) ? "nan" : print_decimals(node / kMicron, 1, 2));
  return as_list(nodes);
}

Length read_offset_microns(const std::string& typed) {
  constexpr double kMostMicrons = 1000;
  const double microns = read_number(typed);
  if (std::abs(microns) > kMostMicrons)
    throw InputError(kFlankOffsetTooLarge(in_quotes(typed), kMostMicrons));
  return mm(microns * kMicron);
}

std::string print_shape_marks(const std::vector<double>& marks) {
  std::vector<std::string> words;
  words.reserve(marks.size());
  for (const double mark : marks) words.push_back(print_number(mark, 4));
  return as_list(words);
}

std::vector<double> read_shape_marks(const std::string& typed) {
  std::vector<double> marks;
  for (const std::string& word : listed_words(typed)) marks.push_back(read_number(word));
  return marks;
}

std::vector<double> read_nodes(const std::string& typed, std::size_t flanks) {
  std::vector<double> form;
  for (const std::string& word : listed_words(typed))
    form.push_back(word == "nan" || word == "none" ? NAN : read_number(word) * kMicron);
  if (form.size() != flanks * kFormNodes)
    throw InputError(kGridNodeCountWrong(form.size(), flanks * kFormNodes));
  if (nodes_lacking(form) > form.size() / 2) throw InputError(kGridMostlyEmpty());
  return form;
}

std::vector<double> read_offset_grid(const std::string& typed) {
  std::vector<double> form;
  for (const std::string& word : listed_words(typed)) form.push_back(in_mm(read_offset_microns(word)));
  if (form.size() != kFormNodes) throw InputError(kGridNodeCountWrong(form.size(), kFormNodes));
  if (form[kFormNodes / 2] != 0) throw InputError(kFlankOffsetCentreNotZero());
  return form;
}

}  // namespace cradle

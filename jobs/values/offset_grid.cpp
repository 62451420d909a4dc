#include "jobs/values/offset_grid.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/error.h"
#include "core/printing.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/toml/document.h"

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

/// Deals a list of nodes out to the grids of this many flanks.
CutForm form_from_nodes(const std::vector<double>& nodes, std::size_t flanks) {
  CutForm form(flanks);
  if (nodes.size() != node_count(form)) throw InputError(kGridNodeCountWrong(nodes.size(), node_count(form)));
  for (std::size_t i = 0; i < nodes.size(); ++i) form[i / kNodes][i % kNodes] = nodes[i];
  return form;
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

std::string print_nodes(std::span<const double> nodes) {
  std::vector<std::string> words;
  words.reserve(nodes.size());
  for (const double node : nodes)
    words.push_back(std::isnan(node) ? "nan" : print_decimals(node / kMicron, 1, 2));
  return as_list(words);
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

CutForm read_nodes(const std::string& typed, std::size_t flanks) {
  std::vector<double> nodes;
  for (const std::string& word : listed_words(typed))
    nodes.push_back(word == "nan" || word == "none" ? NAN : read_number(word) * kMicron);
  CutForm form = form_from_nodes(nodes, flanks);
  if (nodes_lacking(form) > node_count(form) / 2) throw InputError(kGridMostlyEmpty());
  return form;
}

DeviationGrid read_offset_grid(const std::string& typed) {
  std::vector<double> nodes;
  for (const std::string& word : listed_words(typed)) nodes.push_back(in_mm(read_offset_microns(word)));
  const DeviationGrid grid = form_from_nodes(nodes, 1).front();
  if (grid[kCentreNode] != 0) throw InputError(kFlankOffsetCentreNotZero());
  return grid;
}

}  // namespace cradle

#include "jobs/files/offset_grid.h"

#include <fmt/core.h>

#include <sstream>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "settings/correcting/cut_difference.h"

namespace cradle {

std::string print_offset_grid(const std::vector<double>& form) {
  std::vector<std::string> nodes;
  nodes.reserve(form.size());
  for (const double node : form) nodes.push_back(print_decimals(node / kMicron, 1, 2));
  return joined(nodes, " ");
}

Length read_offset_microns(const std::string& typed) {
  constexpr double kMostMicrons = 1000;
  const double microns = read_number(typed);
  if (std::abs(microns) > kMostMicrons)
    throw InputError(fmt::format("{} µm is past the limit of {} µm.", in_quotes(typed), kMostMicrons));
  return mm(microns * kMicron);
}

std::string print_shape_marks(const std::vector<double>& marks) {
  std::vector<std::string> words;
  words.reserve(marks.size());
  for (const double mark : marks) words.push_back(print_number(mark, 4));
  return joined(words, " ");
}

std::vector<double> read_shape_marks(const std::string& typed) {
  std::vector<double> marks;
  std::istringstream words(typed);
  for (std::string word; words >> word;) marks.push_back(read_number(word));
  return marks;
}

std::vector<double> read_offset_grid(const std::string& typed) {
  std::vector<double> form;
  std::istringstream words(typed);
  for (std::string word; words >> word;) form.push_back(in_mm(read_offset_microns(word)));
  if (form.size() != kFormNodes)
    throw InputError(fmt::format("it has {} values, and the grid has {} nodes.", form.size(), kFormNodes));
  if (form[kFormNodes / 2] != 0) throw InputError("the grid's centre, which is the 23rd value, must be 0.");
  return form;
}

}  // namespace cradle

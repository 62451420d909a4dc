#include "settings/correcting/machine_record.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "settings/correcting/cut_difference.h"

namespace cradle {
namespace {

constexpr std::string_view kNoData = "none";

[[noreturn]] void refuse_record(const std::string& cause) {
  throw InputError(cause +
                   " Cradle writes this line with a correction. Put it back as it was, or remove it.");
}

/// The numbers of one part of the text, in millimetres.
std::vector<double> recorded_numbers(const std::string& part, std::string_view name, std::size_t count) {
  std::vector<std::string> words = split(lower_case(part), ' ');
  std::erase(words, "");
  if (words.size() != count + 1 || words.front() != name)
    refuse_record(fmt::format("{} should be \"{}\" and {} of its values.", in_quotes(part), name, count));
  std::vector<double> numbers;
  for (std::size_t i = 1; i < words.size(); ++i)
    numbers.push_back(count > 1 && words[i] == kNoData ? NAN : read_number(words[i]) * kMicron);
  return numbers;
}

}  // namespace

std::string print_record(const MachineRecord& record) {
  std::string text =
      fmt::format("left {}; depth {}; thickness {}; adds", print_number(in_um(record.left), 2),
                  print_number(in_um(record.depth), 1), print_number(in_um(record.thickness), 1));
  for (const double node : record.adds)
    text += " " + (std::isnan(node) ? std::string(kNoData) : print_number(node / kMicron, 1));
  return text;
}

MachineRecord read_record(std::string_view text, std::size_t flanks) {
  const std::vector<std::string> parts =
      split(replaced(replaced(replaced(std::string(text), "\n", " "), "\r", " "), "\t", " "), ';');
  if (parts.size() != 4) refuse_record("it should have the four parts left, depth, thickness and adds.");
  MachineRecord record{.adds = recorded_numbers(parts[3], "adds", flanks * kFormNodes),
                       .left = mm(recorded_numbers(parts[0], "left", 1).front()),
                       .depth = mm(recorded_numbers(parts[1], "depth", 1).front()),
                       .thickness = mm(recorded_numbers(parts[2], "thickness", 1).front())};
  if (nodes_lacking(record.adds) > record.adds.size() / 2) refuse_record("most of its nodes have no value.");
  return record;
}

}  // namespace cradle

#include "settings/correcting/machine_record.h"

#include <fmt/core.h>

#include <algorithm>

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
  if (std::ranges::all_of(record.adds, [](double node) { return node == 0; })) return text + " nothing";
  for (const double node : record.adds)
    text += " " + (std::isnan(node) ? std::string(kNoData) : print_number(node / kMicron, 1));
  return text;
}

MachineRecord read_record(std::string_view text, std::size_t flanks) {
  const std::vector<std::string> parts =
      split(replaced(replaced(replaced(std::string(text), "\n", " "), "\r", " "), "\t", " "), ';');
  if (parts.size() != 4) refuse_record("it should have the four parts left, depth, thickness and adds.");
  MachineRecord record{.adds = trimmed(parts[3]) == "adds nothing"
                                   ? CutForm(flanks * kFormNodes)
                                   : recorded_numbers(parts[3], "adds", flanks * kFormNodes),
                       .left = mm(recorded_numbers(parts[0], "left", 1).front()),
                       .depth = mm(recorded_numbers(parts[1], "depth", 1).front()),
                       .thickness = mm(recorded_numbers(parts[2], "thickness", 1).front())};
  if (nodes_lacking(record.adds) > record.adds.size() / 2) refuse_record("most of its nodes have no value.");
  return record;
}

std::string print_values(const Setup& setup) {
  std::vector<std::string> items;
  for (const Setting setting : setup.settings()) {
    const SettingInfo& info = info_of(setting);
    items.push_back(fmt::format(
        "{}={}", info.key, print_decimals(setup.value(setting) / (info.is_angle() ? kDegree : 1), 0, 12)));
  }
  return items.empty() ? std::string(kNoData) : joined(items, " ");
}

Setup read_values(std::string_view text) {
  Setup setup;
  for (const std::string& item : split(text, ' ')) {
    if (item.empty() || item == kNoData) continue;
    const std::vector<std::string> parts = split(item, '=');
    const std::optional<Setting> setting = setting_named(parts.front());
    if (!setting || parts.size() != 2) refuse_record(in_quotes(item) + " is not a setting and its value.");
    setup.set(*setting, read_number(parts.back()) * (info_of(*setting).is_angle() ? kDegree : 1));
  }
  return setup;
}

std::string print_move(const DialMove& move) {
  return print_values(move.by) + " | " + print_record(move.record);
}

DialMove read_move(std::string_view text, std::size_t flanks) {
  const std::vector<std::string> parts = split(text, '|');
  if (parts.size() != 2) refuse_record("it should have the changes, a bar, and their record.");
  return {.by = read_values(parts[0]), .record = read_record(parts[1], flanks)};
}

std::string print_set_aside(const std::vector<SetAside>& all) {
  std::vector<std::string> lines;
  lines.reserve(all.size());
  for (const SetAside& one : all) {
    lines.push_back(
        joined({one.machine, print_values(one.held), print_values(one.moved), print_values(one.corrected),
                one.record ? print_record(*one.record) : std::string(kNoData)},
               " | "));
  }
  return joined(lines, "\n");
}

std::vector<SetAside> read_set_aside(std::string_view text, std::size_t flanks) {
  std::vector<SetAside> all;
  for (const std::string& line : split(text, '\n')) {
    if (trimmed(line).empty()) continue;
    const std::vector<std::string> parts = split(trimmed(line), '|');
    if (parts.size() < 5) refuse_record("each line should have a machine's name and four more parts.");
    // The name may have bars of its own.
    const auto rest = parts.end() - 4;
    all.push_back({.machine = std::string(trimmed(joined({parts.begin(), rest}, "|"))),
                   .held = read_values(rest[0]),
                   .moved = read_values(rest[1]),
                   .corrected = read_values(rest[2])});
    if (trimmed(rest[3]) != kNoData) all.back().record = read_record(rest[3], flanks);
  }
  return all;
}

}  // namespace cradle

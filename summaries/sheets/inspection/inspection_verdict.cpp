#include "summaries/sheets/inspection/inspection_verdict.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

const Message<> kDefaultLimitFootnote{"default-limit-footnote",
                                      "* This limit is Cradle's own default, and not a standard's.",
                                      "Set your own in the job's `[tolerances]`."};
const Message<> kTypedLimitFootnote{
    "typed-limit-footnote",
    "† This limit comes from the tolerance that was given for this inspection, and not from the job."};

/// Prints a check's limit and the value that was found, with no unit.
Row limit_and_found(const PartCheck& check, Units units) {
  using enum LimitKind;
  const LimitKind kind = check.info().limit;
  const auto text = [&](double value, bool with_sign) {
    if (kind == least_share) return print_number(100 * value, 0) + " %";
    if (kind == most_count) return print_number(value, 0);
    const auto print = with_sign ? print_signed : print_number;
    return either(units == Units::inch ? print(value / kInch, 5) : print(value / kMicron, 1),
                  print(1e4 * value / kInch, 1));
  };
  const std::string limit = kind == range         ? text(check.least, true) + " to " + text(check.most, true)
                            : kind == least_share ? "at least " + text(check.least, false)
                            : kind == either_way  ? "±" + text(check.most, false)
                                                  : text(check.most, kind == at_most);
  return {limit, check.found ? text(*check.found, kind == range || kind == at_most) : ""};
}

Table checks_table(const Comparison& comparison) {
  const Units units = comparison.options.job_units;
  const std::string unit = either(units == Units::inch ? "in" : "µm", "0.0001 in");
  Table table{.heading = {"Check", "Limit, " + unit, "Found, " + unit, "Result"}};
  for (const PartCheck& check : comparison.checks) {
    const Row values = limit_and_found(check, units);
    const std::string result = !check.passed ? "not measured" : *check.passed ? "pass" : "FAIL";
    table.rows.push_back(with_limit_marks(
        {std::string(check.info().title), values[0], values[1], result},
        {.is_typed = check.is_typed, .is_default = check.is_default, .is_near = check.is_near_limit()}));
  }
  return table;
}

/// Lists the teeth by their faults: "Teeth that are out: 3, 7 (pitch); 5 (broken)."
std::string teeth_out_text(const Comparison& comparison) {
  std::vector<std::pair<std::string, std::vector<int>>> by_fault;
  for (int tooth = 0; tooth < std::ssize(comparison.tooth_faults); ++tooth) {
    for (const std::string& fault : comparison.tooth_faults[tooth]) {
      auto entry = std::ranges::find(by_fault, fault, &decltype(by_fault)::value_type::first);
      if (entry == by_fault.end()) entry = by_fault.insert(entry, {fault, {}});
      entry->second.push_back(tooth);
    }
  }
  std::vector<std::string> parts;
  parts.reserve(by_fault.size());
  for (const auto& [fault, teeth] : by_fault)
    parts.push_back(fmt::format("{} ({})", tooth_numbers(teeth), fault));
  return parts.empty() ? "" : "Teeth that are out: " + joined(parts, "; ") + ".";
}

}  // namespace

std::vector<Block> verdict_blocks(const Comparison& comparison) {
  const Units units = comparison.options.job_units;
  const Diagnostic footnotes =
      kDefaultLimitFootnote().then(comparison.options.form_is_typed ? kTypedLimitFootnote() : Diagnostic());
  std::vector<Block> blocks{Note{verdict_line(comparison), true}, checks_table(comparison)};
  add_notes(blocks, {footnotes, in_one(comparison.failures)}, units);
  if (const std::string teeth = teeth_out_text(comparison); !teeth.empty()) blocks.emplace_back(Note{teeth});
  add_warning_notes(blocks, comparison.warnings, units);
  return blocks;
}

Row with_limit_marks(Row row, LimitMarks marks) {
  if (marks.is_typed || marks.is_default) row.front() += marks.is_typed ? " †" : " *";
  if (marks.is_near) row.back() += ", near the limit";
  return row;
}

}  // namespace cradle

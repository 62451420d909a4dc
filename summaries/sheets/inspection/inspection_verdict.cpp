#include "summaries/sheets/inspection/inspection_verdict.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

/// The limit and what was found, in micrometres or inches.
Row limit_and_found(const PartCheck& check, Units units) {
  using enum PartCheck::Kind;
  const auto text = [&](double value, bool with_sign) {
    if (check.kind == least_share) return print_number(100 * value, 0) + " %";
    if (check.kind == most_count) return print_number(value, 0);
    const auto print = with_sign ? print_signed : print_number;
    return either(units == Units::inch ? print(value / kInch, 5) : print(value / kMicron, 1),
                  print(1e4 * value / kInch, 1));
  };
  const std::string limit = check.kind == range ? text(check.least, true) + " to " + text(check.most, true)
                            : check.kind == least_share ? "at least " + text(check.least, false)
                            : check.kind == either_way  ? "±" + text(check.most, false)
                                                        : text(check.most, check.kind == at_most);
  return {limit, check.found ? text(*check.found, check.kind == range || check.kind == at_most) : ""};
}

Table checks_table(const Comparison& comparison) {
  const Units units = comparison.options.job_units;
  const std::string unit = either(units == Units::inch ? "in" : "µm", "0.0001 in");
  Table table{.heading = {"Check", "Limit, " + unit, "Found, " + unit, "Result"}};
  for (const PartCheck& check : comparison.checks) {
    const Row values = limit_and_found(check, units);
    const std::string result = !check.passed ? "not measured" : *check.passed ? "pass" : "FAIL";
    table.rows.push_back({check.label + (check.is_typed     ? " †"
                                         : check.is_default ? " *"
                                                            : ""),
                          values[0], values[1], result + (check.is_near_limit() ? ", near the limit" : "")});
  }
  return table;
}

/// "Teeth that are out: 3, 7 (pitch); 5 (broken)."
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
  std::vector<Block> blocks{
      Note{verdict_line(comparison), true}, checks_table(comparison),
      Note{std::string("* Cradle's own default, and no standard's. The job's [tolerances] set others.") +
           (comparison.options.form_is_typed
                ? " † From the tolerance that was given for this inspection, and not the job's."
                : "")}};
  for (const std::string& text : {joined(comparison.failures, " "), teeth_out_text(comparison)}) {
    if (!text.empty()) blocks.emplace_back(Note{text});
  }
  for (const std::string& warning : comparison.warnings) blocks.emplace_back(Note{"Warning: " + warning});
  return blocks;
}

}  // namespace cradle

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cctype>
#include <regex>
#include <set>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "tests/support/manual_figure.h"
#include "tests/support/program.h"
#include "tests/support/typed_job.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

struct PaperSummary {
  std::string text;
  Machine machine;
};

/// The job with all its settings, as if they were typed from its paper, which gives no contact.
PaperSummary typed_from_paper(const std::string& file, const Machine& machine) {
  Request request = read_job_file(source_path(file)).request;
  request = pinned(request, summarize(request, machine, Cuts::finishing));
  request.contact = {};
  return {typed_job_text(request), machine};
}

std::vector<PaperSummary> five_old_summaries() {
  const auto as_it_is = [](const char* file) {
    return PaperSummary{read_file(source_path(file)), gleason_116()};
  };
  return {as_it_is("examples/axle-8x43-proven.toml"), as_it_is("examples/axle-8x43-incomplete.toml"),
          as_it_is("tests/data/jobbing-15x31-left.toml"),
          typed_from_paper("tests/data/no-16-10x41.toml", *built_in_machine_named("16")),
          typed_from_paper("examples/completed-9x41.toml", *built_in_machine_named("basic"))};
}

/// The value with each two neighbours among its first five digits swapped, with its sign lost, and with its
/// minutes as decimals or its decimals as minutes.
std::vector<std::string> slips_in(const std::string& value, bool is_angle) {
  std::vector<std::string> slips;
  std::vector<std::size_t> digits;
  for (std::size_t i = 0; i < value.size() && digits.size() < 5; ++i) {
    if (std::isdigit(static_cast<unsigned char>(value[i])) != 0) digits.push_back(i);
  }
  for (std::size_t i = 1; i < digits.size(); ++i) {
    std::string& swapped = slips.emplace_back(value);
    std::swap(swapped[digits[i - 1]], swapped[digits[i]]);
  }
  slips.push_back(std::regex_replace(value, std::regex("(MD )?- ?|UP |ADV "), ""));
  std::smatch parts;
  if (std::regex_match(value, parts, std::regex(R"((-?\d+)D (\d+)M)")))
    slips.push_back(fmt::format("{}.{:0>2}", parts.str(1), parts.str(2)));
  if (is_angle && std::regex_match(value, parts, std::regex(R"((-?\d+)\.([0-5]?\d)\d*)")))
    slips.push_back(fmt::format("{}D {}M", parts.str(1), parts.str(2)));
  std::erase(slips, value);
  return slips;
}

struct SlippedSheet {
  std::string key;
  std::string value;
  std::string text;
};

std::vector<SlippedSheet> slipped_sheets(const std::string& text) {
  std::vector<SlippedSheet> sheets;
  const std::vector<std::string> lines = split(text, '\n');
  std::string table;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::smatch line;
    if (std::regex_match(lines[i], line, std::regex(R"(\[(.*)\])"))) table = line.str(1) + ".";
    if (!std::regex_match(lines[i], line, std::regex(R"re((\w+) = "?([^"#]*?)"? *(#.*)?)re"))) continue;
    const JobKey* key = key_named(table + line.str(1));
    if (key == nullptr || key->is_text() || key->kind == JobKey::Kind::choice) continue;
    for (const std::string& slip : slips_in(line.str(2), key->kind == JobKey::Kind::angle)) {
      std::vector<std::string> changed = lines;
      changed[i] = fmt::format("{} = \"{}\"", line.str(1), slip);
      sheets.push_back({key->key, slip, joined(changed, "\n")});
    }
  }
  return sheets;
}

/// The values that a failure or a refusal names, by their keys. Empty if the sheet verifies.
std::optional<std::set<std::string>> values_named(const std::string& text, const Machine& machine) {
  std::string said;
  try {
    const Summary summary = summarize(read_job(text, "old.toml"), machine);
    if (summary.verification.passed()) return std::nullopt;
    for (const Check& check : summary.verification.checks)
      said += check.passed ? "" : fmt::format("{} {} ", check.detail.worded(), joined(check.keys, " "));
  } catch (const InputError& error) {
    said = fmt::format("{} {}", error.what(), error.key());
  }
  std::set<std::string> keys;
  const std::regex dotted(R"(\w+(\.\w+)+)");
  for (std::sregex_iterator word(said.begin(), said.end(), dotted); word != std::sregex_iterator(); ++word) {
    if (key_named(word->str()) != nullptr) keys.insert(word->str());
  }
  return keys;
}

struct SlipCounts {
  int tried = 0;
  /// The slips that fail their sheet, and those of them whose value is listed.
  int failed = 0;
  int listed = 0;
  /// The sum of the lists' lengths.
  std::size_t named = 0;
};

/// Tries one in `stride` of the slips.
SlipCounts expect_slips_listed(std::size_t stride) {
  SlipCounts counts;
  auto& [tried, failed, listed, named] = counts;
  for (const PaperSummary& old : five_old_summaries()) {
    EXPECT_EQ(values_named(old.text, old.machine), std::nullopt) << old.text;
    const std::vector<SlippedSheet> sheets = slipped_sheets(old.text);
    for (std::size_t i = stride / 2; i < sheets.size(); i += stride, ++tried) {
      const auto keys = values_named(sheets[i].text, old.machine);
      if (!keys) continue;
      ++failed;
      named += keys->size();
      listed += keys->contains(sheets[i].key) ? 1 : 0;
      if (keys->contains(sheets[i].key)) continue;
      const std::string complaint =
          fmt::format("{}: {} = {} is not among: {}", read_job(old.text, "").name, sheets[i].key,
                      sheets[i].value, joined({keys->begin(), keys->end()}, ", "));
      fmt::print("{}\n", complaint);
      EXPECT_NE(keys->size(), 1U) << complaint;
    }
  }
  EXPECT_GT(2 * failed, tried);
  EXPECT_GE(10 * listed, 9 * failed);
  return counts;
}

TEST(SlipSearch, ListsTheSlippedValue) { expect_slips_listed(45); }

TEST(SlipSearch, DISABLED_EverySlipOfFiveOldSummaries) {
  const auto [tried, failed, listed, named] = expect_slips_listed(1);
  expect_manual_figure("methods", "slips", tried, "561", Stated::exactly);
  expect_manual_figure("methods", "slips that fail their summary", failed, "377", Stated::exactly);
  expect_manual_figure("methods", "of those, slips whose value is not listed", failed - listed, "0");
  expect_manual_figure("methods", "values listed for a slip, mean", static_cast<double>(named) / failed,
                       "1.5");
}

}  // namespace
}  // namespace cradle

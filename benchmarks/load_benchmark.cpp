// A loaded mesh cycle, as a multiple of the same job's summary, and beside CalculiX's time for one position.

#include <fmt/core.h>

#include "benchmarks/stopwatch.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "tests/support/calculix.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// On one core, from the cut flanks: both members' elements, the unloaded contact, and the drive side's 24
/// positions.
LoadedCycle whole_loaded_cycle(const GearSet& set, double torque) {
  const ByMember<ToothCompliance> teeth{{set.pinion, {}}, {set.gear, {}}};
  return LoadedSide(set, Side::concave, {}, analyse_contact(set).sides.concave.value(), teeth)
      .cycle(torque)
      .value();
}

}  // namespace
}  // namespace cradle

int main() try {
  using namespace cradle;
  const std::string axle = source_path("examples/axle-8x43.toml");
  const double crown = best_seconds(3, [&] { run_cradle({"crown", axle, "--torque", "300"}); });
  const double one_summary = best_seconds(9, [&] { run_cradle({"summary", axle}); });
  fmt::print("Crowning axle-8x43 for 300 N m: {:.0f} ms, {:.1f} summaries of {:.0f} ms\n", 1e3 * crown,
             crown / one_summary, 1e3 * one_summary);
  fmt::print("{:<20}{:>12}{:>12}{:>8}{:>24}\n", "Job", "summary ms", "cycle ms", "ratio",
             "whole commands' ratio");
  for (const auto& [name, given] :
       {std::pair{"inch-10x41", 400}, {"high-ratio-6x60", 20}, {"iso-14x39", 300}, {"axle-8x43", 600}}) {
    const int torque = given;
    const std::string path = source_path(fmt::format("examples/{}.toml", name));
    const Job job = read_job_file(path);
    const GearSet set = summarize(job, gleason_116()).set;
    const double summary = best_seconds(9, [&] { summarize(job, gleason_116()); });
    const double cycle = best_seconds(5, [&] { whole_loaded_cycle(set, torque); });
    const double commands =
        best_seconds(5,
                     [&] {
                       run_cradle({"contact", path, "--torque", fmt::format("{} N m", torque)});
                     }) /
        best_seconds(5, [&] {
          run_cradle({"summary", path});
        });
    fmt::print("{:<20}{:>12.1f}{:>12.1f}{:>8.1f}{:>24.1f}\n", name, 1e3 * summary, 1e3 * cycle,
               cycle / summary, commands);
    if (name != std::string_view("axle-8x43")) continue;
    std::fflush(stdout);
    const PairAgainstCalculix found = pair_against_calculix(
        set, Side::concave, analyse_contact(set).sides.concave.value(), whole_loaded_cycle(set, torque), 6);
    fmt::print(
        "CalculiX takes {:.0f} s for one position of it, with {} bricks: {:.0f} times the whole cycle.\n",
        found.seconds, found.bricks, found.seconds / cycle);
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

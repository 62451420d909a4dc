// From a simulated scan of 2 million points to a verified job, beside a comparison of the same file. Both are
// whole processes.

#include <fmt/core.h>

#include <stdexcept>

#include "benchmarks/stopwatch.h"
#include "tests/support/program.h"

namespace {

using namespace cradle;

void run_to_a_pass(const std::vector<std::string>& arguments) {
  const Outcome outcome = run_cradle(arguments);
  if (outcome.exit_code != 0) throw std::runtime_error(arguments.front() + ": " + outcome.err);
}

void time_recovery(const std::string& member, const std::string& ending) {
  const ScratchFolder folder;
  const std::string job = source_path("examples/axle-8x43-proven.toml");
  const std::string scan = folder.path("scan." + ending);
  const bool gear = member == "gear";
  run_to_a_pass({"simulate", job, "--member", member, "--points", "2000000", "--fixture", "--holes", "10",
                 "--strays", "0.01", "-o", scan});
  double comparing = HUGE_VAL;
  double recovering = HUGE_VAL;
  for (int run = 0; run < 5; ++run) {
    comparing = std::min(comparing, best_seconds(3, [&] {
                           run_to_a_pass({"compare", job, scan, "--member", member});
                         }));
    recovering = std::min(
        recovering, best_seconds(1, [&] {
          run_to_a_pass({"recover", "--" + member + "-scan", scan, gear ? "--pinion-teeth" : "--gear-teeth",
                         gear ? "8" : "43", "--offset", "25.4", "--" + member + "-mounting-distance",
                         gear ? "60" : "165", "--write-job", folder.path("job.toml")});
        }));
  }
  fmt::print("Recover a {} from {}: {:.0f} ms, {:.1f} comparisons of {:.0f} ms\n", member, ending,
             1e3 * recovering, recovering / comparing, 1e3 * comparing);
}

}  // namespace

int main() try {
  for (const char* member : {"gear", "pinion"}) {
    for (const char* ending : {"ply", "stl"}) time_recovery(member, ending);
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

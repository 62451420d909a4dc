// The whole `cradle summary` process, beside the cost of merely starting the program.
#include <fmt/core.h>
#include <sys/resource.h>

#include <stdexcept>

#include "benchmarks/stopwatch.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

double process_seconds(const std::vector<std::string>& arguments) {
  return best_seconds(15, [&] {
    const Outcome outcome = run_cradle(arguments);
    if (outcome.exit_code != 0) throw std::runtime_error(outcome.err);
  });
}

void time_summaries() {
  const double start_up = process_seconds({"--version"});
  fmt::print("Start-up: {:.1f} ms\n", 1e3 * start_up);
  for (const char* format : {"json", "text", "pdf"}) {
    const double whole =
        process_seconds({"summary", source_path("examples/axle-8x43.toml"), "--format", format});
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    fmt::print("Summary as {}: {:.1f} ms, {:.1f} times the start-up, in at most {} MB\n", format, 1e3 * whole,
               whole / start_up, usage.ru_maxrss / 1024);
  }
}

}  // namespace
}  // namespace cradle

int main() try { cradle::time_summaries(); } catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

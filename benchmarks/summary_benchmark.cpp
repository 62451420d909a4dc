// The whole `cradle summary` process, beside the cost of merely starting the program, and each other kind of
// job beside the plain one. CRADLE_OTHER may name another build of the program to compare with.
#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdlib>
#include <stdexcept>

#include "benchmarks/stopwatch.h"
#include "core/files.h"
#include "core/text.h"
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

void time_kinds() {
  const ScratchFolder folder;
  const std::string axle = source_path("examples/axle-8x43.toml");
  const std::string proven = source_path("examples/axle-8x43-proven.toml");
  const std::string completed = source_path("examples/completed-9x41.toml");
  const std::string upright =
      folder.write("upright.toml", "based_on = '16'\n[mechanism]\nmodified_roll = true");
  const std::string motions =
      folder.write("motions.toml", "[mechanism]\nmodified_roll = true\nhelical_motion = true");
  const std::string completed_anywhere =
      folder.write("completed.toml", replaced(read_file(completed), "machine =", "#"));
  const std::string blades =
      folder.write("blades.toml", replaced(read_file(axle), "edge_radius = 1.0",
                                           "blade_radius = 3000\ntoprem_depth = 1.6\ntoprem_angle = 3"));
  const double plain = process_seconds({"summary", axle});
  for (const auto& [kind, arguments] : std::vector<std::pair<std::string, std::vector<std::string>>>{
           {"No tilt, by modified roll", {"summary", axle, "--machine", upright}},
           {"Completed, in basic settings", {"summary", completed}},
           {"Completed, by dials", {"summary", completed_anywhere, "--machine", motions}},
           {"Curved blades with Toprem", {"summary", blades}},
           {"Zerol", {"summary", source_path("examples/zerol-21x34.toml")}},
           {"Moved to a machine with no tilt", {"summary", proven, "--machine", upright}}}) {
    fmt::print("{}: {:.1f} times the plain summary\n", kind, process_seconds(arguments) / plain);
  }
  if (const char* other = std::getenv("CRADLE_OTHER")) {
    const double before = best_seconds(15, [&] { run_program({other, "summary", axle}); });
    fmt::print("The plain summary: {:.2f} times that of {}\n", process_seconds({"summary", axle}) / before,
               other);
  }
}

}  // namespace
}  // namespace cradle

int main() try {
  cradle::time_summaries();
  cradle::time_kinds();
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

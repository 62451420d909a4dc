// The whole `cradle summary` process, beside the cost of merely starting the program, each other kind of job
// beside the plain one, and the search for a slip beside the sound sheet. CRADLE_OTHER may name another build
// of the program to compare with.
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

double process_seconds(const std::vector<std::string>& arguments, int exit_code = 0) {
  return best_seconds(15, [&] {
    const Outcome outcome = run_cradle(arguments);
    if (outcome.exit_code != exit_code) throw std::runtime_error(outcome.err);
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
}

void time_slips() {
  const ScratchFolder folder;
  for (const char* name : {"axle-8x43-proven", "axle-8x43-incomplete"}) {
    const std::string file = source_path(fmt::format("examples/{}.toml", name));
    const double sound = process_seconds({"summary", file});
    for (const auto& [right, typed] : {std::pair{"83.96", "83.69"},
                                       {"256D 22M", "265D 22M"},
                                       {"5.2441", "5.4241"},
                                       {"WITH 24.04", "WITH 14.17"},
                                       {"= -1.13", "= -1.31"}}) {
      const std::string slipped = folder.write("slip.toml", replaced(read_file(file), right, typed));
      // The gaps of an incomplete sheet make up for some slips.
      if (run_cradle({"summary", slipped}).exit_code == 0) continue;
      fmt::print("{} with {} for {}: {:.1f} times its sound summary\n", name, typed, right,
                 process_seconds({"summary", slipped}, 1) / sound);
    }
  }
}

void time_against_other_build() {
  const char* other = std::getenv("CRADLE_OTHER");
  if (other == nullptr) return;
  for (const char* name : {"axle-8x43", "axle-8x43-proven", "iso-14x39", "zerol-21x34", "completed-9x41"}) {
    const std::string file = source_path(fmt::format("examples/{}.toml", name));
    const double before = best_seconds(15, [&] { run_program({other, "summary", file}); });
    fmt::print("The summary of {}: {:.2f} times that of {}\n", name,
               process_seconds({"summary", file}) / before, other);
  }
}

}  // namespace
}  // namespace cradle

int main() try {
  cradle::time_summaries();
  cradle::time_kinds();
  cradle::time_slips();
  cradle::time_against_other_build();
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

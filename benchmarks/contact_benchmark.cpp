// The time of both sides' contact, as a share of the time that the same job's summary takes to calculate.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "flanks/contact/contact.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "tests/support/program.h"
#include "workflows/contact_study.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// The least processor time of several runs, in milliseconds.
template <typename Work>
double least_contact_time(Work work) {
  double least = HUGE_VAL;
  for (int run = 0; run < 15; ++run) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

}  // namespace
}  // namespace cradle

int main() {
  using namespace cradle;
  fmt::print("{:<24}{:>12}{:>12}{:>9}{:>26}{:>9}\n", "Job", "summary ms", "contact ms", "ratio",
             "with V-H, sensitivities", "ratio");
  for (const char* name : {"axle-8x43", "inch-10x41", "high-ratio-6x60", "iso-13x42", "iso-14x39"}) {
    const Job job = read_job_file(source_path(fmt::format("examples/{}.toml", name)));
    const Summary summary = summarize(job, gleason_116());
    const double calculating = least_contact_time([&] { return summarize(job, gleason_116()); });
    const double contact = least_contact_time([&] { return analyse_contact(summary.set); });
    const double study = least_contact_time([&] { return study_contact(summary); });
    fmt::print("{:<24}{:>12.1f}{:>12.1f}{:>9.2f}{:>26.1f}{:>9.2f}\n", name, calculating, contact,
               contact / calculating, study, study / calculating);
  }
}

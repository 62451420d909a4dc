#include <cstdint>

#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "jobs/files/vehicle_file.h"
#include "settings/calculating/summarize.h"
#include "summaries/sheets/summary/summary_sheet.h"
#include "workflows/summary/job_summary.h"

/// Any file is either refused with an InputError or goes all the way to a sheet.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace cradle;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const auto attempt = [](auto action) {
    try {
      action();
    } catch (const InputError&) {
      return;
    }
  };
  attempt([&] { machine_text(read_machine(bytes, "machine")); });
  attempt([&] { read_vehicle(bytes, "vehicle"); });
  attempt([&] {
    const Job job = read_job(bytes, "job");
    render(summary_sheet(job, summarize(job, gleason_116())), Format::html);
  });
  return 0;
}

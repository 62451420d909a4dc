// Saving a revision of a job with 1,000 inspections, as a whole process beside one summary; and the service's
// first page among 10,000 jobs, of which a quarter are out of date. Every job has real sheets.

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "benchmarks/stopwatch.h"
#include "core/files.h"
#include "shop/machines/edit_machine.h"
#include "shop/stored/machine_periods.h"
#include "shop/stored/machines.h"
#include "tests/db/samples.h"
#include "tests/service/running_service.h"
#include "tests/support/simulated_shop.h"

namespace {

using namespace cradle;

void time_saving() {
  const std::string axle = source_path("examples/axle-8x43.toml");
  SimulatedShop shop;
  const Setup errors = seeded_standing_error(shop.random);
  const OpenJob open = shop.correct(shop.add(read_file(axle)), errors);
  const Summary summary = regenerate(open);
  for (int part = 1; part < 1000; ++part) {
    shop.inspect(open, Member::pinion,
                 true_form(summary, cut_on_machine(summary, Member::pinion, errors, &shop.random)),
                 {.serial = std::to_string(part)});
  }
  int revision = 2;
  const auto revise = [&](const std::string& more, const char* machine) {
    const std::string file =
        shop.folder.write("job.toml", fmt::format("notes = '{}'\n{}{}", revision, read_file(axle), more));
    const Outcome outcome = run_cradle(
        {"job", "revise", fmt::format("@1.{}", revision++), file, "--machine", machine, "--db", shop.path});
    if (outcome.exit_code != 0) throw std::runtime_error(outcome.err);
  };
  const std::vector<std::pair<const char*, std::function<void()>>> tasks{
      {"with a new note", [&] { revise("", "Bay 1"); }},
      {"with another pattern, so that all is fitted again",
       [&] {
         revise(fmt::format("[pinion.convex.contact]\ncenter = {}\n", 0.45 + 0.02 * (revision % 5)), "Bay 1");
       }},
      {"on another machine and back, each way", [&] { revise("", revision % 2 == 0 ? "Bay 2" : "Bay 1"); }}};
  for (const auto& [name, task] : tasks) {
    std::vector<double> ratios;
    for (int run = 0; run < 11; ++run) {
      const double plain = best_seconds(3, [&] { run_cradle({"summary", axle}); });
      ratios.push_back(best_seconds(1, task) / plain);
    }
    std::ranges::sort(ratios);
    fmt::print("Saving a revision of a job with 1,000 inspections, {}: {:.1f} summaries at the median\n",
               name, ratios[5]);
  }
}

void time_first_page() {
  SimulatedShop shop;
  for (const char* name : {"Bay 3", "Bay 4"})
    store_machine(shop.shop, {name, built_in_machine().text}, "engineer", false);
  std::vector<Revision> kinds;
  unsigned seed = 1;
  kinds.reserve(200);
  for (int job = 0; job < 200; ++job)
    kinds.push_back(shop.add_seeded(seed, fmt::format("Bay {}", 1 + job % 4)).stored.value());
  shop.shop.use([&](Connection& database) {
    database.write([&] {
      for (std::size_t job = kinds.size(); job < 10'000; ++job) {
        const std::int64_t id = add_job(database, kinds[job % kinds.size()], {"engineer"});
        if (job % 10 != 0) release_revision(database, {id}, "engineer");
      }
    });
  });
  const Listener server({cradle_program(), "serve", "--port", "0", "--db", shop.path}, "://127.0.0.1:");
  Client client(server.port());
  const auto time_page = [&](const char* state) {
    std::vector<double> times;
    times.reserve(41);
    std::string page;
    for (int run = 0; run < 41; ++run)
      times.push_back(1e3 * best_seconds(1, [&] { page = client.get("/").body; }));
    const double first = times.front();
    std::ranges::sort(times);
    const double health = 1e3 * best_seconds(41, [&] { client.get("/healthz"); });
    fmt::print(
        "The first page among 10,000 jobs, {}: {:.1f} ms at the median and {:.1f} the first time, beside "
        "{:.2f} for /healthz. It {} the list.\n",
        state, times[20], first, health,
        page.find("Sheets that are out of date") != std::string::npos ? "has" : "lacks");
  };
  time_page("all current");
  record_repair(shop.shop, load_machine(shop.shop, "Bay 2"), "", "New bearing", "engineer");
  time_page("a quarter out of date");
}

}  // namespace

int main() {
  time_saving();
  time_first_page();
}

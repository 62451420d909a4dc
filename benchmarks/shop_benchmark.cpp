// Ranking a crib and learning a machine, as whole processes beside one summary; and the first page of
// inspections among 10,000 and 100,000, timed turn about in processor time. Those have stubs for sheets,
// which a list does not read. Making them takes minutes: name a folder to keep them for the next run.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <stdexcept>

#include "benchmarks/stopwatch.h"
#include "core/files.h"
#include "db/inspection_list.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "shop/cutters/crib.h"
#include "shop/stored/find_inspections.h"
#include "tests/db/samples.h"
#include "tests/support/simulated_shop.h"
#include "workflows/summary/job_summary.h"

namespace {

using namespace cradle;

const std::string& axle_file() {
  static const std::string path = source_path("examples/axle-8x43.toml");
  return path;
}

void time_beside_summary(const std::string& what, const std::vector<std::string>& arguments) {
  double summary = HUGE_VAL;
  double task = HUGE_VAL;
  for (int run = 0; run < 5; ++run) {
    summary = std::min(summary, best_seconds(3, [] { run_cradle({"summary", axle_file()}); }));
    task = std::min(task, best_seconds(1, [&] {
                      const Outcome outcome = run_cradle(arguments);
                      if (outcome.exit_code > 1) throw std::runtime_error(outcome.err);
                    }));
  }
  fmt::print("{}: {:.0f} ms, {:.1f} summaries of {:.0f} ms\n", what, 1e3 * task, task / summary,
             1e3 * summary);
}

void time_crib() {
  const Summary summary = summarize(read_job_file(axle_file()), gleason_116());
  for (const unsigned seed : {1, 2, 3}) {
    SimulatedShop shop;
    store_cutters(shop.shop, seeded_crib(summary, 200, seed), "engineer", false);
    time_beside_summary("Ranking 200 cutters, four in five of the job's size",
                        {"summary", axle_file(), "--from-crib", "--db", shop.path});
  }
}

void time_learning() {
  SimulatedShop shop;
  const Setup errors = seeded_standing_error(shop.random);
  unsigned seed = 1;
  for (int job = 0; job < 200; ++job) {
    const OpenJob open = shop.add_seeded(seed);
    const Summary summary = regenerate(open);
    const Setup now = job < 120 ? errors : Setup(errors).set(Setting::machine_root_angle, 15 * kMinute);
    for (int part = 0; part < 5; ++part)
      shop.inspect(open, Member::pinion,
                   true_form(summary, cut_on_machine(summary, Member::pinion, now, &shop.random)));
  }
  const std::vector<std::string> learn = {"machine", "learn", "Bay 1", "--db", shop.path};
  time_beside_summary("Learning from 1,000 inspections of 200 jobs, with a step", learn);
  Database(shop.path).script("DELETE FROM evidence");
  fmt::print("The same once, for inspections that were imported or upgraded: {:.0f} ms\n",
             1e3 * best_seconds(1, [&] { run_cradle(learn); }));
}

std::string with_inspections(const std::string& path, int count) {
  Database database(path);
  database.script("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -500000");
  std::mt19937 random(count);
  for (auto made = database.whole("SELECT count(*) FROM inspections"); made < count;) {
    database.write([&] {
      for (int job = 0; job < 50; ++job) {
        const std::int64_t id = add_job(database, sample_calculation(), {"engineer"});
        for (int part = 0; part < 20; ++part, ++made) {
          record_inspection(database,
                            {.job = id,
                             .revision = 1,
                             .member = random() % 2 == 0 ? "pinion" : "gear",
                             .serial = std::to_string(made),
                             .machine = fmt::format("Bay {}", random() % 4),
                             .stage = std::string(kInspectedStages.at(random() % 3)),
                             .lot = fmt::format("L{}", made / 60)},
                            sample_result(random() % 10 != 0));
        }
      }
    });
  }
  return path;
}

void time_lists(const std::string& folder) {
  Database small(with_inspections(folder + "/few-inspections.db", 10'000));
  Database large(with_inspections(folder + "/many-inspections.db", 100'000));
  double worst = 0;
  for (const auto& typed : std::vector<std::map<std::string, std::string>>{
           {},
           {{"since", "2020-01-01"}},
           {{"until", "2020-01-01"}},
           {{"machine", "Bay 2"}},
           {{"member", "gear"}},
           {{"verdict", "failed"}},
           {{"stage", "hard"}},
           {{"stage", "lapped"}},
           {{"lot", "L17"}},
           {{"serial", "4711"}},
           {{"job", "12"}},
           {{"machine", "Bay 1"}, {"member", "pinion"}, {"verdict", "failed"}, {"stage", "soft"}},
           {{"machine", "Bay 1"}, {"stage", "lapped"}}}) {
    const InspectionQuery query = read_inspection_query(
        [&](const std::string& key) { return typed.contains(key) ? typed.at(key) : ""; });
    std::array<std::vector<double>, 2> times;
    for (int run = 0; run < 42; ++run) {
      const std::clock_t start = std::clock();
      find_inspections(run % 2 == 0 ? small : large, query);
      times.at(run % 2).push_back(1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    for (std::vector<double>& of_size : times) std::ranges::sort(of_size);
    std::string name;
    for (const auto& [key, text] : typed) name += fmt::format("{}={} ", key, text);
    fmt::print("{:<60}{:>8.2f}{:>8.2f} ms{:>7.2f}\n", name.empty() ? "no filter" : name, times[0][10],
               times[1][10], times[1][10] / times[0][10]);
    worst = std::max(worst, times[1][10] / times[0][10]);
  }
  fmt::print("First page of inspections, 100,000 against 10,000: largest ratio {:.2f}\n", worst);
}

}  // namespace

int main(int count, char** words) {
  const ScratchFolder scratch;
  time_crib();
  time_learning();
  time_lists(count > 1 ? words[1] : scratch.path());
}

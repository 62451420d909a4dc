// The first page of each query, among 10,000 and 100,000 made-up jobs. Their sheets are stubs; queries do
// not read sheets. The two sizes are timed turn about, in processor time with the files in the system's
// cache, and the median is kept. Making the jobs takes minutes: name a folder to keep them for the next run.

#include <algorithm>
#include <ctime>

#include "scans/robust.h"
#include "tests/db/samples.h"

namespace {

using namespace cradle;

double milliseconds_for(Database& database, const JobQuery& query) {
  const std::clock_t start = std::clock();
  find_jobs(database, query);
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

std::string filled_database(const std::string& path, int jobs) {
  Database database(path);
  database.script("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -500000");
  std::mt19937 random(jobs);
  while (database.whole("SELECT count(*) FROM jobs") < jobs) add_random_jobs(database, 1000, random);
  return path;
}

std::vector<std::pair<std::string, JobQuery>> timed_queries() {
  const std::vector<std::map<std::string, std::string>> typed = {
      {},
      {{"search", "axle"}},
      {{"search", "ARRIERE lapped"}},
      {{"search", "齿轮"}},
      {{"search", "ax-1234"}},
      {{"search", "nowhere"}},
      {{"search", "%"}},
      {{"teeth", "8x43"}},
      {{"ratio", "4:5"}},
      {{"ratio", "5.375"}},
      {{"diameter", "290:300"}},
      {{"diameter", "295"}},
      {{"offset", "25:26"}},
      {{"hand", "right"}},
      {{"cutter", "9 in"}},
      {{"point_diameter", "8.85 in"}},
      {{"point_diameter", "8.85 in"}, {"blade_angle", "16"}},
      {{"machine", "Bay 2"}},
      {{"status", "released"}},
      {{"status", "archived"}},
      {{"since", "2020-01-01"}},
      {{"until", "2020-01-01"}},
      {{"failed", "true"}},
      {{"sort", "name"}},
      {{"sort", "-diameter"}, {"search", "winch"}},
      {{"ratio", "4:5"}, {"hand", "left"}, {"status", "released"}},
      {{"teeth", "8x43"}, {"cutter", "9 in"}, {"search", "axle"}}};
  std::vector<std::pair<std::string, JobQuery>> queries;
  for (const auto& filters : typed) {
    std::string name;
    for (const auto& [key, text] : filters) name += fmt::format("{}={} ", key, text);
    queries.emplace_back(name.empty() ? "no filter" : name, typed_query(filters));
  }
  queries.emplace_back("nearest proven", JobQuery{.near = sample_facts()});
  return queries;
}

}  // namespace

int main(int count, char** words) {
  const ScratchFolder scratch;
  const std::string folder = count > 1 ? words[1] : scratch.path();
  Database small(filled_database(folder + "/small.db", 10'000));
  Database large(filled_database(folder + "/large.db", 100'000));

  fmt::print("{:<50}{:>6}{:>12}{:>6}{:>12}{:>7}\n", "First page of 50", "rows", "10,000 ms", "rows",
             "100,000 ms", "ratio");
  double worst_ratio = 0;
  double worst_time = 0;
  for (const auto& [name, query] : timed_queries()) {
    std::vector<double> few;
    std::vector<double> many;
    for (int i = 0; i < 21; ++i) {
      few.push_back(milliseconds_for(small, query));
      many.push_back(milliseconds_for(large, query));
    }
    const double ratio = median_of(many) / median_of(few);
    fmt::print("{:<50}{:>6}{:>12.2f}{:>6}{:>12.2f}{:>7.2f}\n", name, find_jobs(small, query).jobs.size(),
               median_of(few), find_jobs(large, query).jobs.size(), median_of(many), ratio);
    worst_ratio = std::max(worst_ratio, ratio);
    worst_time = std::max(worst_time, median_of(many));
  }
  fmt::print("Largest ratio {:.2f}; longest page {:.1f} ms\n", worst_ratio, worst_time);
}

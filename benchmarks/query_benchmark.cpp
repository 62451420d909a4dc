// The first page of each query, among 10,000 and 100,000 made-up jobs. Their sheets are stubs; queries do
// not read sheets. The two sizes are timed turn about, and the median is kept.

#include <algorithm>
#include <chrono>

#include "tests/db/samples.h"

namespace {

using namespace cradle;

double milliseconds_for(Database& database, const JobQuery& query) {
  const auto start = std::chrono::steady_clock::now();
  find_jobs(database, query);
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double median_of(std::vector<double> times) {
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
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

int main() {
  ScratchDatabase small;
  ScratchDatabase large;
  std::mt19937 random(116);
  add_random_jobs(small.database, 10'000, random);
  for (int i = 0; i < 10; ++i) add_random_jobs(large.database, 10'000, random);

  fmt::print("{:<50}{:>6}{:>12}{:>6}{:>12}{:>7}\n", "First page of 50", "rows", "10,000 ms", "rows",
             "100,000 ms", "ratio");
  double worst_ratio = 0;
  double worst_time = 0;
  for (const auto& [name, query] : timed_queries()) {
    std::vector<double> few;
    std::vector<double> many;
    for (int i = 0; i < 21; ++i) {
      few.push_back(milliseconds_for(small.database, query));
      many.push_back(milliseconds_for(large.database, query));
    }
    const double ratio = median_of(many) / median_of(few);
    fmt::print("{:<50}{:>6}{:>12.2f}{:>6}{:>12.2f}{:>7.2f}\n", name,
               find_jobs(small.database, query).jobs.size(), median_of(few),
               find_jobs(large.database, query).jobs.size(), median_of(many), ratio);
    worst_ratio = std::max(worst_ratio, ratio);
    worst_time = std::max(worst_time, median_of(many));
  }
  fmt::print("Largest ratio {:.2f} (aim: 3); longest page {:.1f} ms (aim: 20)\n", worst_ratio, worst_time);
}

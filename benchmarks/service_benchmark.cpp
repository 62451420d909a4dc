// 50 clients on loopback for 30 s (or the seconds given): 44 read stored sheets and search, 4 add, revise
// and release jobs, and 2 send simulated scans without a pause. The clients share the computer with the
// service. A reader waits up to 0.2 s between requests and a writer up to 1 s, far less than a person does.

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>
#include <mutex>
#include <random>
#include <thread>

#include "core/files.h"
#include "db/check.h"
#include "db/schema/database.h"
#include "tests/service/running_service.h"

namespace {

using namespace cradle;
using Clock = std::chrono::steady_clock;

class Load {
 public:
  explicit Load(RunningService& service)
      : port_(service.server.port()),
        scan_(read_file(service.misset_pinion_scan("@1", "scan.ply", 200'000), 1 << 28)) {}

  /// Runs the clients, and calls `each_second` meanwhile.
  void run(int seconds, int writers, int scanners, const std::function<void()>& each_second) {
    times.clear();
    const Clock::time_point end = Clock::now() + std::chrono::seconds(seconds);
    std::vector<std::jthread> clients;
    clients.reserve(50);
    for (int i = 0; i < 50; ++i) {
      const auto step =
          i < scanners ? &Load::send_scan : (i < scanners + writers ? &Load::write : &Load::read);
      clients.emplace_back([=, this] {
        Client client(port_);
        std::mt19937 random(i);
        while (Clock::now() < end) (this->*step)(client, random);
      });
    }
    for (int i = 0; i < seconds; ++i) {
      std::this_thread::sleep_for(std::chrono::seconds(1));
      each_second();
    }
  }

  double percentile(const std::string& kind, double share) {
    std::vector<double>& sorted = times.at(kind);
    std::sort(sorted.begin(), sorted.end());
    return sorted[static_cast<std::size_t>(share * static_cast<double>(sorted.size() - 1))];
  }

  std::map<std::string, std::vector<double>> times;
  /// Where each acknowledged write says that it is.
  std::vector<std::string> written;
  int errors = 0;

 private:
  Reply timed(const std::string& kind, const std::function<Reply()>& request) {
    const Clock::time_point start = Clock::now();
    Reply reply;
    try {
      reply = request();
    } catch (const std::exception& error) {
      reply.body = error.what();
    }
    const std::chrono::duration<double, std::milli> taken = Clock::now() - start;
    const std::lock_guard lock(mutex_);
    times[kind].push_back(taken.count());
    if (reply.status == 201) written.push_back(reply.headers["location"]);
    if (reply.status / 100 != 2 && ++errors < 10) fmt::print("{}: {} {}\n", kind, reply.status, reply.body);
    return reply;
  }

  void read(Client& client, std::mt19937& random) {
    std::this_thread::sleep_for(std::chrono::milliseconds(random() % 200));
    if (random() % 10 == 0) {
      timed("search", [&] { return client.get("/api/jobs?search=axle"); });
      return;
    }
    std::unique_lock lock(mutex_);
    const std::uint64_t job = 1 + random() % newest_job_;  // new jobs too, whose sheets are not yet cached
    lock.unlock();
    const char* format = std::array{"json", "html", "text", "pdf"}.at(random() % 4);
    timed("stored sheet",
          [&] { return client.get(fmt::format("/api/jobs/{}/summary?format={}", job, format)); });
  }

  void write(Client& client, std::mt19937& random) {
    const auto post = [&](const char* kind, const std::string& path, const std::string& body) {
      std::this_thread::sleep_for(std::chrono::milliseconds(random() % 1000));
      return timed(kind, [&] { return client.post(path, body); });
    };
    const Reply added = post("calculate and save", "/api/jobs", example_text());
    if (added.status != 201) return;
    const auto job = static_cast<std::uint64_t>(added.json()["id"].integer());
    post("calculate and save", fmt::format("/api/jobs/{}/revisions?base=1", job), example_text());
    post("release", fmt::format("/api/jobs/{}/release", job), "");
    const std::lock_guard lock(mutex_);
    newest_job_ = std::max(newest_job_, job);
  }

  void send_scan(Client& client, std::mt19937& /*random*/) {
    timed("scan", [&] { return client.post("/api/jobs/1/scans?member=pinion", scan_); });
  }

  int port_;
  std::string scan_;
  std::mutex mutex_;
  std::uint64_t newest_job_ = 6;
};

double resident_megabytes(pid_t process) {
  std::ifstream pages(fmt::format("/proc/{}/statm", process));
  double size = 0;
  double resident = 0;
  pages >> size >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1 << 20);
}

}  // namespace

int main(int count, char** words) try {
  const int seconds = count > 1 ? std::max(std::stoi(words[1]), 3) : 30;
  RunningService service;
  service.client.post("/api/examples");
  Load load(service);
  load.run(3, 0, 0, [] {});  // fills the cache
  load.run(10, 0, 0, [] {});
  const double quiet = load.percentile("stored sheet", 0.99);

  std::vector<double> memory;
  load.run(seconds, 4, 2, [&] { memory.push_back(resident_megabytes(service.server.process())); });
  fmt::print("{:<20}{:>10}{:>12}{:>12}\n", "50 clients", "requests", "median ms", "99 % ms");
  for (const auto& [kind, times] : load.times) {
    fmt::print("{:<20}{:>10}{:>12.1f}{:>12.1f}\n", kind, times.size(), load.percentile(kind, 0.5),
               load.percentile(kind, 0.99));
  }
  const double busy = load.percentile("stored sheet", 0.99);
  fmt::print("Stored sheet, 99th percentile: {:.1f} ms, {:.2f} times that with readers alone\n", busy,
             busy / quiet);

  const auto third = std::ssize(memory) / 3;
  const double middle = *std::max_element(memory.begin() + third, memory.end() - third);
  const double last = *std::max_element(memory.end() - third, memory.end());
  fmt::print("Peak memory: {:.0f} MB in the middle third, {:.0f} MB in the last, ratio {:.2f}\n", middle,
             last, last / middle);

  Client checker(service.server.port());
  const auto lost = std::count_if(load.written.begin(), load.written.end(),
                                  [&](const std::string& place) { return checker.get(place).status != 200; });
  Database database(service.database);
  const std::size_t faults = check_database(database).faults.size();
  fmt::print("Errors: {}. Writes: {}, lost: {}. Faults in the database: {}\n", load.errors,
             load.written.size(), lost, faults);
  return load.errors == 0 && lost == 0 && faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

#include "scans/formats/cut_short.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace cradle {
namespace {

/// A slot is plain data of a fixed size, since a signal handler may neither lock nor allocate.
struct WatchedMapping {
  std::atomic<const char*> start = nullptr;
  std::size_t size = 0;
  std::array<char, 4096> message{};
  std::size_t length = 0;
};

std::array<WatchedMapping, 4> watched_mappings;
std::atomic<int> cut_short_exit_code = 0;

void on_bus_error(int signal, siginfo_t* fault, void* /*context*/) {
  static std::atomic_flag ending;
  const auto* address = static_cast<const char*>(fault->si_addr);
  for (const WatchedMapping& watched : watched_mappings) {
    const char* start = watched.start;
    if (start == nullptr || address < start || address >= start + watched.size) continue;
    while (ending.test_and_set()) pause();  // another thread met it first
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, watched.message.data(), watched.length);
    _exit(cut_short_exit_code);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void exit_when_scan_is_cut_short(int exit_code) {
  cut_short_exit_code = exit_code;
  struct sigaction action {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, nullptr);
}

void watch_mapping(std::string_view bytes, const Diagnostic& fault) {
  // The signal handler cannot allocate, so the sentence is worded beforehand.
  const std::string message = fault.worded();
  static std::mutex choosing;
  const std::lock_guard lock(choosing);
  for (WatchedMapping& watched : watched_mappings) {
    if (watched.start != nullptr) continue;
    watched.size = bytes.size();
    watched.length = (message + "\n").copy(watched.message.data(), watched.message.size());
    watched.start = bytes.data();
    return;
  }
}

void forget_mapping(std::string_view bytes) {
  for (WatchedMapping& watched : watched_mappings) {
    if (watched.start == bytes.data()) watched.start = nullptr;
  }
}

}  // namespace cradle

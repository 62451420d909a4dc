#pragma once

#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <thread>

namespace cradle {

/// Cuts off clients that keep a connection waiting. Poco sets no limit on sending, and cannot end a TLS
/// connection that is waiting to read.
class Watchdog {
  struct Watched;

 public:
  using Clock = std::chrono::steady_clock;

  /// A connection is `idle` until a request's headers have arrived, and `moving` while one block of a body is
  /// sent or received. Only `working`, when the service itself is busy, has no time limit.
  enum class Phase { idle, working, moving };

  struct Patience {
    std::chrono::milliseconds usual = std::chrono::seconds(60);
    /// When the service is stopping, it allows this long for each block, and for all remaining blocks
    /// together. An idle connection is cut off at once.
    std::chrono::milliseconds block_when_stopping = std::chrono::seconds(5);
    std::chrono::milliseconds all_when_stopping = std::chrono::seconds(60);
  };

  /// One connection, which is watched while this lives. It starts idle.
  class Watch {
   public:
    Watch(Watchdog& watchdog, int socket);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    void enter(Phase phase);

   private:
    Watchdog& watchdog_;
    std::list<Watched>::iterator watched_;
  };

  explicit Watchdog(Patience patience);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  void start_stopping();
  [[nodiscard]] bool stopping();

 private:
  struct Watched {
    /// The descriptor is a duplicate, so that it cannot be reused for another connection when Poco closes its
    /// own.
    int socket = -1;
    Phase phase = Phase::idle;
    Clock::time_point since = Clock::now();
  };

  void patrol();
  [[nodiscard]] bool overdue(const Watched& watched) const;

  Patience patience_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Watched> watched_;
  std::optional<Clock::time_point> stopping_since_;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace cradle

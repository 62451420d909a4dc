#include "service/http/watchdog.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

namespace cradle {

Watchdog::Watch::Watch(Watchdog& watchdog, int socket) : watchdog_(watchdog) {
  const std::lock_guard lock(watchdog_.mutex_);
  watched_ =
      watchdog_.watched_.insert(watchdog_.watched_.end(), {.socket = fcntl(socket, F_DUPFD_CLOEXEC, 0)});
}

Watchdog::Watch::~Watch() {
  const std::lock_guard lock(watchdog_.mutex_);
  close(watched_->socket);
  watchdog_.watched_.erase(watched_);
}

void Watchdog::Watch::enter(Phase phase) {
  const std::lock_guard lock(watchdog_.mutex_);
  watched_->phase = phase;
  watched_->since = Clock::now();
}

Watchdog::Watchdog(Patience patience) : patience_(patience), thread_([this] { patrol(); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void Watchdog::start_stopping() {
  const std::lock_guard lock(mutex_);
  stopping_since_ = Clock::now();
  changed_.notify_all();
}

bool Watchdog::stopping() {
  const std::lock_guard lock(mutex_);
  return stopping_since_.has_value();
}

bool Watchdog::overdue(const Watched& watched) const {
  if (watched.phase == Phase::working) return false;
  const Clock::time_point now = Clock::now();
  if (!stopping_since_) return now > watched.since + patience_.usual;
  return watched.phase == Phase::idle || now > watched.since + patience_.block_when_stopping ||
         now > *stopping_since_ + patience_.all_when_stopping;
}

void Watchdog::patrol() {
  std::unique_lock lock(mutex_);
  while (!closing_) {
    for (const Watched& watched : watched_) {
      if (overdue(watched)) shutdown(watched.socket, SHUT_RDWR);
    }
    changed_.wait_for(lock, stopping_since_ ? std::chrono::milliseconds(20) : patience_.usual / 30);
  }
}

}  // namespace cradle

#include "service/sheet_cache.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr std::size_t kMostCachedBytes = 16 << 20;
constexpr std::size_t kMostCachedSheets = 512;

}  // namespace

std::string SheetCache::get(const std::string& key, const std::function<std::string()>& render) {
  std::unique_lock lock(mutex_);
  const auto found =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.key == key; });
  if (found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
    const std::shared_future<std::string> bytes = found->bytes;
    lock.unlock();
    return bytes.get();
  }
  std::promise<std::string> promise;
  entries_.push_front({key, promise.get_future().share()});
  lock.unlock();
  try {
    std::string bytes = render();
    promise.set_value(bytes);
    settle(key, bytes.size());
    return bytes;
  } catch (...) {
    promise.set_exception(std::current_exception());
    lock.lock();
    entries_.remove_if([&](const Entry& entry) { return entry.key == key; });
    throw;
  }
}

void SheetCache::settle(const std::string& key, std::size_t size) {
  const std::lock_guard lock(mutex_);
  std::size_t total = 0;
  for (Entry& entry : entries_) {
    if (entry.key == key) entry.size = size;
    total += entry.size;
  }
  for (; total > kMostCachedBytes || entries_.size() > kMostCachedSheets; entries_.pop_back()) {
    total -= entries_.back().size;
  }
}

}  // namespace cradle

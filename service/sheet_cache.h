#pragma once

#include <functional>
#include <future>
#include <list>
#include <mutex>
#include <string>

namespace cradle {

/// The sheets most recently rendered, up to a fixed size. A key must hold all that the sheet depends on.
class SheetCache {
 public:
  /// Callers who want the same missing sheet wait for one rendering.
  std::string get(const std::string& key, const std::function<std::string()>& render);

 private:
  struct Entry {
    std::string key;
    std::shared_future<std::string> bytes;
    std::size_t size = 0;
  };

  void settle(const std::string& key, std::size_t size);

  std::mutex mutex_;
  /// The entry that was used last is first.
  std::list<Entry> entries_;
};

}  // namespace cradle

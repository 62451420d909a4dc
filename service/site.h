#pragma once

// The options of the service, and the state that its requests share.

#include <chrono>
#include <string>
#include <vector>

#include "service/http/guards.h"
#include "service/http/server.h"
#include "service/kept_scans.h"
#include "service/scan_tasks.h"
#include "service/sheet_cache.h"
#include "service/work_queue.h"
#include "shop/shop.h"

namespace cradle {

struct ServiceOptions {
  ListenOptions listen;
  std::string database;
  /// Names by which browsers may reach the service, besides its address and the computer's own name.
  std::vector<std::string> allowed_hosts;
  std::uint64_t most_upload_bytes = std::uint64_t{2} << 30;
  /// Where a scan waits to be compared. The default is the database's folder, since /tmp is often in memory.
  std::string upload_folder;
  /// The most scans that may be uploading, waiting or being compared at once.
  int most_scans = 8;
  std::chrono::seconds session_lifetime = std::chrono::hours(12);
};

/// What all requests share.
struct Site {
  /// Throws InputError if the address is not loopback and there are no accounts.
  explicit Site(ServiceOptions given);

  ServiceOptions options;
  /// A service on the network needs a login even if its last account is removed.
  bool on_network;
  Shop shop;
  LoginThrottle logins;
  SheetCache sheets;
  ScanTasks tasks;
  KeptScans scans;
  // The queues are the last members, so that their work ends before the others are destroyed.
  WorkQueue calculations;
  WorkQueue comparisons;
};

}  // namespace cradle

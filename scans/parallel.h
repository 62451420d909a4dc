#pragma once

// Parallel loops over oneTBB, whose results and errors do not depend on the number of threads.

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

namespace cradle {

/// A function that is told the stage of a long task, and the share of that stage that is done. It is called
/// from one thread at a time, and may throw to stop the task. It may be empty.
using Progress = std::function<void(std::string_view stage, double share)>;

/// Calls `work` for 0 to below `count`, on all cores. If several calls throw, the first in order is
/// rethrown, so that a message does not depend on the number of threads.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const Progress& progress = {}, std::string_view stage = {});

/// A share of this many points is enough work to be worth handing to a thread.
inline constexpr std::size_t kPointsInShare = 8192;

/// Cuts the indices from 0 to below `count` into shares of `share_size`, and calls `work(first, end)` for
/// each share on all cores. The shares do not depend on the number of threads.
void in_shares(std::size_t count, std::size_t share_size,
               const std::function<void(std::size_t, std::size_t)>& work);

/// Calls `gather(first, end)` for each share of `count` points, and returns the results in the shares' order.
template <typename Gather>
auto gather_in_shares(std::size_t count, const Gather& gather) {
  std::vector<decltype(gather(count, count))> results((count + kPointsInShare - 1) / kPointsInShare);
  in_shares(count, kPointsInShare, [&](std::size_t first, std::size_t end) {
    results[first / kPointsInShare] = gather(first, end);
  });
  return results;
}

/// The number of items that a pipeline needs under way to keep all cores busy.
std::size_t pipeline_slots();

/// Calls `prepare` for 0 to below `count` on all cores, and `finish` for each in order, one at a time.
/// At most `slots` items are under way, so item `index` has buffer `index % slots` to itself.
void in_pipeline(std::size_t count, std::size_t slots, const std::function<void(std::size_t)>& prepare,
                 const std::function<void(std::size_t)>& finish);

/// Runs `work` with at most `threads` threads for its parallel parts; 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace cradle

#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace cradle {

/// Told the stage of a long task and the share of that stage that is done, from one thread at a time.
/// It may throw to stop the task. May be empty.
using Progress = std::function<void(std::string_view stage, double share)>;

/// Calls `work` for 0 to below `count`, on all cores. If several calls throw, the first in order is
/// rethrown, so that a message does not depend on the number of threads.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const Progress& progress = {}, std::string_view stage = {});

/// Enough items under way to keep all cores busy.
std::size_t pipeline_slots();

/// Calls `prepare` for 0 to below `count` on all cores, and `finish` for each in order, one at a time.
/// At most `slots` items are under way, so item `index` has buffer `index % slots` to itself.
void in_pipeline(std::size_t count, std::size_t slots, const std::function<void(std::size_t)>& prepare,
                 const std::function<void(std::size_t)>& finish);

/// Runs `work` with at most `threads` threads for its parallel parts; 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace cradle

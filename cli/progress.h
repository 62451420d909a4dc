#pragma once

#include <chrono>
#include <string>

#include "scans/parallel.h"

namespace cradle {

/// Shows long work on standard error, and short work not at all. A terminal gets one line, which is
/// rewritten and then wiped; a log gets a line for each stage.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// The callback is valid only while this object lives.
  Progress callback();

 private:
  using Clock = std::chrono::steady_clock;

  void show(std::string_view stage, double share);

  Clock::time_point next_ = Clock::now() + std::chrono::milliseconds(500);
  std::string stage_;
};

}  // namespace cradle

#include "cli/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

namespace cradle {
namespace {

constexpr const char* kWipeLine = "\r\x1B[K";

}  // namespace

ProgressLine::~ProgressLine() {
  if (!stage_.empty() && isatty(STDERR_FILENO) != 0) std::fputs(kWipeLine, stderr);
}

Progress ProgressLine::callback() {
  return [this](std::string_view stage, double share) { show(stage, share); };
}

void ProgressLine::show(std::string_view stage, double share) {
  if (Clock::now() < next_) return;
  next_ = Clock::now() + std::chrono::milliseconds(100);
  if (isatty(STDERR_FILENO) != 0) {
    fmt::print(stderr, "{}{}: {:.0f} %", kWipeLine, stage, 100 * share);
  } else if (stage != stage_) {
    fmt::print(stderr, "{}...\n", stage);
  }
  stage_ = stage;
}

}  // namespace cradle

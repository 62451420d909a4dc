#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "tests/service/running_service.h"
#include "tests/support/simulated_shop.h"

namespace cradle {

/// A shop with two machines, used through the command line, the API and the pages. Bay 1's eccentric is out
/// by 8', which leaves about 20 µm RMS on a pinion, and Bay 2 is true. Every part and scan is simulated.
struct ShopRoutine : testing::Test, RunningService {
  using Words = std::vector<std::string>;

  /// Job 1 is the 8x43 axle, on Bay 1.
  ShopRoutine();

  /// Runs a command, and expects this exit code.
  Outcome run(const Words& arguments, int exit_code = 0) const;
  [[nodiscard]] Json json(Words arguments, int exit_code = 0) const;

  /// A scan of a member that was cut to this stored job or job file, with these errors.
  std::string scan(const Words& job, const Words& errors = {"eccentric_angle=8M"},
                   const std::string& member = "pinion");
  /// Corrects the job from the first pinion that Bay 1 cuts to it.
  void correct(const std::string& job = "@1");
  /// Adds two more jobs on Bay 1 and inspects a pinion of each.
  void inspect_other_jobs(const Words& errors = {"eccentric_angle=8M"});
  /// Calls `inspect_other_jobs`, and saves the standing error that the parts show.
  void learn_bay_1();

  OpenJob open(const std::string& job);
  /// The RMS in micrometres, from the design, of the pinion that a machine with these errors cuts to the
  /// job's sheet.
  double next_pinion(const std::string& job, const cradle::Setup& errors);

  const std::string axle = source_path("examples/axle-8x43.toml");
  const std::string proven = source_path("examples/axle-8x43-proven.toml");
  const cradle::Setup bay_1 = cradle::Setup().set(Setting::eccentric_angle, 8 * kMinute);
  const cradle::Setup true_machine;
  Shop shop{database};
};

}  // namespace cradle

#include "cli/overwriting.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/database_option.h"

namespace cradle {
namespace {

namespace fs = std::filesystem;

/// Also true of two names for a file that is not yet there. Devices and pipes lose nothing.
bool same_file(const fs::path& output, const fs::path& other) {
  std::error_code unknown;
  if (fs::exists(output, unknown))
    return fs::is_regular_file(output, unknown) && fs::equivalent(output, other, unknown);
  const auto whole = [&](const fs::path& path) { return fs::weakly_canonical(fs::absolute(path), unknown); };
  return !output.empty() && !other.empty() && whole(output) == whole(other) && !unknown;
}

}  // namespace

void refuse_overwriting(const Arguments& arguments) {
  for (const std::string option : {"--output", "--write-job", "--write-points"}) {
    const std::optional<std::string> output = arguments.text(option);
    if (!output) continue;
    const auto refuse = [&](const std::string& use) {
      throw InputError(fmt::format("{}: this file is {}, and would be lost. Give {} another name.", *output,
                                   use, option == "--output" ? "-o" : option));
    };
    if (same_file(*output, database_if_any(arguments))) refuse("the database");
    for (const std::string other :
         {"JOB", "SCAN", "--deviations", "VEHICLE", "FILE", "NAME", "SHEETS", "--machine", "--gear-machine",
          "--pinion-machine", "--pinion-scan", "--gear-scan", "--output", "--write-job", "--write-points"}) {
      // A corrected job may take the place of its original, whose values it keeps.
      if (other == option || (other == "JOB" && option == "--write-job")) continue;
      for (const std::string& path : arguments.all(other)) {
        if (same_file(*output, path)) refuse("also given as " + other);
      }
    }
  }
}

}  // namespace cradle

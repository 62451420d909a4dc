#include "cli/overwriting.h"

#include <filesystem>

#include "cli/database_option.h"

namespace cradle {
namespace {

const Message<Text> kOutputIsDatabase{"output-is-database", "this file is the database, and would be lost.",
                                      "Give {0} another name."};
const Message<Text, Text> kOutputIsAnotherArgument{"output-is-another-argument",
                                                   "this file is also given as {}, and would be lost.",
                                                   "Give {1} another name."};

namespace fs = std::filesystem;

/// Whether writing `output` would overwrite `other`, even if neither exists yet. A device or a pipe loses
/// nothing, so it never counts.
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
    const std::string shown = option == "--output" ? "-o" : option;
    if (same_file(*output, database_if_any(arguments)))
      throw InputError(kOutputIsDatabase(shown).at(*output));
    for (const std::string other :
         {"JOB", "SCAN", "--deviations", "VEHICLE", "FILE", "NAME", "SHEETS", "--machine", "--gear-machine",
          "--pinion-machine", "--pinion-scan", "--gear-scan", "--output", "--write-job", "--write-points"}) {
      // A corrected job may take the place of its original, whose values it keeps.
      if (other == option || (other == "JOB" && option == "--write-job")) continue;
      for (const std::string& path : arguments.all(other)) {
        if (same_file(*output, path)) throw InputError(kOutputIsAnotherArgument(other, shown).at(*output));
      }
    }
  }
}

}  // namespace cradle

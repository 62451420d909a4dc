
#include <filesystem>

#include "cli/output.h"
#include "core/files.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

const Message<> kNewFileExists{"new-file-exists", "this file exists, and would be lost.",
                               "Give -o another name."};

ExitCode run_new(const Arguments& arguments) {
  const auto path = arguments.text("--output");
  std::error_code unknown;
  if (path && !descriptor_named(*path) && std::filesystem::is_regular_file(*path, unknown)) {
    throw InputError(kNewFileExists().at(*path));
  }
  const std::array<std::string_view, 3> files{"new-job.toml", "machine.toml", "vehicle-4x4.toml"};
  const auto kind = arguments.read("KIND", [](const std::string& typed) {
    return read_choice(typed, {"job", "machine", "vehicle"});
  });
  write_output(arguments, example_file(files[kind.value_or(0)]));
  return kDone;
}

const CommandEntry kNewEntry({"new",
                              "Write a commented job, machine or vehicle file to start from",
                              {{"KIND", "", "job (the default), machine or vehicle"}, output_file_option()},
                              run_new});

}  // namespace
}  // namespace cradle

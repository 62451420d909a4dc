#include "cli/recording.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/database_option.h"

namespace cradle {
namespace {

Option save_option() { return {"--save", "", "Save the new settings as the stored job's next revision"}; }

}  // namespace

std::vector<Option> recording_options() {
  return {{"--record", "", "Keep the inspection in the stored job's history"},
          {"--serial", "TEXT", "The part's serial number; implies --record"},
          {"--cut-on", "NAME", "The machine that cut it (default: the revision's); implies --record"},
          author_option()};
}

std::vector<Option> revising_options() { return {save_option(), reason_option(), author_option()}; }

std::vector<Option> correcting_options() {
  return options_of({{save_option(), reason_option()}, recording_options()});
}

std::optional<PartLabel> label_of(const Arguments& arguments, const std::string& scan_path) {
  if (!arguments.has("--record") && !arguments.has("--serial") && !arguments.has("--cut-on") &&
      !arguments.has("--save"))
    return std::nullopt;
  return PartLabel{.serial = arguments.text("--serial").value_or(""),
                   .machine = arguments.text("--cut-on").value_or(""),
                   .scan_name = std::filesystem::path(scan_path).filename(),
                   .author = authorship_of(arguments).author};
}

void print_saved(const Revision& revision) {
  fmt::print(stderr, "Saved as {}{}\n", revision.name(), revision.verified ? "" : ", NOT VERIFIED");
}

void print_failures(const Job& job, const std::vector<std::string>& failures) {
  for (const std::string& failure : failures)
    fmt::print(stderr, "{}: not verified. {}\n", job.source.name, failure);
}

}  // namespace cradle

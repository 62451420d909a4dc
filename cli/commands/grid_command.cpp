
#include "cli/job_source.h"
#include "cli/output.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "summaries/sheets/grid_report.h"
#include "summaries/sheets/job_report.h"

namespace cradle {
namespace {

const Message<Text, Count> kGridSizeUnreadable{
    "grid-size-unreadable", "{} is not columns by rows, such as 9x5, with 1 to {} of each."};

constexpr int kMostGridLines = 201;

GridSize read_grid_size(const std::string& typed) {
  const std::vector<std::string> counts = split(replaced(lower_case(typed), "×", "x"), 'x');
  if (counts.size() == 2) {
    const GridSize size{read_whole(counts[0]), read_whole(counts[1])};
    if (std::min(size.columns, size.rows) >= 1 && std::max(size.columns, size.rows) <= kMostGridLines)
      return size;
  }
  throw InputError(kGridSizeUnreadable(in_quotes(typed), kMostGridLines));
}

ExitCode run_grid(const Arguments& arguments) {
  const Member member = member_of(arguments);
  const std::size_t flank = *arguments.read("--flank", [](const std::string& typed) {
    return read_choice(typed, {"concave", "convex", "both"});
  });
  const auto side = flank < kSides.size() ? std::optional(kSides[flank]) : std::nullopt;
  const GridSize size = arguments.read("--size", read_grid_size).value_or(GridSize());
  const OpenJob loaded = load_job(arguments);
  Summary summary = regenerate(loaded);
  const Diagnostics remarks = shape_as_asked(arguments, summary, {member});
  Report report =
      grid_report(loaded.job, summary.set[member], side, size, arguments.has("--to-root"), in_one(remarks));
  stamp_if_unverified(report, summary);
  write_report(arguments, report);
  print_warnings(remarks);
  print_warnings(summary.all_warnings());
  return report_failed_fit(loaded.job, summary);
}

const CommandEntry kGridEntry(
    {"grid", "Print points and normals of a flank or a slot, regenerated from its settings",
     options_of({job_options(),
                 {member_option(),
                  {"--flank", "concave|convex|both",
                   "Which flank; both gives the walls of one slot in one frame, with its middle at y = 0, "
                   "for probing",
                   true},
                  {"--size", "COLUMNSxROWS", "Default 9x5"},
                  {"--to-root", "", "Cover the whole face, from the bottom of the fillet to the tip"}},
                 target_options(),
                 output_options()}),
     run_grid});

}  // namespace
}  // namespace cradle

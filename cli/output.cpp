#include "cli/output.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "cli/database_option.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/admin/preferences.h"

namespace cradle {

Option output_file_option() { return {"-o,--output", "FILE", "Write to this file"}; }

std::vector<Option> output_options() {
  return {{"--format", "text|json|csv|html|pdf", "Default: by the ending of the -o file, else text"},
          output_file_option(),
          {"--paper", "a4|letter", "Paper for PDF and printed HTML (default a4)"}};
}

Format output_format(const Arguments& arguments) {
  if (const auto format = arguments.read("--format", format_named)) return *format;
  const std::string ending =
      lower_case(std::filesystem::path(arguments.text("--output").value_or("")).extension().string());
  if (ending.empty() || ending == ".txt") return Format::text;
  if (ending == ".htm") return Format::html;
  try {
    return format_named(ending.substr(1));
  } catch (const InputError&) {
    throw InputError(fmt::format(
        "-o: the ending {} names no format. Use .txt, .json, .csv, .html or .pdf, or add --format.",
        in_quotes(ending)));
  }
}

void write_output(const Arguments& arguments, std::string_view bytes) {
  if (const auto path = arguments.text("--output"); path && *path != "-") {
    write_file(*path, bytes);
  } else if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
    throw SystemError(
        fmt::format("Standard output cannot be written: {}.", std::generic_category().message(errno)));
  }
}

void write_report(const Arguments& arguments, const Report& report) {
  const Format format = output_format(arguments);
  if (format == Format::pdf && !arguments.has("--output") && isatty(STDOUT_FILENO) != 0) {
    throw InputError("A PDF cannot be shown in a terminal. Add -o sheet.pdf.");
  }
  std::vector<std::string> warnings;
  const bool is_shops_paper = !report.link.empty() && (format == Format::pdf || format == Format::html);
  Shop shop(is_shops_paper ? database_path(arguments) : "");
  const std::string bytes = render(is_shops_paper ? preferences_of(shop).applied_to(report) : report, format,
                                   arguments.read("--paper", paper_named).value_or(Paper::a4), warnings);
  // A program names its format, or reads standard output. A person names a file, and opens it.
  write_output(arguments,
               format == Format::csv && !arguments.has("--format") ? marked_for_excel(bytes) : bytes);
  print_warnings(warnings);
}

void print_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

}  // namespace cradle

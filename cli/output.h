#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "summaries/render/report.h"

namespace cradle {

Option output_file_option();

/// --format, -o and --paper.
std::vector<Option> output_options();

/// From --format, else the ending of the -o file, else text.
Format output_format(const Arguments& arguments);

/// To the -o file, whole or not at all, or else to standard output.
void write_output(const Arguments& arguments, std::string_view bytes);
void write_report(const Arguments& arguments, const Report& report);

/// To standard error.
void print_warnings(const std::vector<std::string>& warnings);

}  // namespace cradle

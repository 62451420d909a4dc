#pragma once

#include <string_view>

namespace cradle {

/// How a measured value must compare with the manual's. An error or a count of failures may be smaller, and a
/// count of cases may not.
enum class Stated { at_most, exactly };

/// Prints a measured value beside the figure that a page of the manual gives for it, and expects it to agree
/// when it is rounded to that figure's last digit. Every such line starts with "Figure".
void expect_manual_figure(std::string_view page, std::string_view what, double measured,
                          std::string_view figure, Stated stated = Stated::at_most);

}  // namespace cradle

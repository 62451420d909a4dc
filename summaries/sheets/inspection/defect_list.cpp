#include "summaries/sheets/inspection/defect_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/printing.h"
#include "scans/measurement/defect_words.h"

namespace cradle {

std::vector<Defect> defects_to_mark(const Comparison& comparison, Side side) {
  std::vector<Defect> defects;
  if (!comparison.surface) return defects;
  std::ranges::copy_if(comparison.surface->defects, std::back_inserter(defects), [&](const Defect& defect) {
    return defect.side == side && defect.cause != Defect::Cause::form;
  });
  return defects;
}

Page defects_page(const Comparison& comparison) {
  constexpr std::size_t kMostDefectsListed = 200;
  const Units units = comparison.options.job_units;
  const auto size = [&](Length length) {
    return units == Units::inch ? print_number(in_mm(length) / kInch, 2) : print_number(in_mm(length), 1);
  };
  Table table{.heading = {"Tooth", "Flank", "What", "Where it is worst", with_fine_unit("Height, "),
                          fmt::format("Size, {}", unit_name(units)), "Looks like"},
              .style = Table::Style::prose};
  if (!comparison.surface) return {};
  for (const Defect& defect : comparison.surface->defects) {
    if (follows_mean_form(comparison, defect)) continue;
    table.rows.push_back({std::to_string(defect.tooth + 1), std::string(name_of(defect.side)),
                          std::string(name_in_words(defect.kind)), place_in_words(defect),
                          fine_signed(in_um(defect.height), 0),
                          size(defect.length) + " × " + size(defect.width),
                          std::string(cause_in_words(defect))});
  }
  if (table.rows.empty()) return {};
  std::string note =
      "A height is measured from the rest of its own tooth, or from the path of the mate's tip. A size is "
      "along the tooth, and then across it. The maps show raised metal in magenta, and missing metal in "
      "green.";
  if (table.rows.size() > kMostDefectsListed) {
    note += fmt::format(" These are the first {} of {}; the JSON has them all.", kMostDefectsListed,
                        table.rows.size());
    table.rows.resize(kMostDefectsListed);
  }
  return {"Defects", {Note{note}, std::move(table)}};
}

}  // namespace cradle

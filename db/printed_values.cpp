#include "db/printed_values.h"

#include <algorithm>

#include "core/text.h"

namespace cradle {
namespace {

/// The table with a column to a cut. Stored sheets never change, so this must go on knowing their layout.
const Table* dial_table_in(const Block& block) {
  const auto* table = std::get_if<Table>(&block);
  const bool by_cut = table != nullptr && table->style == Table::Style::settings && !table->heading.empty() &&
                      table->heading.front().empty();
  return by_cut ? table : nullptr;
}

std::string value_in(const std::vector<PrintedColumn>& columns, const std::string& title,
                     const std::string& label) {
  for (const PrintedColumn& column : columns) {
    if (column.title != title) continue;
    for (const PrintedValue& value : column.values) {
      if (value.label == label) return value.value;
    }
  }
  return {};
}

std::vector<PrintedValue> values_of_column(const Table& table, std::size_t column) {
  std::vector<PrintedValue> values;
  std::string group;
  for (const Row& row : table.rows) {
    if (row.size() == 1) group = row[0];
    if (column >= row.size() || row[column].empty()) continue;
    // The star of a corrected setting is no part of its value.
    values.push_back({group, row[0], row[column].substr(row[column].starts_with("* ") ? 2 : 0)});
  }
  return values;
}

}  // namespace

std::vector<PrintedColumn> cuts_on(const Report& summary_sheet) {
  std::vector<PrintedColumn> cuts;
  for (const Page& page : summary_sheet.pages) {
    if (page.title != "Gear" && page.title != "Pinion") continue;
    const auto found = std::find_if(page.blocks.begin(), page.blocks.end(), dial_table_in);
    if (found == page.blocks.end()) continue;
    const Table& table = *dial_table_in(*found);
    std::vector<Block> remarks(found + 1, page.blocks.end());
    std::erase_if(remarks, [](const Block& block) { return std::holds_alternative<Signatures>(block); });
    for (std::size_t i = 1; i < table.heading.size(); ++i) {
      cuts.push_back({page.title + ", " + lower_case(table.heading[i]), values_of_column(table, i), remarks});
    }
  }
  return cuts;
}

std::vector<PrintedColumn> dimensions_on(const Report& blank_sheet) {
  PrintedColumn blank{"Blank"};
  for (const Page& page : blank_sheet.pages) {
    for (const Block& block : page.blocks) {
      const auto* table = std::get_if<Table>(&block);
      // Titled tables hold estimates that follow from the dimensions.
      for (std::size_t i = 1; table != nullptr && table->title.empty() && i < table->heading.size(); ++i) {
        for (const PrintedValue& value : values_of_column(*table, i)) {
          const std::string label =
              value.label.empty() ? table->heading[i] : value.label + ", " + lower_case(table->heading[i]);
          blank.values.push_back({"", label, value.value});
        }
      }
    }
  }
  return {blank};
}

std::vector<PrintedChange> changes_between(const std::vector<PrintedColumn>& before,
                                           const std::vector<PrintedColumn>& after) {
  std::vector<PrintedChange> changes;
  for (const PrintedColumn& column : after) {
    for (const PrintedValue& value : column.values) {
      const std::string was = value_in(before, column.title, value.label);
      if (was != value.value) changes.push_back({column.title, value.label, was, value.value});
    }
  }
  for (const PrintedColumn& column : before) {
    for (const PrintedValue& value : column.values) {
      const auto is_same = [&](const PrintedChange& change) {
        return change.column == column.title && change.label == value.label;
      };
      const bool gone = !value.value.empty() && value_in(after, column.title, value.label).empty();
      if (gone && std::none_of(changes.begin(), changes.end(), is_same)) {
        changes.push_back({column.title, value.label, value.value, ""});
      }
    }
  }
  return changes;
}

}  // namespace cradle

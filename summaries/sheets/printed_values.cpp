#include "summaries/sheets/printed_values.h"

#include <algorithm>
#include <utility>

namespace cradle {
namespace {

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

}  // namespace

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

Table changes_table(const std::string& title, const std::vector<PrintedChange>& changes) {
  Table table{.title = title, .heading = {"", "Was", "Is"}};
  std::string column;
  for (const PrintedChange& change : changes) {
    if (std::exchange(column, change.column) != change.column) table.rows.push_back({column});
    table.rows.push_back({change.label, change.before, change.after});
  }
  if (changes.empty()) table = {.title = title, .rows = {{"No dial or dimension changed."}}};
  return table;
}

}  // namespace cradle

#include "service/pages/forms/field_grid.h"

#include <algorithm>
#include <utility>

namespace cradle {
namespace {

bool is_in_use(const Form& form, const std::optional<Field>& cell) {
  return cell && (form.is_given(cell->key) || form.at_fault(cell->key));
}

Html grid_faults(const Html& faults, std::size_t columns) {
  return only_if(!faults.markup.empty(),
                 html(R"(<tr class="faults"><td colspan="{}">{}</td></tr>)", columns + 1, faults));
}

}  // namespace

FormSection& FormSection::operator+=(const FormSection& more) {
  markup += more.markup;
  given += more.given;
  at_fault = at_fault || more.at_fault;
  return *this;
}

FormSection FormSection::folded(const std::string& title, bool open) const {
  return {.markup = fold(title, markup, open || at_fault, given), .given = given, .at_fault = at_fault};
}

FormSection section_of(Form& form, const std::vector<Field>& fields) {
  FormSection section{.markup = form.fields(fields)};
  for (const Field& field : fields)
    section += {.given = form.is_given(field.key) ? 1 : 0, .at_fault = form.at_fault(field.key)};
  return section;
}

FormSection section_of(Form& form, const FieldGrid& grid) {
  const std::size_t columns = grid.columns.size();
  FormSection section;
  std::vector<std::string> when;
  Html heading;
  Html faults;
  for (std::size_t i = 0; i < columns; ++i) {
    const FieldGrid::Column& column = grid.columns[i];
    const bool wrong = !column.key.empty() && form.at_fault(column.key);
    const bool used = wrong || std::ranges::any_of(grid.lines, [&](const FieldGrid::Line& line) {
                        return is_in_use(form, line.cells[i]);
                      });
    when.push_back(used ? "" : column.when);
    heading += html(R"(<th scope="col" class="{}"{}>{}</th>)", wrong ? "wrong" : when.back(),
                    only_if(wrong, html(R"( id="{}")", column.key)), column.title);
    if (wrong) faults += form.fault_line(column.key, grid.title + ", " + column.title);
    section.at_fault = section.at_fault || wrong;
  }
  Html body = grid_faults(faults, columns);
  std::string group;
  for (const FieldGrid::Line& line : grid.lines) {
    const bool used = std::ranges::any_of(
        line.cells, [&](const std::optional<Field>& cell) { return is_in_use(form, cell); });
    if (std::exchange(group, line.group) != line.group)
      body += html(R"(<tr class="group {}"><th colspan="{}">{}</th></tr>)", used ? "" : line.when,
                   columns + 1, group);
    Html cells;
    faults = {};
    for (std::size_t i = 0; i < columns; ++i) {
      const std::optional<Field>& cell = line.cells[i];
      const std::string name =
          fmt::format("{}, {}: {}", grid.title, grid.columns[i].title, line.heading.label);
      cells += html(R"(<td class="{}">{}</td>)", when[i], cell ? form.cell(*cell, name) : Html());
      if (!cell) continue;
      faults += form.fault_line(cell->key, name);
      section += {.given = form.is_given(cell->key) ? 1 : 0, .at_fault = form.at_fault(cell->key)};
    }
    body += html(R"(<tr class="{}"><th scope="row">{}</th>{}</tr>{})"
                 "\n",
                 used ? "" : line.when, label_of(line.heading), cells, grid_faults(faults, columns));
  }
  section.markup = html(
      R"(<table class="grid"><caption>{}</caption><thead><tr><td></td>{}</tr></thead><tbody>{}</tbody></table>)",
      grid.title, heading, body);
  return section;
}

}  // namespace cradle

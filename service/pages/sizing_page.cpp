#include "core/text.h"
#include "jobs/toml/document.h"
#include "service/field_names.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/jobs/studies/size.h"

namespace cradle {
namespace {

std::string table_of_vehicle_key(const VehicleKey& key) {
  const std::size_t point = key.key.find('.');
  return point == std::string::npos ? "" : key.key.substr(0, point);
}

/// The unit of a bare number in this form, which an inch shop's hidden field changes.
std::string unit_on_form(const Form& form, const VehicleKey& key) {
  const std::map<std::string, std::string> in_inches{
      {"N", "lb"}, {"N·m", "lbf ft"}, {"MPa", "ksi"}, {"mm", "in"}};
  return form.typed["units"] == "inch" && in_inches.contains(key.unit) ? in_inches.at(key.unit) : key.unit;
}

/// Adds `unit` to a bare number, unless it is the same as `other`, the unit in which a bare number would be
/// read.
std::string with_own_unit(const std::string& value, const std::string& unit, const std::string& other) {
  const bool is_bare = !value.empty() && value.find_first_not_of("0123456789.,/-+ e") == std::string::npos;
  return is_bare && unit != other ? value + " " + unit : value;
}

Html vehicle_fields(Form& form) {
  Html all = form.hidden("units");
  for (const auto& [table, title] :
       {std::pair<std::string, const char*>{"", "Vehicle"},
        {"factors", "Strength factors (the defaults are customary, and unconfirmed)"},
        {"bounds", "Bounds on the design"},
        {"existing", "A design to compare with"}}) {
    std::vector<Field> fields;
    bool open = table.empty();
    for (const VehicleKey& key : vehicle_keys()) {
      if (table_of_vehicle_key(key) != table) continue;
      fields.push_back({key.key, key.label, "", with_own_unit(key.usual, key.unit, unit_on_form(form, key)),
                        key.choices, key.required && table.empty(), "text", unit_on_form(form, key)});
      open = open || form.at_fault(key.key);
    }
    all += fold(title, form.fields(fields), open);
  }
  return all;
}

/// The vehicle file that the form describes. If a field cannot be read, it gets an error and the result is
/// empty.
std::string vehicle_text_of(Form& form) {
  VehicleFile checked;
  std::string text;
  for (const VehicleKey& key : vehicle_keys()) {
    const std::string value =
        with_own_unit(std::string(trimmed(form.typed[key.key])), unit_on_form(form, key), key.unit);
    const auto read = [&](const std::string& /*bare*/) { key.read(checked, value); };
    if (form.take(key.key, key.required && table_of_vehicle_key(key).empty(), read)) {
      text += fmt::format("{} = {}\n", key.key, toml_string(value));
    }
  }
  return form.status() == 200 ? text : "";
}

Html start_job_button(const Call& call, const SizedAxle& sized, bool rounded, const std::string& label,
                      bool primary) {
  try {
    return html(R"(<form method="post" action="/jobs/new"><input type="hidden" name="text" value="{}">)"
                R"(<button name="do" value="as-form" class="{}">{}</button></form>)",
                sized.job_file(rounded), primary ? "primary" : "", label);
  } catch (const InputError& error) {
    return alert(error.diagnostic(), call.wording());
  }
}

Html sizing_result(Call& call, const VehicleFile& file) {
  const SizedAxle sized = size_for(call.shop(), file, call.preferences().units);
  Html buttons;
  if (sized.sizing.rounded)
    buttons += start_job_button(call, sized, true, "New job from the rounded size", true);
  buttons += start_job_button(call, sized, false, "New job from the least size", !sized.sizing.rounded);
  const AxleSize& size = sized.sizing.rounded.value_or(sized.sizing.best).size;
  const Lead said{.verdict = fmt::format("{} x {}, with a gear of {}", size.pinion_teeth, size.gear_teeth,
                                         print_with_unit(size.gear_pitch_diameter, sized.units)),
                  .warnings = sized.warnings,
                  .next_step = buttons + html(R"(<button type="button" data-print>Print</button>)")};
  return html(R"(<div id="result">{}{}</div>)", lead(call, said), sheets(call, sized.sheet));
}

Response sizing_page(Call& call, Form& form, const Html& result = {}) {
  const Html fields = vehicle_fields(form);
  return page(
      call, "Size an axle",
      html(
          R"(<div class="screen"><h1>Size an axle</h1><p>Finds the smallest gear set that bears a vehicle's torque. )"
          R"(A value may carry its own unit, as in 2045 kg. <a href="/size?example=yes">Fill in an example</a></p>{})"
          R"(<form method="post" action="/size#result">{}<div class="actions"><button class="primary">Find the size)"
          "</button></div></form></div>{}",
          form.problem(), fields, result),
      form.status());
}

Response show_sizing_page(Call& call) {
  Form form(call.wording());
  form.typed.values["units"] = units_word(call.preferences().units);
  if (call.query.flag("example")) {
    std::vector<std::string> known;
    for (const VehicleKey& key : vehicle_keys()) known.push_back(key.key);
    const Document example(example_file("vehicle-4x4.toml"), "example", known);
    for (const VehicleKey& key : vehicle_keys())
      form.typed.values[key.key] =
          with_own_unit(example.text(key.key).value_or(""), key.unit, unit_on_form(form, key));
  }
  return sizing_page(call, form);
}

Response take_sizing_form(Call& call) {
  Form form(call.wording(), call.form());
  const std::string text = vehicle_text_of(form);
  Html result;
  if (!text.empty()) form.attempt([&] { result = sizing_result(call, read_vehicle(text, kFormSource)); });
  return sizing_page(call, form, result);
}

}  // namespace

Routes sizing_page_routes() {
  return {{"GET", "/size", Role::engineer, show_sizing_page},
          {"POST", "/size", Role::engineer, take_sizing_form}};
}

}  // namespace cradle

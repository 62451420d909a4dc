#include "core/text.h"
#include "service/pages/form.h"
#include "service/pages/layout.h"
#include "service/routes.h"
#include "shop/size.h"

namespace cradle {
namespace {

std::string table_of_vehicle_key(const VehicleKey& key) {
  const std::size_t point = key.key.find('.');
  return point == std::string::npos ? "" : key.key.substr(0, point);
}

Html vehicle_fields(Form& form) {
  Html all;
  for (const auto& [table, title] :
       {std::pair<std::string, const char*>{"", "Vehicle"},
        {"factors", "Strength factors (the defaults are customary, and unconfirmed)"},
        {"bounds", "Bounds on the design"},
        {"existing", "A design to compare with"}}) {
    std::vector<Field> fields;
    bool open = table.empty();
    for (const VehicleKey& key : vehicle_keys()) {
      if (table_of_vehicle_key(key) != table) continue;
      fields.push_back(
          {key.key, key.label, "", key.usual, {}, key.required && table.empty(), "text", key.unit});
      open = open || form.at_fault(key.key);
    }
    all += html("<details{}><summary>{}</summary>{}</details>", only_if(open, html(" open")), title,
                form.fields(fields));
  }
  return all;
}

/// Empty, with an error beside each field at fault, if one cannot be read.
std::string vehicle_text_of(Form& form) {
  VehicleFile checked;
  std::string text;
  for (const VehicleKey& key : vehicle_keys()) {
    const auto read = [&](const std::string& typed) { key.read(checked, typed); };
    if (form.take(key.key, key.required && table_of_vehicle_key(key).empty(), read)) {
      text += fmt::format("{} = {}\n", key.key, toml_string(trimmed(form.typed[key.key])));
    }
  }
  return form.status() == 200 ? text : "";
}

Html start_job_button(const SizedAxle& sized, bool rounded, const std::string& label, bool primary) {
  try {
    return html(R"(<form method="post" action="/jobs/new"><input type="hidden" name="text" value="{}">)"
                R"(<button name="do" value="as-form" class="{}">{}</button></form>)",
                sized.job_file(rounded), primary ? "primary" : "", label);
  } catch (const InputError& error) {
    return alert(error.what());
  }
}

Html sizing_result(Call& call, const VehicleFile& file) {
  const SizedAxle sized = size_for(call.shop(), file);
  Html buttons;
  if (sized.sizing.rounded) buttons += start_job_button(sized, true, "New job from the rounded size", true);
  buttons += start_job_button(sized, false, "New job from the least size", !sized.sizing.rounded);
  return html(R"(<h2 id="result" class="screen">Result</h2><div class="actions">{})"
              R"(<button type="button" data-print>Print</button></div>{})",
              buttons, sheets(sized.sheet));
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
  Form form(Fields().values);
  if (call.query.flag("example")) {
    std::vector<std::string> known;
    for (const VehicleKey& key : vehicle_keys()) known.push_back(key.key);
    const Document example(example_file("vehicle-4x4.toml"), "example", known);
    for (const std::string& key : known) form.typed.values[key] = example.text(key).value_or("");
  }
  return sizing_page(call, form);
}

Response take_sizing_form(Call& call) {
  Form form(call.form().values);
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

#include "service/pages/forms/form.h"

#include <algorithm>
#include <charconv>

#include "core/text.h"
#include "jobs/toml/document.h"
#include "jobs/values/typed_quantity.h"
#include "service/field_names.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/stored/machines.h"

namespace cradle {
namespace {

const Message<> kFieldNeeded{"field-needed", "This is needed."};

/// An error that stands beside its field need not begin with the field's key.
Diagnostic without_own_key(Diagnostic fault) {
  std::erase_if(fault.subjects, [key = fault.key()](const Argument& subject) {
    const auto* typed = std::get_if<Key>(&subject.value);
    const std::string* name = typed != nullptr ? &typed->key : std::get_if<std::string>(&subject.value);
    return name != nullptr && *name == key;
  });
  return fault;
}

}  // namespace

bool Form::attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Question&) {
    throw;  // it has a page of its own
  } catch (const std::runtime_error& error) {
    // Any error is kept, so that a full disk does not cost the user what was typed.
    const Diagnostic fault = diagnostic_of(error);
    faults_[fault.key()] = without_own_key(fault);
    status_ = status_of(error);
    return false;
  }
}

bool Form::take(const std::string& key, bool required, const std::function<void(const std::string&)>& read) {
  const std::string text(trimmed(typed[key]));
  if (text.empty() && !required) return false;
  return attempt([&] {
    if (text.empty()) throw InputError(kFieldNeeded(), key);
    try {
      read(text);
    } catch (const InputError& error) {
      throw InputError(error.diagnostic(), key);
    }
  });
}

Html Form::control(const Field& field, const Html& attributes) const {
  const std::string value = typed[field.key];
  if (!field.choices.empty()) {
    std::vector<std::string> choices = field.choices;
    if (!value.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
      choices.push_back(value);
    }
    Html options;
    for (const std::string& choice : choices) {
      options +=
          html(R"(<option value="{}"{}>{}</option>)", choice, only_if(choice == value, html(" selected")),
               choice.empty() ? field.placeholder : choice);
    }
    return html("<select{}>{}</select>", attributes, options);
  }
  // A browser drops the first line end of a text area.
  if (field.type == "textarea")
    return html("<textarea{} spellcheck=\"false\">\n{}</textarea>", attributes, value);
  if (field.type == "checkbox") {
    return html(R"(<input type="checkbox"{}{}>)", attributes, only_if(!value.empty(), html(" checked")));
  }
  if (field.type == "password" || field.type == "file")
    return html(R"(<input type="{}"{}>)", field.type, attributes);
  return html(R"(<input type="{}"{} value="{}" placeholder="{}" autocapitalize="off" spellcheck="false">)",
              field.type, attributes, value, field.placeholder);
}

void Form::mark(const std::string& key, const Diagnostic& fault) { faults_.emplace(key, fault); }

Html Form::attributes_of(const Field& field, const std::string& name) {
  const bool wrong = at_fault(field.key);
  const bool first_wrong = wrong && shown_.empty();
  if (wrong) shown_[field.key] = name;
  return html(R"( id="{0}" name="{0}"{1}{2})", field.key,
              only_if(field.required, html(R"( aria-required="true")")),
              only_if(wrong, html(R"( aria-invalid="true"{})", first_wrong ? " autofocus" : "")));
}

Html Form::cell(const Field& field, const std::string& name) {
  return control(field, attributes_of(field, name) +
                            html(R"( aria-label="{}" title="{}")", name, field.help) +
                            only_if(at_fault(field.key), html(R"( aria-describedby="{}-help")", field.key)));
}

Html Form::fault_line(const std::string& key, const std::string& name) {
  if (!at_fault(key)) return {};
  shown_[key] = name;
  return html(R"(<p class="fault" id="{}-help">{}</p>)", key, fault_in_words(faults_.at(key), wording_));
}

Html label_of(const Field& field) {
  const Html unit = field.unit == kLengthUnit
                        ? html(R"(<span class="mm">mm</span><span class="inch">in</span>)")
                        : html("{}", field.unit);
  return html("{}", field.label) +
         only_if(!field.unit.empty(), html(R"( <span class="soft">({})</span>)", unit));
}

Html fold(const std::string& title, const Html& content, bool open, int given) {
  return html(R"(<details{}><summary>{} <span class="soft">{}</span></summary>{}</details>)",
              only_if(open, html(" open")), title, given == 0 ? "" : fmt::format("({} given)", given),
              content);
}

Html all_lines_switch(const char* label) {
  return html(R"(<label class="switch"><input type="checkbox" class="all-lines">{}</label>)", label);
}

std::string toml_number(const std::string& value) {
  double number = 0;
  std::from_chars(value.data(), value.data() + value.size(), number);
  return fmt::format("{}", number) == value ? value : toml_string(value);
}

Html Form::field(const Field& field) {
  const bool wrong = at_fault(field.key);
  const Html label = label_of(field);
  const Html attributes =
      attributes_of(field, field.label) + html(R"( aria-describedby="{}-help")", field.key);
  return html(
      R"(<div class="field {1}"><label for="{0}">{2}{3}</label>{4}<div id="{0}-help">{5}{6}</div></div>)"
      "\n",
      field.key, field.type, label, only_if(field.required, html(R"(&nbsp;<abbr title="required">*</abbr>)")),
      control(field, attributes),
      wrong ? html(R"(<p class="fault">{}</p>)", fault_in_words(faults_.at(field.key), wording_)) : Html(),
      only_if(!field.help.empty(), html("<small>{}</small>", field.help)));
}

Html Form::fields(const std::vector<Field>& fields) {
  Html all;
  for (const Field& each : fields) all += field(each);
  return html(R"(<div class="fields">{}</div>)", all);
}

bool Form::is_any_typed(const std::vector<TypedParameter>& parameters) const {
  return std::ranges::any_of(parameters,
                             [&](const TypedParameter& each) { return !typed[each.key].empty(); });
}

Html Form::hidden(const std::string& key) const {
  return html(R"(<input type="hidden" name="{}" value="{}">)", key, typed[key]);
}

Html Form::problem() const {
  Html alerts;
  Html links;
  for (const auto& [key, fault] : faults_) {
    if (shown_.contains(key)) {
      links += html(R"({}<a href="#{}">{}</a>)", links.markup.empty() ? "" : ", ", key, shown_.at(key));
    } else {
      alerts += alert(fault, wording_);
    }
  }
  return alerts +
         only_if(!links.markup.empty(), html(R"(<p class="problem" role="alert">See {} below.</p>)", links));
}

std::vector<Field> fields_for(const std::vector<TypedParameter>& parameters, Units units,
                              const std::string& placeholder) {
  std::vector<Field> fields;
  fields.reserve(parameters.size());
  for (const TypedParameter& each : parameters) {
    fields.push_back({.key = each.key,
                      .label = each.label,
                      .help = each.help,
                      .placeholder = placeholder,
                      .choices = each.choices,
                      .type = each.is_flag ? "checkbox" : "text",
                      .unit = each.unit == kLengthUnit   ? std::string(unit_name(units))
                              : each.unit == kTorqueUnit ? std::string(torque_unit(units))
                                                         : each.unit});
  }
  return fields;
}

std::string query_of_parameters(const Call& call, const Revision& revision,
                                const std::vector<TypedParameter>& parameters) {
  Fields kept;
  kept.values["revision"] = std::to_string(revision.number);
  for (const TypedParameter& each : parameters) kept.values[each.key] = call.query[each.key];
  return query_of(kept);
}

Html machine_field(Form& form, Shop& shop, const std::string& label, const std::string& otherwise) {
  std::vector<std::string> names = {""};
  for (const StoredMachine& stored : all_machines(shop)) names.push_back(stored.machine.name);
  for (const BuiltInMachine& built_in : built_in_machines()) {
    if (std::ranges::count(names, built_in.machine.name) == 0) names.push_back(built_in.machine.name);
  }
  return form.field({"machine", label, "", otherwise, names});
}

}  // namespace cradle

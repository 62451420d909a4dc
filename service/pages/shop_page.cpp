#include "core/text.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"

namespace cradle {
namespace {

Response shop_page(Call& call, Form& form) {
  const Html fields = form.fields(
      {{.key = "name", .label = "The shop's name", .help = "As certificates carry it"},
       {.key = "units",
        .label = "Lengths",
        .help = "The units of lists and filters, and of a new job, cutter or machine. A job's sheets keep "
                "the job's own.",
        .choices = {"mm", "inch"}},
       {.key = "deviations",
        .label = "Deviations",
        .help = "Their unit on pages, on paper and in messages. Ten-thousandths are of an inch.",
        .choices = {"micrometres", "ten-thousandths"}},
       {.key = "address",
        .label = "Address for QR codes",
        .help =
            "Where the shop's tablets reach Cradle. Left empty: the address that a sheet is printed from.",
        .placeholder = "http://cradle.shop.example:8116"},
       {.key = "uncertainty",
        .label = "The scanner's uncertainty",
        .help = "As an RMS. No dial is moved for less, and a result that is nearer to its limit is marked.",
        .placeholder = "3 um"}});
  const bool may_change = call.may(Role::engineer);
  return page(
      call, "Shop",
      html(
          R"(<h1>Shop</h1>{}<form class="card" method="post" action="/shop"><fieldset{}>{}</fieldset><div class="actions">{}</div></form>)",
          form.problem() +
              only_if(call.query.has("saved"), html(R"(<p class="notice" role="status">Saved.</p>)")),
          only_if(!may_change, html(" disabled")), fields,
          may_change ? html(R"(<button class="primary">Save</button>)")
                     : html("An engineer can change these.")),
      form.status());
}

Response show_shop_page(Call& call) {
  Form form(call.wording(), {preferences_of(call.shop()).in_words()});
  return shop_page(call, form);
}

Response change_shop_from_page(Call& call) {
  Form form(call.wording(), call.form());
  std::map<std::string, std::string> typed = form.typed.values;
  if (trimmed(form.typed["name"]).empty() && call.preferences().name.empty()) typed.erase("name");
  return form.attempt([&] { set_preferences(call.shop(), typed); }) ? redirect_to("/shop?saved=yes")
                                                                    : shop_page(call, form);
}

}  // namespace

Routes shop_page_routes() {
  return {{"GET", "/shop", Role::viewer, show_shop_page},
          {"POST", "/shop", Role::engineer, change_shop_from_page}};
}

}  // namespace cradle

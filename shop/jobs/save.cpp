#include "shop/jobs/save.h"

#include <fmt/core.h>

#include "core/words.h"
#include "db/catalogue.h"
#include "db/revisions.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "shop/jobs/calculate.h"
#include "shop/stored/out_of_date.h"

namespace cradle {
namespace {

const Message<> kTesterWithdrawalUnconfirmed{
    "tester-withdrawal-unconfirmed", "Nothing was saved.",
    "If that is meant, confirm that the tester's correction is to be withdrawn."};
const Message<> kExamplesNeedEmptyDatabase{"examples-need-empty-database",
                                           "The examples are only loaded into an empty database."};

}  // namespace

void require_tester_kept(const Diagnostic& undoes_tester, const Authorship& made) {
  if (!undoes_tester || made.withdraws_tester) return;
  throw Question(undoes_tester.then(kTesterWithdrawalUnconfirmed()), "withdraw_tester");
}

Revision save_job(Shop& shop, const Calculation& calculation, const Authorship& made) {
  return shop.use([&](Connection& database) {
    return as_it_stands(
        database, load_revision(database, {.job = add_job(database, calculation, made), .revision = 1}));
  });
}

Revision save_revision(Shop& shop, const JobReference& base, const Calculation& calculation,
                       const Authorship& made) {
  require_tester_kept(calculation.undoes_tester, made);
  return shop.use([&](Connection& database) {
    const std::int64_t follows = base.revision ? *base.revision : listing_of(database, base.job).revision;
    const std::int64_t number = revise_job(database, base.job, follows, calculation, made);
    return as_it_stands(database, load_revision(database, {.job = base.job, .revision = number}));
  });
}

Revision go_back(Shop& shop, const Revision& earlier, const JobReference& base, const std::string& author) {
  return save_revision(shop, base, earlier,
                       {.author = author, .reason = fmt::format("Back to revision {}", earlier.number)});
}

void require_revisable(Shop& shop, const OpenJob& open, const Authorship& made) {
  const Revision& base = revision_in_use(open);
  one_line(made.author, "author");
  one_line(made.reason, "reason", kMostReasonCharacters);
  shop.use([&](Connection& database) {
    database.require_writable();
    require_latest(database, base.job.id, base.number);
  });
}

void add_examples(Shop& shop, const std::string& author) {
  const auto require_empty = [](Connection& database) {
    if (has_jobs(database)) throw Conflict(kExamplesNeedEmptyDatabase());
  };
  shop.use(require_empty);
  std::vector<Calculation> examples;
  for (const std::string& name : example_jobs())
    examples.push_back(calculate_revision(shop, {.bytes = std::string(example_file(name)), .source = name}));
  shop.use([&](Connection& database) {
    database.write([&] {
      require_empty(database);
      for (const Calculation& example : examples)
        add_job(database, example, {.author = author, .reason = "Example"});
    });
  });
}

}  // namespace cradle

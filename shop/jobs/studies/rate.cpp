#include "shop/jobs/studies/rate.h"

#include "summaries/sheets/records/stamps.h"
#include "summaries/sheets/strength/rating_report.h"

namespace cradle {

RatingOutcome rate(Shop& shop, const OpenJob& open, const TypedLoad& load) {
  return shop.calculate([&] {
    const Job job = load.put_in(open.job);
    RatingOutcome outcome{regenerate(open)};
    outcome.rated = rate_job(job, outcome.summary);
    outcome.sheet = marked(open, rating_report(job, outcome.summary, outcome.rated));
    if (open.stored) outcome.sheet = linked(std::move(outcome.sheet), *open.stored);
    return outcome;
  });
}

}  // namespace cradle

#include "settings/limits.h"

namespace cradle {
namespace {

const Message<> kLimitOfJob{"limit-of-job", "the job's limit"};
const Message<> kLimitOfCradle{"limit-of-cradle", "Cradle's limit"};

}  // namespace

Diagnostic whose_limit(bool is_given) { return is_given ? kLimitOfJob() : kLimitOfCradle(); }

}  // namespace cradle

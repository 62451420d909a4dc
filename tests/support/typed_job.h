#pragma once

#include <string>

#include "jobs/files/job_file.h"
#include "jobs/job.h"

namespace cradle {

/// A job file that has the request's values, as a person would have typed them.
inline std::string typed_job_text(const Request& request) {
  const std::string text = job_text({.name = "Typed", .request = request});
  return text.substr(0, text.find("\n# Where the values above came from."));
}

inline Job typed_job(const Request& request) { return read_job(typed_job_text(request), "typed.toml"); }

}  // namespace cradle

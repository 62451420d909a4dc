#include "shop/jobs/objections.h"

namespace cradle {

Objections objections_to(const Calculation& calculation) {
  const Json summary = Json::parse(calculation.summary);
  Objections objections{.warnings = summary["warnings"].strings()};
  for (const Json& check : summary["verification"]["checks"].items()) {
    if (!check["passed"].boolean())
      objections.failures.push_back({.text = check["name"].string() + ": " + check["detail"].string(),
                                     .keys = check["keys"].strings()});
  }
  for (std::string& warning : summary["contact_warnings"].strings())
    objections.warnings.push_back(std::move(warning));
  return objections;
}

}  // namespace cradle

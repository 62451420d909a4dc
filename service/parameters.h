#pragma once

// Reads the parameters that the pages and the API share from a call's query. Each error has its parameter's
// name as its key.

#include <functional>
#include <string>
#include <vector>

#include "records/queries.h"
#include "service/call.h"
#include "shop/jobs/studies/contact.h"
#include "shop/jobs/studies/crown.h"
#include "shop/jobs/studies/develop.h"
#include "shop/jobs/studies/rate.h"
#include "shop/parts/cut_to.h"
#include "shop/parts/set_up_record.h"

namespace cradle {

/// The search that the filters and ?near=12 ask for.
JobQuery query_of_call(const Call& call);

/// A parameter with one of these two units is in the job's own unit of length or torque.
inline constexpr const char* kLengthUnit = "length";
inline constexpr const char* kTorqueUnit = "torque";

/// A parameter that a page shows as a field, and that the API describes.
struct TypedParameter {
  std::string key;
  std::string label;
  std::string help;
  /// kLengthUnit, "°", kTorqueUnit, or empty.
  std::string unit;
  std::vector<std::string> choices;
  bool is_flag = false;
};

std::vector<TypedParameter> assembly_parameters();
ContactConditions assembly_of_call(const Call& call, Units units);

TypedParameter torque_parameter();
std::vector<TypedParameter> rating_parameters();
TypedLoad load_of_call(const Call& call, Units units);

std::vector<TypedParameter> tester_parameters(Side side);
/// The parameters of both sides, followed by `target_parameter`.
std::vector<TypedParameter> tester_parameters();
TypedParameter target_parameter();
/// Proposes new settings from the call's tester parameters.
Proposal development_of_call(const Call& call, const OpenJob& open);

/// Something that can be proposed for a job and then saved. Its routes and its page all come from this.
struct ProposalTask {
  /// The part of its path that follows /jobs/{id}/.
  std::string path;
  std::string title;
  std::string help;
  /// The name of its answer's schema.
  std::string schema;
  std::vector<TypedParameter> parameters;
  std::function<Proposal(const Call&, const OpenJob&)> propose;
  /// The Inspect page offers the tasks that start from inspections.
  bool is_from_inspections = true;
};
const std::vector<ProposalTask>& proposal_tasks();

/// Reads a set-up from a form or a query. Each dial's reading is under its own key, or all of them are under
/// "set".
SetUpEntry set_up_entry(const Call& call, const Fields& typed);

/// Reads what the user says about the dials that cut a part.
CutClaim claim_of(const Fields& typed);

}  // namespace cradle

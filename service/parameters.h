#pragma once

#include <functional>
#include <string>
#include <vector>

#include "service/call.h"
#include "shop/jobs/studies/contact.h"
#include "shop/jobs/studies/crown.h"
#include "shop/jobs/studies/develop.h"
#include "shop/jobs/studies/rate.h"
#include "shop/parts/cut_to.h"
#include "shop/parts/set_up_record.h"

namespace cradle {

// What the pages and the API both read from a call's query. Each error carries its parameter's name.

/// The filters, and ?near=12.
JobQuery query_of_call(const Call& call);

/// These stand for the job's unit of length or torque, whichever that is.
inline constexpr const char* kLengthUnit = "length";
inline constexpr const char* kTorqueUnit = "torque";

/// One that a page shows as a field and the API describes.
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
/// Both sides', and then `target_parameter`.
std::vector<TypedParameter> tester_parameters();
TypedParameter target_parameter();
/// The new settings for the moves that those give.
Proposal development_of_call(const Call& call, const OpenJob& open);

/// Something that can be proposed for a job and then saved. Its routes and its page all come from this.
struct ProposalTask {
  /// After /jobs/{id}/.
  std::string path;
  std::string title;
  std::string help;
  /// The name of its answer's schema.
  std::string schema;
  std::vector<TypedParameter> parameters;
  std::function<Proposal(const Call&, const OpenJob&)> propose;
  /// Then the Inspect page offers it.
  bool is_from_inspections = true;
};
const std::vector<ProposalTask>& proposal_tasks();

/// What was typed of a set-up. A dial's reading stands under its key, or all of them under "set".
SetUpEntry set_up_entry(const Call& call, const Fields& typed);

/// What is said of the dials that cut a part.
CutClaim claim_of(const Fields& typed);

}  // namespace cradle

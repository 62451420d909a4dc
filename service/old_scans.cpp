#include "service/old_scans.h"

#include <fmt/core.h>

#include "core/words.h"
#include "jobs/toml/document.h"
#include "service/http/upload.h"
#include "shop/stored/machines.h"

namespace cradle {
namespace {

const Message<> kGearBytesMissing{
    "gear-bytes-missing", "gear_bytes must give the length of the gear's scan, which the pinion's follows."};

TypedByKey typed_in(const Call& call) {
  return [&call](const std::string& key) { return call.query[key]; };
}

std::string scan_name_in(const Call& call, Member member) {
  const std::string key = fmt::format("{}_scan", name_of(member));
  const std::string name = one_line(call.query[key], key);
  return name.empty() ? fmt::format("the {}'s scan", name_of(member)) : name;
}

Proposal on_upload(Call& call, const std::function<Proposal(const FileBytes&)>& work) {
  Site& site = call.site;
  WorkQueue::Place place = site.comparisons.reserve();
  const Upload upload(call.request, site.options.upload_folder, site.options.most_upload_bytes);
  Proposal proposal;
  site.comparisons.run([&] { proposal = work(FileBytes::open(upload.path())); }, std::move(place));
  return proposal;
}

}  // namespace

std::vector<Parameter> old_scan_parameters(bool of_mate) {
  std::vector<Parameter> parameters{
      {"gear_scan", "The name of the gear's scan"}, format_parameter(), paper_parameter()};
  if (of_mate) {
    parameters.push_back(revision_parameter());
  } else {
    parameters.insert(parameters.end(),
                      {{"member",
                        "Whose scan the body is. With both, the gear's comes first",
                        "string",
                        {"gear", "pinion", "both"},
                        true},
                       {"gear_bytes", "With both, the length of the gear's scan in bytes", "integer"},
                       {"pinion_scan", "The name of the pinion's scan"},
                       machine_parameter()});
  }
  for (const RecoveryValue& value : recovery_values()) {
    if (of_mate && value.group != RecoveryValue::Group::scan) continue;
    parameters.push_back({value.key, value.help,
                          value.kind == RecoveryValue::Kind::flag ? "boolean" : "string", value.choices});
  }
  return parameters;
}

Proposal recovery_of_call(Call& call) {
  const auto whose = call.query.read("member", [](const std::string& typed) {
    return read_choice(typed, {"gear", "pinion", "both"});
  });
  const ByMember<bool> scanned{whose && *whose != 0, whose && *whose != 1};
  const RecoveryOrder order = read_recovery_order(typed_in(call), scanned);
  const MachineChoice choice = chosen_machine(call.shop(), call.query["machine"]);
  const std::optional<std::int64_t> gear_bytes = call.query.count("gear_bytes");
  const ByMember<std::string> names{scan_name_in(call, Member::pinion), scan_name_in(call, Member::gear)};
  return on_upload(call, [&](const FileBytes& body) {
    const std::string_view all = body.all();
    const bool both = scanned.gear && scanned.pinion;
    if (both && gear_bytes.value_or(std::ssize(all)) >= std::ssize(all))
      throw InputError(kGearBytesMissing(), "gear_bytes");
    const std::size_t first = both           ? static_cast<std::size_t>(gear_bytes.value())
                              : scanned.gear ? all.size()
                                             : 0;
    ByMember<std::optional<ScanFile>> files;
    if (scanned.gear) files.gear = {names.gear, body.part(all.substr(0, first))};
    if (scanned.pinion) files.pinion = {names.pinion, body.part(all.substr(first))};
    return recover_job(call.shop(), files, order, choice);
  });
}

Proposal mate_of_call(Call& call, const OpenJob& open) {
  const RecoveryOrder order = read_mate_order(typed_in(call), open.job.request.units);
  const std::string name = scan_name_in(call, Member::gear);
  return on_upload(call, [&](const FileBytes& body) {
    return mate_to_gear(call.shop(), open, {name, body}, order);
  });
}

}  // namespace cradle

#include "tests/service/shop_routine.h"

#include "core/text.h"

namespace cradle {

ShopRoutine::ShopRoutine() {
  for (const char* name : {"Bay 1", "Bay 2"})
    run({"machine", "add", folder.write("bay.toml", "based_on = '116'\n"), "--name", name});
  run({"job", "add", axle, "--machine", "Bay 1"});
}

Outcome ShopRoutine::run(const Words& arguments, int exit_code) const {
  Outcome outcome = cradle(arguments);
  EXPECT_EQ(outcome.exit_code, exit_code) << joined(arguments, " ") << "\n" << outcome.err;
  return outcome;
}

Json ShopRoutine::json(Words arguments, int exit_code) const {
  arguments.insert(arguments.end(), {"--format", "json"});
  return Json::parse(run(arguments, exit_code).out);
}

std::string ShopRoutine::scan(const Words& job, const Words& errors, const std::string& member) {
  const std::string seed = std::to_string(++scans_made);
  std::string path = folder.path(seed + ".ply");
  Words command{"simulate", "--member", member, "--points", member == "gear" ? "250000" : "100000",
                "--seed",   seed,       "-o",   path};
  command.insert(command.begin() + 1, job.begin(), job.end());
  for (const std::string& error : errors) command.insert(command.end(), {"--error", error});
  run(command);
  return path;
}

void ShopRoutine::correct(const std::string& job) {
  run({"correct", job, scan({job}), "--member", "pinion", "--save"});
}

void ShopRoutine::inspect_other_jobs(const Words& errors) {
  for (const char* file : {"examples/inch-10x41.toml", "examples/iso-13x42.toml"}) {
    const std::string job =
        "@" + std::to_string(json({"job", "add", source_path(file), "--machine", "Bay 1"})["id"].integer());
    EXPECT_LE(cradle({"compare", job, scan({job}, errors), "--member", "pinion", "--record"}).exit_code, 1);
  }
}

void ShopRoutine::learn_bay_1() {
  inspect_other_jobs();
  run({"machine", "learn", "Bay 1", "--save"});
}

OpenJob ShopRoutine::open(const std::string& job) { return open_stored_job(shop, read_job_reference(job)); }

double ShopRoutine::next_pinion(const std::string& job, const cradle::Setup& errors) {
  return worse_rms_of(SimulatedShop::pinion(open(job), errors));
}

}  // namespace cradle

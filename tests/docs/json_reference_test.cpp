#include <gmock/gmock.h>

#include <set>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

void gather_json_keys(const Json& value, std::set<std::string>& keys) {
  if (value.is_array()) {
    for (const Json& item : value.items()) gather_json_keys(item, keys);
  } else if (value.is_object()) {
    for (const std::string& key : value.keys()) {
      keys.insert(key);
      gather_json_keys(value[key], keys);
    }
  }
}

/// Runs commands on one scratch database, and checks their JSON against docs/json.md.
class JsonReference : public testing::Test {
 protected:
  /// Splits the command at blanks. A word that starts with "examples/" is a file of the source tree, and one
  /// that starts with "./" is a file in the scratch folder.
  Outcome run(const std::string& command) {
    std::vector<std::string> arguments = split(command, ' ');
    for (std::string& word : arguments) {
      if (word.starts_with("examples/")) word = source_path(word);
      if (word.starts_with("./")) word = folder_.path(word.substr(2));
    }
    // Only `user add` reads the password on standard input.
    arguments.insert(arguments.begin(), {"sh", "-c", R"(echo scratch-password | CRADLE_DB=$0 "$@")",
                                         folder_.path("shop.db"), cradle_program()});
    Outcome outcome = run_program(arguments);
    // Exit code 1 still comes with a whole report, such as that of a part which fails.
    EXPECT_LE(outcome.exit_code, 1) << command << "\n" << outcome.err;
    return outcome;
  }

  void expect_keys_named(const std::string& command) {
    SCOPED_TRACE(command);
    std::set<std::string> keys;
    gather_json_keys(Json::parse(run(command + " --format json").out), keys);
    EXPECT_THAT(keys, testing::Not(testing::IsEmpty()));
    for (const std::string& key : keys) EXPECT_TRUE(is_named(key)) << "docs/json.md does not name " << key;
  }

 private:
  /// The page may name a dotted key, such as "design.offset", by its prefix and its last word.
  [[nodiscard]] bool is_named(const std::string& key) const {
    const auto has = [&](const std::string& word) {
      return page_.find("`" + word + "`") != std::string::npos;
    };
    const std::size_t dot = key.rfind('.');
    return has(key) || (dot != std::string::npos && has(key.substr(0, dot)) && has(key.substr(dot + 1)));
  }

  ScratchFolder folder_;
  std::string page_ = read_file(source_path("docs/json.md"));
};

TEST_F(JsonReference, NamesTheKeysOfDesignsAndTheirContact) {
  expect_keys_named("blank examples/axle-8x43-proven.toml --pitch-cones");
  expect_keys_named("summary examples/axle-8x43-proven.toml --machine basic");
  expect_keys_named("grid examples/axle-8x43-proven.toml --member pinion --flank both");
  expect_keys_named("size examples/vehicle-4x4.toml");
  expect_keys_named("contact examples/axle-8x43-proven.toml --torque 250");
  expect_keys_named("develop examples/axle-8x43-proven.toml --drive-v 0.1 --drive-h 0.05");
  expect_keys_named("rate examples/axle-8x43-proven.toml --torque 250 --rpm 1000");
  expect_keys_named(
      "crown examples/axle-8x43-proven.toml --torque 250 --offset-error 0 --pinion-axial-error 0 "
      "--gear-axial-error 0");
}

TEST_F(JsonReference, NamesTheKeysOfMeasuredParts) {
  run("job add examples/axle-8x43-proven.toml");
  run("shop name Valley");
  const std::string simulate = "simulate @1 --member pinion --points 100000 --error eccentric_angle=6M ";
  run(simulate + "--thickness-error 0.05 --nicks 1 --nick-width 4 -o ./soft-1.ply");
  run(simulate + "--seed 2 --hide-back -o ./again-1.ply");
  run(simulate + "--seed 3 -o ./soft-2.ply");
  run(simulate + "--seed 4 --error blank_offset=0.1 -o ./hard-1.ply");
  run(simulate + "--seed 5 --error blank_offset=0.1 -o ./hard-2.ply");

  expect_keys_named("scan-info ./soft-1.ply");
  expect_keys_named("compare @1 ./soft-1.ply --member pinion --serial 1 --stage soft");
  expect_keys_named("compare @1 ./again-1.ply --member pinion --serial 1 --stage soft");
  run("compare @1 ./soft-2.ply --member pinion --serial 2 --stage soft");
  run("compare @1 ./hard-1.ply --member pinion --serial 1 --stage hard");
  run("compare @1 ./hard-2.ply --member pinion --serial 2 --stage hard");
  expect_keys_named("inspection repeatability @1/1");
  expect_keys_named("inspection compare @1/1 @1/3");
  expect_keys_named("inspection certificate @1/1");
  expect_keys_named("job master @1 --inspection 3");
  expect_keys_named("job heat-treatment @1 --member pinion");
  expect_keys_named("machine learn 116");
  expect_keys_named("correct @1 ./soft-1.ply --member pinion --save");
  expect_keys_named("job withdraw @1 --member pinion");

  // This part has the error that revision 2 corrects, so it puts that revision's dials in doubt.
  run("simulate @1.1 --member pinion --points 100000 --error eccentric_angle=6M --seed 6 -o ./late.ply");
  run("compare @1 ./late.ply --member pinion --serial 3");
  expect_keys_named("inspection cut-to @1/6 @1.1");
  expect_keys_named("inspection void @1/6 --reason Dropped");
  expect_keys_named("inspection list");
  expect_keys_named("job history @1");
}

TEST_F(JsonReference, NamesTheKeysOfRecoveredJobs) {
  run("simulate examples/axle-8x43-proven.toml --member gear --points 200000 -o ./gear.ply");
  run("simulate examples/axle-8x43-proven.toml --member pinion --points 100000 -o ./pinion.ply");
  expect_keys_named(
      "recover --gear-scan ./gear.ply --pinion-scan ./pinion.ply --offset 25.4 --write-job ./job.toml");
  expect_keys_named("mate examples/axle-8x43-proven.toml ./gear.ply");
}

TEST_F(JsonReference, NamesTheKeysOfTheShopsRecords) {
  expect_keys_named("machine add examples/machine.toml --name Old");
  expect_keys_named("machine rename Old Bay");
  expect_keys_named("machine list");
  expect_keys_named("job add examples/axle-8x43-proven.toml --machine Bay");
  expect_keys_named("job release @1");
  expect_keys_named("job set-up @1 --cut gear --set vertical=83.98 --thickness 5.34 --depth 11.95");
  expect_keys_named("machine which @1");
  expect_keys_named("machine confirm Bay @1");
  expect_keys_named("machine repaired Bay");
  expect_keys_named("job refresh @1");
  expect_keys_named("job revise @1 @1");
  expect_keys_named("job archive @1");
  expect_keys_named("job restore @1");
  expect_keys_named("job show @1");
  expect_keys_named("job history @1");
  expect_keys_named("job list");
  expect_keys_named("job check");

  run("job export @1 -o ./job.json");
  expect_keys_named("job import ./job.json --db ./other.db");
  run("machine add examples/machine.toml --name Ours --db ./other.db");
  expect_keys_named("job claim @1 --machine Ours --db ./other.db");

  expect_keys_named("cutter import examples/crib.csv");
  expect_keys_named("cutter add Spare --diameter 228.6 --outside-blade-angle 20 --edge-radius 1");
  expect_keys_named("cutter list");
  expect_keys_named("summary examples/axle-8x43.toml --from-crib");

  expect_keys_named("shop name Valley");
  expect_keys_named("shop preferences");
  expect_keys_named("user add setter-1");
  expect_keys_named("user token setter-1");
  expect_keys_named("user list");
}

}  // namespace
}  // namespace cradle

#pragma once

#include <gmock/gmock.h>

#include "core/text.h"
#include "tests/db/samples.h"

namespace cradle {

/// Runs the program on a database of the test's own.
struct DatabaseCommands : testing::Test, ScratchDatabase {
  Outcome cradle(std::vector<std::string> arguments, int exit_code = 0) {
    arguments.insert(arguments.end(), {"--db", path});
    Outcome outcome = run_cradle(arguments);
    EXPECT_EQ(outcome.exit_code, exit_code) << joined(arguments, " ") << "\n" << outcome.err;
    return outcome;
  }
  Json json(std::vector<std::string> arguments, int exit_code = 0) {
    arguments.insert(arguments.end(), {"--format", "json"});
    return Json::parse(cradle(arguments, exit_code).out);
  }
};

}  // namespace cradle

#include "blanks/design_mark.h"

#include <gmock/gmock.h>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "jobs/toml/document.h"
#include "settings/compensation/targets.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

Blank blank_with(const std::string& from, const std::string& to) {
  return blank_of(read_job(replaced(std::string(example_file("axle-8x43.toml")), from, to), ""));
}

// Users' files hold these marks, so they must never change.
TEST(DesignMark, IsTheSameInEveryRelease) {
  const Blank blank = blank_with("name", "name");
  EXPECT_EQ(design_mark(blank), "8x43 34e7f85a");
  EXPECT_EQ(flank_design_mark(blank), "8x43 fd8755be");
}

TEST(DesignMark, FollowsTheDesignAndNotHowItIsTyped) {
  const Blank blank = blank_with("name", "name");
  EXPECT_EQ(design_mark(blank_with("offset = 25.4", "offset = '1 in'")), design_mark(blank));
  EXPECT_NE(flank_design_mark(blank_with("offset = 25.4", "offset = 25.5")), flank_design_mark(blank));
  const Blank looser = blank_with("backlash = 0.2", "backlash = 0.3");
  EXPECT_NE(design_mark(looser), design_mark(blank));
  EXPECT_EQ(flank_design_mark(looser), flank_design_mark(blank));
}

}  // namespace
}  // namespace cradle

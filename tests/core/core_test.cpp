#include <gmock/gmock.h>

#include <filesystem>

#include "core/digest.h"
#include "core/error.h"
#include "core/files.h"
#include "core/fitting/least_squares.h"
#include "core/text.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

TEST(Text, EveryEncodingGivesTheSameText) {
  using namespace std::string_literals;
  for (const std::string& bytes : {"4°\n"s,
                                   "\xEF\xBB\xBF"
                                   "4°\r\n"s,
                                   "4\xB0\r"s,
                                   "\xFF\xFE"
                                   "4\0\xB0\0\n\0"s,
                                   "\xFE\xFF\0"
                                   "4\0\xB0\0\n"s,
                                   "4\0\xB0\0\n\0"s}) {
    EXPECT_EQ(decode_text(bytes), "4°\n");
  }
  EXPECT_THROW(decode_text("PK\3\4\0\0\0"s), InputError);
}

TEST(Text, SuggestsOnlyCloseWords) {
  const std::vector<std::string> known{"offset", "pinion_spiral_angle", "pressure_angle"};
  EXPECT_EQ(nearest_word("ofset", known), "offset");
  EXPECT_EQ(nearest_word("spiral_angle", known), "pinion_spiral_angle");
  EXPECT_EQ(nearest_word("colour", known), "");
}

TEST(Files, AnUnfinishedFileLeavesTheOldOne) {
  const ScratchFolder folder;
  const std::string path = folder.write("sheet.txt", "old");
  OutputFile(path).write(std::string(200000, 'x'));
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, AFullDiskIsASystemErrorAndAWrongPathIsNot) {
  EXPECT_THROW(write_file("/dev/full", "x"), SystemError);
  EXPECT_THROW(write_file(ScratchFolder().path("no/such/folder"), "x"), InputError);
  EXPECT_THAT(refusal_of([] { read_file("/dev/zero"); }), testing::HasSubstr("larger than the limit"));
}

TEST(LeastSquares, FollowsRosenbrocksValley) {
  const auto fit = fit_least_squares(
      [](const std::vector<double>& x, std::vector<double>& residuals) {
        residuals = {100 * (x[1] - x[0] * x[0]), 1 - x[0]};
        return true;
      },
      {-1.2, 1});
  ASSERT_TRUE(fit && fit->converged);
  EXPECT_THAT(fit->values, testing::Each(testing::DoubleNear(1, 1e-9)));
}

TEST(LeastSquares, StaysWhereTheResidualsExist) {
  const Residuals logarithm = [](const std::vector<double>& x, std::vector<double>& residuals) {
    residuals = {std::log(x[0]) + 5};
    return x[0] > 0;
  };
  EXPECT_NEAR(fit_least_squares(logarithm, {10, 7})->values[0], std::exp(-5), 1e-10);
  EXPECT_EQ(fit_least_squares(logarithm, {10, 7})->values[1], 7);
  EXPECT_FALSE(fit_least_squares(logarithm, {-1}));
}

TEST(Digest, MatchesThePublishedSha256OfAbc) {
  EXPECT_EQ(Sha256().add("a").add("bc").hex(),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace
}  // namespace cradle

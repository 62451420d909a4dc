#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <set>

#include "core/files.h"
#include "core/json.h"
#include "core/text.h"
#include "scans/formats/scan.h"
#include "scans/random.h"
#include "tests/scans/scan_bytes.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::ElementsAreArray;
using testing::HasSubstr;

const std::vector<Vec3> kCorners{{1.5, -2.25, 3}, {4, 5.5, -6.125}, {-7.75, 8, 9.5}};

const std::string kTextFacet =
    "facet normal 0 0 0\nouter loop\nvertex 1.5 -2.25 3\nvertex 4 5.5 -6.125\nvertex -7.75 8 "
    "+9.5e0\nendloop\n"
    "endfacet\n";
const std::string kPlyVertices = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n";
const std::string kPlyFaces = "element face 1\nproperty list uchar int vertex_indices\n";
const std::string kPlainList = "1.5 -2.25 3\n4 5.5 -6.125\n-7.75 8 9.5\n";

std::string binary_ply(bool big_endian = false, double last_corner = 2) {
  std::string bytes = fmt::format("ply\nformat binary_{}_endian 1.0\n{}{}end_header\n",
                                  big_endian ? "big" : "little", kPlyVertices, kPlyFaces);
  for (const Vec3& corner : kCorners) bytes += bytes_of<float>(corner, big_endian);
  return bytes + '\3' + bytes_of<std::int32_t>(Vec3(0, 1, last_corner), big_endian);
}

/// A view of another kind, then a mesh with a long header and padded records.
std::string g3d_of(bool big_endian) {
  std::string bytes = std::string("%GOM-3DH") + bytes_of<std::uint16_t>(1, big_endian);
  bytes.resize(96 + 200 + 432);
  for (const auto& [at, value] : std::vector<std::pair<int, int>>{{20, 1},
                                                                  {24, 2},
                                                                  {28, 96},
                                                                  {96, 296},
                                                                  {100, 200},
                                                                  {108, 3},
                                                                  {300, 432},
                                                                  {440, 3},
                                                                  {444, 728},
                                                                  {448, 28},
                                                                  {452, 1},
                                                                  {456, 812},
                                                                  {460, 12}}) {
    bytes.replace(at, 4, bytes_of<std::uint32_t>(value, big_endian));
  }
  for (const Vec3& corner : kCorners) bytes += bytes_of<double>(corner, big_endian) + "qual";
  return bytes + bytes_of<std::uint32_t>(Vec3(0, 1, 2), big_endian);
}

void expect_corners(const std::string& bytes, ScanFormat format, std::size_t triangles) {
  SCOPED_TRACE(bytes.substr(0, 200));
  const Scan scan = read_scan_bytes(bytes, "part");
  EXPECT_EQ(scan.format, format);
  EXPECT_EQ(scan.triangles, triangles);
  EXPECT_THAT(scan.points.sample(10), ElementsAreArray(kCorners));
  EXPECT_EQ(scan.min, Vec3(-7.75, -2.25, -6.125));
  EXPECT_EQ(scan.max, Vec3(4, 8, 9.5));
}

TEST(Reading, BinaryStlInItsOrdinaryForms) {
  for (const std::string& bytes :
       {stl_of(kCorners), stl_of(kCorners, "solid part"), stl_of(kCorners, "ply wood"),
        stl_of(kCorners, "solid") + "\r\n", stl_of(kCorners, "", 0),
        stl_of(kCorners, widened("made by a wide program, wide", false, false))}) {
    expect_corners(bytes, ScanFormat::stl, 1);
  }
}

TEST(Reading, TextStlInItsOrdinaryForms) {
  const std::string plain = "solid\n" + kTextFacet + "endsolid";
  for (const std::string& text :
       {plain, upper_case(plain), "  \n " + replaced(plain, "\n", "\r\n  "), "\xEF\xBB\xBF" + plain,
        "solid 齿轮 facet\n" + kTextFacet + "endsolid 齿轮\n", "solid none\nendsolid none\n" + plain,
        replaced(plain, ".", ","), replaced(plain, "0 0 0", "1.#QNAN nan nan"),
        widened(plain, false, true)}) {
    expect_corners(text, ScanFormat::stl, 1);
  }
  expect_corners(plain + "\n" + plain, ScanFormat::stl, 2);
}

TEST(Reading, StlCornersCountOnceInAnyOrder) {
  Random random(1);
  std::vector<Vec3> distinct(70000);
  for (Vec3& point : distinct) point = random.normal_vector().cast<float>().cast<double>();
  distinct[0] = {0.0, 1, 1};
  std::vector<Vec3> corners{distinct[0], {-0.0, 1, 1}, distinct[0]};
  std::vector<Vec3> expected{distinct[0]};
  std::set<std::size_t> used{0};
  while (corners.size() < 150000) {
    const std::size_t pick = random.below(distinct.size());
    corners.push_back(distinct[pick]);
    if (used.insert(pick).second) expected.push_back(distinct[pick]);
  }
  const std::string bytes = stl_of(corners);
  EXPECT_TRUE(read_scan_bytes(bytes, "part").points.sample(corners.size()) == expected);
}

TEST(Reading, PlyInItsOrdinaryForms) {
  const std::string text = "ply\nformat ascii 1.0\ncomment\nobj_info a b\n" + kPlyVertices + kPlyFaces +
                           "end_header\n" + kPlainList + "3 0 1 2";
  for (const std::string& bytes :
       {text, replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), replaced(text, "float", "float32"),
        replaced(text, "4 5.5 ", "4\n5,5\n"), binary_ply(), binary_ply(true),
        replaced(binary_ply(), "end_header\n", "end_header\r\n")}) {
    expect_corners(bytes, ScanFormat::ply, 1);
  }

  std::string extras =
      "ply\nformat binary_little_endian 1.0\nelement camera 1\nproperty list uchar short lens\nelement "
      "vertex 3\n"
      "property uchar red\nproperty double x\nproperty double y\nproperty double z\nproperty float nx\n"
      "element edge 1\nproperty int a\nend_header\n\n" +
      std::string(20, 'c');
  for (const Vec3& corner : kCorners)
    extras += "r" + bytes_of<double>(corner) + bytes_of<float>(std::nan(""));
  expect_corners(extras + "edge", ScanFormat::ply, 0);
}

TEST(Reading, G3dInBothByteOrders) {
  expect_corners(g3d_of(false), ScanFormat::g3d, 1);
  expect_corners(g3d_of(true), ScanFormat::g3d, 1);
}

TEST(Reading, PointListsAsPeopleSaveThem) {
  const std::string commas = replaced(kPlainList, " ", ",");
  const std::string german = replaced(replaced(kPlainList, " ", ";"), ".", ",");
  for (const std::string& text :
       std::vector<std::string>{kPlainList,
                                commas,
                                german,
                                replaced(kPlainList, " ", "\t"),
                                replaced(kPlainList, " ", ", "),
                                replaced(kPlainList, ".", ","),
                                replaced(kPlainList, "\n", "\r"),
                                replaced(german, "\n", ";\r\n"),
                                replaced(kPlainList, "\n", " 0 0 1\n"),
                                replaced(commas, "\n", ",255,0,0,0.5\n"),
                                "\xEF\xBB\xBFx,y,z\n" + commas,
                                "Ma\xDF"
                                "e in \xB5m\nX [mm];Y [mm];Z [mm]\n" +
                                    german + ";;\n",
                                "# 1 2 3\n// made today\nFlank 1\n3\n" + kPlainList,
                                "Origin 0 0 0\n" + kPlainList + "\x1A",
                                "Part 1\n1.5 -2.25 3\n\nPart 2\n2\n4 5.5 -6.125\n-7.75 8 9.5",
                                "z,id,x,y\n3,7,1.5,-2.25\n-6.125,8,4,5.5\n9.5,9,-7.75,8\n",
                                "1 1.5 -2.25 3\n2 4 5.5 -6.125\n3 -7.75 8 9.5\n",
                                "P1 1.5 -2.25 3\nP2 4 5.5 -6.125\nP3 -7.75 8 9.5\n",
                                "\"1,5\",\"-2,25\",3\n4,\"5,5\",\"-6,125\"\n\"-7,75\",8,\"9,5\"\n",
                                "sep=;\n" + german,
                                replaced(kPlainList, " ", ",,"),
                                widened(german, false, true),
                                widened(kPlainList, true, true),
                                widened(commas, false, false)}) {
    expect_corners(text, ScanFormat::asc, 0);
  }
}

TEST(Reading, ALongListKeepsItsOrderAndNamesItsFirstBadLine) {
  std::string text;
  for (int i = 0; i < 100000; ++i) text += fmt::format("{}.500 1.000 2.000\r\n", i);
  const std::vector<Vec3> points = read_scan_bytes(text, "part").points.sample(200000);
  ASSERT_EQ(points.size(), 100000U);
  EXPECT_TRUE(std::ranges::is_sorted(points, {}, [](const Vec3& point) { return point.x(); }));
  EXPECT_THAT(scan_refusal(replaced(text, "9999.500 1.000", "9999.500 1.0O0")),
              HasSubstr("part: line 10000,"));
  EXPECT_THAT(scan_refusal(text.substr(0, text.size() - 4)), HasSubstr("cut short"));
  EXPECT_THAT(scan_refusal(replaced(text, "\n2.500", "\n\0332.500")), HasSubstr("line 3 has a control"));
}

TEST(Reading, ListedNumbersAreExactlyThoseOfTheCLibrary) {
  Random random(116);
  std::string text;
  std::vector<Vec3> expected(20000);
  for (Vec3& point : expected) {
    for (int axis = 0; axis < 3; ++axis) {
      const double value = random.normal() * std::pow(10, random.below(8));
      const std::string number = fmt::format("{:.{}f}", value, random.below(14));
      point[axis] = std::strtod(number.c_str(), nullptr);
      text += number + (axis < 2 ? "; " : "\n");
    }
  }
  for (const std::string& form : {text, replaced(text, ".", ","), replaced(text, ";", " ")})
    EXPECT_EQ(read_scan_bytes(form, "part").points.sample(expected.size()), expected);
}

TEST(Reading, RunsOfLinesWrittenAlikeAreExactAndEachByteIsChecked) {
  Random random(117);
  std::string text;
  std::vector<Vec3> expected;
  for (int run = 0; run < 400; ++run) {
    std::array<std::string, 3> forms;
    for (std::string& form : forms) {
      const std::size_t decimals = random.below(12);
      form = std::string(random.below(2), '-') + std::string(1 + random.below(8), '0') +
             (decimals == 0 ? "" : "." + std::string(decimals, '0'));
    }
    for (int line = 0; line < 40; ++line) {
      Vec3& point = expected.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        std::string number = forms[axis];
        for (char& digit : number) digit += digit == '0' ? random.below(10) : 0;
        point[axis] = std::strtod(number.c_str(), nullptr);
        text += number + (axis < 2 ? "  " : "\r\n");
      }
    }
  }
  for (const std::string& form : {text, replaced(replaced(text, "  ", ";"), ".", ",")})
    EXPECT_TRUE(read_scan_bytes(form, "part").points.sample(expected.size()) == expected);

  const std::string line = "123.4567 -23.4567 3.4567 0.1250\n";
  std::string alike;
  for (int i = 0; i < 40; ++i) alike += line;
  for (std::size_t at = 0; at < 25; ++at) {
    for (const char spoiler : {':', '/', 'x', '\xB0'}) {
      if (at == 0 && spoiler == '/') continue;  // a comment
      EXPECT_THAT(scan_refusal(std::string(alike).replace(20 * line.size() + at, 1, 1, spoiler)),
                  HasSubstr("line 21"))
          << at;
    }
  }
}

TEST(Reading, ABadLineNeverBecomesAPoint) {
  for (const char* line :
       {"1 2", "1 2 3 4", "1 x 3", "x 2 3", "1.2.3 4 5", "1,234.5 2 3", "1,5 2 3", "1 2 3mm", "#N/A 2 3"}) {
    EXPECT_THAT(scan_refusal(fmt::format("{0}{1}\n{0}", kPlainList, line)), HasSubstr("line 4")) << line;
  }
  EXPECT_THAT(scan_refusal("1.5 2.5\n" + kPlainList), HasSubstr("line 1"));
  EXPECT_THAT(scan_refusal("x,y,z\nn/a,2,3\n" + replaced(kPlainList, " ", ",")), HasSubstr("line 2"));
  EXPECT_THAT(scan_refusal("1,50,-2,25,3,00\n4,00,5,50,-6,12\n"), HasSubstr("decimal marks"));
  EXPECT_THAT(scan_refusal("ply\nformat ascii 1.0\n" + kPlyVertices + "end_header\n1 2\n4 5 6\n7 8 9 1\n"),
              HasSubstr("line 9"));
}

TEST(Reading, EveryTruncationOfAMeshIsRefused) {
  for (const std::string& bytes : {stl_of(kCorners), stl_of(kCorners, "solid a"), binary_ply(),
                                   binary_ply(true), g3d_of(false), "solid\n" + kTextFacet + "endsolid"}) {
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      EXPECT_THAT(scan_refusal(bytes.substr(0, size)), HasSubstr("part: ")) << size << " of " << bytes;
    }
    EXPECT_THAT(scan_refusal(bytes.substr(0, bytes.size() - 5)),
                AllOf(HasSubstr("cut short"), HasSubstr(std::to_string(bytes.size() - 5))));
  }
  EXPECT_THAT(scan_refusal(stl_of(kCorners).substr(0, 120)), HasSubstr("needs 134 bytes"));
  EXPECT_THAT(scan_refusal("5\n" + kPlainList), HasSubstr("promises 5 points"));
}

TEST(Reading, RefusesEmptyNonFiniteAndOvercountedFiles) {
  for (const std::string& bytes :
       {std::string(), std::string(" \r\n"), stl_of({}), std::string("solid\nendsolid\n")}) {
    EXPECT_THAT(scan_refusal(bytes), HasSubstr("empty"));
  }
  const double infinite = std::numeric_limits<double>::infinity();
  for (const std::string& bytes :
       {stl_of({kCorners[0], {0, infinite, 0}, kCorners[2]}), kPlainList + "1 1e999 1\n",
        replaced(binary_ply(), bytes_of<float>(5.5), bytes_of<float>(infinite)),
        replaced(g3d_of(false), bytes_of<double>(9.5), bytes_of<double>(infinite)),
        "solid\n" + replaced(kTextFacet, "5.5", "inf") + "endsolid\n"}) {
    EXPECT_THAT(scan_refusal(bytes), HasSubstr("not a finite number"));
  }
  for (const std::string& bytes :
       {stl_of(kCorners, "", 4e9), replaced(binary_ply(), "vertex 3", "vertex 4000000000"),
        replaced(g3d_of(false), bytes_of<std::uint32_t>(3) + bytes_of<std::uint32_t>(728),
                 bytes_of<std::uint32_t>(4e9) + bytes_of<std::uint32_t>(728))}) {
    EXPECT_THAT(scan_refusal(bytes), AllOf(HasSubstr("cut short"), HasSubstr("4000000000")));
  }
  EXPECT_THAT(scan_refusal(binary_ply(false, 3)), HasSubstr("face 1 uses point 3"));
  EXPECT_THAT(scan_refusal(g3d_of(false).replace(296, 4, bytes_of<std::uint32_t>(96))), HasSubstr("no end"));
  EXPECT_THAT(scan_refusal("PK\3\4 and so on"), HasSubstr("ZIP"));
  EXPECT_THAT(scan_refusal("name = \"a job\"\n"), HasSubstr("no points were found"));
}

TEST(Reading, ScanInfoAgreesWithThePublicMeshes) {
  const std::string folder = outside_sample("public-meshes");
  if (folder.empty()) GTEST_SKIP() << "no outside samples";
  const Json answers = Json::parse(read_file(folder + "/answers.json"));
  for (const std::string& name : answers.keys()) {
    SCOPED_TRACE(name);
    const Outcome outcome = run_cradle({"scan-info", fmt::format("{}/{}", folder, name), "--format", "json"});
    ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
    const Json info = Json::parse(outcome.out);
    EXPECT_EQ(info["triangles"].integer(), answers[name]["triangles"].integer());
    for (const char* bound : {"min", "max"}) {
      for (int axis = 0; axis < 3; ++axis) {
        EXPECT_NEAR(info[bound].at(axis).number(), answers[name][bound].at(axis).number(), 1e-6);
      }
    }
  }
}

TEST(Reading, NamesAFileThatCannotBeRead) {
  const ScratchFolder folder;
  const Outcome missing = run_cradle({"scan-info", folder.path("no such.stl")});
  EXPECT_EQ(missing.exit_code, 2);
  EXPECT_THAT(missing.err, HasSubstr("no such.stl"));
  EXPECT_THAT(run_cradle({"scan-info", folder.write("pièce 1.stl", "")}).err,
              HasSubstr("pièce 1.stl: the file is empty"));
  EXPECT_EQ(run_cradle({"scan-info", folder.path()}).exit_code, 2);
}

}  // namespace
}  // namespace cradle

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <zlib.h>

#include "core/text.h"
#include "scans/formats/scan.h"
#include "scans/random.h"
#include "tests/scans/scan_bytes.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string kSmallObj = "v 0 0 0\nv 1 0 0 0.5 0.5 0.5\nv 0 2 0\nf 1 2 3\n";

/// With a gzip wrapper, or bare as in a ZIP archive.
std::string deflated(std::string bytes, bool gzip = true) {
  z_stream stream{};
  deflateInit2(&stream, 6, Z_DEFLATED, gzip ? MAX_WBITS + 16 : -MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::string zip_of(const std::vector<std::pair<std::string, std::string>>& files, int flags = 0,
                   int method = 8) {
  const auto two = [](std::size_t value) { return bytes_of<std::uint16_t>(value); };
  const auto four = [](std::size_t value) { return bytes_of<std::uint32_t>(value); };
  std::string bytes;
  std::string list;
  for (const auto& [name, content] : files) {
    const std::string packed = method == 0 ? content : deflated(content, false);
    const std::string facts = two(20) + two(flags) + two(method) + four(0) +
                              four(crc32(0, reinterpret_cast<const Bytef*>(content.data()), content.size())) +
                              four(packed.size()) + four(content.size()) + two(name.size()) + two(0);
    list += fmt::format("PK\1\2{}{}{}{}{}", two(20), facts, std::string(10, '\0'), four(bytes.size()), name);
    bytes += fmt::format("PK\3\4{}{}{}", facts, name, packed);
  }
  return bytes + list + "PK\5\6" + four(0) + two(files.size()) + two(files.size()) + four(list.size()) +
         four(bytes.size()) + two(0);
}

TEST(Formats, AnObjMayOpenWithAnyStatementOrLongComments) {
  std::string comments;
  while (comments.size() < 200'000) comments += "# exported by a scanner\n";
  for (const std::string& start : {std::string("c_interp off\nd_interp off\n"), comments}) {
    const std::string text = start + kSmallObj;
    const Scan scan = read_scan_bytes(text, "part");
    EXPECT_EQ(scan.format, ScanFormat::obj);
    EXPECT_EQ(scan.triangles, 1U);
  }
}

TEST(Formats, ASmallZip64ArchiveIsRead) {
  const ScratchFolder folder;
  ASSERT_EQ(
      run_program({"zip", "-qj", "-fz", folder.path("a.zip"), folder.write("a.obj", kSmallObj)}).exit_code,
      0);
  EXPECT_EQ(read_scan(folder.path("a.zip")).triangles, 1U);
}

TEST(Formats, ProbingResultsGiveEachBallsCentreAndRadius) {
  const std::string text =
      "TOOLPATH slot\nSTART\nRESULTSFILE a\nG331 N1 A0. B0. C0. X0. Y0. Z0.\nG330 N1 A0. B0. C0. X0 Y0 Z0 I0 "
      "R0\n"
      "G800 N1 X1. Y2. Z3. I1. J0. K0. O0. U.02 L-.02\nG801 N1 X-.4187 Y2. Z3.5 R1.5\n"
      "G800 N2 X1. Y2. Z3. I1. J0. K0. O0. U.02 L-.02\nG800 N3 X1. Y2. Z3.\nG801 N3 X4 Y5 Z6 R1.\nEND\n";
  for (const std::string& bytes : {text, replaced(text, "\n", "\r\n"), "%\n" + lower_case(text) + "%\n"}) {
    const Scan scan = read_scan_bytes(bytes, "part");
    EXPECT_THAT(scan.points.sample(9), testing::ElementsAre(Vec3(-0.4187, 2, 3.5), Vec3(4, 5, 6)));
    EXPECT_THAT(scan.ball_radii, testing::ElementsAre(1.5, 1));
    EXPECT_EQ(scan.unmeasured, 1U);
  }
  for (const auto& [from, to, cause] : {std::tuple{"C0. X0.", "C90. X0.", "line 4"},
                                        {"X0 Y0", "X0 Y.5", "unconfirmed"},
                                        {"END\n", "", "cut short"},
                                        {" R1.5", "", "has no R"},
                                        {"X4", "X4 X5", "X twice"},
                                        {"Z3.5", "Z3.5.", "\"Z3.5.\""},
                                        {"G801 N3", "G80 N3", "G801 line"}})
    EXPECT_THAT(scan_refusal(replaced(text, from, to)), HasSubstr(cause));
}

TEST(Formats, ObjNamesItsBadLine) {
  for (const auto& [line, cause] : {std::pair{"v 1 2", "three numbers"},
                                    {"f 1 2 4", "uses vertex 4"},
                                    {"f 1 2 0", "uses vertex 0"},
                                    {"f -1 -2 -4", "uses vertex -4"},
                                    {"f 1 2", "fewer than three"},
                                    {"f 1 2 3x", "\"3x\""},
                                    {"1 2 3", "not a line of an OBJ"},
                                    {"cstype bspline", "free-form"},
                                    {"v 1 inf 2", "not a finite"}}) {
    EXPECT_THAT(scan_refusal(kSmallObj + line + "\n"), AllOf(HasSubstr("line 5"), HasSubstr(cause)));
  }
  EXPECT_THAT(scan_refusal(kSmallObj + "f 1 2"), HasSubstr("cut short"));
}

TEST(Formats, OneScanIsFoundInAnArchive) {
  const std::string readme = "Scanned on 5 January 2026, at 20 degrees.\n";
  for (const std::string& bytes :
       {deflated(kSmallObj), deflated(kSmallObj.substr(0, 11)) + deflated(kSmallObj.substr(11)) + '\0',
        zip_of({{"a.obj", kSmallObj}}, 0, 0),
        zip_of({{"scan/", ""},
                {"__MACOSX/scan/._a.obj", "x"},
                {"scan/.DS_Store", "x"},
                {"scan/Lies mich.txt", readme},
                {"README", readme},
                {"scan/a.mtl", "newmtl a"},
                {"scan/A.OBJ", kSmallObj}})}) {
    const Scan scan = read_scan_bytes(bytes, "part");
    EXPECT_EQ(scan.compression, bytes[0] == 'P' ? "zip" : "gzip");
    EXPECT_EQ(scan.max, Vec3(1, 2, 0));
    EXPECT_EQ(scan.long_triangles(2.2).size(), 1U);
    EXPECT_EQ(scan.long_triangles(2.3).size(), 0U);
  }

  std::string probed;
  for (int i = 0; i < 45; ++i) probed += fmt::format("{}.125 2.500 3.750\n", i);
  for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
           {zip_of({{"a.obj", kSmallObj}, {"probed.txt", probed}}),
            "2 files that may be scans: \"a.obj\", \"probed.txt\""},
           {zip_of({{"report.pdf", "%PDF-"}}), "no scan, only \"report.pdf\""},
           {zip_of({{"a.obj", kSmallObj + "v 1\n"}}), "part, \"a.obj\": line 5"},
           {zip_of({{"a.obj", kSmallObj}}, 1), "password"},
           {zip_of({{"a.obj", kSmallObj}}, 0, 9), "another method"},
           {replaced(zip_of({{"a.obj", kSmallObj}}, 0, 0), "v 0 2", "v 0 3"), "damaged"},
           {zip_of({{"[Content_Types].xml", "<"}, {"xl/workbook.xml", "<"}}), "Excel workbook"},
           {zip_of({{"mimetype", "a"}, {"content.xml", "<"}}), "OpenDocument"},
           {zip_of({{"[Content_Types].xml", "<"}, {"3D/3dmodel.model", "<"}}), "3MF"},
           {deflated(deflated(kSmallObj)), "within an archive"},
           {deflated(kSmallObj) + "more", "damaged"},
           {deflated(std::string(257, '\0') + "ustar  \0"s), "tar archive"}}) {
    EXPECT_THAT(scan_refusal(bytes), HasSubstr(cause));
  }
}

TEST(Formats, AnArchiveThatIsCutShortOrUnpacksTooFarIsRefused) {
  for (const std::string& bytes : {deflated(kSmallObj), zip_of({{"a.obj", kSmallObj}})}) {
    // The last bytes of this ZIP archive are zeros that nothing needs.
    for (std::size_t size = 4; size < bytes.size() - (bytes[0] == 'P' ? 5 : 0); ++size)
      EXPECT_THAT(scan_refusal(bytes.substr(0, size)), HasSubstr("cut short")) << size;
  }
  std::string blanks;
  blanks.resize(30'000'000, ' ');
  EXPECT_THAT(scan_refusal(deflated(blanks)), HasSubstr("limit of 100 times"));
  const std::string zip = zip_of({{"a.obj", kSmallObj}});
  const std::string size = bytes_of<std::uint32_t>(kSmallObj.size()) + bytes_of<std::uint16_t>(5);
  EXPECT_THAT(scan_refusal(replaced(zip, size, bytes_of<std::uint32_t>(4e9) + size.substr(4))),
              HasSubstr("limit of 2 GiB"));
  EXPECT_THAT(scan_refusal(replaced(zip, size, bytes_of<std::uint32_t>(8) + size.substr(4))),
              HasSubstr("damaged"));
}

TEST(Formats, OthersAreNamedAndNoneIsACutShortStl) {
  Random random(3);
  std::string noise;
  while (noise.size() < 5000) noise += static_cast<char>(random.below(256));
  for (const auto& [bytes, kind] : std::vector<std::pair<std::string, std::string>>{
           {"# .PCD v0.7\nVERSION .7\nFIELDS x y z\nPOINTS 9\nDATA binary_compressed\n" + noise, "PCD"},
           {"ASTM-E57" + noise, "E57"},
           {"LASF" + noise, "LAS"},
           {"\xFD"
            "7zXZ" +
                noise,
            "xz"},
           {"\x28\xB5\x2F\xFD" + noise, "zstd"},
           {"BZh91AY&SY" + noise, "bzip2"},
           {"\xD0\xCF\x11\xE0" + noise, "Excel"},
           {"2\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1.5 2.5 3.5 0.5\n", "PTX"},
           {"# a mesh\nOFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"},
           {"ISO-10303-21;\n", "STEP"},
           {"  0\nSECTION\n  2\nHEADER\n", "DXF"},
           {noise, "unknown kind"}}) {
    EXPECT_THAT(scan_refusal(bytes), AllOf(HasSubstr(kind), Not(HasSubstr("cut short"))));
  }
  EXPECT_EQ(read_scan_bytes(stl_of({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, "LASF scanner"), "part").triangles, 1U);
}

}  // namespace
}  // namespace cradle

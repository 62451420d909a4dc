#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>

#include "core/json.h"
#include "core/text.h"
#include "scans/formats/scan.h"
#include "scans/random.h"
#include "tests/scans/scan_bytes.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr int kTableRows = 45;

/// In eighths, which are exact in text.
Vec3 probed_point(int row) {
  Random random(row);
  return Vec3(20 + random.below(560) / 8.0, -150 + random.below(400) / 8.0, 300 + random.below(320) / 8.0);
}

std::vector<Vec3> probed_points() {
  std::vector<Vec3> points(kTableRows);
  for (int row = 0; row < kTableRows; ++row) points[row] = probed_point(row);
  return points;
}

/// `pattern` once for each point. $x, $y and $z are measured, $X, $Y and $Z nominal, and $d a deviation.
/// $i, $j and $k are the normal, $n the point's number, $c and $r its column and row, and $u an unsorted
/// number.
std::string rows_of(const std::string& pattern, int from = 0, int to = kTableRows) {
  std::string text;
  for (int row = from; row < to; ++row) {
    const Vec3 point = probed_point(row);
    const Vec3 normal = Random(row).normal_vector().normalized();
    std::string line = pattern;
    for (int axis = 0; axis < 3; ++axis) {
      line = replaced(line, {std::array{'$', "xyz"[axis]}.data(), 2}, fmt::format("{:.4f}", point[axis]));
      line = replaced(line, {std::array{'$', "XYZ"[axis]}.data(), 2},
                      fmt::format("{:.4f}", point[axis] + 0.03 * normal[axis]));
      line = replaced(line, {std::array{'$', "ijk"[axis]}.data(), 2}, fmt::format("{:.4f}", normal[axis]));
    }
    line = replaced(line, "$d", fmt::format("{:.4f}", 0.02 * normal.x()));
    for (const auto& [mark, number] :
         {std::pair{"$n", row + 1}, {"$c", row / 5 + 1}, {"$r", row % 5 + 1}, {"$u", 1000 + row * 37 % 101}})
      line = replaced(line, mark, std::to_string(number));
    text += line + "\n";
  }
  return text;
}

Scan table_scan(const std::string& text, const std::string& columns = "") {
  Scan scan;
  EXPECT_EQ(
      refusal_of([&] { scan = read_scan_bytes(text, ReadOptions{.name = "part", .columns = columns}); }),
      "no error")
      << text.substr(0, 300);
  return scan;
}

Scan expect_probed(const std::string& text, const std::string& columns = "") {
  Scan scan = table_scan(text, columns);
  EXPECT_TRUE(scan.points.size() > 0 && scan.points.sample(1000) == probed_points())
      << scan.columns << " of\n"
      << text.substr(0, 300);
  return scan;
}

std::string in_german(const std::string& text) { return replaced(replaced(text, ",", ";"), ".", ","); }

const std::string kGridHeading = "flank,column,row,x,y,z,nx,ny,nz";

TEST(Tables, MeasuredColumnsAreTakenInAnyOrderAndLanguage) {
  const std::vector<std::array<const char*, 3>> words{{"Nominal", "Actual", "Deviation"},
                                                      {"Nom", "Meas", "Dev"},
                                                      {"THEO", "ACTL", "Delta"},
                                                      {"Soll", "Ist", "Abw"},
                                                      {"Sollwert", "Istwert", "Abweichung"},
                                                      {"Théorique", "Mesuré", "Écart"},
                                                      {"Th\xE9o",
                                                       "R\xE9"
                                                       "el",
                                                       "\xC9"
                                                       "cart"},
                                                      {"Nominale", "Misurato", "Scostamento"},
                                                      {"Teórico", "Medido", "Desviación"},
                                                      {"Reference", "Measured", "Gap"},
                                                      {"CAD", "Scan", "Δ"},
                                                      {"Target", "", "d"},
                                                      {"", "Act", "Diff"},
                                                      {"理论", "实测", "偏差"}};
  Random random(5);
  for (const auto& word : words) {
    for (const std::string form : {"W A", "A W", "A_W", "A (W)", "WA", "AW", "W.A [mm]"}) {
      std::vector<int> order(9);
      std::iota(order.begin(), order.end(), 0);
      for (int i = 8; i > 0; --i) std::swap(order[i], order[random.below(i + 1)]);
      // Side by side, a bare x, y or z would share its neighbour's word.
      if (*word[0] == 0 || *word[1] == 0) std::ranges::sort(order);
      std::string heading = "Name";
      std::string pattern = "P$n";
      for (const int column : order) {
        const std::size_t axis_at = form.find('A');
        const std::string axis(1, "XYZ"[column % 3]);
        heading += "," + replaced(form.substr(0, axis_at), "W", word[column / 3]) + axis +
                   replaced(form.substr(axis_at + 1), "W", word[column / 3]);
        pattern += std::string(",$") + "XYZxyzddd"[column];
      }
      expect_probed(heading + "\n" + rows_of(pattern));
      expect_probed(replaced(heading, ",", ";") + "\r\n" + in_german(rows_of(pattern)));
    }
  }
}

TEST(Tables, HeadingsOfTwoRowsOrBetweenBlanks) {
  for (const auto& [heading, pattern] : std::vector<std::pair<std::string, std::string>>{
           {",Nominal,,,Actual,,\nName,X,Y,Z,X,Y,Z", "P$n,$X,$Y,$Z,$x,$y,$z"},
           {"Report 12\n,Ist,,,Soll,\nX,Y,Z,X,Y,Z\nmm,mm,mm,mm,mm,mm", "$x,$y,$z,$X,$Y,$Z"},
           {"X,Y,Z,X,Y,Z\nNom,Nom,Nom,Act,Act,Act", "$X,$Y,$Z,$x,$y,$z"},
           {"Point,X,,,Y,,,Z,,\n,Nom,Act,Dev,Nom,Act,Dev,Nom,Act,Dev", "$n,$X,$x,$d,$Y,$y,$d,$Z,$z,$d"},
           {"Nominal X,Y,Z,Actual X,Y,Z", "$X,$Y,$Z,$x,$y,$z"},
           {"Nominal Actual\nNo X Y Z X Y Z", "$n $X $Y $Z $x $y $z"},
           {"Nom X Nom Y Nom Z Act X Act Y Act Z", "$X $Y $Z $x $y $z"},
           {"# X nom Y nom Z nom X act Y act Z act Dev", "$X $Y $Z $x $y $z $d"},
           {"Point No  X nom  Y nom  Z nom  X act  Y act  Z act\n-------- ------", "$n $X $Y $Z $x $y $z"},
           {"J I XP YP ZP XN YN ZN", "$c $r $x $y $z $i $j $k"},
           {"Tooth X [mm] Y [mm] Z [mm]", "$c $x $y $z"},
           {"//X,Y,Z,R,G,B,C2M signed distances,Nx,Ny,Nz", "$x,$y,$z,255,$n,0,$d,$i,$j,$k"},
           {"Normal X,Normal Y,Normal Z,Position X,Position Y,Position Z", "$i,$j,$k,$x,$y,$z"},
           {"Origin,1.5,0,0\n#,X,Y,Z", "$n,$x,$y,$z"},
           {"x,y,z", "$n,$x,$y,$z"},
           {"Name X Y Z", "Point $n $x $y $z"},
           {"X\t\tY\t\tZ", "$x\t$y\t$z"},
           {"# columns: x y z", "$x $y $z $d"},
           {"Nominal,40,mm\nX,Y,Z,Rx,Ry,Rz,X max\n-,-,-,-,-,-,-", "$x,$y,$z,$n.5,2.5,3.5,$X"},
           {"Nom;X;Y;Z", "05.01.2026;$x;$y;$z"},
           {"", "05.01.2026 P1.$n $x $y $z"},
           {"X,Y,Height", "$x,$y,$z"},
           {"Name,X,Y,Z,Remark", "P$n,$x,$y,$z"}}) {
    EXPECT_THAT(worded(expect_probed(heading + "\n" + rows_of(pattern)).warnings), IsEmpty()) << heading;
  }
  const std::string wide = "Name\tX [um]\tY [um]\tZ [um]\n" + rows_of("P$n\t$x\t$y\t$z");
  EXPECT_EQ(expect_probed(widened(replaced(wide, "um", "\xB5m"), false, true)).stated_unit, "um");
}

TEST(Tables, NumbersAndNormalsAreNeverCoordinates) {
  for (const char* pattern :
       {"$c $r $x $y $z $i $j $k", "$n $x $y $z $d 0.98", "$u $x $y $z", "$n.0000 $x $y $z",
        "1 $c $r $x $y $z", "$i $j $k $x $y $z", "$x $y $z $i $j $k $d", "$x $y $z 255 $n 0",
        "convex,$c,$r,$x,$y,$z,$i,$j,$k", "FA(P$n) = FEAT/POINT, CART, $x, $y, $z, 0, 0, 1", "X $x Y $y Z $z",
        "Z $z X $x Y $y", "#$n,$x,$y,$z", "P$n Nom X $X Nom Y $Y Nom Z $Z Act X $x Act Y $y Act Z $z"}) {
    EXPECT_THAT(worded(expect_probed("$$ from a CMM\n" + rows_of(pattern)).warnings), IsEmpty()) << pattern;
  }
  EXPECT_THAT(worded(expect_probed(rows_of("$x $y $z $u.5")).warnings),
              ElementsAre(HasSubstr("1, 2, 3 were taken")));
  EXPECT_EQ(table_scan("1 20125 -150250 300125\n2 30125 -140250 310125\n3 25125 -120250 305125\n").min,
            Vec3(20125, -150250, 300125));

  // The start of a long file may be one flat face.
  std::string flat;
  for (int row = 0; row < 600; ++row) flat += fmt::format("7 {}.5 0 {}.5 0.5\n", row % 30, row / 30);
  EXPECT_EQ(table_scan(flat + rows_of("7 $x $y $z 0.5", 0, 600)).columns, "2, 3, 4 of 5 (no headings)");
}

TEST(Tables, TheGridWithMeasurementsTypedOverOrBesideIt) {
  const std::string nominal = "convex,$c,$r,$X,$Y,$Z,$i,$j,$k";
  EXPECT_EQ(expect_probed(kGridHeading + "\n" + rows_of("convex,$c,$r,$x,$y,$z,$i,$j,$k")).columns,
            "4, 5, 6 (x, y, z)");
  for (const char* beside :
       {",x_meas,y_meas,z_meas", ",measured x,measured y,measured z", ",xm,ym,zm", ",X Ist,Y Ist,Z Ist"})
    expect_probed(kGridHeading + beside + "\n" + rows_of(nominal + ",$x,$y,$z"));
  for (const char* beside : {"", ",,,", ",x,y,z", ",x2,y2,z2", ",u,v,w"}) {
    const std::string text = kGridHeading + beside + "\n" + rows_of(nominal + ",$x,$y,$z");
    EXPECT_THAT(scan_refusal(text), HasSubstr("--columns 4,5,6 or 10,11,12")) << beside;
    expect_probed(text, "10,11,12");
  }

  // Most of the points were not probed, the first among them.
  const std::string heading = kGridHeading + ",x act,y act,z act\n";
  const Scan some =
      table_scan(heading + rows_of(nominal + ",,,", 0, 40) + rows_of(nominal + ",$x,$y,$z", 40));
  EXPECT_EQ(some.unmeasured, 40U);
  EXPECT_EQ(some.points.sample(1000).at(0), probed_point(40));
  EXPECT_THAT(scan_refusal(heading + rows_of(nominal + ",,,")),
              HasSubstr("column 10, which should hold measured"));

  for (const std::string& text : {"flank,column,row,deviation_um\n" + rows_of("convex,$c,$r,$d"),
                                  "tooth;flank;column;row;deviation_um\n" + rows_of("1;convex;$c;$r;$n"),
                                  kGridHeading + ",deviation_um\n" + rows_of(nominal + ",$d"),
                                  kGridHeading + "\n" + rows_of(nominal + ",$d")}) {
    EXPECT_THAT(scan_refusal(text), HasSubstr("--deviations"));
  }
}

TEST(Tables, AnUnclearChoiceIsRefusedWithTheColumns) {
  EXPECT_EQ(
      scan_refusal("1.5 2.5 3.5 1.51 2.52 3.53\n10.5 20.5 30.5 10.51 20.52 30.53\n"),
      "part: the table has more than one set of coordinates, and does not say which one was measured. Its "
      "columns are 1 (1.5), 2 (2.5), 3 (3.5), 4 (1.51), 5 (2.52), 6 (3.53). Name the measured x, y and z, "
      "such as --columns 1,2,3 or 4,5,6.");
  EXPECT_THAT(scan_refusal(rows_of("$X $x $Y $y $Z $z")), HasSubstr("--columns 1,3,5 or 2,4,6"));
  for (const auto& [heading, pattern] : std::vector<std::pair<std::string, std::string>>{
           {"", "$n $X $Y $Z $i $j $k $x $y $z"},
           {"", "P$n;$X;$Y;$Z;$x;$y;$z;$d"},
           {"", "$X $x $d $Y $y $d $Z $z $d"},
           {"", "$d $d $d $x $y $z"},
           {"", "$d $x $y $z"},
           {"", "$n.5 $x $y $z"},
           {"", "$c $r $z $d 0.98"},
           {"", "$c $r $u $u $u"},
           {"", "THEO/<,$X,$Y,$Z,ACTL/<,$x,$y,$z"},
           {"X,Y,Z,X,Y,Z", "$X,$Y,$Z,$x,$y,$z"},
           {"Measured points\nX,Y,Z,X,Y,Z", "$X,$Y,$Z,$x,$y,$z"},
           {"X,Y,Z,Xq,Yq,Zq", "$X,$Y,$Z,$x,$y,$z"},
           {"X act,Y act,Z act,X meas,Y meas,Z meas", "$X,$Y,$Z,$x,$y,$z"},
           {"Nominal X,Nominal Y,Nominal Z", "$X,$Y,$Z"},
           {"Soll X,Soll Y,Soll Z,Abw X,Abw Y,Abw Z", "$X,$Y,$Z,$d,$d,$d"},
           {"Point No Nom X Nom Y Nom Z", "$n $X $Y $Z"},
           {"Point No Nom X Nom Y Nom Z Dev", "$n $X $Y $Z $d"},
           {"", "P$n $X $x $d"},
           {"", "($x) $y $z $d"},
           {"Status,Measured\nName,X,Y,Z,X,Y,Z", "P$n,$X,$Y,$Z,$x,$y,$z"},
           {"Point No Z X Y", "$n $z $x $y"},
           {"Name,Actual,Nominal,Upper tol,Deviation", "P$n,$x,$X,0.05,$d"},
           {"R A Z", "$x $y $z"},
           {"Radius,Angle,Height", "$x,$y,$z"},
           {"", "F(P$n) = FEAT/POINT, CART, $X, $Y, $Z, $i, $j, $k"}}) {
    const std::string text = heading + "\n" + rows_of(pattern);
    EXPECT_THAT(scan_refusal(text), AllOf(HasSubstr("Its columns are 1 "), HasSubstr("--columns")))
        << heading << pattern;
  }
  EXPECT_THAT(scan_refusal("X,Y,Z,Dev,Z act\n" + rows_of("$X,$Y,$Z,$d,$z")),
              HasSubstr("no column is headed as the measured x"));
  EXPECT_THAT(scan_refusal(rows_of("FA(P$n) = FEAT/POINT, POL, $x, $y, $z")), HasSubstr("polar"));
  EXPECT_THAT(scan_refusal(rows_of("X $X $x 0.05 $d\nY $Y $y 0.05 $d\nZ $Z $z 0.05 $d")),
              HasSubstr("a row each"));
}

TEST(Tables, NominalRowsAreNeverMeasured) {
  for (const std::string& text :
       {rows_of("F(P$n)=FEAT/POINT,CART,$X,$Y,$Z,$i,$j,$k\nFA(P$n)=FEAT/POINT,CART,$x,$y,$z,$i,$j,$k"),
        "Name,Type,X,Y,Z\n" + rows_of("P$n,Nominal,$X,$Y,$Z\n,Actual,$x,$y,$z\n,Deviation,$d,$d,$d"),
        rows_of("P$n_IST $x $y $z\nP$n_SOLL $X $Y $Z")}) {
    EXPECT_THAT(worded(expect_probed(text).warnings), ElementsAre(HasSubstr("passed over as nominal")));
  }
  const std::string nominal = rows_of("$X,$Y,$Z");
  const std::string measured = rows_of("$x,$y,$z");
  EXPECT_THAT(scan_refusal("Nominal points\n" + nominal + "Measured points\n" + measured),
              HasSubstr("line 1, \"Nominal points\", stands over"));
  EXPECT_THAT(scan_refusal(measured + "# Sollwerte\n" + nominal), HasSubstr("line 46"));
  EXPECT_THAT(scan_refusal("X act,Y act,Z act\n" + measured + "X nom,Y nom,Z nom\n" + nominal),
              HasSubstr("line 47"));
  EXPECT_THAT(worded(table_scan("Nominal points\n" + nominal).warnings),
              ElementsAre(HasSubstr("are nominal")));
  expect_probed("Nominal diameter 40\n" + measured + "Nominal module 4\n");
  expect_probed("Name,X,Y,Z\n" + rows_of("Ref D$n,$x,$y,$z"));
}

TEST(Tables, TheOptionNamesColumnsByNumberOrHeading) {
  const std::string text = "Name,X nom,Y nom,Z nom,X 2 [in],Y 2 [in],Z 2 [in],X act,Y act,Z act\n" +
                           rows_of("P$n,$X,$Y,$Z,$x,$y,$z,$X,$Y,$Z");
  for (const char* option :
       {"5,6,7", " 5, 6, 7 ", "5;6;7", "5 6 7", "X 2,y 2,7", "X 2 [in],Y 2 [in],Z 2 [in]"}) {
    const Scan scan = expect_probed(text, option);
    EXPECT_EQ(scan.columns, "5, 6, 7 (X 2 [in], Y 2 [in], Z 2 [in])");
    EXPECT_EQ(scan.stated_unit, "inch");
    EXPECT_THAT(worded(scan.warnings), IsEmpty());
  }
  EXPECT_THAT(worded(table_scan(text, "2,3,4").warnings),
              ElementsAre(AllOf(HasSubstr("part: "), HasSubstr("\"X nom\""))));
  EXPECT_THAT(worded(table_scan(text, "6,5,7").warnings),
              ElementsAre(HasSubstr("column 6 is taken as the measured x")));
  for (const auto& [option, cause] : {std::pair{"5,6", "needs three"},
                                      {"5,6,7,8", "needs three"},
                                      {"5,,7", "needs three"},
                                      {"0,1,2", "has 1 to 10"},
                                      {"5,6,11", "has 1 to 10"},
                                      {"5,6,5", "more than once"},
                                      {"1,2,3", "no plain numbers"},
                                      {"X ac,Y act,Z act", "no column has"}}) {
    EXPECT_THAT(scan_refusal(text, option), HasSubstr(cause));
  }
  EXPECT_THAT(scan_refusal("x,y,z,x,y,z\n" + rows_of("$X,$Y,$Z,$x,$y,$z"), "x,y,z"),
              HasSubstr("several columns"));
  EXPECT_THAT(worded(table_scan(stl_of({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}), "1,2,3").warnings),
              ElementsAre(HasSubstr("not a table")));
}

TEST(Tables, TheStatedUnit) {
  for (const auto& [heading, unit] : {std::pair{"X [mm],Y [mm],Z [mm]", "mm"},
                                      {"x_in,y_in,z_in", "inch"},
                                      {"X in mm,Y in mm,Z in mm", "mm"},
                                      {"X (µm),Y (µm),Z (µm)", "um"},
                                      {"x/cm,y/cm,z/cm", "cm"},
                                      {"X [m],Y [m],Z [m]", "m"},
                                      {"X,Y,Z\nZoll,Zoll,Zoll", "inch"},
                                      {"Units: inch\nX,Y,Z", "inch"},
                                      {"x_m,y_m,z_m", ""},
                                      {"X in part,Y in part,Z in part", ""},
                                      {"Stylus 2 mm\nX,Y,Z", ""}}) {
    EXPECT_EQ(expect_probed(std::string(heading) + "\n" + rows_of("$x,$y,$z")).stated_unit, unit) << heading;
  }
  EXPECT_EQ(expect_probed("X,Y,Z,Dev [um]\n" + rows_of("$x,$y,$z,$d")).stated_unit, "");
  EXPECT_THAT(scan_refusal("X [mm],Y [mm],Z [um]\n" + rows_of("$x,$y,$z")), HasSubstr("different units"));
}

TEST(Tables, RowsThatAreNoPoints) {
  const std::string heading = "Name,X,Y,Z,Deviation\n";
  const std::string rows = rows_of("Point $n,$x,$y,$z,$d");
  EXPECT_THAT(
      worded(expect_probed(heading + rows + "Total,1.5,2.5,3.5,0.1\nStd dev,1,2,3,4\nMittelwert,1,2,3,4")
                 .warnings),
      ElementsAre(HasSubstr("3 rows were passed over as statistics, from line 47")));
  expect_probed(heading + replaced(replaced(rows, "Point 1,", "**Point 1**,"), "Point 7", "#7"));
  expect_probed("No,X,Y,Z\n" + replaced(rows_of("$n,$x,$y,$z"), "\n7,", "\n*7,"));
  EXPECT_THAT(scan_refusal(rows_of("$x $y $z") + "* 1.5 2.5 3.5\n"), HasSubstr("line 46"));
  EXPECT_THAT(worded(expect_probed(heading + rows + "#Point 46,1.5,2.5,3.5,0\n").warnings),
              ElementsAre(HasSubstr("as comments")));

  EXPECT_EQ(
      expect_probed(heading + "P0,,,,\n" + rows + ",,,,\nP46,NaN,NaN,NaN,\nP47,n/a,n/a,n/a,\nP48,1.5,2.5,,\n")
          .unmeasured,
      4U);
  EXPECT_EQ(expect_probed("47\nnan nan nan\n" + rows_of("$x $y $z") + "1.5 -nan(ind) 2.5\n").unmeasured, 2U);
  EXPECT_THAT(scan_refusal("nan nan nan\n"), HasSubstr("no point in the file was measured"));
  EXPECT_THAT(scan_refusal("4471023\n" + rows_of("$x $y $z")),
              AllOf(HasSubstr("line 1 "), HasSubstr("not a count")));

  std::string long_row = "1.5";
  for (int i = 1; i < 65; ++i) long_row += " 2.5";
  EXPECT_THAT(scan_refusal("Height\n" + long_row), HasSubstr("line 2 has more than the limit of 64 values"));
  EXPECT_THAT(scan_refusal(rows_of("$x $X $x $X $x $X $x $X $x $X")), HasSubstr("--columns"));
}

TEST(Tables, ScanInfoNamesTheColumns) {
  const ScratchFolder folder;
  const std::string file = folder.write(
      "probed.csv", "A [mm],B [mm],C [mm],D,E,F\n" + rows_of("$x,$y,$z,$X,$Y,$Z") + ",,,1,2,3\n");
  EXPECT_EQ(run_cradle({"scan-info", file}).exit_code, 2);
  EXPECT_THAT(run_cradle({"scan-info", file, "--columns", "A,B,C"}).out,
              HasSubstr("1, 2, 3 (A [mm], B [mm], C [mm])"));
  const Json info =
      Json::parse(run_cradle({"scan-info", file, "--columns", "1,2,3", "--format", "json"}).out);
  EXPECT_EQ(info["points"].integer(), kTableRows);
  EXPECT_EQ(info["unmeasured"].integer(), 1);
  EXPECT_EQ(info["stated_unit"].string(), "mm");
}

TEST(Tables, TheOutsideSamples) {
  if (outside_sample("inputs").empty()) GTEST_SKIP() << "no outside samples";
  const Scan plain = read_scan(outside_sample("inputs/obj-plain.obj"));
  EXPECT_EQ(plain.points.size(), 1200U);
  for (const std::string name : {"nominal-actual.csv", "per-axis.csv", "abw-first.csv", "grid-head.txt",
                                 "grid-nohead.txt", "head-units.txt", "id-6col.txt", "refpoints-unsorted.ref",
                                 "dmis.dmo", "catia.asc", "obj-slash.obj"}) {
    EXPECT_TRUE(read_scan(outside_sample("inputs/" + name)).points.sample(2000) == plain.points.sample(2000))
        << name;
  }
  EXPECT_EQ(read_scan(outside_sample("outside/one-slot.dat")).points.size(), 21480U);
}

}  // namespace
}  // namespace cradle

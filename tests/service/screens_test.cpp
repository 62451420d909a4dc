// Every page on a phone, a tablet and a desktop; the 3D views; the picture of the tooth.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <set>

#include "core/files.h"
#include "core/text.h"
#include "flanks/surface/swept_blade.h"
#include "shop/opening/open_job.h"
#include "tests/service/browser.h"
#include "tests/support/planted.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr const char* kTabKey = "\uE004";
constexpr const char* kEnterKey = "\uE007";
constexpr const char* kLeftKey = "\uE012";

struct OnScreen : testing::Test, RunningService {
  explicit OnScreen(bool with_webgl = true) : browser(with_webgl) { browser.resize(768, 1024); }

  Json checked(const std::string& call) {
    static const std::string checks = read_file(source_path("tests/service/page_checks.js"));
    return browser.evaluate(fmt::format("(() => {{{}\nreturn {}; }})()", checks, call));
  }
  void wait_for_view() {
    browser.evaluate("document.querySelector('[data-view]').scrollIntoView()");
    wait_until([&] { return browser.evaluate("!!document.querySelector('canvas[data-drawn]')").boolean(); },
               "the 3D view");
  }
  void next_frames() {
    browser.evaluate(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => "
        "requestAnimationFrame(done))))");
  }
  std::string reading() {
    return browser.evaluate("document.querySelector('.view [role=status]').textContent").string();
  }
  /// The shares of the canvas that are strongly red and strongly blue.
  std::pair<double, double> red_and_blue() {
    next_frames();
    const Json shares = browser.evaluate(R"((() => {
      const pen = Object.assign(document.createElement('canvas'), {width: 300, height: 200}).getContext('2d');
      pen.drawImage(document.querySelector('.view canvas'), 0, 0, 300, 200);
      const bytes = pen.getImageData(0, 0, 300, 200).data, counts = [0, 0];
      for (let i = 0; i < bytes.length; i += 4) {
        counts[0] += bytes[i] > bytes[i + 1] + 80;
        counts[1] += bytes[i + 2] > bytes[i] + 80;
      }
      return counts.map(count => count / 60000);
    })())");
    return {shares.at(0).number(), shares.at(1).number()};
  }

  /// Revision 1 is released, and 2 corrects its failed pinion.
  void stock_the_shop(const std::string& example) {
    client.post("/api/jobs", example_text(example));
    client.post("/api/jobs/1/release");
    client.post("/api/cutters", read_file(source_path("examples/crib.csv")));
    client.send("PUT", "/api/machines/Bay%202", example_text("machine.toml"));
    client.send("PUT", "/api/shop?name=Valley+Gear");
    client.post("/api/jobs/1/set-ups?cut=pinion.concave&note=New+arbor");
    for (const char* serial : {"P-1", "P-2"}) {
      client.post(fmt::format("/api/jobs/1/scans?member=pinion&name=simulated.ply&serial={}", serial),
                  read_file(misset_pinion_scan("@1"), 1 << 28));
    }
    ASSERT_EQ(client.post("/api/jobs/1/inspections/1/correction").status, 201);
  }

  void look_at(const std::string& name, bool by_keyboard) {
    SCOPED_TRACE(name);
    EXPECT_THAT(browser.evaluate("document.title").string(),
                Not(testing::AnyOf(HasSubstr("Not Found"), HasSubstr("Error"))));
    if (browser.evaluate("!!document.querySelector('[data-view]')").boolean()) wait_for_view();
    if (by_keyboard) {
      browser.press_in_turn(kTabKey, static_cast<int>(checked("watchFocus()").integer()) + 2);
      EXPECT_THAT(browser.evaluate("unreached()").strings(), IsEmpty());
    }
    browser.evaluate("(document.activeElement.blur(), scrollTo(0, 0))");
    for (const int width : widths) {
      browser.resize(width, 1024);
      browser.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)");
      next_frames();
      EXPECT_THAT(checked("faultsOfPage()").strings(), IsEmpty()) << width;
      browser.screenshot(fmt::format("{}-{}", name, width), 6000);
    }
  }

  void look_at_every_page(const std::string& shop, bool by_keyboard,
                          const std::function<void(const std::string&)>& also = {}) {
    for (const std::string path : {"/",
                                   "/jobs/1",
                                   "/jobs/1/blank",
                                   "/jobs/1/setup",
                                   "/jobs/1/setup?revision=2&cut=2",
                                   "/jobs/1/setup?revision=2&cut=4",
                                   "/jobs/1/contact",
                                   "/jobs/1/rating?torque=200+N+m&rpm=1200",
                                   "/jobs/1/loaded-contact?torque=200+N+m",
                                   "/jobs/1/crowning?torque=100+N+m&offset_error=0&gear_axial_error=0",
                                   "/jobs/1/inspect",
                                   "/jobs/1/inspections/2",
                                   "/jobs/1/inspections/1/certificate",
                                   "/jobs/1/tester?drive_seen=30/50",
                                   "/jobs/1/history",
                                   "/jobs/1/release",
                                   "/jobs/1/revise",
                                   "/jobs/1/mate",
                                   "/jobs/1/machines",
                                   "/jobs/1/crib",
                                   "/jobs/1/master?inspection=1",
                                   "/jobs/1/heat-treatment",
                                   "/jobs/1/mean-correction?revision=1&member=pinion&inspections=1-2",
                                   "/inspections",
                                   "/inspections/difference?first=1/1&second=2",
                                   "/cutters?edit=G9-100",
                                   "/machines?name=Bay+2",
                                   "/machines/standing-error?name=Gleason+No.+116",
                                   "/recover",
                                   "/shop",
                                   "/size?example=yes",
                                   "/jobs/new"}) {
      browser.open(url(path));
      if (path.starts_with("/size")) browser.follow("Find the size");
      std::string name = shop + path;
      std::ranges::replace_if(
          name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
      look_at(name, by_keyboard);
      if (also) also(path);
    }
  }

  void look_at_a_new_mate(const std::string& shop) {
    browser.open(url("/jobs/1/mate"));
    cradle({"simulate", "@1", "--member", "gear", "--points", "200000", "-o", folder.path("gear.ply")});
    browser.fill("gear_scan", folder.path("gear.ply"));
    browser.click("form[data-old-scans] button");
    wait_until([&] { return browser.evaluate("!!document.querySelector('.lead')").boolean(); }, "the mate");
    look_at(shop + "-mate-result", false);
  }

  void look_at_every_page_in_inches() {
    client.send("PUT", "/api/shop?units=inch&deviations=ten-thousandths");
    stock_the_shop("inch-10x41.toml");
    look_at_every_page("inch", false, [&](const std::string& path) {
      // A job file's grids of measured parts are in micrometres, and a stored machine keeps its own units.
      if (path.ends_with("/revise") || path == "/jobs/new" || path.starts_with("/machines?")) return;
      const std::string headings = browser
                                       .evaluate(
                                           "[...document.querySelectorAll('thead th, caption, figcaption, "
                                           ".field > label, .verdict, .key, .numbers th')]"
                                           ".map(found => found.innerText).join(' | ')")
                                       .string();
      EXPECT_THAT(headings, Not(testing::ContainsRegex("µm|mm\\b"))) << path;
    });
  }

  Browser browser;
  /// A phone, a desktop and a tablet. The page is left at the last of them.
  std::vector<int> widths{390, 1440, 768};
};

TEST_F(OnScreen, EveryPageOfAMetricShopFitsAndWorksByKeyboard) {
  stock_the_shop("axle-8x43-proven.toml");
  look_at_every_page("mm", true);
  look_at_a_new_mate("mm");
}

TEST_F(OnScreen, EveryPageOfAnInchShopFitsATabletAndHasNoMetricHeading) {
  widths = {768};
  look_at_every_page_in_inches();
}

TEST_F(OnScreen, DISABLED_EveryPageOfAnInchShopFitsEveryScreen) {
  look_at_every_page_in_inches();
  look_at_a_new_mate("inch");
}

TEST_F(OnScreen, DefectsAreMarkedRescansAreComparedAndAFarPartIsConfirmed) {
  client.post("/api/jobs", example_text("axle-8x43-proven.toml"));
  const auto send = [&](const std::string& serial, std::vector<std::string> words) {
    const std::string file = folder.path("simulated.ply");
    words.insert(words.begin(), {"simulate", "@1", "--member", "pinion", "-o", file});
    cradle(words);
    EXPECT_EQ(
        client.post("/api/jobs/1/scans?member=pinion&serial=" + serial, read_file(file, 1 << 28)).status,
        201);
  };
  send("nicked", {"--nicks", "3"});
  browser.open(url("/jobs/1/inspections/1"));
  EXPECT_THAT(browser.text(), Not(HasSubstr("Repeatability")));
  wait_for_view();
  browser.click("//button[. = 'Show it']");
  next_frames();
  const Json magenta = browser.evaluate(R"((() => {
    const pen = Object.assign(document.createElement('canvas'), {width: 600, height: 400}).getContext('2d');
    pen.drawImage(document.querySelector('.view canvas'), 0, 0, 600, 400);
    const bytes = pen.getImageData(0, 0, 600, 400).data;
    return bytes.filter((red, i) => i % 4 == 0 && Math.min(red, bytes[i + 2]) > bytes[i + 1] + 150).length;
  })())");
  EXPECT_GT(magenta.number(), 20);
  look_at("defects", false);

  for (const char* seed : {"2", "3", "4"}) send("again", {"--seed", seed});
  browser.open(url("/jobs/1/inspections/4"));
  browser.follow("Repeatability");
  look_at("repeatability", false);
  browser.click("//button[starts-with(., 'Save as the scanner')]");
  wait_until([&] { return browser.evaluate("location.pathname").string() == "/shop"; }, "the Shop page");
  EXPECT_THAT(client.get("/api/shop").json()["uncertainty"].string(), testing::StartsWith("1"));

  send("far", {"--error", "eccentric_angle=70M"});
  EXPECT_GE(client.post("/api/jobs/1/inspections/5/correction").status, 400);
  browser.open(url("/jobs/1/inspections/5"));
  EXPECT_THAT(browser.text(), HasSubstr("Is this the job's own part?"));
  look_at("another-job", false);
  browser.click("//button[starts-with(., 'It is this job')]");
  wait_until([&] { return client.post("/api/jobs/1/inspections/5/correction").status == 201; },
             "the correction of the confirmed part");
}

TEST_F(OnScreen, ThePartIsDrawnAndATouchReadsThePlantedDeviation) {
  client.post("/api/jobs", example_text("axle-8x43-proven.toml"));
  Shop shop(database);
  const GearSet set = regenerate(open_stored_job(shop, {.job = 1})).set;
  const CutMember cut = misset_member(set, Member::pinion, 1.5);
  const SimulatedScan scan =
      simulate_scan(cut, {.with_triangles = false, .body = {.mounting_distance = mm(165)}});
  std::string bytes;
  write_mesh(scan.mesh, MeshFormat::ply, "simulated", [&](std::string_view piece) { bytes += piece; });
  ASSERT_EQ(client.post("/api/jobs/1/scans?member=pinion&serial=P-17&name=simulated.ply", bytes).status, 201);
  browser.open(url("/jobs/1/inspections/1"));
  wait_for_view();
  const auto [red, blue] = red_and_blue();
  EXPECT_GT(std::min(red, blue), 0.003);

  std::vector<double> planted;
  const auto check_reading = [&] {
    const std::string said = reading();
    if (said.find(" flank, ") == std::string::npos || said.starts_with("Not measured")) return;
    const Side side = said.find("concave flank") != std::string::npos ? Side::concave : Side::convex;
    const std::vector<std::string> xyz =
        split(browser.evaluate("document.querySelector('[data-point]').dataset.point").string(), ' ');
    const Vec3 point(std::stod(xyz.at(0)), std::stod(xyz.at(1)), std::stod(xyz.at(2)));
    const auto turn_at = [&](Section section) {
      return cut.flanks[side].at(section).value().angle - set.pinion.flanks[side].at(section).value().angle;
    };
    if (cut.face.place_of(section_of(point)).v < -0.7) return;
    planted.push_back((turn_at(section_of(point)) - turn_at(cut.face.at({0, 0}))) *
                      set.pinion.flanks[side].at(section_of(point)).value().lever() / kMicron);
    EXPECT_NEAR(std::stod(said), planted.back(), 3) << said;
    const FlankMap map(set.pinion);
    if (const auto hit = map.nearest(map.place_of(point))) {
      EXPECT_THAT(said, HasSubstr(fmt::format("Tooth {}, {}", hit->tooth + 1, name_of(hit->side))));
    }
  };
  for (const double down : {0.2, 0.3, 0.4}) {
    for (const double across : {0.38, 0.44, 0.5, 0.56, 0.62}) {
      browser.touch(".view canvas", across, down);
      check_reading();
    }
  }
  ASSERT_GE(planted.size(), 6U);
  EXPECT_GT(std::ranges::max(planted) - std::ranges::min(planted), 15);

  // Turned by a finger and by a key, the middle of the canvas is another place each time.
  std::set<std::string> places;
  browser.click("//button[. = 'Go to it']");
  EXPECT_THAT(reading(), HasSubstr("Tooth 1, concave flank"));
  check_reading();
  browser.click("//button[. = 'All']");
  for (int turn = 0; turn < 3; ++turn) {
    if (turn == 1) browser.touch(".view canvas", 0.5, 0.9, 60);
    browser.evaluate("document.querySelector('.view canvas').focus()");
    if (turn == 2) browser.press_in_turn(kLeftKey, 2);
    browser.press_in_turn(kEnterKey, 1);
    places.insert(browser.evaluate("document.querySelector('[data-point]').dataset.point").string());
  }
  EXPECT_EQ(places.size(), 3U);

  browser.open(url("/jobs/1"));
  wait_for_view();
  const auto [drive, coast] = red_and_blue();
  EXPECT_GT(std::min(drive, coast), 0.001);
}

struct WithNoWebGl : OnScreen {
  WithNoWebGl() : OnScreen(false) {}
};

TEST_F(WithNoWebGl, TheFlatMapsRemainAndAWrongMemberIsToldInThePagesWords) {
  client.post("/api/jobs", example_text());
  browser.open(url("/jobs/1/inspect"));
  browser.fill("member", "gear");
  browser.fill("scan", misset_pinion_scan("@1"));
  browser.click("form[data-scans] button");
  wait_until([&] { return browser.text().find("Send it as the pinion.") != std::string::npos; },
             "the refusal");
  EXPECT_THAT(checked("faultsOfPage()").strings(), IsEmpty());
  browser.fill("member", "pinion");
  browser.follow("Compare");
  browser.evaluate("document.querySelector('[data-view]').scrollIntoView()");
  wait_until([&] { return browser.text().find("no WebGL") != std::string::npos; }, "the notice");
  EXPECT_GT(
      browser.evaluate("document.querySelector('svg[aria-label^=\"Concave flank\"]').clientHeight").integer(),
      100);
}

TEST_F(OnScreen, APatternMarkedAtTheToeIsMovedTowardTheHeel) {
  client.post("/api/jobs", example_text());
  const auto centre = [&](int revision) {
    // Saved as a new target, the change shows in the design's own contact.
    return client.get(fmt::format("/api/jobs/1/contact?revision={}", revision))
        .json()["drive"]["pattern"]["u"]
        .number();
  };
  browser.resize(390, 844);
  browser.open(url("/jobs/1/tester"));
  browser.touch("[data-tooth=seen] svg", (10 + 3 * 30.0) / 320, 0.5);
  wait_until([&] { return browser.evaluate("drive_seen.value").string() == "30/50"; }, "the mark");
  browser.evaluate("document.querySelector('[data-tooth=wanted] svg').focus()");
  browser.press_in_turn(kLeftKey, 1);
  EXPECT_EQ(browser.evaluate("drive_wanted.value").string(), "45/50");
  browser.click("#target");
  browser.follow("Find the new settings");
  EXPECT_THAT(browser.text(), AllOf(HasSubstr("× seen, ○ wanted"), HasSubstr("was 30 % to heel")));
  browser.follow("Save as a new revision");
  EXPECT_THAT(browser.text(), HasSubstr("Pinion, concave (mm)"));
  EXPECT_NEAR(centre(2), -0.1, 0.06) << "it is where it was wanted";
  browser.click(".menu");
  browser.follow("Find a job");
  EXPECT_THAT(browser.text(), HasSubstr("revision 2"));
}

TEST_F(OnScreen, AnOldSummaryIsTypedSideBySideAndASlipIsMarked) {
  client.post("/api/jobs", example_text("axle-8x43-proven.toml"));
  browser.open(url("/jobs/1/revise"));
  const auto box = [&](const char* id) {
    return browser.evaluate(fmt::format("document.getElementById('{}').getBoundingClientRect()", id));
  };
  EXPECT_EQ(box("pinion.concave.settings.tilt_angle")["y"].number(),
            box("pinion.convex.settings.tilt_angle")["y"].number());
  EXPECT_EQ(box("pinion.completing.settings.tilt_angle")["width"].number(), 0);
  browser.fill("pinion.convex.settings.blank_offset", "DOWN 24.68");
  browser.follow("Preview");
  EXPECT_THAT(browser.evaluate("document.querySelector('.lead').innerText").string(),
              AllOf(HasSubstr("Not verified"),
                    HasSubstr("It verifies with “Pinion, convex: Blank offset” at DOWN 26.48 mm")));
  EXPECT_THAT(
      browser.evaluate("[...document.querySelectorAll('[aria-invalid]')].map(field => field.id)").strings(),
      testing::ElementsAre("pinion.convex.settings.blank_offset"));
  look_at("old-summary", false);
  browser.follow("Save as a new revision");
  browser.follow("Revise it");
  EXPECT_EQ(browser.evaluate("document.querySelector('[aria-invalid]').id").string(),
            "pinion.convex.settings.blank_offset");
}

TEST_F(OnScreen, EveryPrintedSheetsCodeOpensItsRevisionAndSaysIfItIsCurrent) {
  client.post("/api/jobs", example_text());
  client.post("/api/jobs/1/release");
  // The codes are read at the resolution of a poor copier.
  const auto codes_on = [&](const std::string& pdf) {
    run_program({"pdftoppm", "-r", "200", "-gray", folder.write("sheet.pdf", pdf), folder.path("sheet")});
    std::vector<std::string> codes;
    for (int page = 1; std::filesystem::exists(folder.path(fmt::format("sheet-{}.pgm", page))); ++page) {
      const std::string picture = folder.path(fmt::format("sheet-{}.pgm", page));
      codes.emplace_back(trimmed(
          run_program({"zbarimg", "-q", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", picture}).out));
      std::filesystem::remove(picture);
    }
    return codes;
  };
  const std::vector<std::string> codes = codes_on(client.get("/api/jobs/1/summary?format=pdf").body);
  ASSERT_EQ(codes.size(), 4U);
  EXPECT_THAT(codes, testing::Each(testing::StartsWith(url("/jobs/1?revision=1&"))));
  browser.open(codes.front());
  EXPECT_THAT(browser.text(), HasSubstr("Your paper is current"));
  EXPECT_EQ(codes_on(browser.print_to_pdf()), codes);
  browser.evaluate("document.querySelector('.sheet .prose').style.marginTop = '150mm'");
  EXPECT_THAT(codes_on(browser.print_to_pdf()), AllOf(testing::SizeIs(5), testing::Each(codes.front())));
  browser.open(url("/jobs/1/setup?cut=2"));
  EXPECT_THAT(codes_on(browser.print_to_pdf()), testing::ElementsAre(codes.front()));
  browser.evaluate("document.querySelector('.dials').style.marginTop = '150mm'");
  EXPECT_THAT(codes_on(browser.print_to_pdf()), testing::ElementsAre(codes.front(), codes.front()));

  client.post("/api/jobs/1/revisions?base=1", example_text("axle-8x43-proven.toml"));
  client.post("/api/jobs/1/release");
  browser.open(codes.front());
  EXPECT_THAT(browser.text(), HasSubstr("Your paper is out of date. Superseded: cut revision 2."));
  browser.open(replaced(codes.front(), "revision=1", "revision=2"));
  EXPECT_THAT(browser.text(), HasSubstr("Your paper is not of this revision"));

  cradle({"shop", "preferences", "--address", "HTTPS://Cradle.invalid/"});
  cradle({"blank", "@1", "-o", folder.path("blank.pdf")});
  EXPECT_THAT(codes_on(read_file(folder.path("blank.pdf"))),
              testing::ElementsAre(testing::StartsWith("https://cradle.invalid/jobs/1?revision=2&")));
}

}  // namespace
}  // namespace cradle

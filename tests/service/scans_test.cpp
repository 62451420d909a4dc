#include <Poco/Net/StreamSocket.h>
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>

#include "core/files.h"
#include "db/check.h"
#include "db/inspections.h"
#include "db/schema/database.h"
#include "service/app/dispatch.h"
#include "shop/stored/inspections.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

/// A request sent by hand, so that it can stop at any byte.
class HandSent {
 public:
  HandSent(int port, const std::string& query, const std::string& headers)
      : socket_(Poco::Net::SocketAddress("127.0.0.1", static_cast<Poco::UInt16>(port))) {
    socket_.setReceiveTimeout(Poco::Timespan(120, 0));
    send(fmt::format("POST /api/jobs/1/scans?member=pinion{} HTTP/1.1\r\nHost: localhost\r\n{}\r\n\r\n",
                     query, headers));
  }
  void send(std::string_view bytes) { socket_.sendBytes(bytes.data(), static_cast<int>(bytes.size())); }
  std::string status_line() {
    std::string answer(12, ' ');
    socket_.receiveBytes(answer.data(), static_cast<int>(answer.size()));
    return answer;
  }

 private:
  Poco::Net::StreamSocket socket_;
};

struct Scans : testing::Test, RunningService {
  Scans() : RunningService({"--max-upload", "20 MB", "--max-scans", "2"}) {
    client.post("/api/jobs", example_text());
  }

  int open_uploads() {
    int count = 0;
    std::error_code closed;
    for (const auto& file :
         std::filesystem::directory_iterator(fmt::format("/proc/{}/fd", server.process()))) {
      count +=
          std::filesystem::read_symlink(file, closed).string().find(".cradle-upload") != std::string::npos;
    }
    return count;
  }
  void wait_for_uploads(int count) {
    wait_until([&] { return open_uploads() == count; }, fmt::format("{} uploads", count));
  }
};

TEST_F(Scans, UploadGivesTheCommandLinesResultAndItsCorrectionMendsThePart) {
  const std::string path = misset_pinion_scan("@1");
  Reply reply = client.post("/api/jobs/1/scans?member=pinion&serial=S-1&name=first.ply",
                            read_file(path, 1 << 28), {{"Transfer-Encoding", "chunked"}});
  ASSERT_EQ(reply.status, 201) << reply.body;
  EXPECT_FALSE(reply.json()["passed"].boolean());
  EXPECT_EQ(reply.json()["scan_sha256"].string(), sha256_of_file(path));
  const Outcome compared = cradle({"compare", "@1", path, "--member", "pinion", "--format", "json"});
  EXPECT_EQ(reply.json()["flanks"].dump(), Json::parse(compared.out)["flanks"].dump());
  EXPECT_EQ(client.get("/api/jobs?failed=true").json()["jobs"].items().size(), 1U);

  const std::string correction = reply.headers["location"] + "/correction";
  EXPECT_EQ(client.post(correction).json()["revision"].integer(), 2);
  EXPECT_EQ(client.post(correction).status, 409);
  EXPECT_EQ(client.get("/api/jobs/1").json()["inspection"].integer(), 1);
  const Json saved = client.get("/api/jobs/1/summary").json()["cuts"]["pinion_concave"];
  const Json proposed = client.get(correction).json()["cuts"]["pinion_concave"];
  for (const std::string& key : proposed.keys()) EXPECT_EQ(saved[key].dump(), proposed[key].dump()) << key;

  // The next part is cut on the same faulty machine, set to the new revision.
  reply = client.post("/api/jobs/1/scans?member=pinion", read_file(misset_pinion_scan("@1.2"), 1 << 28));
  EXPECT_TRUE(reply.json()["passed"].boolean());
  EXPECT_EQ(client.get("/api/jobs?failed=true").json()["jobs"].items().size(), 0U);
  EXPECT_EQ(open_uploads(), 2);
}

TEST_F(Scans, TheLastFewAreKeptForTheirAlignedPointsAndEveryOneForItsPicture) {
  const std::string path = misset_pinion_scan("@1");
  const auto send = [&] {
    return client.post("/api/jobs/1/scans?member=pinion&spray=2um", read_file(path, 1 << 28)).status;
  };
  ASSERT_EQ(send(), 201);
  cradle({"compare", "@1", path, "--member", "pinion", "--spray", "2um", "--write-points",
          folder.path("points.ply")});
  EXPECT_TRUE(client.get("/api/jobs/1/inspections/1/points").body ==
              read_file(folder.path("points.ply"), 1 << 28));
  EXPECT_THAT(client.get("/jobs/1/inspections/1").body, HasSubstr("The aligned points"));

  for (int more = 0; more < 4; ++more) {
    misset_pinion_scan("@1");
    send();
  }
  wait_until([&] { return open_uploads() == 4; }, "the oldest scan to go");
  EXPECT_THAT(client.get("/api/jobs/1/inspections/1/points").body, HasSubstr("no longer at hand"));
  EXPECT_THAT(client.get("/jobs/1/inspections/1").body,
              AllOf(testing::Not(HasSubstr("The aligned points")), HasSubstr("/solid?")));
  const std::string picture = client.get("/api/jobs/1/inspections/1/picture").body;
  EXPECT_EQ(Json::parse(picture)["deviations"].items().size(), 8U);
  RunningService other;
  other.client.post("/api/import", client.get("/api/jobs/1/export").body);
  EXPECT_TRUE(other.client.get("/api/jobs/1/inspections/1/picture").body == picture);

  cradle({"solid", "@1", "--member", "both", "-o", folder.path("pair.stl")});
  EXPECT_TRUE(client.get("/api/jobs/1/solid?member=both").body ==
              read_file(folder.path("pair.stl"), 1 << 28));
}

TEST_F(Scans, AGridOfDeviationsIsRecordedLikeAScan) {
  const std::string grid =
      cradle({"compare", "@1", misset_pinion_scan("@1"), "--member", "pinion", "--format", "csv"}).out;
  const Reply reply = client.post("/api/jobs/1/scans?member=pinion&kind=deviations&name=grid.csv", grid);
  ASSERT_EQ(reply.status, 201) << reply.body;
  EXPECT_THAT(reply.json()["verdict"].string(), StartsWith("FAIL: form of the mean flank"));
  EXPECT_EQ(client.post(reply.headers.at("location") + "/correction").json()["revision"].integer(), 2);
  EXPECT_THAT(client.post("/api/jobs/1/scans?member=pinion&kind=deviations&name=grid.csv", "x,y,z\n").body,
              HasSubstr("grid.csv: no line is headed"));

  const std::string path = folder.write("grid.csv", grid + "\n");
  EXPECT_EQ(cradle({"compare", "@1.1", "--deviations", path, "--member", "pinion", "--record"}).exit_code, 1);
  EXPECT_EQ(client.get("/api/jobs/1/inspections/2").json()["scan_sha256"].string(), sha256_of_file(path));
  EXPECT_EQ(
      client.get("/api/jobs/1/limits?member=gear&tolerance=0.03").json()["limits"]["tooth_form"].dump(0),
      "[-0.06,0.06]");
}

TEST_F(Scans, CommandLineRecordsAnInspectionAndSavesALinkedRevision) {
  const std::string path = misset_pinion_scan("@1");
  EXPECT_EQ(
      cradle({"compare", "@1", path, "--member", "pinion", "--serial", "S-9", "--cut-on", "Bay 2"}).exit_code,
      1);
  EXPECT_THAT(
      cradle({"correct", "@1", misset_pinion_scan("@1", "next.ply"), "--member", "pinion", "--save"}).err,
      HasSubstr("Saved as @1.2"));
  const Json history = client.get("/api/jobs/1/history").json();
  const Json first = history["inspections"].at(0);
  EXPECT_EQ(first["serial"].string(), "S-9");
  EXPECT_EQ(first["machine"].string(), "Bay 2");
  EXPECT_EQ(first["scan_sha256"].string(), sha256_of_file(path));
  EXPECT_EQ(history["revisions"].at(1)["inspection"].integer(), 2);
  EXPECT_THAT(client.get("/jobs/1/inspections/1").body, HasSubstr("<svg"));
  EXPECT_EQ(cradle({"correct", "@1.1", path, "--member", "pinion", "--save"}).exit_code, 2);
  EXPECT_THAT(
      cradle({"compare", source_path("examples/axle-8x43.toml"), path, "--member", "pinion", "--record"}).err,
      HasSubstr("Only a stored job"));
}

TEST_F(Scans, WrongFileIsNamedAsTheUserKnowsIt) {
  const Reply reply = client.post("/api/jobs/1/scans?member=gear&name=part+7.zip", "PK\3\4....");
  EXPECT_EQ(reply.status, 400);
  EXPECT_THAT(reply.json()["detail"].string(), StartsWith("part 7.zip: "));
  EXPECT_THAT(client.post("/api/jobs/1/scans", "x").json()["detail"].string(), HasSubstr("member"));

  const std::string task =
      client.post("/api/jobs/1/scans?member=gear&wait=false", "PK\3\4....").headers["location"];
  wait_until([&] { return client.get(task).json()["state"].string() == "failed"; }, "the task");
  EXPECT_EQ(client.get(task).json()["problem"]["status"].integer(), 400);
  EXPECT_EQ(client.get("/api/jobs/1/inspections").json()["inspections"].items().size(), 0U);
}

TEST_F(Scans, UploadPastTheLimitIsRefusedBeforeItsBody) {
  EXPECT_EQ(HandSent(server.port(), "", "Content-Length: 3000000000\r\nExpect: 100-continue").status_line(),
            "HTTP/1.1 413");
  EXPECT_EQ(HandSent(server.port(), "", "Content-Length: 1000\r\nExpect: 100-continue").status_line(),
            "HTTP/1.1 100");
  const Reply endless = client.post("/api/jobs/1/scans?member=gear", std::string(21 << 20, '1'),
                                    {{"Transfer-Encoding", "chunked"}});
  EXPECT_EQ(endless.status, 413);
  EXPECT_THAT(endless.body, HasSubstr("limit of 20 MB"));
}

TEST_F(Scans, FullQueueStillServesSheetsAndDroppedUploadsLeaveNothing) {
  {
    HandSent plain(server.port(), "", "Content-Length: 100000");
    HandSent chunked(server.port(), "", "Transfer-Encoding: chunked");
    plain.send("1 2 3\n");
    chunked.send("6\r\n1 2 3\n\r\n");
    wait_for_uploads(2);
    Reply third = client.post("/api/jobs/1/scans?member=gear", "1 2 3\n");
    EXPECT_EQ(third.status, 503);
    EXPECT_EQ(third.headers["retry-after"], "5");
    EXPECT_EQ(client.get("/api/jobs/1/summary").status, 200);
  }
  wait_for_uploads(0);
  wait_until([&] { return client.post("/api/jobs/1/scans?member=gear", "x").status == 400; }, "a free place");
  for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
    EXPECT_THAT(file.path().filename(), StartsWith("shop.db"));
  }
}

TEST_F(Scans, ScanThatStopsAtALineEndIsNotTakenAsWhole) {
  const std::string points = read_file(misset_pinion_scan("@1", "scan.asc"), 1 << 28);
  HandSent(server.port(), "", "Transfer-Encoding: chunked")
      .send(fmt::format("{:x}\r\n{}\r\n", points.size(), points));
  HandSent(server.port(), "&serial=2", fmt::format("Content-Length: {}", points.size() + 1)).send(points);
  wait_until([&] { return server.log().find("member=pinion 400") != std::string::npos; },
             "the first refusal");
  wait_until([&] { return server.log().find("serial=2 400") != std::string::npos; }, "the second refusal");
  EXPECT_EQ(client.get("/api/jobs/1/inspections").json()["inspections"].items().size(), 0U);
}

TEST_F(Scans, SigtermFinishesUploadsAndComparisonsUnderWay) {
  const std::string scan = read_file(misset_pinion_scan("@1"), 1 << 28);
  HandSent slow(server.port(), "", fmt::format("Content-Length: {}", scan.size()));
  slow.send(scan.substr(0, 1000));
  wait_for_uploads(1);
  EXPECT_EQ(
      client.post("/api/jobs/1/scans?member=pinion&wait=false", read_file(misset_pinion_scan("@1"), 1 << 28))
          .status,
      202);
  kill(server.process(), SIGTERM);
  slow.send(scan.substr(1000));
  EXPECT_EQ(slow.status_line(), "HTTP/1.1 201");
  EXPECT_EQ(server.wait(), 0);
  Database shop(database);
  EXPECT_EQ(inspections_of(shop, 1).size(), 2U);
  EXPECT_THAT(check_database(shop).faults, testing::IsEmpty());
}

}  // namespace
}  // namespace cradle

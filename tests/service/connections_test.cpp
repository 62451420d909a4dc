#include <Poco/Net/SecureStreamSocket.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>

#include "core/files.h"
#include "service/http/watchdog.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using Poco::Net::StreamSocket;

Poco::Net::SocketAddress address_of(const RunningService& service) {
  return {"127.0.0.1", static_cast<Poco::UInt16>(service.server.port())};
}

void say(StreamSocket& socket, const std::string& bytes) {
  socket.sendBytes(bytes.data(), static_cast<int>(bytes.size()));
}

std::string status_from(StreamSocket& socket) {
  std::string line(12, ' ');
  socket.setReceiveTimeout(Poco::Timespan(120, 0));
  socket.receiveBytes(line.data(), static_cast<int>(line.size()));
  return line.substr(9);
}

TEST(Chunks, AJobIsStoredWholeOrNotAtAll) {
  RunningService service;
  const std::string job = example_text();
  const std::size_t half = job.find("\n[pinion");
  ASSERT_EQ(service.client.post("/api/preview", job.substr(0, half)).status, 200)
      << "the first half is a job too";
  const std::string first = fmt::format("{:X};note=1\r\n{}\r\n", half, job.substr(0, half));
  const std::string second = fmt::format("{:x}\r\n{}\r\n", job.size() - half, job.substr(half));
  const auto status_of = [&](const std::string& body, const std::string& coding = "chunked") {
    StreamSocket socket(address_of(service));
    say(socket,
        "POST /api/jobs HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: " + coding + "\r\n\r\n" + body);
    return status_from(socket);
  };
  for (const std::string& rest :
       std::vector<std::string>{"zz\r\n", "\r\n", "-1\r\n", "0x\r\n\r\n", "10000000000000000\r\n\r\n",
                                "0\n\n", "2\r\nabc\r\n0\r\n\r\n", "0\r\n" + second})
    EXPECT_EQ(status_of(first + rest), "400") << rest;
  EXPECT_EQ(status_of(first + "0\r\n\r\n", "gzip, chunked"), "501");
  EXPECT_EQ(service.client.get("/api/jobs").json()["jobs"].items().size(), 0U);

  EXPECT_EQ(status_of(first + second + "0\r\nX-Trailer: 1\r\n\r\n", "Chunked"), "201");
  EXPECT_EQ(service.client.get("/api/jobs/1/file").body, job);
}

/// The clients stay connected throughout, so the service must have cut them off. Left to time out, each
/// would outlast the wait.
void expect_to_stop(RunningService& service) {
  kill(service.server.process(), SIGTERM);
  const std::string status = fmt::format("/proc/{}/status", service.server.process());
  wait_until(
      [&] {
        return read_file(status).find("zombie") != std::string::npos &&
               read_file(status).find("Threads:\t1\n") != std::string::npos;
      },
      "the service to stop", std::chrono::seconds(40));
  EXPECT_EQ(service.server.wait(), 0);
}

TEST(Stopping, IsNotHeldUpByClientsThatStall) {
  RunningService service;
  service.client.post("/api/jobs", example_text());
  StreamSocket silent(address_of(service));
  StreamSocket half_a_header(address_of(service));
  say(half_a_header, "GET / HTTP/1.1\r\nHo");
  StreamSocket half_a_body(address_of(service));
  say(half_a_body,
      "POST /api/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\nExpect: 100-continue\r\n\r\n");
  ASSERT_EQ(status_from(half_a_body), "100");

  StreamSocket not_reading(address_of(service));
  std::string requests;
  for (int i = 0; i < 95; ++i) requests += "GET /api/jobs/1/export HTTP/1.1\r\nHost: localhost\r\n\r\n";
  say(not_reading, requests);
  const auto answered = [&] { return std::ranges::count(service.server.log(), '\n'); };
  for (auto before = 0L; std::exchange(before, answered()) != answered();)
    std::this_thread::sleep_for(std::chrono::seconds(1));
  ASSERT_LT(answered(), 95) << "the answers must have filled the buffers";
  expect_to_stop(service);
}

TEST(Stopping, IsNotHeldUpByIdleTlsConnections) {
  const ScratchFolder keys;
  const std::string certificate = make_certificate(keys);
  RunningService service({"--tls-cert", certificate, "--tls-key", keys.path("key.pem")});
  StreamSocket half_a_greeting(address_of(service));
  say(half_a_greeting, "\x16\x03\x01");
  using Poco::Net::Context;
  Poco::Net::SecureStreamSocket greeted(
      address_of(service), new Context(Context::TLS_CLIENT_USE, certificate, Context::VERIFY_STRICT));
  greeted.completeHandshake();
  Client served(service.server.port(), certificate);
  EXPECT_EQ(served.get("/healthz").status, 200);
  expect_to_stop(service);
}

TEST(Watchdog, CutsOffAStalledClientButNeverWork) {
  std::array<int, 2> stalled{};
  std::array<int, 2> busy{};
  for (auto* ends : {&stalled, &busy}) ASSERT_EQ(socketpair(AF_UNIX, SOCK_STREAM, 0, ends->data()), 0);
  const auto is_cut = [](int end) {
    pollfd asked{end, POLLIN, 0};
    return poll(&asked, 1, 0) > 0;
  };
  Watchdog watchdog({.usual = std::chrono::milliseconds(900)});
  Watchdog::Watch working(watchdog, busy[0]);
  working.enter(Watchdog::Phase::working);
  Watchdog::Watch sending(watchdog, stalled[0]);
  sending.enter(Watchdog::Phase::moving);
  wait_until([&] { return is_cut(stalled[1]); }, "the cut");
  EXPECT_FALSE(is_cut(busy[1]));
  for (const int end : {stalled[0], stalled[1], busy[0], busy[1]}) close(end);
}

}  // namespace
}  // namespace cradle

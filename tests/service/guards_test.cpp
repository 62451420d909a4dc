#include "service/http/guards.h"

#include <gmock/gmock.h>

#include <future>

#include "core/text.h"
#include "db/schema/database.h"
#include "service/app/dispatch.h"
#include "service/routes.h"
#include "tests/service/running_service.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::Not;

struct Guards : testing::Test, RunningService {
  Reply log_in(const std::string& name, const std::string& password, const std::string& next = "/") {
    return client.submit("/login", {{"name", name}, {"password", password}, {"next", next}});
  }
  static Headers session_of(const Reply& login) {
    return {{"Cookie", split(login.headers.at("set-cookie"), ';')[0]}};
  }
};

/// The rights as the manual states them, written apart from the table of routes.
int least_rank_for(const Route& route) {
  const std::vector<std::string> open = {"/healthz",    "/api/openapi.json", "/login",      "/logout",
                                         "/cradle.css", "/cradle.js",        "/cradle.svg", "/three.js"};
  if (std::count(open.begin(), open.end(), route.path) > 0) return 0;
  if (route.path == "/jobs/new" || route.path == "/size" || route.path.ends_with("/revise") ||
      route.path == "/recover" || route.path.ends_with("/mate") || route.path.ends_with("/refresh"))
    return 3;
  if (route.method == "GET") return 1;
  return route.path.ends_with("/scans") || route.path.ends_with("/setup") ||
                 route.path.ends_with("/set-ups") || route.path.ends_with("/cut-to")
             ? 2
             : 3;
}

TEST_F(Guards, EachRoleIsKeptToItsRightsOnEveryRoute) {
  std::vector<Headers> by_rank = {{{"Authorization", "Bearer made-up"}}};
  for (const char* role : {"viewer", "inspector", "engineer"}) {
    by_rank.push_back({{"Authorization", "Bearer " + add_user(role, role)}});
  }
  for (const Route& route : all_routes()) {
    std::string path = route.path;
    for (const char* part : {"{id}", "{number}", "{name}", "{task}"}) path = replaced(path, part, "99");
    for (int rank = 0; rank < 4; ++rank) {
      if (route.path == "/login" || (rank == 3 && path.ends_with("/examples"))) continue;
      const int status = client.send(route.method, path, "", by_rank[rank]).status;
      const int refusal = rank == 0 ? 401 : 403;
      EXPECT_EQ(status == refusal, rank < least_rank_for(route))
          << route.method << path << rank << " " << status;
      EXPECT_LT(status, 500) << route.method << path;
    }
  }
}

TEST_F(Guards, ChangesRecordWhoMadeThem) {
  const Headers token = {{"Authorization", "Bearer " + add_user("engineer-2", "engineer")}};
  ASSERT_EQ(client.post("/api/jobs", example_text(), token).status, 201);
  client.post("/api/jobs/1/release", "", token);
  const Json history = client.get("/api/jobs/1/history", token).json();
  EXPECT_EQ(history["revisions"].at(0)["author"].string(), "engineer-2");
  EXPECT_EQ(history["events"].at(0)["author"].string(), "engineer-2");
  EXPECT_THAT(server.log(), HasSubstr("127.0.0.1 \"engineer-2\" POST /api/jobs 201"));
  cradle({"user", "token", "engineer-2", "--revoke"});
  EXPECT_EQ(client.get("/api/jobs", token).status, 401);
}

TEST_F(Guards, SessionBeginsAtLoginAndEndsAtLogoutOrExpiry) {
  add_user("setter", "viewer");
  EXPECT_EQ(client.get("/machines", {{"Accept", "text/html"}}).headers["location"],
            "/login?next=%2Fmachines");
  Reply login = log_in("Setter", "password of setter", "/machines");
  EXPECT_EQ(login.headers["location"], "/machines");
  EXPECT_THAT(login.headers["set-cookie"], AllOf(HasSubstr("HttpOnly"), HasSubstr("SameSite")));
  EXPECT_EQ(client.get("/api/jobs", session_of(login)).status, 200);
  client.post("/logout", "", session_of(login));
  EXPECT_EQ(client.get("/api/jobs", session_of(login)).status, 401);

  login = log_in("setter", "password of setter", "//elsewhere.invalid/");
  EXPECT_EQ(login.headers["location"], "/");
  Database(database).run("UPDATE tokens SET expires_at = '2001-01-01T00:00:00Z'");
  EXPECT_EQ(client.get("/api/jobs", session_of(login)).status, 401);
}

TEST_F(Guards, FormSentAfterTheSessionEndedIsCarriedThroughTheLogin) {
  add_user("engineer", "engineer");
  EXPECT_THAT(client.submit("/jobs/new", {{"notes", "an hour's work"}}).body, HasSubstr("hour%27s%20work"));
  const Reply after = client.submit("/login", {{"name", "engineer"},
                                               {"password", "password of engineer"},
                                               {"next", "/jobs/new"},
                                               {"held", "?notes=work"}});
  EXPECT_THAT(after.body,
              AllOf(HasSubstr(R"(action="/jobs/new")"), HasSubstr(R"(name="notes" value="work")")));
}

TEST_F(Guards, RepeatedFailuresMeetAWait) {
  add_user("setter", "viewer");
  Reply reply;
  for (int tries = 0; tries < 8 && reply.status != 429; ++tries) {
    reply = log_in("setter", "a wrong one");
    EXPECT_THAT(reply.body, Not(HasSubstr("a wrong one")));
  }
  EXPECT_EQ(reply.status, 429);
  EXPECT_THAT(reply.body, HasSubstr("Try again in"));
}

TEST(LoginThrottle, WaitDoublesAndIsForgotten) {
  using std::chrono::seconds;
  LoginThrottle throttle;
  const LoginThrottle::Clock::time_point start;
  for (int i = 0; i < 6; ++i) throttle.failed("Setter", "tablet", start);
  EXPECT_THROW(throttle.admit("SETTER", "office", start + seconds(7)), HttpError);
  EXPECT_NO_THROW(throttle.admit("setter", "tablet", start + seconds(8)));
  EXPECT_NO_THROW(throttle.admit("other", "tablet", start));
  for (int i = 0; i < 4; ++i) throttle.failed(std::to_string(i), "tablet", start);
  EXPECT_THROW(throttle.admit("other", "tablet", start), HttpError);

  throttle.admit("setter", "tablet", start + seconds(4000));
  throttle.failed("setter", "tablet", start + seconds(4000));
  EXPECT_NO_THROW(throttle.admit("setter", "tablet", start + seconds(4000)));
}

TEST_F(Guards, OtherSitesCannotPostOrUseAForgedHost) {
  for (const Headers& foreign : {Headers{{"Origin", "http://elsewhere.invalid"}},
                                 {{"Origin", "null"}},
                                 {{"Origin", "http://127.0.0.1:1"}},
                                 {{"Referer", "http://elsewhere.invalid/" + url("/")}},
                                 {{"Sec-Fetch-Site", "same-site"}},
                                 {{"Host", "elsewhere.invalid"}, {"Origin", "http://elsewhere.invalid"}}}) {
    EXPECT_EQ(client.post("/api/jobs", example_text(), foreign).status, 403) << foreign.begin()->second;
  }
  EXPECT_EQ(client.get("/api/jobs").json()["jobs"].items().size(), 0U);
  EXPECT_EQ(client.get("/api/jobs", {{"Host", "localhost.elsewhere.invalid"}}).status, 403);
  EXPECT_EQ(client.get("/api/jobs", {{"Host", "LOCALHOST:8116"}}).status, 200);
  EXPECT_EQ(client.post("/api/jobs", example_text(), {{"Origin", url("")}}).status, 201);

  RunningService named({"--allow-host", "cradle.invalid"});
  EXPECT_EQ(named.client.get("/healthz", {{"Host", "cradle.invalid:443"}}).status, 200);
}

TEST_F(Guards, AddressBeyondLoopbackNeedsAccounts) {
  // A Site does not listen; only a Server does.
  const ServiceOptions options{.listen = {.host = "0.0.0.0"}, .database = database};
  EXPECT_THAT(refusal_of([&] { Site{options}; }), HasSubstr("cradle user add"));
  add_user("engineer", "engineer");
  Site site(options);
  cradle({"user", "remove", "engineer"});
  EXPECT_EQ(answer(site, {.method = "GET", .path = "/api/jobs", .headers = {{{"host", "localhost"}}}}).status,
            401);
}

TEST_F(Guards, PortInUseIsRefused) {
  const Outcome second = cradle({"serve", "--port", std::to_string(server.port())});
  EXPECT_EQ(second.exit_code, 3);
  EXPECT_THAT(second.err, HasSubstr("Try another --port"));
}

TEST(Tls, ServesWithACertificateAndMarksItsCookieSecure) {
  const ScratchFolder keys;
  const std::string certificate = make_certificate(keys);
  RunningService service({"--tls-cert", certificate, "--tls-key", keys.path("key.pem")});
  Client secure(service.server.port(), certificate);
  EXPECT_EQ(secure.post("/api/jobs", example_text()).status, 201);
  service.add_user("setter", "viewer");
  EXPECT_THAT(
      secure.submit("/login", {{"name", "setter"}, {"password", "password of setter"}}).headers["set-cookie"],
      HasSubstr("; Secure"));
  EXPECT_EQ(service.server.stop(), 0);
  EXPECT_THAT(
      service.cradle({"serve", "--port", "0", "--tls-cert", certificate, "--tls-key", certificate}).err,
      HasSubstr("not a PEM certificate and its key"));
}

TEST(WorkQueue, IsBoundedAndFinishesWhatItTook) {
  std::promise<void> go;
  int done = 0;
  {
    WorkQueue queue("scans", 1, 2);
    queue.start(queue.reserve(), [&] { go.get_future().wait(); });
    queue.start(queue.reserve(), [&] { ++done; });
    EXPECT_THAT(refusal_of([&] { queue.reserve(); }), HasSubstr("Too many scans"));
    go.set_value();
  }
  EXPECT_EQ(done, 1);
}

}  // namespace
}  // namespace cradle

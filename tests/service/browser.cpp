#include "tests/service/browser.h"

#include <Poco/Base64Decoder.h>
#include <Poco/StreamCopier.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "core/files.h"

namespace cradle {
namespace {

std::string from_base64(const std::string& text) {
  std::istringstream encoded(text);
  Poco::Base64Decoder decoder(encoded);
  std::string bytes;
  Poco::StreamCopier::copyToString(decoder, bytes);
  return bytes;
}

}  // namespace

Browser::Browser(bool with_webgl)
    : driver_({"chromedriver", "--port=0"}, "successfully on port "), client_(driver_.port()) {
  std::vector<std::string> flags = {"--headless",
                                    "--disable-gpu",
                                    "--hide-scrollbars",
                                    "--disable-quic",
                                    "--no-first-run",
                                    "--no-proxy-server",
                                    "--disable-dev-shm-usage",
                                    "--disable-background-networking",
                                    "--disable-component-update",
                                    "--disable-sync",
                                    "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
                                    "--user-data-dir=" + profile_.path()};
  flags.emplace_back(with_webgl ? "--enable-unsafe-swiftshader" : "--disable-3d-apis");
  if (geteuid() == 0) flags.emplace_back("--no-sandbox");  // Chromium does not start as root with it
  const Json wanted = Json::object().set("goog:chromeOptions", Json::object().set("args", flags));
  const Json started = command("POST", "/session",
                               Json::object().set("capabilities", Json::object().set("alwaysMatch", wanted)));
  session_ = "/session/" + started["sessionId"].string();
}

Browser::~Browser() {
  try {
    command("DELETE", "");
  } catch (const std::exception& error) {
    fmt::print(stderr, "Chromium did not close: {}\n", error.what());
  }
}

Json Browser::command(const std::string& method, const std::string& path, const Json& body) {
  const Reply reply = client_.send(method, session_ + path, method == "POST" ? body.dump(0) : "");
  if (reply.status != 200) {
    throw std::runtime_error(
        fmt::format("{} {}: {}", path, body.dump(0), reply.json()["value"]["message"].string()));
  }
  return reply.json()["value"];
}

std::string Browser::find(const std::string& element) {
  const Json found = command(
      "POST", "/element",
      Json::object().set("using", element.starts_with('/') ? "xpath" : "css selector").set("value", element));
  return "/element/" + found[found.keys().front()].string();
}

void Browser::open(const std::string& url) { command("POST", "/url", Json::object().set("url", url)); }

void Browser::resize(int width, int height) {
  const Json metrics = Json::object()
                           .set("width", width)
                           .set("height", height)
                           .set("deviceScaleFactor", 1)
                           .set("mobile", false);
  command("POST", "/goog/cdp/execute",
          Json::object().set("cmd", "Emulation.setDeviceMetricsOverride").set("params", metrics));
}

void Browser::click(const std::string& element) {
  const std::string path = find(element);
  // The driver would scroll only until it is in view, which may be under the bar of buttons.
  const Json reference =
      Json::object().set("element-6066-11e4-a52e-4f735466cecf", path.substr(path.rfind('/') + 1));
  command("POST", "/execute/sync",
          Json::object()
              .set("script", "arguments[0].scrollIntoView({block: 'center'})")
              .set("args", Json::array().add(reference)));
  command("POST", path + "/click");
}

void Browser::follow(const std::string& text) {
  evaluate("window.isOldPage = true");
  const std::string exact = fmt::format(R"(//*[self::a or self::button][normalize-space() = "{}"])", text);
  click(fmt::format(R"({0} | //*[self::a or self::button][starts-with(normalize-space(), "{1}")][not({0})])",
                    exact, text));
  wait_until(
      [&] {
        try {
          return evaluate("!window.isOldPage && document.readyState === 'complete'").boolean();
        } catch (const std::runtime_error&) {
          return false;  // asked between two pages
        }
      },
      "the page after " + text);
}

void Browser::fill(const std::string& id, const std::string& text) {
  const std::string field = find(fmt::format("[id='{}']", id));
  const std::string kind = evaluate(fmt::format("document.getElementById('{}').type", id)).string();
  if (kind.starts_with("select")) return click(fmt::format("[id='{}'] [value='{}']", id, text));
  if (kind != "file") command("POST", field + "/clear");
  command("POST", field + "/value", Json::object().set("text", text));
}

void Browser::press(const std::string& key) {
  const Json active = command("GET", "/element/active");
  command("POST", "/element/" + active[active.keys().front()].string() + "/value",
          Json::object().set("text", key));
}

void Browser::press_in_turn(const std::string& key, int times) {
  Json actions = Json::array();
  for (int time = 0; time < times; ++time) {
    for (const char* type : {"keyDown", "keyUp"})
      actions.add(Json::object().set("type", type).set("value", key));
  }
  const Json keyboard = Json::object().set("type", "key").set("id", "keys").set("actions", actions);
  command("POST", "/actions", Json::object().set("actions", Json::array().add(keyboard)));
}

void Browser::touch(const std::string& element, double across, double down, int drag) {
  const Json box =
      evaluate(fmt::format("(found => (found.scrollIntoView({{block: 'center'}}), "
                           "found.getBoundingClientRect()))(document.querySelector('{}'))",
                           element));
  const auto move = [&](int further) {
    return Json::object()
        .set("type", "pointerMove")
        .set("x", std::lround(box["x"].number() + across * box["width"].number()) + further)
        .set("y", std::lround(box["y"].number() + down * box["height"].number()));
  };
  Json actions = Json::array().add(move(0)).add(Json::object().set("type", "pointerDown").set("button", 0));
  if (drag != 0) actions.add(move(drag / 2)).add(move(drag));
  actions.add(Json::object().set("type", "pointerUp").set("button", 0));
  const Json finger = Json::object()
                          .set("type", "pointer")
                          .set("id", "finger")
                          .set("parameters", Json::object().set("pointerType", "touch"))
                          .set("actions", actions);
  command("POST", "/actions", Json::object().set("actions", Json::array().add(finger)));
}

Json Browser::evaluate(const std::string& expression) {
  return command("POST", "/execute/sync",
                 Json::object().set("script", "return " + expression).set("args", Json::array()));
}

std::string Browser::print_to_pdf() {
  const Json a4 = Json::object().set("width", 21).set("height", 29.7);
  return from_base64(command("POST", "/print", Json::object().set("page", a4)).string());
}

void Browser::screenshot(const std::string& name, int most_height) {
  const char* folder = std::getenv("CRADLE_SCREENSHOTS");
  if (folder == nullptr) return;
  const Json size = evaluate("[innerWidth, innerHeight, document.documentElement.scrollHeight]");
  const auto side = [&](std::size_t i) { return static_cast<int>(size.at(i).integer()); };
  resize(side(0), std::min(side(2), most_height));
  write_file(fmt::format("{}/{}.png", folder, name), from_base64(command("GET", "/screenshot").string()));
  resize(side(0), side(1));
}

}  // namespace cradle

#pragma once

#include <string>

#include "tests/service/running_service.h"

namespace cradle {

/// Headless Chromium, driven through chromedriver from PATH. It can reach 127.0.0.1 only.
/// Elements are named by CSS selector, or by XPath where the name starts with a slash.
class Browser {
 public:
  /// With `with_webgl`, WebGL is drawn in software.
  explicit Browser(bool with_webgl = true);
  ~Browser();

  void open(const std::string& url);
  void resize(int width, int height);
  void click(const std::string& element);
  /// Clicks the button or link with this text, and waits for the next page.
  void follow(const std::string& text);
  /// Types into a field, in place of what it held; or chooses a file or a list's item.
  void fill(const std::string& id, const std::string& text);
  /// Key codes are WebDriver's: "\uE004" is Tab and "\uE007" Enter.
  void press(const std::string& key);

  /// Presses the key several times, each time on whatever has the focus then.
  void press_in_turn(const std::string& key, int times);
  /// Touches the element at these shares of its width and height, and then drags the finger by `drag` pixels.
  void touch(const std::string& element, double across, double down, int drag = 0);

  /// The value of a JavaScript expression.
  Json evaluate(const std::string& expression);
  /// What a reader sees of the page.
  std::string text() { return evaluate("document.body.innerText").string(); }
  std::string print_to_pdf();

  /// Saves NAME.png, at most `most_height` pixels high, if CRADLE_SCREENSHOTS names a folder.
  void screenshot(const std::string& name, int most_height = 2400);

 private:
  Json command(const std::string& method, const std::string& path, const Json& body = Json::object());
  std::string find(const std::string& element);

  ScratchFolder profile_;
  Listener driver_;
  Client client_;
  std::string session_;
};

}  // namespace cradle

#pragma once

#include <memory>
#include <string>

#include "summaries/render/figure.h"

namespace cradle {

/// A font's size is in millimetres.
struct Font {
  double size = 3.2;
  bool bold = false;
};

/// Draws a PDF in memory with Cairo and Pango, in millimetres from the top left of the page.
/// Canvases share their fonts, so a second one waits until the first has gone.
class PdfCanvas {
 public:
  PdfCanvas(Spot page_size, const std::string& title);
  PdfCanvas(const PdfCanvas&) = delete;
  PdfCanvas& operator=(const PdfCanvas&) = delete;
  ~PdfCanvas();

  /// Returns the width and height of the text, wrapped at `width` if that is positive.
  Spot measure(const std::string& text, Font font, double width = 0);
  /// Draws text in the box of that width whose top left is `at`, and returns its height.
  double write(const std::string& text, Font font, Spot at, double width, Anchor anchor = Anchor::start,
               Colour colour = kBlack);
  void draw(const Shape& shape);
  void draw(const Figure& figure, Spot at, double scale);

  /// Returns the first text that had a letter which no installed font can draw, or an empty string.
  [[nodiscard]] const std::string& text_lacking_a_font() const;

  void end_page();
  std::string finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace cradle

#include "summaries/render/pdf_canvas.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include <array>
#include <mutex>

#include "core/error.h"
#include "core/text.h"
#include "summaries/render/drawing_library.h"

namespace cradle {
namespace {

const Message<Text> kPdfNotDrawn{"pdf-not-drawn", "The PDF could not be drawn: {}."};

constexpr double kPointsPerMm = 72 / 25.4;

cairo_status_t append_bytes(void* bytes, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

void set_colour(cairo_t* cairo, Colour colour) {
  DRAWING(cairo_set_source_rgb)
  (cairo, (colour >> 16U & 255U) / 255.0, (colour >> 8U & 255U) / 255.0, (colour & 255U) / 255.0);
}

/// All layouts share one font map. Pango's default is one for each thread, which would load the fonts again
/// for every connection.
PangoLayout* layout_on_shared_fonts(cairo_t* cairo) {
  static PangoFontMap* const fonts = DRAWING(pango_cairo_font_map_new)();
  PangoContext* context = DRAWING(pango_font_map_create_context)(fonts);
  DRAWING(pango_cairo_update_context)(cairo, context);
  // Pango would round every letter's place to a whole unit, which here is a millimetre.
  DRAWING(pango_context_set_round_glyph_positions)(context, FALSE);
  PangoLayout* layout = DRAWING(pango_layout_new)(context);
  DRAWING(g_object_unref)(context);
  return layout;
}

std::mutex shared_fonts_mutex;

}  // namespace

struct PdfCanvas::State {
  std::scoped_lock<std::mutex> turn{shared_fonts_mutex};
  std::string bytes;
  std::string lacking_a_font;
  cairo_surface_t* surface = nullptr;
  cairo_t* cairo = nullptr;
  PangoLayout* layout = nullptr;
  PangoFontDescription* font = nullptr;
};

PdfCanvas::PdfCanvas(Spot page_size, const std::string& title) : state_(std::make_unique<State>()) {
  State& state = *state_;
  state.surface = DRAWING(cairo_pdf_surface_create_for_stream)(
      append_bytes, &state.bytes, page_size.x * kPointsPerMm, page_size.y * kPointsPerMm);
  if (is_utf8(title))
    DRAWING(cairo_pdf_surface_set_metadata)(state.surface, CAIRO_PDF_METADATA_TITLE, title.c_str());
  state.cairo = DRAWING(cairo_create)(state.surface);
  DRAWING(cairo_scale)(state.cairo, kPointsPerMm, kPointsPerMm);
  DRAWING(cairo_set_line_join)(state.cairo, CAIRO_LINE_JOIN_ROUND);
  state.layout = layout_on_shared_fonts(state.cairo);
  DRAWING(pango_layout_set_wrap)(state.layout, PANGO_WRAP_WORD_CHAR);
  state.font = DRAWING(pango_font_description_from_string)("DejaVu Sans");
}

PdfCanvas::~PdfCanvas() {
  DRAWING(pango_font_description_free)(state_->font);
  DRAWING(g_object_unref)(state_->layout);
  DRAWING(cairo_destroy)(state_->cairo);
  DRAWING(cairo_surface_destroy)(state_->surface);
}

Spot PdfCanvas::measure(const std::string& text, Font font, double width) {
  DRAWING(pango_font_description_set_absolute_size)(state_->font, font.size * PANGO_SCALE);
  DRAWING(pango_font_description_set_weight)
  (state_->font, font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  DRAWING(pango_layout_set_font_description)(state_->layout, state_->font);
  DRAWING(pango_layout_set_width)(state_->layout, width > 0 ? DRAWING(pango_units_from_double)(width) : -1);
  DRAWING(pango_layout_set_text)(state_->layout, text.data(), static_cast<int>(text.size()));
  int across = 0;
  int down = 0;
  DRAWING(pango_layout_get_size)(state_->layout, &across, &down);
  if (state_->lacking_a_font.empty() && DRAWING(pango_layout_get_unknown_glyphs_count)(state_->layout) > 0)
    state_->lacking_a_font = text;
  return {DRAWING(pango_units_to_double)(across), DRAWING(pango_units_to_double)(down)};
}

double PdfCanvas::write(const std::string& text, Font font, Spot at, double width, Anchor anchor,
                        Colour colour) {
  DRAWING(pango_layout_set_alignment)
  (state_->layout, anchor == Anchor::start ? PANGO_ALIGN_LEFT
                   : anchor == Anchor::end ? PANGO_ALIGN_RIGHT
                                           : PANGO_ALIGN_CENTER);
  const double height = measure(text, font, width).y;
  set_colour(state_->cairo, colour);
  DRAWING(cairo_move_to)(state_->cairo, at.x, at.y);
  DRAWING(pango_cairo_show_layout)(state_->cairo, state_->layout);
  return height;
}

void PdfCanvas::draw(const Shape& shape) {
  cairo_t* cairo = state_->cairo;
  DRAWING(cairo_new_path)(cairo);
  for (const Spot& spot : shape.spots) DRAWING(cairo_line_to)(cairo, spot.x, spot.y);
  if (shape.closed || shape.fill) DRAWING(cairo_close_path)(cairo);
  if (shape.fill) {
    set_colour(cairo, *shape.fill);
    DRAWING(cairo_fill_preserve)(cairo);
  }
  if (shape.stroke) {
    constexpr std::array<double, 2> kDashes{1.2, 0.8};
    DRAWING(cairo_set_dash)(cairo, kDashes.data(), shape.dashed ? 2 : 0, 0);
    DRAWING(cairo_set_line_width)(cairo, shape.width);
    set_colour(cairo, *shape.stroke);
    DRAWING(cairo_stroke)(cairo);
  }
  DRAWING(cairo_new_path)(cairo);
}

void PdfCanvas::draw(const Figure& figure, Spot at, double scale) {
  DRAWING(cairo_save)(state_->cairo);
  DRAWING(cairo_translate)(state_->cairo, at.x, at.y);
  DRAWING(cairo_scale)(state_->cairo, scale, scale);
  for (const Shape& shape : figure.shapes) draw(shape);
  for (const Label& label : figure.labels) {
    const Font font{label.size, label.bold};
    const double width = measure(label.text, font).x;
    const double left = label.at.x - (label.anchor == Anchor::start ? 0
                                      : label.anchor == Anchor::end ? width
                                                                    : width / 2);
    const double top =
        label.at.y - DRAWING(pango_units_to_double)(DRAWING(pango_layout_get_baseline)(state_->layout));
    write(label.text, font, {left, top}, 0, Anchor::start, label.colour);
  }
  DRAWING(cairo_restore)(state_->cairo);
}

const std::string& PdfCanvas::text_lacking_a_font() const { return state_->lacking_a_font; }

void PdfCanvas::end_page() { DRAWING(cairo_show_page)(state_->cairo); }

std::string PdfCanvas::finish() {
  DRAWING(cairo_surface_finish)(state_->surface);
  for (const cairo_status_t status :
       {DRAWING(cairo_status)(state_->cairo), DRAWING(cairo_surface_status)(state_->surface)}) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw SystemError(kPdfNotDrawn(DRAWING(cairo_status_to_string)(status)));
  }
  return state_->bytes;
}

}  // namespace cradle

#include "summaries/render/qr_code.h"

#include <qrencode.h>

#include <memory>

namespace cradle {

QrCode qr_code(const std::string& text) {
  const std::unique_ptr<QRcode, void (*)(QRcode*)> symbol(
      QRcode_encodeString(text.c_str(), 0, QR_ECLEVEL_M, QR_MODE_8, 1), QRcode_free);
  if (!symbol) return {};
  QrCode code{.size = symbol->width};
  for (int row = 0; row < code.size; ++row) {
    bool was_dark = false;
    for (int column = 0; column < code.size; ++column) {
      const bool dark = (symbol->data[row * code.size + column] & 1U) != 0;
      if (dark && !was_dark) code.runs.push_back({.row = row, .column = column});
      if (dark) ++code.runs.back().length;
      was_dark = dark;
    }
  }
  return code;
}

}  // namespace cradle

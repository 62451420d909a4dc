#pragma once

#include <string>
#include <vector>

namespace cradle {

/// In millimetres. A service's address then has modules of about 0.45 mm, which a phone reads off paper.
inline constexpr double kQrCodeWidth = 15;

struct QrCode {
  /// Dark modules side by side.
  struct Run {
    int row = 0;
    int column = 0;
    int length = 0;
  };

  /// Modules to a side. Zero for a text that is empty or too long.
  int size = 0;
  std::vector<Run> runs;
};

QrCode qr_code(const std::string& text);

}  // namespace cradle

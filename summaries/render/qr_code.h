#pragma once

// The QR code in a sheet's heading, which leads to the sheet's page on the service.

#include <string>
#include <vector>

namespace cradle {

/// The code's width in millimetres. A service's address then has modules of about 0.45 mm, which a phone
/// reads off paper.
inline constexpr double kQrCodeWidth = 15;

struct QrCode {
  /// A run is a number of dark modules side by side.
  struct Run {
    int row = 0;
    int column = 0;
    int length = 0;
  };

  /// The number of modules along one side. It is zero for a text that is empty or too long.
  int size = 0;
  std::vector<Run> runs;
};

QrCode qr_code(const std::string& text);

}  // namespace cradle

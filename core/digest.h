#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace cradle {

class Sha256 {
 public:
  Sha256();
  Sha256& add(std::string_view bytes);
  /// Ends the sum.
  std::string hex();

 private:
  std::shared_ptr<evp_md_ctx_st> state_;
};

std::string hex_of(std::string_view bytes);

/// Fit for secrets.
std::string random_hex(std::size_t bytes);

}  // namespace cradle

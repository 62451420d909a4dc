#pragma once

// SHA-256 digests, and random identifiers.

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace cradle {

class Sha256 {
 public:
  Sha256();
  Sha256& add(std::string_view bytes);
  /// Finishes the digest, after which nothing more may be added.
  std::string hex();

 private:
  std::shared_ptr<evp_md_ctx_st> state_;
};

std::string hex_of(std::string_view bytes);

/// So many random bytes in hexadecimal. They are good enough for passwords and tokens.
std::string random_hex(std::size_t bytes);

}  // namespace cradle

#include "core/digest.h"

#include <openssl/evp.h>
#include <sodium.h>

#include "core/error.h"

namespace cradle {
namespace {

const Message<> kNoSha256{"no-sha256", "OpenSSL does not offer SHA-256."};
const Message<> kNoRandomNumbers{"no-random-numbers", "The system gives no random numbers."};

}  // namespace

Sha256::Sha256() : state_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
  if (!state_ || EVP_DigestInit_ex(state_.get(), EVP_sha256(), nullptr) != 1) {
    throw SystemError(kNoSha256());
  }
}

Sha256& Sha256::add(std::string_view bytes) {
  EVP_DigestUpdate(state_.get(), bytes.data(), bytes.size());
  return *this;
}

std::string Sha256::hex() {
  std::string sum(32, '\0');
  EVP_DigestFinal_ex(state_.get(), reinterpret_cast<unsigned char*>(sum.data()), nullptr);
  return hex_of(sum);
}

std::string hex_of(std::string_view bytes) {
  std::string hex(2 * bytes.size(), '\0');
  sodium_bin2hex(hex.data(), hex.size() + 1, reinterpret_cast<const unsigned char*>(bytes.data()),
                 bytes.size());
  return hex;
}

std::string random_hex(std::size_t bytes) {
  if (sodium_init() < 0) throw SystemError(kNoRandomNumbers());
  std::string random(bytes, '\0');
  randombytes_buf(random.data(), bytes);
  return hex_of(random);
}

}  // namespace cradle

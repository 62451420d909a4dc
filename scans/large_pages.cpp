#include "scans/large_pages.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace cradle {
namespace {

constexpr std::size_t kLargePage = std::size_t{2} << 20U;

/// Asks for large pages under `wanted` bytes of a block, and returns where those start. The system gives only
/// whole, aligned large pages.
void* advise_large_pages(void* start, std::size_t bytes, std::size_t wanted) {
  void* aligned = std::align(kLargePage, wanted, start, bytes);
  madvise(aligned, wanted, MADV_HUGEPAGE);
  return aligned;
}

}  // namespace

std::shared_ptr<void> fresh_pages(std::size_t bytes) {
  const bool large = bytes > kLargePage / 8;
  const std::size_t wanted = (bytes + kLargePage - 1) / kLargePage * kLargePage;
  const std::size_t mapped = large ? wanted + kLargePage : bytes;
  void* memory = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {large ? advise_large_pages(memory, mapped, wanted) : memory,
          [=](void*) { munmap(memory, mapped); }};
}

void prefer_large_heap_pages() {
#ifdef __GLIBC__
  constexpr int kHeapBytes = 30 << 20;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kHeapBytes + 4096);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeapBytes);
  void* heap = std::malloc(kHeapBytes);
  if (heap == nullptr) return;
  auto* aligned = static_cast<char*>(advise_large_pages(heap, kHeapBytes, kHeapBytes - kLargePage));
  // The stretch before the first large page is never given back, so that nothing is put there.
  static void* volatile passed_over;
  passed_over = std::realloc(heap, aligned - static_cast<char*>(heap) + 1);
  static_cast<void>(passed_over);
#endif
}

}  // namespace cradle

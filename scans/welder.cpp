#include "scans/welder.h"

#include <fmt/core.h>
#include <sys/mman.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <new>

#include "scans/formats.h"

namespace cradle {
namespace {

constexpr std::size_t kBatchFacets = 16384;
constexpr unsigned kCacheBits = 12;
constexpr std::size_t kLookAhead = 24;
constexpr std::size_t kBlockPoints = 1 << 20;

/// Zeroed, and in large pages where the system has them: small ones would cost more than the welding.
template <typename Item>
std::shared_ptr<Item[]> fresh_pages(std::size_t count) {
  const std::size_t bytes = count * sizeof(Item);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  madvise(memory, bytes, MADV_HUGEPAGE);
  return {static_cast<Item*>(memory), [bytes](Item* start) { munmap(start, bytes); }};
}

std::uint64_t folded_product(std::uint64_t left, std::uint64_t right) {
  const auto product = static_cast<__uint128_t>(left) * right;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
}

std::uint64_t corner_hash(const char* corner) {
  return folded_product(load_number<std::uint64_t>(corner) ^ 0x7FD1B54A7FC92ED0U,
                        load_number<std::uint64_t>(corner + 4) ^ 0x7FE3779B7FCA7C15U);
}

}  // namespace

struct Welder::Batch {
  std::vector<std::uint32_t> offsets;
  std::vector<Eigen::Vector3f> corners;
  std::vector<std::uint64_t> fingerprints;
  std::size_t facets = 0;
  /// The first facet with a coordinate that cannot be used, or `facets`.
  std::size_t bad_facet = 0;
};

Welder::Welder(PointCloud& cloud, std::size_t expected_facets) : cloud_(cloud) {
  slots_ = expected_facets + 6 * std::min(expected_facets, kBatchFacets) + 16;
  table_ = fresh_pages<std::uint64_t>(slots_);
}

void Welder::sift(const char* first, std::size_t facets, std::size_t stride, Batch& batch) {
  std::array<std::uint64_t, std::size_t{1} << kCacheBits> cache{};
  cache[0] = ~std::uint64_t{0};  // no slot may start with a hash that belongs in it
  batch.offsets.resize(3 * facets);
  std::uint32_t* unseen = batch.offsets.data();
  for (std::size_t facet = 0; facet < facets * stride; facet += stride) {
#pragma GCC unroll 3
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const std::size_t offset = facet + 12 * corner;
      const std::uint64_t hash = corner_hash(first + offset);
      std::uint64_t& cached = cache[hash >> (64 - kCacheBits)];
      *unseen = static_cast<std::uint32_t>(offset);
      unseen += cached != hash ? 1 : 0;
      cached = hash;
    }
  }

  const auto count = static_cast<std::size_t>(unseen - batch.offsets.data());
  batch.corners.resize(count);
  batch.fingerprints.resize(count + kLookAhead);
  batch.facets = batch.bad_facet = facets;
  for (std::size_t i = 0; i < count; ++i) {
    const char* stored = first + batch.offsets[i];
    // Adding zero makes one number of -0 and 0.
    const float x = load_number<float>(stored) + 0.0F;
    const float y = load_number<float>(stored + 4) + 0.0F;
    const float z = load_number<float>(stored + 8) + 0.0F;
    if (!is_coordinate(std::abs(x) + std::abs(y) + std::abs(z))) {
      batch.bad_facet = batch.offsets[i] / stride;
      return;
    }
    batch.corners[i] = {x, y, z};
    const auto bits = [](float value) { return std::uint64_t{std::bit_cast<std::uint32_t>(value)}; };
    const std::uint64_t mixed =
        folded_product((bits(x) << 32U | bits(y)) ^ 0x7FD1B54A7FC92ED0U, 0x9E3779B97F4A7C15U);
    batch.fingerprints[i] = folded_product(mixed ^ bits(z), 0xBF58476D1CE4E5B9U) | 1U;
  }
}

std::size_t Welder::slot_of(std::uint64_t fingerprint) const {
  return static_cast<std::size_t>((static_cast<__uint128_t>(fingerprint) * slots_) >> 64U);
}

bool Welder::insert(std::uint64_t fingerprint) {
  std::uint64_t* table = table_.get();
  std::size_t slot = slot_of(fingerprint);
  while (table[slot] != 0 && table[slot] != fingerprint) slot = slot + 1 == slots_ ? 0 : slot + 1;
  return std::exchange(table[slot], fingerprint) == 0;
}

void Welder::make_room(std::size_t points) {
  if (room_ < points) {
    room_ = std::max(points, std::min(kBlockPoints, slots_));
    const auto block = fresh_pages<Eigen::Vector3f>(room_);
    cloud_.keep(block);
    free_ = block.get();
  }
  if (4 * (cloud_.size() + points) < 3 * slots_) return;
  const std::size_t old_slots = std::exchange(slots_, 2 * (cloud_.size() + points));
  const Table old = std::exchange(table_, fresh_pages<std::uint64_t>(slots_));
  for (const std::uint64_t* entry = old.get(); entry < old.get() + old_slots; ++entry) {
    if (*entry != 0) insert(*entry);
  }
}

void Welder::keep_new(const Batch& batch) {
  if (batch.bad_facet < batch.facets)
    refuse_coordinate(fmt::format("facet {}", facets_ + batch.bad_facet + 1));
  facets_ += batch.facets;
  make_room(batch.corners.size());
  std::size_t kept = 0;
  for (std::size_t i = 0; i < batch.corners.size(); ++i) {
    __builtin_prefetch(table_.get() + slot_of(batch.fingerprints[i + kLookAhead]), 1);
    free_[kept] = batch.corners[i];
    kept += insert(batch.fingerprints[i]) ? 1 : 0;
  }
  cloud_.add({reinterpret_cast<const char*>(free_), kept, sizeof(Eigen::Vector3f), false});
  free_ += kept;
  room_ -= kept;
  check_point_count(cloud_.size());
}

void Welder::add(const char* first, std::size_t facets, std::size_t stride, const Progress& progress) {
  std::vector<Batch> batches(std::min(2 * tbb::this_task_arena::max_concurrency(), 16));
  const auto batch_at = [&](std::size_t start) -> Batch& {
    return batches[start / kBatchFacets % batches.size()];
  };
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& flow) {
    if (next >= facets) flow.stop();
    return std::exchange(next, next + kBatchFacets);
  };
  const auto drop_repeats = [&](std::size_t start) {
    sift(first + start * stride, std::min(kBatchFacets, facets - start), stride, batch_at(start));
    return start;
  };
  const auto gather = [&](std::size_t start) {
    keep_new(batch_at(start));
    if (progress) progress(kReadingStage, static_cast<double>(start) / facets);
  };
  tbb::parallel_pipeline(
      batches.size(),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
          tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, drop_repeats) &
          tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, gather));
}

}  // namespace cradle

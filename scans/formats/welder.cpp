#include "scans/formats/welder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "scans/formats/formats.h"
#include "scans/large_pages.h"

namespace cradle {
namespace {

const Message<Count> kStlPlaceFacet{"stl-place-facet", "facet {}"};

constexpr std::size_t kBatchFacets = 65536;
/// This many facets stay in the processor's cache between being read and being sifted.
constexpr std::size_t kFacetsAtOnce = 2048;
constexpr unsigned kCacheBits = 13;
constexpr std::size_t kLookAhead = 64;
/// The table is in buckets of one cache line: a count, and room for seven fingerprints.
constexpr std::size_t kBucket = 8;
constexpr std::size_t kBlockPoints = 1 << 20;

template <typename Item>
std::shared_ptr<Item> fresh_items(std::size_t count) {
  return std::static_pointer_cast<Item>(fresh_pages(count * sizeof(Item)));
}

std::uint64_t folded_product(std::uint64_t left, std::uint64_t right) {
  // The product is written twice, since GCC passes a single 128-bit product through memory.
  return left * right ^ static_cast<std::uint64_t>(static_cast<__uint128_t>(left) * right >> 64U);
}

std::uint64_t corner_hash(const char* corner) {
  return folded_product(load_number<std::uint64_t>(corner) ^ 0x7FD1B54A7FC92ED0U,
                        load_number<std::uint64_t>(corner + 4) ^ 0x7FE3779B7FCA7C15U);
}

std::uint64_t fingerprint_of(const Eigen::Vector3f& corner) {
  const auto bits = [&](int axis) { return std::uint64_t{std::bit_cast<std::uint32_t>(corner[axis])}; };
  const std::uint64_t mixed =
      folded_product((bits(0) << 32U | bits(1)) ^ 0x7FD1B54A7FC92ED0U, 0x9E3779B97F4A7C15U);
  return folded_product(mixed ^ bits(2), 0xBF58476D1CE4E5B9U) | 1U;
}

using FloatLanes = Eigen::Array4f;

/// The size of a facet's box, in the last three lanes. Starting a number early keeps the loads in the facet.
FloatLanes facet_box(const char* facet) {
  const auto corner = [&](std::size_t at) {
    FloatLanes lanes;
    std::memcpy(lanes.data(), facet + at - sizeof(float), sizeof(lanes));
    return lanes;
  };
  const FloatLanes a = corner(12);
  const FloatLanes b = corner(24);
  const FloatLanes c = corner(36);
  return a.max(b).max(c) - a.min(b).min(c);
}

std::size_t unmeasured_corners(const char* first, std::size_t bytes, std::size_t stride) {
  std::size_t count = 0;
  for (std::size_t facet = 0; facet < bytes; facet += stride) {
    const PointRun corners{first + facet + 12, 3, 12, false};
    for (std::size_t i = 0; i < corners.count; ++i) count += corners[i].hasNaN() ? 1 : 0;
  }
  return count;
}

}  // namespace

struct Welder::Batch {
  std::vector<char> buffer;
  /// The first `count` corners and fingerprints are those that the cache had not seen.
  std::vector<Eigen::Vector3f> corners;
  std::vector<std::uint64_t> fingerprints;
  std::size_t count = 0;
  std::size_t facets = 0;
  std::size_t unmeasured = 0;
  std::vector<float> edge_bounds;
  /// The first facet with a coordinate that cannot be used, or `facets`.
  std::size_t bad_facet = 0;
};

Welder::Welder(PointCloud& cloud, std::size_t expected_facets) : cloud_(cloud) {
  slots_ = kBucket * ((expected_facets + std::min(expected_facets, kBatchFacets)) / kBucket + 2);
  table_ = fresh_items<std::uint64_t>(slots_);
}

void Welder::sift(const FileBytes& file, std::size_t offset, std::size_t facets, std::size_t stride,
                  Batch& batch) {
  std::array<std::uint64_t, std::size_t{1} << kCacheBits> cache{};
  cache[0] = ~std::uint64_t{0};  // no slot may start with a hash that belongs in it
  std::array<std::uint32_t, 3 * kFacetsAtOnce> unseen{};
  batch.facets = batch.bad_facet = facets;
  batch.count = batch.unmeasured = 0;
  batch.edge_bounds.clear();
  for (std::size_t done = 0; done < facets; done += kFacetsAtOnce) {
    const std::size_t bytes = std::min(kFacetsAtOnce, facets - done) * stride;
    const char* first = file.passing(offset + done * stride, bytes, batch.buffer);
    std::size_t count = 0;
    for (std::size_t facet = 0; facet < bytes;) {
      FloatLanes largest = FloatLanes::Zero();
      for (const std::size_t end = std::min(bytes, facet + kBlockFacets * stride); facet < end;
           facet += stride) {
        largest = largest.max(facet_box(first + facet));  // passes over NaN, as std::max does
#pragma GCC unroll 3
        for (std::size_t corner = 1; corner <= 3; ++corner) {
          const std::uint64_t hash = corner_hash(first + facet + 12 * corner);
          std::uint64_t& cached = cache[hash >> (64 - kCacheBits)];
          unseen[count] = static_cast<std::uint32_t>(facet + 12 * corner);
          count += cached != hash ? 1 : 0;
          cached = hash;
        }
      }
      batch.edge_bounds.push_back(1.001F * std::hypot(largest[1], largest[2], largest[3]));
    }

    batch.corners.resize(std::max(batch.corners.size(), batch.count + count));
    batch.fingerprints.resize(batch.corners.size() + kLookAhead);
    Eigen::Vector3f* corner = batch.corners.data() + batch.count;
    std::uint64_t* fingerprint = batch.fingerprints.data() + batch.count;
    bool has_unmeasured = false;
    for (const std::uint32_t at : std::span(unseen).first(count)) {
      // Adding zero turns -0 into 0, so that both have one fingerprint.
      const float x = load_number<float>(first + at) + 0.0F;
      const float y = load_number<float>(first + at + 4) + 0.0F;
      const float z = load_number<float>(first + at + 8) + 0.0F;
      if (!is_coordinate(std::abs(x) + std::abs(y) + std::abs(z))) {
        if (std::isnan(x) || std::isnan(y) || std::isnan(z)) {
          has_unmeasured = true;
          continue;
        }
        batch.bad_facet = done + at / stride;
        return;
      }
      *corner++ = {x, y, z};
      *fingerprint++ = fingerprint_of({x, y, z});
    }
    batch.count = corner - batch.corners.data();
    // The cache hides repeats of a NaN corner, so from the first one on they are counted separately.
    if (has_unmeasured || batch.unmeasured > 0) batch.unmeasured += unmeasured_corners(first, bytes, stride);
  }
}

std::size_t Welder::slot_of(std::uint64_t fingerprint) const {
  return static_cast<std::size_t>((static_cast<__uint128_t>(fingerprint) * slots_) >> 64U) / kBucket *
         kBucket;
}

inline bool Welder::insert(std::uint64_t fingerprint) {
  for (std::size_t slot = slot_of(fingerprint);; slot = slot + kBucket == slots_ ? 0 : slot + kBucket) {
    std::uint64_t* bucket = table_.get() + slot;
    // No branch depends on what is found, since the processor could not guess it.
    std::uint64_t known = 0;
#pragma GCC unroll 7
    for (std::size_t i = 1; i < kBucket; ++i) known |= bucket[i] == fingerprint ? 1 : 0;
    const std::uint64_t count = bucket[0];
    if (count + 1 < kBucket) {
      bucket[count + 1] = fingerprint & (known - 1);
      bucket[0] = count + 1 - known;
      return known == 0;
    }
    if (known != 0) return false;
  }
}

void Welder::make_room(std::size_t points) {
  if (room_ < points) {
    room_ = std::max(points, std::min(kBlockPoints, slots_));
    const auto block = fresh_items<Eigen::Vector3f>(room_);
    cloud_.keep(block);
    free_ = block.get();
  }
  if (4 * (cloud_.size() + points) < 3 * slots_) return;
  const std::size_t old_slots = std::exchange(slots_, kBucket * (2 * (cloud_.size() + points) / kBucket + 1));
  const Table old = std::exchange(table_, fresh_items<std::uint64_t>(slots_));
  for (std::size_t slot = 0; slot < old_slots; ++slot) {
    if (slot % kBucket != 0 && old.get()[slot] != 0) insert(old.get()[slot]);
  }
}

void Welder::keep_new(const Batch& batch) {
  if (batch.bad_facet < batch.facets) refuse_coordinate(kStlPlaceFacet(facets_ + batch.bad_facet + 1));
  facets_ += batch.facets;
  unmeasured_ += batch.unmeasured;
  edge_bounds_.insert(edge_bounds_.end(), batch.edge_bounds.begin(), batch.edge_bounds.end());
  make_room(batch.count);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < batch.count; ++i) {
    __builtin_prefetch(table_.get() + slot_of(batch.fingerprints[i + kLookAhead]), 1);
    free_[kept] = batch.corners[i];
    kept += insert(batch.fingerprints[i]) ? 1 : 0;
  }
  cloud_.add({reinterpret_cast<const char*>(free_), kept, sizeof(Eigen::Vector3f), false});
  free_ += kept;
  room_ -= kept;
  check_point_count(cloud_.size());
}

void Welder::add(const FileBytes& file, std::size_t offset, std::size_t facets, std::size_t stride,
                 const Progress& progress) {
  std::vector<Batch> batches(pipeline_slots());
  const auto drop_repeats = [&](std::size_t index) {
    const std::size_t start = index * kBatchFacets;
    sift(file, offset + start * stride, std::min(kBatchFacets, facets - start), stride,
         batches[index % batches.size()]);
  };
  const auto gather = [&](std::size_t index) {
    keep_new(batches[index % batches.size()]);
    if (progress) progress(kReadingStage, static_cast<double>(index * kBatchFacets) / facets);
  };
  in_pipeline((facets + kBatchFacets - 1) / kBatchFacets, batches.size(), drop_repeats, gather);
}

}  // namespace cradle

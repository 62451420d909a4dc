#pragma once

// Touching a page for the first time costs more than measuring the points on it, above all in a virtual
// machine. Large pages, where the system offers them, make that cost a small fraction.

#include <cstddef>
#include <memory>

namespace cradle {

/// Maps new, zeroed memory, on large pages if there is enough of it. Throws std::bad_alloc.
std::shared_ptr<void> fresh_pages(std::size_t bytes);

/// Asks for large pages under the next few tens of megabytes of the heap, and has all threads use that
/// heap. It changes the whole process, so it is for a program that makes one comparison and ends.
void prefer_large_heap_pages();

}  // namespace cradle

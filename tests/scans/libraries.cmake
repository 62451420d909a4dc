# These tests loop over whole scans, and their copies of Eigen's inline functions are the ones that get linked.
target_compile_options(${target} PRIVATE -O1)
# The tests of compressed scans pack their own.
find_package(ZLIB REQUIRED)
target_link_libraries(${target} PRIVATE ZLIB::ZLIB)

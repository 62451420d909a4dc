# These tests loop over whole scans, and their copies of Eigen's inline functions are the ones that get linked.
target_compile_options(${target} PRIVATE -O1)

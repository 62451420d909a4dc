find_package(TBB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nanoflann REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Libzip REQUIRED IMPORTED_TARGET libzip)
cradle_folder(scans NUMERICAL PRIVATE TBB::tbb FastFloat::fast_float nanoflann::nanoflann PkgConfig::Libzip ZLIB::ZLIB)

# In so large a unit GCC would use up its allowance for inlining before it came to the loops over points.
target_compile_options(cradle_scans PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=150>)

if(CRADLE_SANITIZE MATCHES "thread")
  set_source_files_properties(parallel.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS CRADLE_THREAD_SANITIZER)
endif()

# Nearly all of a comparison's time is in this folder's loops over points.
target_compile_options(cradle_scans PRIVATE $<$<CONFIG:Release>:-O3>)

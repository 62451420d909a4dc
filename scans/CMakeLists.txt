find_package(TBB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nanoflann REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Libzip REQUIRED IMPORTED_TARGET libzip)
cradle_folder(scans NUMERICAL PRIVATE TBB::tbb FastFloat::fast_float nanoflann::nanoflann PkgConfig::Libzip ZLIB::ZLIB)

if(CRADLE_SANITIZE MATCHES "thread")
  set_source_files_properties(parallel.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS CRADLE_THREAD_SANITIZER)
endif()

find_package(TBB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Minizip REQUIRED IMPORTED_TARGET minizip)
cradle_folder(scans USES settings PRIVATE TBB::tbb FastFloat::fast_float PkgConfig::Minizip ZLIB::ZLIB)

if(CRADLE_SANITIZE MATCHES "thread")
  set_source_files_properties(parallel.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS CRADLE_THREAD_SANITIZER)
endif()

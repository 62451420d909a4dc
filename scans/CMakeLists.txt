find_package(TBB REQUIRED)
find_package(FastFloat REQUIRED)
cradle_folder(scans USES settings PRIVATE TBB::tbb FastFloat::fast_float)

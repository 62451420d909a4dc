find_package(Poco REQUIRED COMPONENTS JSON)
pkg_check_modules(PangoCairo REQUIRED IMPORTED_TARGET pangocairo)
cradle_folder(summaries USES jobs PRIVATE Poco::JSON PkgConfig::PangoCairo)

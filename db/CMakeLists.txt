find_package(Poco REQUIRED COMPONENTS Data DataSQLite)
find_package(SQLite3 3.38 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET libsodium)
cradle_folder(db PRIVATE Poco::DataSQLite SQLite::SQLite3 ZLIB::ZLIB PkgConfig::Sodium)

file(GLOB migrations CONFIGURE_DEPENDS schema-*.sql)
cradle_embed(cradle_db migration_file ${migrations})

find_package(Poco REQUIRED COMPONENTS Data DataSQLite)
find_package(SQLite3 3.38 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(GLib REQUIRED IMPORTED_TARGET glib-2.0)
pkg_check_modules(Sodium REQUIRED IMPORTED_TARGET libsodium)
cradle_folder(db
  PRIVATE Poco::DataSQLite SQLite::SQLite3 OpenSSL::Crypto ZLIB::ZLIB PkgConfig::GLib PkgConfig::Sodium)

file(GLOB migrations CONFIGURE_DEPENDS schema-*.sql)
cradle_embed(cradle_db migration_file ${migrations})

find_package(Poco REQUIRED COMPONENTS Net NetSSL)
find_package(Threads REQUIRED)
cradle_folder(service PRIVATE Poco::NetSSL Threads::Threads)

file(GLOB assets CONFIGURE_DEPENDS assets/cradle.*)
cradle_embed(cradle_service asset_file ${assets})

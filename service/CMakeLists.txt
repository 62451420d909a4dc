find_package(Poco REQUIRED COMPONENTS Net NetSSL)
find_package(Threads REQUIRED)
cradle_folder(service PRIVATE Poco::NetSSL Threads::Threads)

file(GLOB assets CONFIGURE_DEPENDS assets/cradle.*)
find_path(THREE_JS three.min.js PATHS /usr/share/javascript/three DOC "The folder of Debian's libjs-three" REQUIRED)
cradle_embed(cradle_service asset_file ${assets} ${THREE_JS}/three.min.js ${THREE_JS}/examples/js/controls/OrbitControls.js)

find_package(Poco REQUIRED COMPONENTS Foundation Net NetSSL)
find_package(Threads REQUIRED)
cradle_folder(service EXCEPT http/module PRIVATE Poco::Foundation Threads::Threads)

# Only this module is linked to the network libraries: http/library.h says why.
cradle_module(http http/module LIBRARIES Poco::NetSSL)
set_target_properties(cradle_http PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
cradle_optimise_little(cradle_http)

file(GLOB assets CONFIGURE_DEPENDS assets/cradle.*)
find_path(THREE_JS three.min.js PATHS /usr/share/javascript/three DOC "The folder of Debian's libjs-three" REQUIRED)
cradle_embed(cradle_service asset_file ${assets} ${THREE_JS}/three.min.js ${THREE_JS}/examples/js/controls/OrbitControls.js)

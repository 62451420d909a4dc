find_package(CLI11 REQUIRED)
cradle_sources(sources *.cpp)
add_executable(cradle ${sources})
set_target_properties(cradle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(cradle PRIVATE cradle_service CLI11::CLI11)
add_dependencies(cradle cradle_http)
cradle_optimise_little(cradle)

# At start-up the dynamic loader looks for each symbol in one library after another. These libraries define most of
# the symbols that it looks for, so they come first.
find_package(Poco REQUIRED COMPONENTS Data DataSQLite)
find_package(OpenSSL REQUIRED)
find_package(SQLite3 REQUIRED)
set(searched_first Poco::Data Poco::Foundation OpenSSL::Crypto Poco::DataSQLite SQLite::SQLite3)
list(TRANSFORM searched_first REPLACE ".+" "$<TARGET_LINKER_FILE:\\0>")
list(JOIN searched_first "," searched_first)
target_link_options(cradle PRIVATE "LINKER:--push-state,--no-as-needed,${searched_first},--pop-state")

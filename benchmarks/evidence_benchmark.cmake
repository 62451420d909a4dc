find_package(Poco REQUIRED COMPONENTS Net NetSSL)
target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests/service/running_service.cpp)
target_link_libraries(${target} PRIVATE cradle_service Poco::NetSSL)

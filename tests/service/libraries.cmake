find_package(Poco REQUIRED COMPONENTS Net NetSSL)
target_link_libraries(${target} PRIVATE cradle_service Poco::NetSSL)

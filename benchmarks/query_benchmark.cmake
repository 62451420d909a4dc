target_link_libraries(${target} PRIVATE cradle_db)

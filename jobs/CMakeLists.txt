find_package(tomlplusplus REQUIRED)
cradle_folder(jobs PRIVATE tomlplusplus::tomlplusplus)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.toml)
cradle_embed(cradle_jobs example_file ${examples})

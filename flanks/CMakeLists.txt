find_package(NLopt REQUIRED)
cradle_folder(flanks PRIVATE NLopt::nlopt)

find_package(NLopt REQUIRED)
cradle_folder(flanks NUMERICAL PRIVATE NLopt::nlopt)

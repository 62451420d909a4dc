find_package(NLopt REQUIRED)
cradle_folder(blanks NUMERICAL PRIVATE NLopt::nlopt)

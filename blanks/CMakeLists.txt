find_package(NLopt REQUIRED)
cradle_folder(blanks PRIVATE NLopt::nlopt)
